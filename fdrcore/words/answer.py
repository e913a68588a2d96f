"""The answer in plain text. What a finding means comes from the study's `Hypothesis`."""

from dataclasses import dataclass

from fdrcore.phrasing import format_setting, is_or_are, lower_first, pluralize, quote, quote_short
from fdrcore.references import OUR_PAPER, Citations
from fdrcore.study.group_result import GroupResult
from fdrcore.study.study import Study
from fdrcore.words.counts import (
    at_the_error_rate,
    count_estimates_within,
    single_test_headline,
    threshold_as_percent,
    up_and_down,
)
from fdrcore.words.explanation import explain_corrected, explain_given
from fdrcore.words.methods import (
    Paragraph,
    describe_correction,
    describe_given,
    describe_input,
    finish_paragraph,
)
from fdrcore.words.promise import promise_sentences


def build_answer(study: Study) -> "Answer":
    if not study.has_raw_p:
        return GivenAnswer(study)
    if study.m == 1 and not study.group_by and study.hypothesis.has_point_null:
        return SingleTestAnswer(study)
    return Answer(study)


@dataclass(frozen=True)
class Answer:
    """The sentences about a list of p-values that we corrected."""

    study: Study

    @property
    def headline(self) -> str:
        return self._count_sentence(self.study.hypothesis.claim)

    @property
    def headline_under_question(self) -> str:
        """For a page that shows the question above it."""
        return self._count_sentence(self.study.hypothesis.claim_under_question)

    @property
    def method_name(self) -> str:
        label = self.study.method.label
        return f"Weighted {label}" if self.study.is_weighted else label

    @property
    def guarantee(self) -> str:
        """What is promised about the list, or why nothing is."""
        voiding = [notice for notice in self.study.notices if notice.voids_guarantee]
        if not voiding:
            return self._promise
        reasons = dict.fromkeys(lower_first(notice.template.title) for notice in voiding)
        return f"The error rate of this list is not known: {'; '.join(reasons)}."

    @property
    def estimate_count(self) -> str:
        """How many tests the FDR estimates would pick, to set beside the list."""
        count = count_estimates_within(self.study)
        kind = "an FDR" if self.study.method.controls == "FDR" else "a BH FDR"
        who = pluralize(count, "has", "have") if count else "None has"
        return f"{who} {kind} estimate of {threshold_as_percent(self.study)} or less."

    def explain(self, row: int) -> list[str]:
        """One test, with its own arithmetic."""
        located = self.study.locate(row)
        if located is None:
            name = quote(self.study.table.labels([row])[0])
            return [f"{name} has no p-value, so it has no results and cannot be significant."]
        return self._explain_test(*located)

    def methods(self, *, q_values: bool = False) -> Paragraph:
        cite = Citations()
        return finish_paragraph(self.study, self._methods_sentences(cite, q_values=q_values), cite)

    def _count_sentence(self, claim: str) -> str:
        study = self.study
        count = study.n_selected
        tested = study.prepared.row_noun.count(study.m)
        text = f"{count:,} of {tested} {is_or_are(count)} {claim} {self._rule}"
        directions = up_and_down(study, study.column("selected"))
        return f"{text}: {directions}" if directions else text

    @property
    def _rule(self) -> str:
        rule = at_the_error_rate(self.study)
        if self.study.group_by:
            rule += f" in each of {pluralize(len(self.study.groups), 'group')}"
        return rule

    @property
    def _promise(self) -> str:
        return promise_sentences(self.study)

    def _explain_test(self, group: GroupResult, position: int) -> list[str]:
        sentences = explain_corrected(group, position, has_guarantee=self.study.has_guarantee)
        opening = self.study.hypothesis.test_sentence
        return [opening, *sentences] if opening else sentences

    def _methods_sentences(self, cite: Citations, *, q_values: bool) -> list[str]:
        return describe_correction(self.study, cite, q_values=q_values)


class SingleTestAnswer(Answer):
    """The sentences about one p-value, for which only the lower bound says anything."""

    def _count_sentence(self, claim: str) -> str:
        return single_test_headline(self.study.groups[0].analysis)

    def _methods_sentences(self, cite: Citations, *, q_values: bool) -> list[str]:
        return [
            self.headline,
            f"This is the Gaussian lower bound ({cite(OUR_PAPER)}).",
            *describe_input(self.study, cite),
        ]


class GivenAnswer(Answer):
    """The sentences about values that other software adjusted."""

    @property
    def estimate_count(self) -> str:
        return ""

    @property
    def _promise(self) -> str:
        return "What this list promises depends on the software that adjusted it."

    @property
    def _rule(self) -> str:
        column = quote_short(self.study.table.p_column)
        return f"at {column} ≤ {format_setting(self.study.settings.threshold)}"

    def _explain_test(self, group: GroupResult, position: int) -> list[str]:
        return explain_given(group, position)

    def _methods_sentences(self, cite: Citations, *, q_values: bool) -> list[str]:
        return describe_given(self.study, cite, self._rule)
