"""The notices that take both a table and its analysis to find."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from fdrcore.errors import InputError
from fdrcore.notices.notice import (
    Notice,
    any_voids_guarantee,
    build_notice,
    gravest_first,
    merge_contrast_notices,
)
from fdrcore.options import apply_changes
from fdrcore.phrasing import format_number, quote, quote_short
from fdrcore.reading.columns.concatenation import CONTRAST_COLUMN
from fdrcore.reading.columns.pvalue_table import PValueTable
from fdrcore.reading.options import keep_only_reading_fixes
from fdrcore.stats.analysis.grouped import GroupedAnalysis
from fdrcore.stats.settings import Settings
from fdrcore.study.adjusted_column_notice import compare_with_adjusted_column
from fdrcore.study.design import Design
from fdrcore.study.genes.offer import offer_gene_test
from fdrcore.study.hypotheses.any_change import AnyChange
from fdrcore.study.hypotheses.hypothesis import Hypothesis
from fdrcore.study.prepared import PreparedTable
from fdrcore.study.shortlist_filter import ShortlistFilter

# With a notice on the left, those on the right would only be its symptoms.
_EXPLAINED_BY = {
    "filtered": {"inflated", "conservative"},  # what is left cannot show the null
    "duplicate_tests": {"looks_adjusted", "discrete"},  # it explains the ties and the zeros
}


def find_study_notices(
    hypothesis: Hypothesis, settings: Settings, design: Design, analyses: GroupedAnalysis
) -> tuple[Notice, ...]:
    """What the checks of a study's data find, with the gravest first."""
    checks = _TableChecks(hypothesis, settings, design, analyses)
    found = [*analyses.notices, *hypothesis.prepared.table.notices]
    if analyses.has_raw_p and hypothesis.keeps_input_rows:
        found += checks.layout_notices()
        found += checks.weighting_notices()
        found += checks.adjusted_column_notices()
        found += checks.member_notices()
    found += hypothesis.notices()

    needless: set[str] = set()
    for notice in found:
        needless |= _EXPLAINED_BY.get(notice.code, set())
    if not settings.drop_missing:
        needless.add("missing")
    if any_voids_guarantee(found):
        needless.add("could_weight")
    return gravest_first(
        checks.with_cost_of_empirical_null(notice)
        for notice in found
        if notice.code not in needless
    )


def gene_test_notices(
    hypothesis: Hypothesis, design: Design, analyses: GroupedAnalysis
) -> list[Notice]:
    """Apart from the other checks, as it takes long and a comparison has no use for it."""
    if not (analyses.has_raw_p and hypothesis.keeps_input_rows):
        return []
    return offer_gene_test(hypothesis.prepared, design.group_by, analyses.column("selected"))


def assumed_base_notices(hypothesis: Hypothesis, wanted: ShortlistFilter) -> list[Notice]:
    """Only once a fold change is stated or compared does the base of its logarithm matter."""
    if not (hypothesis.depends_on_effect_scale or wanted.min_effect):
        return []

    def about(table: PValueTable) -> list[Notice]:
        if table.effect_scale != "log":
            return []
        return [build_notice("assumed_base", column=quote_short(table.effect_column or ""))]

    members = hypothesis.members_used
    if not members:
        return about(hypothesis.source)
    return list(merge_contrast_notices({name: about(table) for name, table in members.items()}))


