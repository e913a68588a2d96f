"""Which genes changed in any of their rows: Simes' test, once for each gene."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from fdrcore.errors import InputError
from fdrcore.memo import memoize
from fdrcore.notices.notice import Notice, build_notice
from fdrcore.notices.templates import Assumption
from fdrcore.options import Fix, OptionChanges
from fdrcore.phrasing import pluralize, quote, quote_short
from fdrcore.reading.columns.pvalue_table import PValueTable
from fdrcore.references import Citations
from fdrcore.stats.analysis.analysis import Analysis
from fdrcore.stats.analysis.side_data import SideData
from fdrcore.stats.analysis.variants import CombinedAnalysis, GeneAnalysis
from fdrcore.stats.ranked import RankedPValues
from fdrcore.stats.settings import Settings
from fdrcore.study.design import Design
from fdrcore.study.genes.columns import names_parts_of_genes
from fdrcore.study.genes.gene_table import ROW_COUNT, Genes
from fdrcore.study.genes.row_verdicts import CHANGED_COUNT, RowVerdicts
from fdrcore.study.hypotheses.hypothesis import Hypothesis
from fdrcore.study.prepared import PreparedTable
from fdrcore.study.shortlist_filter import ShortlistFilter
from fdrcore.study.table_notices import find_study_notices

ALL_ROWS_ARE_LISTED = Assumption(
    "Every row of each gene is listed, and a gene's rows are independent or tend to agree.",
    "Only the best few probes of each gene were kept, or isoforms are measured as shares of "
    "their gene.",
)
# These are about the list of rows, which is not the one that is reported.
_ABOUT_THE_LIST_OF_ROWS = {
    "could_weight",
    "adjusted_agrees",
    "adjusted_differs",
    "repeated_labels",
    "single_test",
}
_SETTINGS_FOR_ROWS = {"n_tests", "null", "drop_missing", "covariate", "as_adjusted"}
_HARDLY_ANY_REPEATS = 0.01  # of the rows


@dataclass(frozen=True, eq=False)
class AnyRow(Hypothesis):
    """The hypothesis that at least one of a gene's rows did what `of_rows` asks of each.

    Its table has a row for each gene, with the verdicts on its rows at these `settings`.
    """

    of_rows: Hypothesis
    verdicts: RowVerdicts
    settings: Settings
    design: Design

    keeps_input_rows = False

    @classmethod
    def from_rows(cls, of_rows: Hypothesis, settings: Settings, design: Design) -> Self:
        assert design.per is not None
        _refuse_other_options(of_rows.source, settings, design)
        genes = genes_of(of_rows.prepared, design.per, design.group_by, of_rows.tested_p)
        # Which rows changed depends on which genes are significant, so those come first.
        no_verdicts = RowVerdicts(genes, np.zeros(0, dtype=bool), np.zeros(0, dtype=bool))
        draft = cls(genes.prepared, of_rows, no_verdicts, settings, design)
        verdicts = RowVerdicts.from_analyses(genes, draft.analyze(settings, design))
        prepared = genes.as_table(verdicts.columns, verdicts.signs)
        return replace(draft, prepared=prepared, verdicts=verdicts)

    @property
    def genes(self) -> Genes:
        return self.verdicts.genes

    @property
    def has_point_null(self) -> bool:
        return self.of_rows.has_point_null

    def analyze_group(
        self, name: str, table_p: RankedPValues, settings: Settings, side_data: SideData
    ) -> Analysis:
        kind = GeneAnalysis if self.has_point_null else CombinedAnalysis
        return kind(table_p, settings, side_data)

    def notices(self) -> Iterator[Notice]:
        """The checks of the data run on the rows."""
        settings = replace(self.settings, pi0=1.0)
        analyses = self.of_rows.analyze(settings, self.design)
        for notice in find_study_notices(self.of_rows, settings, self.design, analyses):
            if notice.name not in _ABOUT_THE_LIST_OF_ROWS:
                yield _without_settings_for_rows(notice)
        yield from self._layout_notices()

    @property
    def source(self) -> PValueTable:
        return self.of_rows.source

    @property
    def user_table(self) -> PreparedTable:
        return self.of_rows.prepared

    @property
    def plotted_table(self) -> PValueTable:
        return self.genes.prepared.table

    @property
    def row_verdicts(self) -> RowVerdicts:
        return self.verdicts

    @property
    def noun(self) -> str:
        return self.genes.noun.one

    @property
    def change(self) -> str:
        return f"{self.of_rows.change} in at least one row"

    @property
    def claim(self) -> str:
        if self.of_rows.tested_cut is None:
            return self.of_rows.claim
        return f"{self.of_rows.claim} in some row,"

    @property
    def test_sentence(self) -> str:
        return f"Its p-value combines its rows, to test whether any changed {self.of_rows.change}."

    @property
    def assumptions(self) -> list[Assumption]:
        return [*self.of_rows.assumptions, ALL_ROWS_ARE_LISTED]

    def methods_sentences(self, cite: Citations) -> list[str]:
        genes = self.genes
        sentences = [
            *self.of_rows.methods_sentences(cite),
            f"The p-values of {pluralize(len(genes.by_gene.rows), 'row')} were combined into one "
            f"for each {self.noun} (column {quote(genes.column)}) by Simes' test "
            f"({cite('Simes 1986')}).",
            f"Within each significant {self.noun}, rows were selected in a second step "
            f"({cite('Benjamini and Bogomolov 2014')}).",
        ]
        if self.source.effect is not None:
            sentences.append(f"A {self.noun}'s effect is that of its most significant row.")
        return sentences

    @property
    def neither_direction(self) -> str:
        is_mixed = self.verdicts.is_mixed[self.verdicts.is_significant]
        signs = self.prepared.table.direction
        assert signs is not None
        has_no_sign = ~(np.abs(signs[self.verdicts.is_significant]) > 0)
        return "mixed" if (has_no_sign == is_mixed).all() else "mixed or with no direction"

    @property
    def estimated_change(self) -> str:
        return "have changed, in their best row,"

    @property
    def absence(self) -> str:
        return self.of_rows.absence

    def describe_untested(self, count: int) -> str:
        return f"{self.genes.noun.many.capitalize()} with no p-value ({count:,}) were not counted."

    def chips(self) -> list[Fix]:
        return self.of_rows.chips()

    @property
    def columns_after_results(self) -> list[str]:
        names = self.prepared.table.raw.names
        return [name for name in (ROW_COUNT, CHANGED_COUNT) if name in names]

    @property
    def tested_cut(self) -> ShortlistFilter | None:
        return self.of_rows.tested_cut

    @property
    def record(self) -> dict[str, str]:
        return self.of_rows.record

    @property
    def file_tag(self) -> str:
        return f"per_{self.noun}_{self.of_rows.file_tag}"

    def _layout_notices(self) -> Iterator[Notice]:
        genes = self.genes
        words = {"gene": self.noun, "column": quote_short(genes.column)}
        n_rows = len(genes.by_gene.rows)
        n_repeats = n_rows - np.count_nonzero(genes.by_gene.sizes)
        parts = genes.row_name_column
        has_parts = parts is not None and names_parts_of_genes(self.source, parts)
        if has_parts and n_repeats < _HARDLY_ANY_REPEATS * n_rows:
            yield build_notice("genes.best_rows", parts=quote_short(parts or ""), **words)
        elif n_repeats == 0:
            yield build_notice("genes.one_row_each", **words)
        n_unnamed = int(self.user_table.is_tested.sum()) - n_rows
        if n_unnamed:
            yield build_notice("genes.unnamed", rows=pluralize(n_unnamed, "row"), **words)
        comparisons = self.user_table.suggested_group
        is_settled = self.design.group_by or self.design.pooled or comparisons == genes.column
        if comparisons and not is_settled:
            stacked = quote_short(comparisons)
            yield build_notice("genes.stacked", stacked=stacked, group_by=comparisons, **words)


@memoize()
def genes_of(
    prepared: PreparedTable, column: str, group_by: str | None, row_p: RankedPValues
) -> Genes:
    return Genes.from_rows(prepared, column, group_by, row_p)


def _refuse_other_options(table: PValueTable, settings: Settings, design: Design) -> None:
    """Those with which the error rate has not been shown to hold."""

    def refusal(reason: str, label: str, changes: OptionChanges) -> InputError:
        error = InputError(f"One test for each gene cannot be combined with {reason}")
        error.fixes = (Fix(label, changes), Fix("Test each row", {"per": None}))
        return error

    if table.options.as_adjusted or any(one.options.as_adjusted for one in table.members.values()):
        raise InputError(
            "One test for each gene needs the raw p-values of its rows, and these are adjusted. "
            "Export the raw ones."
        ).offering("Test each row", per=None)
    if design.per in (design.group_by, table.p_column, table.effect_column):
        raise InputError(
            f"per must name what the rows belong to, and {quote(design.per or '')} is in use for "
            "something else. Choose the column of genes."
        ).offering("Test each row", per=None)
    if design.covariate:
        reason = "weights: they are learned for rows, and a gene has no one value to weight by."
        raise refusal(reason, "Stop weighting", {"covariate": None})
    if settings.n_tests is not None:
        reason = "a total number of tests: it needs every row of each gene. Give the whole table."
        raise refusal(reason, "Count the listed tests", {"n_tests": None})
    if settings.null == "empirical":
        reason = "the empirical null: its width is fitted to rows, and does not carry over."
        raise refusal(reason, "Use the usual null", {"null": "theoretical"})
    if not settings.drop_missing:
        reason = "counting missing p-values: a gene is tested on the rows that have one."
        raise refusal(reason, "Do not count them", {"drop_missing": True})


def _without_settings_for_rows(notice: Notice) -> Notice:
    fixes = tuple(fix for fix in notice.fixes if _SETTINGS_FOR_ROWS.isdisjoint(fix.changes))
    if fixes == notice.fixes:
        return notice
    message = f"{notice.message} That setting is only for a test of each row."
    return replace(notice, message=message, fixes=fixes)
