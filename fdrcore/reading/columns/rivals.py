"""Several columns of p-values: which are the result, and which only stand beside it."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from fdrcore.arrays import Floats
from fdrcore.memo import memoize
from fdrcore.reading import vocabulary
from fdrcore.reading.columns.sampling import sample_values
from fdrcore.reading.files.raw_table import RawTable
from fdrcore.reading.headers import Header
from fdrcore.stats.underflow import neg_log10

_F_STATISTIC = ("f", "fstat", "fvalue", "fstatistic")
_MAX_COLUMNS_COMPARED = 12
_MIN_ROWS_COMPARED = 3
_LARGEST_LOG = 300  # stands in for that of a 0
# Gaps in log10 p
_SAME_TEST = 0.1  # for nine rows in ten
_BEST_OF_MANY = 0.3  # the best of even two tests is half as large
_MAX_FALLING_SHARE = 0.05  # of rows, in a column that only rises with another


class BestOfMany(NamedTuple):
    """The columns of a table in which each row is a feature's best test, as of its variants."""

    permutation: str  # allows for that choice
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


@memoize()
def find_best_of_many(table: RawTable) -> BestOfMany | None:
    """The nominal p-value is the least of many, so it is far smaller in nearly every row."""
    columns = [name for name, header in table.headers.items() if _names_plain_values(header)]
    permuted = [name for name in columns if vocabulary.PERMUTED & set(table.headers[name].words)]
    if not permuted or not 1 < len(columns) <= _MAX_COLUMNS_COMPARED:
        return None

    logs = {
        name: neg_log10(np.abs(sample_values(table, name))).clip(max=_LARGEST_LOG)
        for name in columns
    }
    permuted_logs = logs[permuted[0]]
    gaps = _gaps_above(permuted_logs, logs)
    nominal = [
        name for name, gap in gaps.items() if table.headers[name].role == "p" and _is_far_above(gap)
    ]
    if not nominal:
        return None
    if table.headers[permuted[0]].role == "adjusted" and _rises_with(
        permuted_logs, logs[nominal[0]]
    ):
        return None  # it was adjusted across the rows

    # An approximation of the permutation p-value, such as a fitted one, has more digits.
    def fineness(name: str) -> tuple[int, bool]:
        return len(np.unique(sample_values(table, name))), name not in permuted

    same_test = [name for name, gap in gaps.items() if np.quantile(np.abs(gap), 0.9) < _SAME_TEST]
    return BestOfMany(
        permutation=max(same_test, key=fineness),
        nominal=max(nominal, key=lambda name: np.median(gaps[name])),
    )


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


def _rises_with(values: Floats, other: Floats) -> bool:
    steps = np.diff(values[np.lexsort((values, other))])
    return bool(np.mean(steps < 0) < _MAX_FALLING_SHARE)
