"""How many features each "in at least r" would find, so that a strict question is no dead end."""

import numpy as np

from fdrcore.memo import memoize
from fdrcore.stats.across_contrasts import conjunctions_for_each_r
from fdrcore.stats.analysis.variants import CombinedAnalysis
from fdrcore.stats.ranked import RankedPValues
from fdrcore.stats.settings import Settings
from fdrcore.study.contrasts.aligned import AlignedContrasts


def count_for_each_at_least(
    aligned: AlignedContrasts, signs: str, settings: Settings
) -> dict[int, int]:
    """By r, for the `signs` "same" or "any". An r that no feature was tested for gives 0."""
    return {
        at_least: 0 if ranked is None else CombinedAnalysis(ranked, settings).by_rank.n_selected
        for at_least, ranked in _joint_p_values(aligned, signs).items()
    }


@memoize(keep=2)
def _joint_p_values(aligned: AlignedContrasts, signs: str) -> dict[int, RankedPValues | None]:
    n_contrasts_tested = (~np.isnan(aligned.log_p)).sum(axis=0)
    if signs == "any":
        each_log_p = conjunctions_for_each_r(aligned.log_p, None)
    else:
        each_log_p = conjunctions_for_each_r(aligned.signed_log_p, aligned.signs)
    by_at_least = {}
    for at_least, log_p in enumerate(each_log_p, start=1):
        p = np.exp(log_p[n_contrasts_tested >= at_least])
        by_at_least[at_least] = RankedPValues(p) if p.size else None
    return by_at_least
