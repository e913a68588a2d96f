"""A long table that lists each pair twice, or a name with itself."""

from dataclasses import dataclass
from itertools import combinations

import numpy as np
import pyarrow as pa

from fdrcore.arrays import Flags, Floats
from fdrcore.reading.columns.groups import group_codes
from fdrcore.reading.spellings import is_fraction
from fdrcore.reading.text.tables import TextTable


@dataclass(frozen=True, eq=False)
class Repeats:
    columns: tuple[str, str]
    mirrored: Flags
    with_itself: Flags


def find_repeats(table: TextTable, p: Floats, p_column: str) -> Repeats | None:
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


def _repeats(table: TextTable, p: Floats, columns: tuple[str, str]) -> Repeats | None:
    codes, names = group_codes(
        pa.chunked_array([c for name in columns for c in table.cells[name].chunks])
    )
    # Pairs of few names over many rows are alleles or the like, not the tests.
    if len(p) > 20 * len(names) ** 2 or len(names) > len(p):
        return None
    a, b = np.split(codes.astype(np.int64), 2)
    tested = ~np.isnan(p)
    pair = np.minimum(a, b) * len(names) + np.maximum(a, b)
    digits = np.round(np.log(np.clip(p, 1e-300, 1)), 7)
    order = np.lexsort((a > b, digits, pair))
    same = (pair[order][1:] == pair[order][:-1]) & (digits[order][1:] == digits[order][:-1])
    run = np.cumsum(np.append(True, ~same))
    forward = np.bincount(run, (a < b)[order])[run]
    mirrored = np.zeros(len(p), dtype=bool)
    mirrored[order] = (a > b)[order] & (forward > 0)
    others = int((tested & (a != b)).sum())
    if mirrored.sum() < max(0.25 * others, 1):
        mirrored[:] = False
    # A real test of something with itself, as of a cell type's signals, has an ordinary p-value.
    with_itself = tested & (a == b)
    is_trivial = (p[with_itself] < 1e-10) | (p[with_itself] == 1)
    if not (mirrored.any() or (is_trivial.all() and 2 * with_itself.sum() >= len(names))):
        with_itself[:] = False
    return Repeats(columns, mirrored, with_itself) if (mirrored | with_itself).any() else None
