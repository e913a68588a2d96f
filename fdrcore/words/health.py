"""The checks of the p-values side by side, the passed ones too."""

import math
from typing import Literal, NamedTuple

from fdrcore.phrasing import format_number
from fdrcore.stats.analysis.analysis import Analysis
from fdrcore.stats.checks.discreteness import MIN_TESTS_FOR_TIES
from fdrcore.stats.checks.histogram_shapes import MIN_TESTS_TO_JUDGE, steepest_rise
from fdrcore.stats.checks.null_width import MIN_TESTS_TO_FIT_NULL, fitted_null
from fdrcore.stats.pi0.estimate import MIN_TESTS_FOR_PI0
from fdrcore.study.group_result import GroupResult
from fdrcore.study.study import Study


class Check(NamedTuple):
    question: str
    outcome: Literal["passed", "note", "warning", "not judged"]
    answer: str


_COUNTED = {
    "truncated",
    "truncated.end",
    "truncated.total",
    "all_small",
    "filtered",
    "duplicate_tests",
}
_RAW = {"already_adjusted", "already_adjusted.printed", "looks_adjusted", "guessed_column.base"}
_RAW |= {"matrix.unsure"}
_SHAPE = {"u_shaped", "u_shaped.pile", "u_shaped.wide", "conservative.hill"}
_WIDTH = {"inflated", "inflated.half", "conservative", "u_shaped.wide"}
_NEUTRAL = {"dependent_covariate", "dependent_covariate.compared"}
_MILD = 1.25  # times as dense
_STEPS = {"discrete", "discrete.zeros"}


def health_checks(study: Study, part: GroupResult) -> list[Check]:
    analysis, raised = part.analysis.checked, {one.name for one in study.notices}
    notices = [one for one in study.notices if one not in study.analyses.notices]
    notices += (one for one in analysis.notices if one.name in raised)

    def check(question: str, names: set[str], passed: str, unjudged: str = "") -> Check:
        if found := next((one for one in notices if one.name in names), None):
            return Check(question, "warning" if found.serious else "note", found.title)
        return Check(question, "not judged" if unjudged else "passed", unjudged or passed)

    def needing(fewest: int, *, all_tests: bool = False) -> str:
        if all_tests and not analysis.looks_whole:
            return "It takes the whole list"
        if all_tests and any(one.code in ("filtered", "looks_adjusted") for one in notices):
            return "It takes the raw p-values of all tests"
        return f"It takes {fewest:,} tests" if len(analysis.by_rank.p) < fewest else ""

    counted = ("No sign of a cut by p or by effect", needing(MIN_TESTS_TO_JUDGE))
    counted = counted if study.settings.n_tests is None else ("You gave their number", "")
    no_sign, for_shape = "No sign that it is not", needing(MIN_TESTS_FOR_PI0, all_tests=True)
    neutral = check("Is the covariate neutral?", _NEUTRAL, no_sign)
    fits = "The empirical null makes up for its width" if analysis.null_sd_used > 1 else no_sign
    null = check(
        "Is the null as wide as assumed?",
        _WIDTH,
        fits,
        needing(MIN_TESTS_TO_FIT_NULL, all_tests=True),
    )
    if null.outcome != "not judged":
        width = "" if math.isnan(analysis.null_sd) else f", σ = {format_number(analysis.null_sd)}"
        if upper := analysis.well_measured:
            half = fitted_null(upper, analysis.settings.alternative).null_sd
            width += (
                ""
                if math.isnan(half)
                else f"; σ = {format_number(half)} in the better-measured half"
            )
        null = null._replace(
            answer=f"{null.answer} (λ = {format_number(analysis.inflation)}{width})"
        )
    shape = check("Is the histogram's shape plausible?", _SHAPE, "", for_shape)
    return [
        check("Is each test counted, once?", {*_COUNTED, "adjusted_differs.partial"}, *counted),
        check(
            "Are the p-values raw?",
            _RAW,
            "No sign of an earlier adjustment",
            needing(MIN_TESTS_FOR_TIES),
        ),
        check("Are they precise enough?", _STEPS, "No coarse steps or false zeros"),
        *([neutral] if analysis.weighting else []),
        _measured(shape, analysis) if shape.outcome == "passed" else shape,
        null,
    ]


def _measured(passed: Check, analysis: Analysis) -> Check:
    """A shape that raises no notice can still be plain to see, so it is described."""
    rise = steepest_rise(analysis.tested.ascending)
    if rise is None:
        return passed._replace(answer="No tenth of it is clearly higher than an earlier one")
    ratio, low, high = rise
    seen = (
        f"It is {format_number(ratio)} times as high at p = {high[0]:g} to {high[1]:g} as at "
        f"{low[0]:g} to {low[1]:g}"
    )
    if ratio < _MILD:
        return passed._replace(answer=f"{seen}, which is too mild to matter")
    cause = "as from tests with little data, which cost findings and add no false ones"
    return Check(passed.question, "note", f"{seen}, {cause}")
