"""A long table that lists each pair twice, or a name with itself."""

from dataclasses import dataclass
from itertools import combinations

import numpy as np
import pyarrow as pa

from fdrcore.arrays import Floats, Mask
from fdrcore.reading.columns.group_columns import group_codes
from fdrcore.reading.files.raw_table import RawTable
from fdrcore.reading.spellings import is_fraction, is_value


@dataclass(frozen=True, eq=False)
class Repeats:
    columns: tuple[str, str]
    mirrored: Mask
    with_itself: Mask


def find_repeats(table: RawTable, p: Floats, p_column: str) -> Repeats | None:
    step, samples = len(p) // 500 + 1, {}
    for name in table.names[:12]:
        if name != p_column and not is_fraction(table.cells.column(name)[0].as_py()):
            column = table.cells.column(name)
            samples[name] = {
                *column[:500].to_pylist(),
                *column.take(np.arange(0, len(p), step)).to_pylist(),
            }
    for first, second in combinations(samples, 2):
        shared = len(samples[first] & samples[second])
        if shared >= max(2, 0.1 * min(len(samples[first]), len(samples[second]))) and (
            repeats := _repeats(table, p, (first, second))
        ):
            return repeats
    return None


def _repeats(table: RawTable, p: Floats, columns: tuple[str, str]) -> Repeats | None:
    codes, names = group_codes(
        pa.chunked_array([c for name in columns for c in table.cells[name].chunks])
    )
    # Pairs of few names over many rows are alleles or the like, not the tests.
    if len(p) > 20 * len(names) ** 2 or len(names) > len(p):
        return None
    a, b = np.split(codes.astype(np.int64), 2)
    tested = ~np.isnan(p)
    pair = np.minimum(a, b) * len(names) + np.maximum(a, b)
    is_numbered = all(map(is_value, names[:50]))
    if is_numbered and len(np.unique(a * len(names) + b)) < 0.9 * len(p):
        return None  # counts, which come in the same combination again and again
    digits = np.round(np.log(np.clip(p, 1e-300, 1)), 7)
    order = np.lexsort((a > b, digits, pair))
    same = (pair[order][1:] == pair[order][:-1]) & (digits[order][1:] == digits[order][:-1])
    run = np.cumsum(np.append(True, ~same))
    forward = np.bincount(run, (a < b)[order])[run]
    mirrored = np.zeros(len(p), dtype=bool)
    mirrored[order] = (a > b)[order] & (forward > 0)
    telling = tested & (a != b) & (p < 1)  # any two rows can share a p of 1
    if (mirrored & telling).sum() < max(0.25 * telling.sum(), 1):
        mirrored[:] = False
    # A real test of something with itself, as of a cell type's signals, has an ordinary p-value.
    with_itself = tested & (a == b)
    is_trivial = (p[with_itself] < 1e-10) | (p[with_itself] == 1)
    has_diagonal = is_trivial.all() and 2 * len(np.unique(a[with_itself])) >= len(names)
    if not (mirrored.any() or (has_diagonal and not (is_numbered and len(names) < 4))):
        with_itself[:] = False
    return Repeats(columns, mirrored, with_itself) if (mirrored | with_itself).any() else None
