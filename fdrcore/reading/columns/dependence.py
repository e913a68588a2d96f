"""Columns that depend on the comparison, and so cannot serve as a covariate."""

import numpy as np

from fdrcore.arrays import Floats
from fdrcore.reading import vocabulary
from fdrcore.reading.columns.pvalue_table import PValueTable
from fdrcore.reading.columns.sampling import is_numeric, sample_rows, sample_values
from fdrcore.stats.ranks import rank_correlation

# Rank correlations
_OF_A_STATISTIC_WITH_P = 0.99
_OF_A_DIFFERENCE_WITH_THE_EFFECT = 0.9  # lower, as the effect may be shrunk
_OF_THE_EFFECT_ITSELF = 0.7  # a column that follows the effect this well is no group's mean
_MAX_COLUMNS_COMPARED = 60


def result_of_the_test(table: PValueTable, column: str) -> str | None:
    """What the column is, if it plainly is a result of the test. Such a covariate is refused."""
    header = table.raw.headers[column]
    if column == table.p_column:
        return "the p-value itself"
    if column == table.options.z_column:
        return "a test statistic"
    if column == table.effect_column:
        return "the effect"
    if header.role not in (None, "z"):
        return "another p-value"
    statistics = (vocabulary.SIGNED_STATISTIC, vocabulary.UNSIGNED_STATISTIC)
    if header.role == "z" or any(map(header.says, statistics)):
        return "a test statistic"
    return "an effect" if header.effect_score else None


def made_from_comparison(table: PValueTable, column: str) -> str | None:
    """What the column seems to be, by its name or its values. Such a covariate gets a warning."""
    header = table.raw.headers[column]
    if header.says(vocabulary.COVARIATE):
        return None
    if header.says(vocabulary.STANDARD_ERROR) or _scales_the_effect(table, column):
        return "a standard error or a spread within the groups"
    names_one_group = header.says(vocabulary.GROUP_SUMMARY) and header.says(vocabulary.ONE_GROUP)
    if names_one_group or _is_one_groups_mean(table, column):
        return "a summary of one group"
    return None


def _scales_the_effect(table: PValueTable, column: str) -> bool:
    """Whether the effect over it, or over its root, is the test statistic."""
    rows = sample_rows(table.raw)
    effect_size = np.abs(table.centred_effect[rows])
    p = table.pvalues[rows]
    values = sample_values(table.raw, column)
    misfit_unscaled = 1 + rank_correlation(effect_size, p)
    for power in (0.5, 1):
        with np.errstate(all="ignore"):
            correlation = -rank_correlation(effect_size / values**power, p)
        if correlation > _OF_A_STATISTIC_WITH_P and 1 - correlation < misfit_unscaled / 2:
            return True
    return False


def _is_one_groups_mean(table: PValueTable, column: str) -> bool:
    """Whether it differs from another column by the effect. An overall mean does so both ways."""
    raw = table.raw
    effect = table.centred_effect[sample_rows(raw)]
    values = sample_values(raw, column)
    signs = {
        _sign_of_difference(values, sample_values(raw, other), effect)
        for other in raw.names[:_MAX_COLUMNS_COMPARED]
        if other != column and is_numeric(raw, other)
    }
    return len(signs - {0}) == 1


def _sign_of_difference(values: Floats, other: Floats, effect: Floats) -> int:
    """1 or −1 if the difference or the ratio of two columns follows the effect, and else 0."""
    if not abs(rank_correlation(other, effect)) < _OF_THE_EFFECT_ITSELF:
        return 0
    with np.errstate(all="ignore"):
        comparisons = (values - other, values / other)
    for comparison in comparisons:
        correlation = rank_correlation(comparison, effect)
        if abs(correlation) > _OF_A_DIFFERENCE_WITH_THE_EFFECT:
            return int(np.sign(correlation))
    return 0
