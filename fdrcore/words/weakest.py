"""The list's weakest member, which is far likelier to be false than the list's FDR suggests."""

from fdrcore.phrasing import format_percent
from fdrcore.stats.local_fdr import Caveat
from fdrcore.study.study import Study

_FEWEST_FINDINGS = 20  # with fewer, the density at the cut-off rests on a handful of tests


def weakest_local_fdr(study: Study) -> float | None:
    """None where one number cannot be stood behind."""
    if not study.is_promised or study.method.controls != "FDR" or study.is_weighted:
        return None
    if len(study.parts) > 1 or study.n_selected < _FEWEST_FINDINGS:
        return None
    analysis, last = study.parts[0].analysis, study.n_selected - 1
    caveat = analysis.local_fdr_caveats[analysis.by_rank.order[last]]
    if caveat in (Caveat.FEW_TESTS, Caveat.NOTICES) or analysis.is_partial:
        return None
    return float(analysis.by_rank.local_fdr[last])


def weakest_sentence(study: Study) -> str:
    chance = weakest_local_fdr(study)
    if chance is None:
        return ""
    # π0 = 1 overstates it by the share of real effects.
    roughly = "up to about" if study.parts[0].analysis.pi0.value == 1 else "about"
    rounded = format_percent(float(f"{max(chance, 0.01):.2f}"))
    return f"Its weakest member's own chance of being false is {roughly} {rounded}."
