"""What is promised about a list that we corrected, and on what conditions."""

import numpy as np

from fdrcore.notices.templates import Guarantee
from fdrcore.phrasing import join_names, pluralize
from fdrcore.study.study import Study
from fdrcore.words.counts import level


def promise(study: Study) -> str:
    if not study.n_selected:
        effect = "no such effect" if study.is_posed else "no effect"
        more = " Tests across contrasts are cautious." if study.dataset.joint else _unlisted(study)
        return f"Nothing is significant. That does not show that there is {effect}.{more}"
    method = study.method
    which = "each group's list" if study.group_by else "the list"
    if method.controls == "FDR":
        which += " (up and down together)" if promises_only_the_whole(study) else ""
        promise = f"On average at most {_about(study)}{level(study)} of {which} is false"
    else:
        promise = (
            f"The chance that {which} holds even one false finding is at most "
            f"{_about(study)}{level(study)}"
        )
    conditions = ["the p-values are valid"]
    if study.is_weighted:
        conditions.append("the tests are many and largely independent")
    elif method.condition:
        conditions.append(f"the tests are {method.condition}")
    if study.settings.null == "empirical":
        conditions[0] = "the fitted null is right"
    conditions += [n.kind.assuming for n in study.notices if n.kind.guarantee is Guarantee.DOUBTED]
    pooled = " The pooled list of all groups is not controlled." if len(study.parts) > 1 else ""
    given = join_names([*dict.fromkeys(conditions)], 10)
    return f"{promise}, if {given}.{pooled}{_unlisted(study)}{beyond_raw(study)}"


def promises_only_the_whole(study: Study) -> bool:
    """Whether the counts of up and down could be taken to have the list's FDR each."""
    direction = study.table.direction
    if direction is None or study.method.controls != "FDR" or not study.is_promised:
        return False
    signs = direction[study.column("selected")]
    return bool((signs > 0).any() and (signs < 0).any())


def beyond_raw(study: Study) -> str:
    """A two-stage method can call a test significant that is not so on its own."""
    if study.method.second_stage is None:
        return ""
    count = int((study.column("p")[study.column("selected")] > study.settings.threshold).sum())
    if not count:
        return ""
    return (
        f" {pluralize(count, 'finding has', 'findings have')} a raw p-value above the threshold: "
        "this method allows that when it judges most effects to be real."
    )


def _about(study: Study) -> str:
    """What is fitted to the data controls the error only in the limit of many tests."""
    return "about " if study.settings.null == "empirical" or study.is_weighted else ""


def _unlisted(study: Study) -> str:
    """An unlisted test with a p-value like the last listed one's could pass, or lift others."""
    threshold = study.settings.threshold
    for part in study.parts:
        analysis = part.analysis
        best_case = analysis.method.rejection_line(
            np.array([float(analysis.m)]), threshold, analysis.family
        )
        if analysis.is_partial and analysis.by_rank.p[-1] <= best_case[0]:
            return " Tests that are not listed may pass too; only the full table can show that."
    return ""
