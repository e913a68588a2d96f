"""A table of contrasts, prepared for one question after another."""

from dataclasses import dataclass

from fdrcore.errors import InputError
from fdrcore.memo import HasMemo, memoize
from fdrcore.options import changed_options
from fdrcore.phrasing import join_names, quote, quote_names
from fdrcore.reading.several import check_count_of_contrasts
from fdrcore.stats.settings import Settings
from fdrcore.study.contrasts.aligned import AlignedContrasts
from fdrcore.study.contrasts.contrast import Contrast, find_contrasts
from fdrcore.study.contrasts.gene_contrast import as_gene_contrasts
from fdrcore.study.contrasts.keys import KeyIndex
from fdrcore.study.contrasts.matching import match_features
from fdrcore.study.contrasts.question import SETTINGS_OF_ONE_CONTRAST, ContrastQuestion
from fdrcore.study.design import Design
from fdrcore.study.hypotheses.comparison import ContrastComparison
from fdrcore.study.hypotheses.difference import Difference
from fdrcore.study.hypotheses.shared_change import SharedChange
from fdrcore.study.prepared import PreparedTable
from fdrcore.study.study import Study

_HYPOTHESES: dict[str, type[ContrastComparison]] = {"shared": SharedChange, "differ": Difference}


@dataclass(frozen=True, eq=False)
class ContrastSet(HasMemo):
    """Several contrasts in one table, which keep their matching between questions.

    With `per`, the rows of each are first combined into one test for each value of that column.
    """

    prepared: PreparedTable
    per: str | None = None

    def study(self, question: ContrastQuestion, settings: Settings) -> Study:
        unfit = [name for name in changed_options(settings) if name in SETTINGS_OF_ONE_CONTRAST]
        if unfit:
            raise InputError(
                f"{join_names(unfit)} cannot be set across contrasts. Use whole, two-sided tables."
            )
        hypothesis = _HYPOTHESES[question.question].from_contrasts(
            self.prepared.table, question, self.aligned(question), settings
        )
        return Study.from_hypothesis(hypothesis, settings, Design(per=self.per))

    @memoize()
    def contrasts(self, by: str | None) -> dict[str, Contrast]:
        contrasts = find_contrasts(self.prepared, by)
        return contrasts if self.per is None else as_gene_contrasts(contrasts, self.per)

    def aligned(self, question: ContrastQuestion) -> AlignedContrasts:
        return self._align(question.only_the_matching)

    @memoize()
    def _align(self, question: ContrastQuestion) -> AlignedContrasts:
        if self.per and question.key not in (None, self.per):
            error = InputError("With per, contrasts are matched by that column. Leave out key.")
            raise error.offering("Match by gene", key=None).offering("Test each row", per=None)
        contrasts = self._chosen_contrasts(question)
        matching = match_features(
            self._key_index(question.by, question.key),
            contrasts,
            loose=question.loose_keys,
            skip_repeats=question.skip_repeats,
        )
        return AlignedContrasts(contrasts, matching, question.flip)

    def _chosen_contrasts(self, question: ContrastQuestion) -> list[Contrast]:
        available = self.contrasts(question.by)
        names = list(question.contrasts or available)
        check_count_of_contrasts(len(names))
        for name in (*names, *question.flip):
            if name not in available:
                choices = quote_names(available, most=20)
                raise InputError(f"There is no contrast {quote(name)}. Choose from {choices}.")
        if len(names) == 1:
            raise InputError("It takes two contrasts to compare. Add another.")
        for name in names:
            if available[name].table.options.as_adjusted:
                raise InputError(
                    f"{quote(name)} has adjusted values, and contrasts can only be compared by "
                    "their raw p-values. Export those."
                )
        return [available[name] for name in names]

    @memoize()
    def _key_index(self, by: str | None, key: str | None) -> KeyIndex:
        return KeyIndex.from_contrasts(list(self.contrasts(by).values()), None if self.per else key)
