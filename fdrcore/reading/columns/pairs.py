"""A long table that lists each pair twice, or a name with itself."""

from dataclasses import dataclass
from itertools import combinations

import numpy as np
import pyarrow as pa

from fdrcore.arrays import Floats, Indices, Mask
from fdrcore.notices.notice import Notice, build_notice
from fdrcore.phrasing import join_names, quote_names
from fdrcore.reading.columns.group_columns import encode_groups
from fdrcore.reading.columns.sampling import NEARLY_ALL
from fdrcore.reading.files.raw_table import RawTable
from fdrcore.reading.spellings import is_fraction, is_value

_MAX_COLUMNS_TRIED = 12
_SAMPLE_ROWS = 500
_MIN_SHARED_NAMES = 2
_MIN_SHARED_SHARE = 0.1  # of a column's names, for two columns to name the same things
_MAX_ROWS_PER_PAIR = 20  # pairs of few names over many rows are alleles or the like
_NAMES_SAMPLED = 50
_MIN_MIRRORED_SHARE = 0.25  # of the rows; half of them are, in a table of all pairs
_TRIVIAL_P = 1e-10  # as of a variable's correlation with itself
_MIN_NUMBERED_NAMES = 4  # fewer numbers are codes, such as genotypes


@dataclass(frozen=True, eq=False)
class RepeatedPairs:
    """The rows that are no test of their own, going by two columns of names."""

    columns: tuple[str, str]
    is_mirrored: Mask  # B with A, where A with B has the same p-value
    is_with_itself: Mask

    @property
    def is_redundant(self) -> Mask:
        return self.is_mirrored | self.is_with_itself

    def notice(self, *, were_left_out: bool) -> Notice:
        counts = {
            "repeat another pair in reverse": self.is_mirrored.sum(),
            "pair a name with itself": self.is_with_itself.sum(),
        }
        return build_notice(
            "pairs_once" if were_left_out else "duplicate_tests",
            columns=quote_names(self.columns),
            seen=join_names([f"{count:,} {what}" for what, count in counts.items() if count]),
        )


def find_repeated_pairs(table: RawTable, p: Floats, p_column: str) -> RepeatedPairs | None:
    spread_rows = np.arange(0, len(p), len(p) // _SAMPLE_ROWS + 1)
    samples = {}
    for name in table.names[:_MAX_COLUMNS_TRIED]:
        column = table.cells.column(name)
        if name != p_column and not is_fraction(column[0].as_py()):
            samples[name] = {
                *column[:_SAMPLE_ROWS].to_pylist(),
                *column.take(spread_rows).to_pylist(),
            }

    for first, second in combinations(samples, 2):
        n_shared = len(samples[first] & samples[second])
        n_fewer = min(len(samples[first]), len(samples[second]))
        if n_shared >= max(_MIN_SHARED_NAMES, _MIN_SHARED_SHARE * n_fewer):
            repeats = _repeats_in(table, p, (first, second))
            if repeats:
                return repeats
    return None


def _repeats_in(table: RawTable, p: Floats, columns: tuple[str, str]) -> RepeatedPairs | None:
    both_columns = pa.chunked_array(
        [*table.cells[columns[0]].chunks, *table.cells[columns[1]].chunks]
    )
    codes, names = encode_groups(both_columns)
    n_names = len(names)
    if len(p) > _MAX_ROWS_PER_PAIR * n_names**2 or n_names > len(p):
        return None
    first, second = np.split(codes.astype(np.int64), 2)
    are_numbers = all(map(is_value, names[:_NAMES_SAMPLED]))
    if are_numbers and len(np.unique(first * n_names + second)) < NEARLY_ALL * len(p):
        return None  # counts, which come in the same combination again and again

    is_mirrored = _mirrored_rows(first, second, p, n_names)
    is_with_itself = (first == second) & ~np.isnan(p)
    # A real test of something with itself, as of a cell type's signals, has an ordinary p-value.
    is_trivial = (p[is_with_itself] < _TRIVIAL_P) | (p[is_with_itself] == 1)
    has_diagonal = is_trivial.all() and 2 * len(np.unique(first[is_with_itself])) >= n_names
    could_be_codes = are_numbers and n_names < _MIN_NUMBERED_NAMES
    if is_mirrored.any() or (has_diagonal and not could_be_codes):
        return RepeatedPairs(columns, is_mirrored, is_with_itself)
    return None


def _mirrored_rows(first: Indices, second: Indices, p: Floats, n_names: int) -> Mask:
    """None is marked if they are so few that chance could explain them."""
    pair = np.minimum(first, second) * n_names + np.maximum(first, second)
    rounded_log_p = np.round(np.log(np.clip(p, 1e-300, 1)), 7)
    is_reversed = first > second

    # Sorted, the rows with one pair and one p-value make a run.
    order = np.lexsort((is_reversed, rounded_log_p, pair))
    starts_run = (np.diff(pair[order]) != 0) | (np.diff(rounded_log_p[order]) != 0)
    run = np.cumsum(np.append(True, starts_run))
    run_has_forward_row = np.bincount(run, (first < second)[order])[run] > 0
    is_mirrored = np.zeros(len(p), dtype=bool)
    is_mirrored[order] = is_reversed[order] & run_has_forward_row

    is_telling = (first != second) & (p < 1)  # any two rows can share a p of 1
    if (is_mirrored & is_telling).sum() < max(_MIN_MIRRORED_SHARE * is_telling.sum(), 1):
        is_mirrored[:] = False
    return is_mirrored
