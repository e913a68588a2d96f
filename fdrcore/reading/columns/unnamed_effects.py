"""An effect under a name that we do not know, with no standard error to give it away."""

import numpy as np

from fdrcore.arrays import Floats
from fdrcore.reading import vocabulary
from fdrcore.reading.columns.kind_of_test import small_effects_have_large_p
from fdrcore.reading.columns.partners import name_likeness
from fdrcore.reading.columns.relations import Relations
from fdrcore.reading.columns.sampling import has_fractions, sample_rows, sample_values
from fdrcore.reading.files.raw_table import RawTable
from fdrcore.stats.ranks import rank_correlation

_MIN_ROWS = 8
_MIN_ROWS_OF_EACH_SIGN = 3
_SAME_SIGNS = 0.97  # as a share; a Wilcoxon test's z can differ from a fold change's in a few
_A_FUNCTION_OF_P = 0.98  # rank correlation


def find_effect_by_behaviour(table: RawTable, relations: Relations, p: Floats) -> str | None:
    """The one column that behaves as the effect of these tests would. With several, none."""
    sample = relations.sample
    if sample is None or len(sample) < _MIN_ROWS:
        return None
    possible = [name for name in sample.values if _could_be_an_effect(table, relations, name)]

    def has_the_statistics_signs(name: str) -> bool:
        statistic = sample.values.get(relations.signed_statistic or "")
        if statistic is None:
            return False
        return bool(np.mean(sample.values[name] * statistic > 0) >= _SAME_SIGNS)

    def goes_both_ways(name: str) -> bool:
        values = sample_values(table, name)
        return bool(min((values > 0).sum(), (values < 0).sum()) >= _MIN_ROWS_OF_EACH_SIGN)

    def is_named_like_p(name: str) -> bool:
        """As "A_vs_B_dPSI" is beside "A_vs_B_pvalue"."""
        return name_likeness(table.headers[name], sample.p_header) > 0

    def is_tested(name: str) -> bool:
        if relations.signed_statistic:
            return has_the_statistics_signs(name)
        return small_effects_have_large_p(sample_values(table, name), p[sample_rows(table)])

    def has_room_for_doubt(name: str) -> bool:
        """In a list of hits, nothing but a statistic's signs can speak against a column."""
        if relations.signed_statistic:
            return has_the_statistics_signs(name)
        if relations.fit and not relations.fit.is_squared:  # a list of rises; a share is no effect
            values = sample_values(table, name)
            return bool(np.mean(values > 0) >= _SAME_SIGNS and (values > 1).any())
        return goes_both_ways(name) and not np.any(p[sample_rows(table)] > 1 / 2)

    tested = [name for name in possible if goes_both_ways(name) and is_tested(name)]
    named_alike = [name for name in possible if is_named_like_p(name) and has_room_for_doubt(name)]
    for found in (tested, [name for name in tested if is_named_like_p(name)], named_alike):
        if len(found) == 1:
            return found[0]
    return None


def _could_be_an_effect(table: RawTable, relations: Relations, name: str) -> bool:
    """One that is named as an effect has had its turn, and one that only follows p is a score."""
    assert relations.sample is not None
    header = table.headers[name]
    other_things = (
        vocabulary.NOT_THE_EFFECT,
        vocabulary.SIGNED_STATISTIC,
        vocabulary.UNSIGNED_STATISTIC,
        vocabulary.COVARIATE,
        vocabulary.INTERVAL_LOW,
        vocabulary.INTERVAL_HIGH,
    )
    is_something_else = header.role or header.effect_score or any(map(header.says, other_things))
    if is_something_else or name == relations.statistic or not has_fractions(table, name):
        return False
    values = relations.sample.values[name]
    p = relations.sample.evidence.p
    correlations = (rank_correlation(values, p), rank_correlation(np.abs(values), p))
    return not any(correlation < -_A_FUNCTION_OF_P for correlation in correlations)
