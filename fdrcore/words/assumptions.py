"""What the promise assumes and what it covers, for a reader who wants to check."""

from fdrcore.notices.templates import Assumption
from fdrcore.phrasing import lower_first
from fdrcore.study.study import Study
from fdrcore.words.promise import covers_both_directions, second_stage_sentence, unlisted_sentence

_SOUND_TESTS = Assumption(
    "The original tests are sound.",
    "Treated and control samples were prepared on different days, or cells from one mouse were "
    "counted as separate samples.",
)
_FITTED_WIDTH = Assumption(
    "Whatever is wrong with the original tests inflates them all alike.",
    "A batch effect hits a few hundred genes hard, and leaves the rest alone.",
)
_NOT_PICKED = Assumption(
    "Every test is counted, and the method was chosen before the results were seen.",
    "Rows with a small fold change were deleted first, or the method that found most was kept.",
)
_MANY_TESTS = Assumption(
    "There are many tests, and most have little to do with each other.",
    "Nearly all rows are variants in a few linked blocks.",
)
# By what a method assumes about the dependence between the tests.
_DEPENDENCE = {
    "independent or positively dependent": Assumption(
        "The tests are independent, or tend to agree, as co-regulated genes do.",
        "The measurements are shares of one total, so that a rise in one forces falls in the "
        "others. Benjamini–Yekutieli and Holm do not need this.",
    ),
    "independent": Assumption(
        "The tests are independent of each other.",
        "Large groups of genes rise and fall together. Benjamini–Hochberg allows for that.",
    ),
}


def list_assumptions(study: Study) -> list[Assumption]:
    """Empty where nothing is promised."""
    if not study.has_guarantee or not study.n_selected:
        return []
    assumptions = [_FITTED_WIDTH if study.settings.null == "empirical" else _SOUND_TESTS]
    if study.is_weighted:
        assumptions.append(_MANY_TESTS)
    elif study.method.condition:
        assumptions.append(_DEPENDENCE[study.method.condition])
    assumptions.append(_NOT_PICKED)
    assumptions += study.hypothesis.assumptions
    for notice in study.notices:
        assumptions += notice.template.assumptions
    return list(dict.fromkeys(assumptions))


def list_limits(study: Study) -> list[str]:
    """What the promise does not say."""
    if not study.has_guarantee or not study.n_selected:
        return []
    limits = []
    if study.method.controls == "FDR":
        limits.append(
            "It is an average over many such experiments, and yours can be above or below it."
        )
    if covers_both_directions(study):
        limits.append("It covers up and down together, and not each alone.")
    if study.design.per:
        limits.append("It covers whether any row changed, and not the size or the best row.")
    if study.has_several_groups:
        limits.append("It covers each group's list, and not all of those lists pooled.")
    return [*limits, *filter(None, [unlisted_sentence(study), second_stage_sentence(study)])]


def fine_print(study: Study) -> list[str]:
    """All of it as plain sentences, for a file or a terminal."""
    assumed = [
        f"Assumed: {lower_first(assumption.statement)} What would break it: "
        f"{lower_first(assumption.broken_by)}"
        for assumption in list_assumptions(study)
    ]
    return [*assumed, *list_limits(study)]
