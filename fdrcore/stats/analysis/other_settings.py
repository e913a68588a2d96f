"""The same p-values under other methods, thresholds and estimators."""

from collections.abc import Iterable
from dataclasses import replace
from typing import Any

from fdrcore.arrays import Floats
from fdrcore.memo import derived
from fdrcore.stats.adjustment import METHODS, Family, count_at_most
from fdrcore.stats.analysis.analysis import Analysis
from fdrcore.stats.ranked import RankedPValues

USUAL_THRESHOLDS = (0.001, 0.01, 0.05, 0.1, 0.2)


def with_settings(analysis: Analysis, **changes: Any) -> Analysis:
    """The analysis again with some settings changed, without sorting again."""
    return replace(analysis, settings=replace(analysis.settings, **changes))


def unweighted(analysis: Analysis) -> Analysis:
    return replace(analysis, covariate=None)


@derived
def counts_by_method(
    ranked: RankedPValues, family: Family, thresholds: list[float]
) -> dict[str, list[int]]:
    return selection_counts(ranked.ascending, family, thresholds)


def selection_counts(
    ascending: Floats, family: Family, thresholds: Iterable[float]
) -> dict[str, list[int]]:
    """How many findings each method selects at each threshold."""
    levels = list(thresholds)
    counts = {}
    for name, method in METHODS.items():
        stepped = method.stepped(ascending, family)
        counts[name] = [
            count_at_most(method.adjusted(ascending, stepped, level, family), level)
            for level in levels
        ]
    return counts
