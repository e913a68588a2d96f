"""Quick looks at a column's content."""

import math

import numpy as np

from fdrcore.arrays import Floats, Indices
from fdrcore.errors import InputError
from fdrcore.memo import memoize
from fdrcore.phrasing import join_names, quote
from fdrcore.reading.columns.p_scales import SCALES
from fdrcore.reading.files.raw_table import RawTable
from fdrcore.reading.numbers import NumberColumn, read_numbers
from fdrcore.stats.ranks import mean_ranks

_SAMPLE_ROWS = 2000


def check_column(table: RawTable, argument: str, name: str) -> str:
    """The column's own name, for one that the user gave."""
    name = name if name in table.headers else table.aliases.get(name, name)
    if name not in table.headers:
        raise InputError(
            f"{argument} must be one of the table's columns, which are "
            f"{join_names([quote(each) for each in table.names], 30)}; got {quote(name)}."
        )
    return name


def sample_rows(table: RawTable) -> Indices:
    """Spread evenly over the table."""
    rows = table.cells.num_rows
    return np.linspace(0, rows - 1, min(rows, _SAMPLE_ROWS)).astype(np.int64)


@memoize(keep=32)
def sample_numbers(table: RawTable, name: str) -> NumberColumn:
    return read_numbers(table.cells.column(name).take(sample_rows(table)))


def is_numeric(table: RawTable, name: str) -> bool:
    column = sample_numbers(table, name)
    numbers = np.count_nonzero(~np.isnan(column.values))
    return bool(numbers > 4 * len(column.rows_of("text")))


def fit(table: RawTable, name: str, scale: str) -> float:
    """The share of the filled cells that could be on this scale; -1 if none is filled."""
    column = sample_numbers(table, name)
    values, (low, high) = column.values, SCALES[scale].limits
    filled = len(values) - len(column.rows_of("missing"))
    fitting = np.count_nonzero((values >= low) & (values <= high))
    return (fitting + len(column.rows_of("not_significant"))) / filled if filled else -1


def has_fractions(table: RawTable, name: str) -> bool:
    values = sample_numbers(table, name).values
    return bool((values[np.isfinite(values)] % 1 > 0).any())


def adjusts(table: RawTable, adjusted: str, raw: str) -> bool:
    """Whether one column rises with another, and is larger, as adjusted p-values are."""
    p, values = sample_numbers(table, raw).values, sample_numbers(table, adjusted).values
    both = np.isfinite(p) & np.isfinite(values)
    p, values = p[both], values[both]
    if not p.size or np.mean(values >= p) < 0.5 or (values == p).all():
        return False
    falls = np.count_nonzero(np.diff(values[np.lexsort((values, p))]) < 0)
    # Values that were averaged over draws, as ALDEx2's are, rise with p only on the whole.
    is_averaged = len(p) >= 10 and np.mean(values >= p) > 0.98 and rank_correlation(p, values) > 0.9
    return bool(falls <= 0.2 * (len(p) - 1) or is_averaged)


def rank_correlation(first: Floats, second: Floats) -> float:
    """Spearman's, in the rows that have both; NaN if either does not vary."""
    both = ~np.isnan(first) & ~np.isnan(second)
    if len(np.unique(first[both])) < 2 or len(np.unique(second[both])) < 2:
        return math.nan
    return float(np.corrcoef(mean_ranks(first[both]), mean_ranks(second[both]))[0, 1])
