"""Quick looks at a column's content, on a sample of its rows."""

import numpy as np

from fdrcore.arrays import Floats, Indices
from fdrcore.memo import memoize
from fdrcore.reading.columns.p_scales import P_SCALES
from fdrcore.reading.files.raw_table import RawTable
from fdrcore.reading.numbers import NumberColumn, read_numbers
from fdrcore.stats.ranks import rank_correlation

_SAMPLE_ROWS = 2000
_COLUMNS_KEPT = 32
MOSTLY = 0.5  # of the cells
NEARLY_ALL = 0.9

# When one column is taken for the adjusted form of another
_MAX_FALLING_SHARE = 0.2
_MIN_ROWS_FOR_AVERAGED = 10
_ALMOST_ALWAYS = 0.98
_CLOSE_CORRELATION = 0.9


def sample_rows(table: RawTable) -> Indices:
    """Spread evenly over the table."""
    return np.linspace(0, table.n_rows - 1, min(table.n_rows, _SAMPLE_ROWS)).astype(np.int64)


@memoize(keep=_COLUMNS_KEPT)
def sample_numbers(table: RawTable, name: str) -> NumberColumn:
    return read_numbers(table.cells.column(name).take(sample_rows(table)))


def sample_values(table: RawTable, name: str) -> Floats:
    return sample_numbers(table, name).values


def is_numeric(table: RawTable, name: str) -> bool:
    return sample_numbers(table, name).is_mostly_numbers


def share_on_scale(table: RawTable, name: str, scale: str) -> float:
    """The share of the filled cells that could be on this scale of p; -1 if none is filled."""
    column = sample_numbers(table, name)
    n_filled = len(column.values) - len(column.rows_of("missing"))
    if not n_filled:
        return -1
    low, high = P_SCALES[scale].limits
    n_fitting = int(np.count_nonzero((column.values >= low) & (column.values <= high)))
    return (n_fitting + len(column.rows_of("not_significant"))) / n_filled


def has_fractions(table: RawTable, name: str) -> bool:
    values = sample_values(table, name)
    return bool((values[np.isfinite(values)] % 1 > 0).any())


def looks_adjusted_from(table: RawTable, adjusted_column: str, raw_column: str) -> bool:
    """Whether one column rises with another, and is larger, as adjusted p-values are."""
    p = sample_values(table, raw_column)
    adjusted = sample_values(table, adjusted_column)
    has_both = np.isfinite(p) & np.isfinite(adjusted)
    p = p[has_both]
    adjusted = adjusted[has_both]
    if not p.size or np.mean(adjusted >= p) < MOSTLY or (adjusted == p).all():
        return False

    n_falls = np.count_nonzero(np.diff(adjusted[np.lexsort((adjusted, p))]) < 0)
    if n_falls <= _MAX_FALLING_SHARE * (len(p) - 1):
        return True
    # Values that were averaged over draws, as ALDEx2's are, rise with p only on the whole.
    return bool(
        len(p) >= _MIN_ROWS_FOR_AVERAGED
        and np.mean(adjusted >= p) > _ALMOST_ALWAYS
        and rank_correlation(p, adjusted) > _CLOSE_CORRELATION
    )
