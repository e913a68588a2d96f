"""Quick looks at a column's content, on a sample of its rows."""

import numpy as np
import pyarrow as pa

from fdrcore.arrays import Floats, Indices
from fdrcore.memo import memoize
from fdrcore.reading.columns.p_scales import P_SCALES
from fdrcore.reading.files.raw_table import RawTable
from fdrcore.reading.numbers import NumberColumn, read_numbers

_SAMPLE_ROWS = 2000
_COLUMNS_KEPT = 32
MOSTLY = 0.5  # of the cells
NEARLY_ALL = 0.9


def sample_rows(table: RawTable) -> Indices:
    return spread_rows(table, _SAMPLE_ROWS)


def spread_rows(table: RawTable, most: int) -> Indices:
    """Evenly over the table."""
    return np.linspace(0, table.n_rows - 1, min(table.n_rows, most)).astype(np.int64)


def take_cells(table: RawTable, name: str, rows: Indices) -> pa.ChunkedArray:
    """Chunk by chunk, because Arrow's own `take` would first copy the whole column."""
    column = table.cells.column(name)
    if column.num_chunks <= 1 or not len(rows):
        return column.take(rows)
    order = np.argsort(rows, kind="stable")
    ascending = rows[order]
    ends = np.cumsum([len(chunk) for chunk in column.chunks])
    by_chunk = np.split(ascending, np.searchsorted(ascending, ends[:-1]))
    pieces = [
        chunk.take(wanted - (end - len(chunk)))
        for chunk, end, wanted in zip(column.chunks, ends, by_chunk, strict=True)
        if wanted.size
    ]
    return pa.chunked_array([pa.concat_arrays(pieces).take(np.argsort(order))])


@memoize(keep=_COLUMNS_KEPT)
def sample_numbers(table: RawTable, name: str) -> NumberColumn:
    return read_numbers(take_cells(table, name, sample_rows(table)))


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
