"""The answer in plain text. Each kind of study has its own way to put it."""

from dataclasses import dataclass

from fdrcore.phrasing import format_setting, lower_first, pluralize, quote
from fdrcore.references import OUR_PAPERS, Citations
from fdrcore.study.group_result import GroupResult
from fdrcore.study.study import Study
from fdrcore.words import explanation, methods
from fdrcore.words.counts import (
    changed_by,
    estimates_within,
    level,
    single_test_headline,
    up_and_down,
)
from fdrcore.words.methods import Paragraph
from fdrcore.words.promise import promise


def build_answer(study: Study) -> "Answer":
    if not study.has_raw_p:
        return GivenAnswer(study)
    if study.dataset.joint:
        return JointAnswer(study)
    if study.beyond:
        return BeyondAnswer(study)
    return SingleTest(study) if study.m == 1 and not study.group_by else Answer(study)


@dataclass(frozen=True)
class Answer:
    """About a list of p-values that we corrected."""

    study: Study

    @property
    def headline(self) -> str:
        return self._counted(self._claim)

    @property
    def reply(self) -> str:
        """The headline, for a page that shows the question above it."""
        return self.headline

    @property
    def method(self) -> str:
        return f"{'Weighted ' if self.study.is_weighted else ''}{self.study.method.label}"

    @property
    def guarantee(self) -> str:
        voiding = (one for one in self.study.notices if one.voids_guarantee)
        if reasons := dict.fromkeys(lower_first(one.kind.title) for one in voiding):
            return f"The error rate of this list is not known: {'; '.join(reasons)}."
        return self._promise

    @property
    def estimate_count(self) -> str:
        count = estimates_within(self.study)
        formula = "an" if self.study.method.controls == "FDR" else "a BH"
        verb = "has" if count == 1 else "have"
        return f"{count:,} {verb} {formula} FDR estimate of {level(self.study)} or less."

    def explain(self, row: int) -> list[str]:
        """One test, with its own arithmetic."""
        if found := self.study.locate(row):
            return self._explained(*found)
        name = quote(self.study.table.labels([row])[0])
        return [f"{name} has no p-value, so it has no results and cannot be significant."]

    def methods(self, *, q_values: bool = False) -> Paragraph:
        cite = Citations()
        return methods.paragraph(self.study, self._methods(cite, q_values=q_values), cite)

    def _counted(self, claim: str) -> str:
        study, count = self.study, self.study.n_selected
        split = up_and_down(study, study.column("selected"))
        ending = f": {split}" if split else ""
        return f"{count:,} of {study.m:,} {claim} {self._rule}{ending}"

    @property
    def _claim(self) -> str:
        return f"{'is' if self.study.n_selected == 1 else 'are'} significant"

    @property
    def _rule(self) -> str:
        study = self.study
        article = "a nominal" if study.guarantee_is_void else "an"
        scope = f" in each of {pluralize(len(study.parts), 'group')}" if study.group_by else ""
        return f"at {article} {study.method.controls} of {level(study)}{scope}"

    @property
    def _promise(self) -> str:
        return promise(self.study)

    def _explained(self, part: GroupResult, at: int) -> list[str]:
        return explanation.of_corrected(part, at, trusted=not self.study.guarantee_is_void)

    def _methods(self, cite: Citations, *, q_values: bool) -> list[str]:
        return methods.of_corrected(self.study, cite, q_values=q_values)


class BeyondAnswer(Answer):
    """About a test of whether the true effects are beyond a cut."""

    @property
    def _claim(self) -> str:
        verb, beyond = "is" if self.study.n_selected == 1 else "are", self.study.beyond
        return f"{verb} shown to exceed {beyond.amount if beyond else ''}"

    def _explained(self, part: GroupResult, at: int) -> list[str]:
        asked = f"The test is whether it changed {changed_by(self.study)}; anything less is false."
        return [asked, *super()._explained(part, at)]

    def _methods(self, cite: Citations, *, q_values: bool) -> list[str]:
        return [
            *methods.about_the_cut(self.study, cite),
            *super()._methods(cite, q_values=q_values),
        ]


class JointAnswer(Answer):
    """About a question across contrasts."""

    @property
    def reply(self) -> str:
        return self._counted(super()._claim)

    @property
    def _claim(self) -> str:
        verb = "is" if self.study.n_selected == 1 else "are"
        return f"{verb} shown to have changed {changed_by(self.study)},"

    def _explained(self, part: GroupResult, at: int) -> list[str]:
        asked = f"The test is whether it changed {changed_by(self.study)}."
        return [asked, *super()._explained(part, at)]

    def _methods(self, cite: Citations, *, q_values: bool) -> list[str]:
        return [
            methods.about_the_contrasts(self.study, cite),
            *super()._methods(cite, q_values=q_values),
        ]


class SingleTest(Answer):
    """One p-value, for which only the lower bound says anything."""

    @property
    def headline(self) -> str:
        return single_test_headline(self.study.parts[0].analysis)

    def _methods(self, cite: Citations, *, q_values: bool) -> list[str]:
        source = f"This is the Gaussian lower bound ({cite(*OUR_PAPERS)})."
        return [self.headline, source, *methods.about_the_input(self.study, cite)]


class GivenAnswer(Answer):
    """About values that other software adjusted."""

    estimate_count = ""
    _promise = "What this list promises depends on the software that adjusted it."

    @property
    def _rule(self) -> str:
        return f"at {quote(self.study.table.p_column, 30)} ≤ {format_setting(self.study.settings.threshold)}"

    def _explained(self, part: GroupResult, at: int) -> list[str]:
        return explanation.of_given(part, at)

    def _methods(self, cite: Citations, *, q_values: bool) -> list[str]:
        return methods.of_given(self.study, cite, self._rule)