@dataclass(frozen=True)
class _TableChecks:
    """The checks of one corrected table. Some of them correct it again in another way."""

    hypothesis: Hypothesis
    settings: Settings
    design: Design
    analyses: GroupedAnalysis

    @classmethod
    def of_own_p_values(cls, prepared: PreparedTable, settings: Settings, design: Design) -> Self:
        hypothesis = AnyChange(prepared.with_alternative(settings.alternative))
        return cls(hypothesis, settings, design, hypothesis.analyze(settings, design))

    @property
    def prepared(self) -> PreparedTable:
        return self.hypothesis.prepared

    @property
    def pooled_column(self) -> str | None:
        return None if self.design.group_by else self.prepared.suggested_group

    def layout_notices(self) -> Iterator[Notice]:
        column = self.pooled_column
        if column and not self.design.pooled:
            yield build_notice("repeated_labels", column=quote_short(column), group_by=column)
        edge = self.prepared.effect_edge
        if edge and not self._total_allows_for_filter(edge):
            effect_column = quote(self.prepared.table.effect_column or "")
            yield build_notice("filtered", column=effect_column, edge=format_number(edge))

    def weighting_notices(self) -> Iterator[Notice]:
        groups = self.analyses.groups.values()
        if self.design.covariate is None:
            column = self.prepared.suggested_covariate
            if column and any(analysis.why_no_weights() is None for analysis in groups):
                yield build_notice("could_weight", column=quote_short(column), covariate=column)
            return
        column = quote_short(self.design.covariate)
        weightings = [analysis.weighting for analysis in groups if analysis.weighting]
        if self.analyses.is_weighted:
            gained, lost = self.analyses.gained_and_lost
            # Tests that share a common value lie in several folds, and can vouch for each other.
            shares_values = any(weighting.strata.is_frequent.any() for weighting in weightings)
            name = "weighted.shared" if shares_values else "weighted"
            yield build_notice(name, column=column, gained=int(gained.sum()), lost=int(lost.sum()))
        elif weightings:
            yield build_notice("weighted.flat", column=column)

    def adjusted_column_notices(self) -> list[Notice]:
        column = self.prepared.adjusted_column
        if column is None:
            return []
        if self.hypothesis.original_p_column is None:
            return [
                compare_with_adjusted_column(
                    self.prepared, column, self.analyses, self.pooled_column
                )
            ]
        # The column answers another question, but can still show that rows are lacking.
        original = self.of_own_p_values(self.prepared, self.settings, self.design)
        return [notice for notice in original.adjusted_column_notices() if notice.voids_guarantee]

    def member_notices(self) -> list[Notice]:
        """Among several files, what only each on its own can show."""
        settings_alone = replace(self.settings, null="theoretical")
        # Our count is that of a file alone only if nothing else shapes it.
        counts_are_alike = (
            self.design.group_by == CONTRAST_COLUMN
            and self.settings == settings_alone
            and not self.design.covariate
            and self.hypothesis.original_p_column is None
        )
        by_member = {}
        for name, member in self.prepared.members.items():
            alone = self.of_own_p_values(member, settings_alone, Design())
            found = [*alone.layout_notices(), *alone.adjusted_column_notices()]
            by_member[name] = [notice for notice in found if counts_are_alike or notice.serious]
        return [keep_only_reading_fixes(notice) for notice in merge_contrast_notices(by_member)]

    def with_cost_of_empirical_null(self, notice: Notice) -> Notice:
        """An offer of the empirical null says beforehand what it will leave."""
        if not notice.fixes or notice.fixes[0].changes.get("null") != "empirical":
            return notice
        n_selected = self.analyses.n_selected
        if not n_selected:  # it can only take findings away
            return replace(notice, fixes=())
        (fix,) = notice.fixes
        try:
            settings = apply_changes(self.settings, fix.changes)
            n_left = self.hypothesis.analyze(settings, self.design).n_selected
        except InputError:  # such as a group with too few tests
            return replace(notice, fixes=())
        label = f"{fix.label}: {n_left:,} of {n_selected:,} left"
        return replace(notice, fixes=(replace(fix, label=label),))

    def _total_allows_for_filter(self, edge: float) -> bool:
        """Whether the total that the user gave can include the rows that a filter removed.

        A filter removes about as many effects as lie in the same span beyond its edge, or more.
        Half of that is accepted.
        """
        table = self.prepared.table
        sizes = np.abs(table.centred_effect[self.prepared.is_tested])
        n_unlisted = self.analyses.m - len(sizes) if self.settings.n_tests else 0
        n_just_beyond = int((sizes <= 2 * table.effect_units.centred_size(edge)).sum())
        return n_unlisted >= n_just_beyond / 2
