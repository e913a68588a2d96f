"""The analysis of a user's table, whole or by group."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, Never, Self, cast

import numpy as np
from numpy.typing import NDArray

from fdrcore.arrays import Mask, TableRows
from fdrcore.errors import InputError
from fdrcore.memo import HasMemo, memoize
from fdrcore.notices.notice import Notice, any_voids_guarantee, gravest_first
from fdrcore.reading.columns.pvalue_table import PValueTable
from fdrcore.stats.adjustment import Method
from fdrcore.stats.analysis.analysis import Analysis, result_columns
from fdrcore.stats.analysis.columns import ResultColumn
from fdrcore.stats.analysis.grouped import GroupedAnalysis
from fdrcore.stats.grouping import WHOLE_TABLE
from fdrcore.stats.local_fdr import CAVEAT_NOTES, Caveat
from fdrcore.stats.settings import Settings
from fdrcore.stats.validation import check_number, refuse_unknown_keywords
from fdrcore.study.design import Design
from fdrcore.study.group_result import GroupResult, find_group
from fdrcore.study.hypotheses.any_change import AnyChange
from fdrcore.study.hypotheses.any_row import AnyRow
from fdrcore.study.hypotheses.fold_change import FoldChangeTest, is_the_tables_own_cut
from fdrcore.study.hypotheses.given_cut import GivenCut
from fdrcore.study.hypotheses.hypothesis import Hypothesis
from fdrcore.study.prepared import PreparedTable
from fdrcore.study.shortlist import Shortlist, build_shortlist
from fdrcore.study.shortlist_filter import Range, ShortlistFilter
from fdrcore.study.table_notices import assumed_base_notices, find_study_notices, gene_test_notices


@dataclass(frozen=True, eq=False, repr=False)
class Study(HasMemo):
    """A table and its results, with its notices and any shortlist.

    Attributes:
        hypothesis: What is tested, on which table.
        settings: How the p-values are corrected.
        design: Any groups, weights, tested size of change and column of genes.
        analyses: One `Analysis` for each group. A table that is not split is one group.
        shortlist: The narrowed list with its bound, or None.
        added_notices: About where it came from, such as a saved analysis.

    Examples:
        >>> import fdrcore
        >>> study = fdrcore.analyze_table(b"gene,pvalue\\nIL6,0.001\\nTNF,0.02\\nACTB,0.8")
        >>> study
        <Study: 2 of 3 selected>
        >>> study.table.p_column, study.method.label
        ('pvalue', 'Benjamini–Hochberg')
    """

    hypothesis: Hypothesis
    settings: Settings
    design: Design
    analyses: GroupedAnalysis
    shortlist: Shortlist | None = None
    added_notices: tuple[Notice, ...] = ()

    @classmethod
    def from_hypothesis(cls, hypothesis: Hypothesis, settings: Settings, design: Design) -> Self:
        return cls(hypothesis, settings, design, hypothesis.analyze(settings, design))

    def __repr__(self) -> str:
        return f"<Study: {self.n_selected:,} of {self.m:,} selected>"

    # The input

    @property
    def prepared(self) -> PreparedTable:
        return self.hypothesis.prepared

    @property
    def table(self) -> PValueTable:
        """What was read; for a comparison the matched features, and with `per` the genes."""
        return self.prepared.table

    @property
    def is_tested(self) -> Mask:
        """Which rows have a p-value."""
        return self.prepared.is_tested

    @property
    def has_raw_p(self) -> bool:
        """False if the table's values were already adjusted."""
        return self.analyses.has_raw_p

    # The choices

    @property
    def method(self) -> Method:
        """The procedure that adjusted the p-values."""
        return self.analyses.method

    @property
    def group_by(self) -> str | None:
        """The column within whose values the p-values were corrected."""
        return self.design.group_by

    @property
    def covariate(self) -> str | None:
        """The column that was chosen to weight the tests."""
        return self.design.covariate

    @property
    def is_weighted(self) -> bool:
        """Whether any weight is other than 1."""
        return self.analyses.is_weighted

    @property
    def pooled_column(self) -> str | None:
        """The column that seems to name several comparisons, if they were corrected together."""
        table = self.hypothesis.user_table or self.prepared
        column = None if self.group_by else table.suggested_group
        return None if column == self.design.per else column

    @property
    def shortlist_filter(self) -> ShortlistFilter:
        return self.shortlist.shortlist_filter if self.shortlist else ShortlistFilter()

    # The results

    @property
    def m(self) -> int:
        """The number of tests, in all groups."""
        return self.analyses.m

    @property
    def n_selected(self) -> int:
        """How many of them are significant."""
        return self.analyses.n_selected

    @property
    def result(self) -> Analysis | GroupedAnalysis:
        """The `Analysis`, or with `group_by` the `GroupedAnalysis`."""
        return self.analyses.groups.get(WHOLE_TABLE, self.analyses)

    def column(self, name: str) -> NDArray[Any]:
        """One result for every row of the table.

        Args:
            name: Such as "adjusted_p", "fdr" or "selected".

        Returns:
            A read-only array in the table's order.

        Raises:
            InputError: There is no such result. The message lists them all.

        Examples:
            >>> import fdrcore
            >>> study = fdrcore.analyze_table(b"gene,pvalue\\nTNF,0.02\\nIL6,0.001\\nACTB,0.8")
            >>> study.column("adjusted_p").tolist()
            [0.03, 0.003, 0.8]
        """
        if name == "shortlist" and self.shortlist:
            return self.shortlist.rows
        if name == "local_fdr_note" and self.guarantee_is_void:
            return CAVEAT_NOTES[np.where(self.is_tested, Caveat.NOTICES, Caveat.NONE)]
        return self.analyses.column(name)

    def columns(self, *, q_values: bool = False) -> dict[str, ResultColumn]:
        """The results that its table has, each with its title and meaning."""
        also = []
        if self.shortlist:
            also.append("shortlist")
        if q_values and self.guarantee_is_void:
            also.append("local_fdr_note")
        return result_columns(list(self.analyses.groups.values()), q_values=q_values, also=also)

    @property
    def rows_by_p(self) -> TableRows:
        """All rows, with the smallest p-value first and missing ones last."""
        # All groups are ranked as one list, so its rows are the table's.
        return cast("TableRows", self.hypothesis.tested_p.order_of_all)

    @cached_property
    def groups(self) -> list[GroupResult]:
        """The results of each group, tied to its rows."""
        return [
            GroupResult(
                self.table,
                analysis,
                name=None if name == WHOLE_TABLE else name,
                title="" if name == WHOLE_TABLE else f"{self.group_by}: {name}",
                rows=self.analyses.grouping.rows[name],
            )
            for name, analysis in self.analyses.groups.items()
        ]

    @property
    def has_several_groups(self) -> bool:
        return len(self.groups) > 1

    def group(self, name: str | None) -> GroupResult:
        """The group of that name, or the first for None."""
        return self.groups[0] if name is None else find_group(self.groups, name)

    def locate(self, row: int) -> tuple[GroupResult, int] | None:
        """A row's group and its rank there, from 0; None if it has no p-value."""
        for group in self.groups:
            ranks = np.flatnonzero(group.rows_by_rank == row)
            if ranks.size:
                return group, int(ranks[0])
        return None

    # What can be promised

    @cached_property
    def notices(self) -> tuple[Notice, ...]:
        """What a reader should know, with the gravest first."""
        found = find_study_notices(self.hypothesis, self.settings, self.design, self.analyses)
        if not any_voids_guarantee(found):
            found += tuple(gene_test_notices(self.hypothesis, self.design, self.analyses))
        about_base = assumed_base_notices(self.hypothesis, self.shortlist_filter)
        return (*self.added_notices, *gravest_first([*found, *about_base]))

    @property
    def guarantee_is_void(self) -> bool:
        """Whether a notice withdraws the promise about the error rate."""
        return any_voids_guarantee(self.notices)

    @property
    def has_guarantee(self) -> bool:
        """Whether we can say anything about the errors in its list."""
        return self.has_raw_p and not self.guarantee_is_void

    # Related studies

    def narrowed(
        self,
        *,
        min_effect: float | None = None,
        direction: str | None = None,
        names: Sequence[str] = (),
        within: Sequence[Range] = (),
        in_group: str | None = None,
        any_verdict: bool = False,
        **criteria: Never,
    ) -> "Study":
        """The same results with a shortlist, in place of any earlier one.

        Args:
            min_effect: The least size of effect, either way, in the effect column's own terms.
            direction: "up" or "down".
            names: Keep only the rows with one of these names.
            within: Ranges to keep, such as ("effect", 1, 3).
            in_group: Keep only this group's rows.
            any_verdict: Start from all tests, and not only from the significant ones.
            criteria: Any other keyword is refused, with the nearest known one as a hint.

        Returns:
            A study whose `shortlist` holds the rows, and the bound on how many of them changed.

        Raises:
            InputError: A condition needs a column that the table lacks.

        Examples:
            >>> import fdrcore
            >>> genes = b"gene,logFC,pvalue\\nIL6,2.5,0.001\\nTNF,-0.4,0.02\\nACTB,0.1,0.8"
            >>> fdrcore.analyze_table(genes).narrowed(direction="down").shortlist.rows.tolist()
            [False, True, False]
        """
        refuse_unknown_keywords(Study.narrowed, criteria)
        return self.with_shortlist(
            ShortlistFilter(
                min_effect=min_effect,
                direction=direction,
                names=names,
                within=within,
                in_group=in_group,
                any_verdict=any_verdict,
            )
        )

    def with_notices(self, notices: Sequence[Notice]) -> "Study":
        """The same results, with these before its own notices."""
        return replace(self, added_notices=tuple(notices)) if notices else self

    def with_shortlist(self, shortlist_filter: ShortlistFilter) -> "Study":
        """`narrowed`, with its keywords as one object."""
        if not shortlist_filter:
            return replace(self, shortlist=None) if self.shortlist else self
        shortlist = build_shortlist(
            shortlist_filter,
            self.hypothesis,
            self.analyses,
            self.groups,
            has_guarantee=self.has_guarantee,
        )
        return replace(self, shortlist=shortlist)

    @memoize()
    def with_fold_change_test(self, size: float | None) -> "Study":
        """The same table tested for a change beyond that size or, with None, for any change."""
        table = self.hypothesis.user_table
        if table is not None:
            return build_study(table, self.settings, replace(self.design, beyond=size))
        if size is not None:
            raise InputError("beyond cannot be used across contrasts.")
        return replace(self, shortlist=None)

    @property
    def of_rows(self) -> "Study":
        """For a test of each gene, the study of its rows. For any other, itself."""
        return self if self.hypothesis.row_verdicts is None else self._of_rows

    @cached_property
    def _of_rows(self) -> "Study":
        assert self.hypothesis.user_table is not None
        design = replace(self.design, per=None)
        return build_study(self.hypothesis.user_table, self.settings, design)

    def testing_the_shortlist_cut(self) -> "Study | None":
        """The study that tests the shortlist's least effect, if that can be done and is not yet."""
        size = self.shortlist_filter.min_effect
        if not size or self.design.beyond is not None:
            return None
        try:
            return self.with_fold_change_test(size)
        except InputError:
            return None


def build_study(prepared: PreparedTable, settings: Settings, design: Design | None = None) -> Study:
    """Correct one table. `ContrastSet.study` does the same across contrasts."""
    prepared = prepared.with_alternative(settings.alternative)
    design = (design or Design()).fitted_to(prepared.table)
    if prepared.table.options.as_adjusted:
        settings = Settings(threshold=settings.threshold)
    hypothesis = _choose_hypothesis(prepared, settings, design)
    if design.per is not None:
        hypothesis = AnyRow.from_rows(hypothesis, settings, design)
    return Study.from_hypothesis(hypothesis, settings, design)


def _choose_hypothesis(prepared: PreparedTable, settings: Settings, design: Design) -> Hypothesis:
    table = prepared.table
    if table.original_test.kind == "cut" and not table.options.as_adjusted:
        if design.beyond is None:
            return GivenCut(prepared)
        if is_the_tables_own_cut(table, check_number("beyond", design.beyond, 0)):
            return GivenCut(prepared, was_asked_for=True)
    if design.beyond is not None:
        return FoldChangeTest.from_table(
            prepared, design.beyond, design.group_by, settings.alternative
        )
    return AnyChange(prepared)
