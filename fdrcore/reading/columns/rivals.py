"""Several columns of p-values: which are the result, and which only stand beside it."""

from collections.abc import Sequence

import numpy as np

from fdrcore.memo import memoize
from fdrcore.reading import vocabulary as known
from fdrcore.reading.columns.sampling import sample_numbers
from fdrcore.reading.files.raw_table import RawTable
from fdrcore.reading.headers import Header
from fdrcore.stats.underflow import neg_log10

_MOST_COMPARED = 12
_SAME_TEST = 0.1  # in log10 p, for nine rows in ten
_BEST_OF_MANY = 0.3  # in log10 p: the best of even two tests is half as large


def is_side_test(table: RawTable, name: str) -> bool:
    """An intercept, a pre-filter or a check of an assumption."""
    return table.headers[name].says(known.SIDE_TEST) or checks_an_assumption(table, name)


def checks_an_assumption(table: RawTable, name: str) -> bool:
    return Header(f"{table.captions.get(name, '')} {name}").says(known.ASSUMPTION_CHECK)


def contrasts_among(table: RawTable, columns: Sequence[str]) -> list[str]:
    """Without side tests, and without an omnibus test of the others."""
    results = [name for name in columns if not is_side_test(table, name)] or list(columns)
    # F alone could as well be the sixth of six groups, or the females.
    has_f = any(
        "".join(header.words) in ("f", "fstat", "fvalue", "fstatistic")
        for header in table.headers.values()
    )
    omnibus = known.OMNIBUS if has_f else known.OMNIBUS - {"f"}
    return [name for name in results if not omnibus & set(table.headers[name].words)] or results


@memoize()
def per_feature_column(table: RawTable) -> tuple[str, str] | None:
    """In a table of each feature's best test: its permutation p-value, and the nominal one.

    The nominal one is the least of many, so it is far smaller in nearly every row.
    """
    named = [
        name
        for name, header in table.headers.items()
        if header.role in ("p", "adjusted") and header.evidence and not header.evidence.log
    ]
    permuted = [name for name in named if known.PERMUTED & set(table.headers[name].words)]
    if not permuted or not 1 < len(named) <= _MOST_COMPARED:
        return None
    values = {name: sample_numbers(table, name).values for name in named}
    logs = {name: neg_log10(np.abs(p)).clip(max=300) for name, p in values.items()}
    # Permutations give no p below their limit, so only the rows above it can be compared.
    own = logs[permuted[0]]
    rows = own < np.nanmax(own, initial=0)
    gaps = {name: (one - own)[rows & ~np.isnan(one)] for name, one in logs.items()}
    gaps = {name: gap for name, gap in gaps.items() if gap.size > 2}
    nominal = [
        name
        for name, gap in gaps.items()
        if table.headers[name].role == "p"
        and np.quantile(gap, 0.1) > 0
        and np.median(gap) > _BEST_OF_MANY
    ]
    if not nominal:
        return None
    in_order = own[np.lexsort((own, logs[nominal[0]]))]
    if table.headers[permuted[0]].role == "adjusted" and np.mean(np.diff(in_order) < 0) < 0.05:
        return None  # a rising function of the nominal one, so adjusted across the rows
    same = [name for name, gap in gaps.items() if np.quantile(np.abs(gap), 0.9) < _SAME_TEST]
    finest = max(same, key=lambda name: (len(np.unique(values[name])), name not in permuted))
    return finest, max(nominal, key=lambda name: np.median(gaps[name]))
