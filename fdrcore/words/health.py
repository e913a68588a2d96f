"""The checks of the p-values side by side, the passed ones too."""

import math
from dataclasses import dataclass
from typing import Literal, NamedTuple

from fdrcore.notices.notice import Notice
from fdrcore.phrasing import format_number
from fdrcore.stats.analysis.analysis import Analysis
from fdrcore.stats.checks.discreteness import MIN_TESTS_FOR_TIES
from fdrcore.stats.checks.histogram_shapes import MIN_TESTS_TO_JUDGE, steepest_rise
from fdrcore.stats.checks.null_width import MIN_TESTS_TO_FIT_NULL, fitted_null
from fdrcore.stats.pi0.estimate import MIN_TESTS_FOR_PI0
from fdrcore.study.group_result import GroupResult
from fdrcore.study.study import Study

# The notices that answer each question.
_NOT_COUNTED_ONCE = {
    "truncated",
    "truncated.end",
    "truncated.total",
    "all_small",
    "filtered",
    "duplicate_tests",
    "genes.best_rows",
    "genes.one_row_each",
    "adjusted_differs.partial",
}
_NOT_RAW = {
    "already_adjusted",
    "already_adjusted.printed",
    "looks_adjusted",
    "guessed_column.base",
    "matrix.unsure",
}
_TOO_COARSE = {"discrete", "discrete.zeros"}
_DEPENDENT_COVARIATE = {"dependent_covariate", "dependent_covariate.compared"}
_ODD_SHAPE = {"u_shaped", "u_shaped.pile", "u_shaped.wide", "conservative.hill"}
_WRONG_WIDTH = {"inflated", "conservative", "u_shaped.wide"}

_MILD_RISE = 1.25  # times as dense
_NO_SIGN = "No sign that it is not"


class HealthCheck(NamedTuple):
    """A question about the p-values, with how it came out."""

    question: str
    outcome: Literal["passed", "note", "warning", "not judged"]
    answer: str


def health_checks(study: Study, group: GroupResult) -> list[HealthCheck]:
    analysis = group.analysis.original
    checker = _Checker(analysis, _notices_about(analysis, study))
    checks = [checker.counting(), checker.rawness(), checker.precision()]
    if analysis.weighting:
        checks.append(checker.neutrality())
    return [*checks, checker.shape(), checker.null_width()]


def _notices_about(analysis: Analysis, study: Study) -> list[Notice]:
    """Those about the whole table, and those of this group that the study raised."""
    raised = {notice.name for notice in study.notices}
    of_table = [notice for notice in study.notices if notice not in study.analyses.notices]
    return [*of_table, *(notice for notice in analysis.notices if notice.name in raised)]


@dataclass(frozen=True)
class _Checker:
    """One group's own p-values, with the notices that concern them."""

    analysis: Analysis
    notices: list[Notice]

    def counting(self) -> HealthCheck:
        question = "Is each test counted, once?"
        if self.analysis.settings.n_tests is not None:
            return self._check(question, _NOT_COUNTED_ONCE, "You gave their number")
        passed = "No sign of a cut by p or by effect"
        return self._check(question, _NOT_COUNTED_ONCE, passed, self._too_few(MIN_TESTS_TO_JUDGE))

    def rawness(self) -> HealthCheck:
        passed = "No sign of an earlier adjustment"
        obstacle = self._too_few(MIN_TESTS_FOR_TIES)
        return self._check("Are the p-values raw?", _NOT_RAW, passed, obstacle)

    def precision(self) -> HealthCheck:
        passed = "No coarse steps or false zeros"
        return self._check("Are they precise enough?", _TOO_COARSE, passed)

    def neutrality(self) -> HealthCheck:
        return self._check("Is the weighting column neutral?", _DEPENDENT_COVARIATE, _NO_SIGN)

    def shape(self) -> HealthCheck:
        """A shape that raises no notice can still be plain to see, so it is described."""
        question = "Is the histogram's shape plausible?"
        passed = "No tenth of it is clearly higher than an earlier one"
        obstacle = self._not_whole() or self._too_few(MIN_TESTS_FOR_PI0)
        check = self._check(question, _ODD_SHAPE, passed, obstacle)
        if check.outcome != "passed":
            return check
        rise = steepest_rise(self.analysis.calibrated.ascending)
        if rise is None:
            return check
        ratio, low, high = rise
        seen = (
            f"It is {format_number(ratio)} times as high at p = {high[0]:g} to {high[1]:g} as at "
            f"{low[0]:g} to {low[1]:g}"
        )
        if ratio < _MILD_RISE:
            return HealthCheck(question, "passed", f"{seen}, which is too mild to matter")
        cause = "as from tests with little data, which cost findings and add no false ones"
        return HealthCheck(question, "note", f"{seen}, {cause}")

    def null_width(self) -> HealthCheck:
        is_widened = self.analysis.null_sd_used > 1
        passed = "Yes, under the empirical null" if is_widened else "Yes, as far as can be seen"
        obstacle = self._not_whole() or self._too_few(MIN_TESTS_TO_FIT_NULL)
        check = self._check(
            "Do the weak results look like chance alone?", _WRONG_WIDTH, passed, obstacle
        )
        if check.outcome == "not judged":
            return check
        return check._replace(answer=f"{check.answer} ({self._measured_width()})")

    def _check(
        self, question: str, notice_names: set[str], passed: str, obstacle: str = ""
    ) -> HealthCheck:
        """`obstacle` is why it cannot be judged, if no notice answers it."""
        for notice in self.notices:
            if notice.name in notice_names:
                return HealthCheck(question, "warning" if notice.serious else "note", notice.title)
        if obstacle:
            return HealthCheck(question, "not judged", obstacle)
        return HealthCheck(question, "passed", passed)

    def _too_few(self, fewest: int) -> str:
        return f"It takes {fewest:,} tests" if len(self.analysis.by_rank.p) < fewest else ""

    def _not_whole(self) -> str:
        if not self.analysis.looks_whole:
            return "It takes the whole list"
        if any(notice.code in ("filtered", "looks_adjusted") for notice in self.notices):
            return "It takes the raw p-values of all tests"
        return ""

    def _measured_width(self) -> str:
        analysis = self.analysis
        text = f"λ = {format_number(analysis.inflation)}"
        if not math.isnan(analysis.null_sd):
            text += f", σ = {format_number(analysis.null_sd)}"
        if analysis.well_measured:
            null_sd = fitted_null(analysis.well_measured, analysis.settings.alternative).null_sd
            if not math.isnan(null_sd):
                text += f"; σ = {format_number(null_sd)} in the better-measured half"
        return text
