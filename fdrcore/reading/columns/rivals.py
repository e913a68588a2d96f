"""Several columns of p-values: which are the result, and which only stand beside it."""

import math
from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from fdrcore.arrays import Floats
from fdrcore.memo import memoize
from fdrcore.reading import vocabulary
from fdrcore.reading.columns.adjusted_form import falling_share
from fdrcore.reading.columns.relations import find_relations
from fdrcore.reading.columns.sampling import NEARLY_ALL, sample_values
from fdrcore.reading.files.raw_table import RawTable
from fdrcore.reading.headers import Header
from fdrcore.stats.ranks import rank_correlation
from fdrcore.stats.underflow import neg_log10

_F_STATISTIC = ("f", "fstat", "fvalue", "fstatistic")
_MAX_COLUMNS_COMPARED = 12
_MIN_ROWS_COMPARED = 3
_MAX_RIVALS_LOOKED_AT = 4
_MIN_ROWS_WITHOUT_A_NAME = 20
_SMALL_P = 0.1
_LARGE_P = 0.3
_MIN_SHARE_OF_LARGE = 0.05
_OF_THE_SAME_ROWS = 0.7  # rank correlation
_LARGEST_LOG = 300  # stands in for that of a 0
# Gaps in log10 p
_SAME_TEST = 0.1  # for nine rows in ten
_BEST_OF_MANY = 0.3  # the best of even two tests is half as large
_MAX_FALLING_SHARE = 0.05  # of rows, in a column that only rises with another


class BestOfMany(NamedTuple):
    """The columns of a table in which each row is a feature's best test, as of its variants."""

    allowing: str  # allows for that choice, as a permutation p-value does
    nominal: str  # does not


def is_side_test(table: RawTable, name: str) -> bool:
    """An intercept, a pre-filter or a check of an assumption."""
    return table.headers[name].says(vocabulary.SIDE_TEST) or checks_an_assumption(table, name)


def checks_an_assumption(table: RawTable, name: str) -> bool:
    with_caption = Header(f"{table.captions.get(name, '')} {name}")
    return with_caption.says(vocabulary.ASSUMPTION_CHECK)


def contrasts_among(table: RawTable, columns: Sequence[str]) -> list[str]:
    """Without side tests, and without an omnibus test of the others."""
    results = [name for name in columns if not is_side_test(table, name)] or list(columns)
    omnibus_words = vocabulary.OMNIBUS
    if not any("".join(header.words) in _F_STATISTIC for header in table.headers.values()):
        omnibus_words -= {"f"}  # F alone could as well be the sixth of six groups, or the females
    contrasts = [name for name in results if omnibus_words.isdisjoint(table.headers[name].words)]
    return contrasts or results


def measures_a_fit(table: RawTable, name: str, rivals: Sequence[str]) -> bool:
    """Whether it is tiny in nearly every row, beside a p-value that a statistic gives back.

    Such a column says how well a model fits, and the rows were picked for that.
    """
    if not _is_nearly_always_small(sample_values(table, name)):
        return False
    tests = [
        rival
        for rival in rivals[:_MAX_RIVALS_LOOKED_AT]
        if rival != name and _has_large_values(sample_values(table, rival))
    ]
    if not any(find_relations(table, test, "p").confirm_raw_p for test in tests):
        return False
    return not find_relations(table, name, "p").confirm_raw_p


@memoize()
def find_best_of_many(table: RawTable) -> BestOfMany | None:
    """The nominal p-value is the least of many, so it is far smaller in nearly every row."""
    columns = [name for name, header in table.headers.items() if _names_plain_values(header)]
    if not 1 < len(columns) <= _MAX_COLUMNS_COMPARED:
        return None
    permuted = [name for name in columns if vocabulary.PERMUTED & set(table.headers[name].words)]
    raw_columns = [name for name in columns if table.headers[name].role == "p"]
    if not permuted and len(raw_columns) <= 1:
        return None
    logs = {
        name: neg_log10(np.abs(sample_values(table, name))).clip(max=_LARGEST_LOG)
        for name in columns
    }
    largest = permuted[0] if permuted else min(raw_columns, key=lambda name: _median(logs[name]))
    gaps = _gaps_above(logs[largest], logs)
    nominal = [name for name, gap in gaps.items() if name in raw_columns and _is_far_above(gap)]
    if not nominal:
        return None
    smallest = max(nominal, key=lambda name: np.median(gaps[name]))

    may_be_adjusted = not permuted or table.headers[largest].role == "adjusted"
    if may_be_adjusted and falling_share(logs[largest], logs[nominal[0]]) < _MAX_FALLING_SHARE:
        return None  # it was adjusted across the rows
    if not permuted and not _allows_for_a_choice(table, largest, smallest):
        return None

    # An approximation of the permutation p-value, such as a fitted one, has more digits.
    def fineness(name: str) -> tuple[int, bool]:
        return len(np.unique(sample_values(table, name))), name not in permuted

    same_test = [name for name, gap in gaps.items() if np.quantile(np.abs(gap), 0.9) < _SAME_TEST]
    return BestOfMany(allowing=max(same_test, key=fineness), nominal=smallest)


def _allows_for_a_choice(table: RawTable, larger: str, smaller: str) -> bool:
    """With no name to tell. Two tests of the same data would both reach large values."""
    larger_p = sample_values(table, larger)
    smaller_p = sample_values(table, smaller)
    if table.n_rows < _MIN_ROWS_WITHOUT_A_NAME or is_side_test(table, smaller):
        return False
    if not rank_correlation(larger_p, smaller_p) > _OF_THE_SAME_ROWS:
        return False
    if _has_large_values(larger_p):
        return _is_nearly_always_small(smaller_p)

    # In a list of hits, the program's own adjusted column shows which one it took for the test.
    adjusted = find_relations(table, larger, "p").adjusted
    if adjusted is None:
        return False
    values = sample_values(table, adjusted)
    return falling_share(values, larger_p) < _MAX_FALLING_SHARE < falling_share(values, smaller_p)


def _is_nearly_always_small(p: Floats) -> bool:
    known = p[~np.isnan(p)]
    return len(known) >= _MIN_ROWS_WITHOUT_A_NAME and bool(np.mean(known < _SMALL_P) >= NEARLY_ALL)


def _has_large_values(p: Floats) -> bool:
    return bool(np.mean(p > _LARGE_P) > _MIN_SHARE_OF_LARGE)


def _median(values: Floats) -> float:
    known = values[~np.isnan(values)]
    return float(np.median(known)) if known.size else math.inf


def _names_plain_values(header: Header) -> bool:
    evidence = header.evidence
    return evidence is not None and evidence.role in ("p", "adjusted") and not evidence.log


def _gaps_above(permuted_logs: Floats, logs: Mapping[str, Floats]) -> dict[str, Floats]:
    """How much stronger each column is than the permutation p-value, row by row."""
    # Permutations give no p below their limit, so only the rows above it can be compared.
    is_above_limit = permuted_logs < np.nanmax(permuted_logs, initial=0)
    gaps: dict[str, Floats] = {}
    for name, column in logs.items():
        gap = (column - permuted_logs)[is_above_limit & ~np.isnan(column)]
        if gap.size >= _MIN_ROWS_COMPARED:
            gaps[name] = gap
    return gaps


def _is_far_above(gap: Floats) -> bool:
    return bool(np.quantile(gap, 0.1) > 0 and np.median(gap) > _BEST_OF_MANY)
