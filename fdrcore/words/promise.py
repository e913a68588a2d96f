"""What is promised about a list that we corrected."""

import numpy as np

from fdrcore.phrasing import format_percent, join_sentences, pluralize
from fdrcore.stats.local_fdr import Caveat
from fdrcore.study.study import Study
from fdrcore.words.counts import threshold_as_percent

# With fewer findings, the density at the cut-off rests on a handful of tests.
_FEWEST_FINDINGS_FOR_WEAKEST = 20
_SMALLEST_CHANCE_STATED = 0.01


def promise_sentences(study: Study) -> str:
    if not study.n_selected:
        return join_sentences(
            f"Nothing is significant. That does not show that there is {study.hypothesis.absence}.",
            study.hypothesis.no_findings_note,
            unlisted_sentence(study),
        )
    if study.settings.null == "empirical":
        return f"{_error_rate(study)}, if any flaw in the original tests inflates them all alike."
    return f"{_error_rate(study)}, if the original tests are sound."


def covers_both_directions(study: Study) -> bool:
    """Whether the counts of up and down could be mistaken for lists that each have the FDR."""
    direction = study.table.direction
    if direction is None or study.method.controls != "FDR" or not study.has_guarantee:
        return False
    signs = direction[study.column("selected")]
    return bool((signs > 0).any() and (signs < 0).any())


def second_stage_sentence(study: Study) -> str:
    """A two-stage method can call a test significant that is not so on its own."""
    if study.method.second_stage is None:
        return ""
    p_of_findings = study.column("p")[study.column("selected")]
    count = int((p_of_findings > study.settings.threshold).sum())
    if not count:
        return ""
    return (
        f"{pluralize(count, 'finding has', 'findings have')} a raw p-value above the threshold: "
        "this method allows that when it judges most effects to be real."
    )


def weakest_local_fdr(study: Study) -> float | None:
    """The chance that the list's last member is false, which is far above the list's FDR.

    None where one number cannot be stood behind.
    """
    if not study.has_guarantee or study.method.controls != "FDR" or study.is_weighted:
        return None
    if study.has_several_groups or study.n_selected < _FEWEST_FINDINGS_FOR_WEAKEST:
        return None
    analysis = study.groups[0].analysis
    last_rank = study.n_selected - 1
    caveat = analysis.local_fdr_caveats[analysis.by_rank.order[last_rank]]
    if caveat in (Caveat.FEW_TESTS, Caveat.NOTICES) or analysis.is_partial:
        return None
    return float(analysis.by_rank.local_fdr[last_rank])


def weakest_sentence(study: Study) -> str:
    chance = weakest_local_fdr(study)
    if chance is None:
        return ""
    # π0 = 1 overstates it by the share of real effects.
    roughly = "up to about" if study.groups[0].analysis.pi0.value == 1 else "about"
    percent = format_percent(round(max(chance, _SMALLEST_CHANCE_STATED), 2))
    noun = study.prepared.row_noun.one
    return f"Its weakest {noun}'s chance of being false is {roughly} {percent}."


def _error_rate(study: Study) -> str:
    limit = threshold_as_percent(study)
    # What is fitted to the data controls the error only in the limit of many tests.
    if study.settings.null == "empirical" or study.is_weighted:
        limit = f"about {limit}"
    the_list = "each group's list" if study.group_by else "this list"
    if study.method.controls != "FDR":
        return f"The chance that {the_list} holds even one false finding is at most {limit}"
    return f"On average at most {limit} of {the_list} is false"


def unlisted_sentence(study: Study) -> str:
    """An unlisted test with a p-value like the last listed one's could pass, or lift others."""
    for group in study.groups:
        analysis = group.analysis
        if not analysis.is_partial:
            continue
        last_rank = np.array([float(analysis.m)])
        line = analysis.method.rejection_line(last_rank, study.settings.threshold, analysis.family)
        if analysis.by_rank.p[-1] <= line[0]:
            return "Tests that are not listed may pass too; only the full table can show that."
    return ""
