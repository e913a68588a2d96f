"""A table with its results, before anything is concluded from them."""

from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, Self, cast

import numpy as np
from numpy.typing import NDArray

from fdrcore.arrays import Mask, Rank, TableRows, positions_where
from fdrcore.errors import InputError
from fdrcore.memo import HasMemo, memoize
from fdrcore.options import changed_options, option
from fdrcore.phrasing import join_names, quote
from fdrcore.reading.columns.pvalue_table import PValueTable
from fdrcore.stats.adjustment import Method
from fdrcore.stats.analysis.analysis import Analysis
from fdrcore.stats.analysis.grouped import GroupedAnalysis
from fdrcore.stats.analysis.variants import CombinedAnalysis, GivenAnalysis
from fdrcore.stats.grouping import WHOLE_TABLE
from fdrcore.stats.settings import Settings
from fdrcore.study.group_result import GroupResult
from fdrcore.study.hypotheses.fold_change import Beyond, beyond_of
from fdrcore.study.prepared import PreparedTable


@dataclass(frozen=True)
class Design:
    """The question, and the columns that shape the correction."""

    group_by: str | None = option(None, "correct within each value of this column")
    covariate: str | None = option(None, "weight the tests by this column, such as the mean count")
    pooled: bool = option(False, "confirm that stacked comparisons are to be corrected together")
    beyond: float | None = option(
        None, "test for a change larger than this, in the effect column's own terms", parse=float
    )


@dataclass(frozen=True, eq=False, repr=False)
class CorrectedTable(HasMemo):
    """`analyses` has one for each group, and a table that is not split is one group."""

    dataset: PreparedTable
    settings: Settings
    design: Design
    analyses: GroupedAnalysis
    beyond: Beyond | None = field(default=None, kw_only=True)

    @classmethod
    def of(cls, dataset: PreparedTable, settings: Settings, *given: Any, **named: Any) -> Self:
        """The further arguments are those of `Design`."""
        dataset, design = dataset.sided(settings.alternative), Design(*given, **named)
        table = dataset.table
        kind: type[Analysis] = Analysis
        if table.options.as_adjusted:
            settings, kind = Settings(threshold=settings.threshold), GivenAnalysis
            design = replace(design, covariate=None)
        if dataset.joint:
            kind = CombinedAnalysis
            if unfit := changed_options(design):
                raise InputError(f"{join_names(list(unfit))} cannot be used across contrasts.")
        if design.group_by is not None:
            design = replace(
                design, group_by=table.text.resolve_column("group_by", design.group_by)
            )
        covariate = None if design.covariate is None else dataset.covariate(design.covariate)
        grouping = dataset.grouping(design.group_by)
        beyond = None
        if design.beyond is not None:
            beyond = beyond_of(table, grouping, design.beyond, settings.alternative)
        analyses = GroupedAnalysis.of(
            grouping,
            settings,
            table.z,
            covariate,
            kind,
            table.index,
            table.is_complete,
            power=dataset.power,
            posed=beyond.pvalues if beyond else None,
        )
        return cls(dataset, settings, design, analyses, beyond=beyond)

    @memoize()
    def asking(self, beyond: float | None) -> Self:
        """The same study, for a change beyond that cut or, with None, for any change."""
        return self.of(
            self.dataset, self.settings, **changed_options(replace(self.design, beyond=beyond))
        )

    @property
    def group_by(self) -> str | None:
        return self.design.group_by

    @property
    def covariate(self) -> str | None:
        return self.design.covariate

    @property
    def pooled(self) -> bool:
        return self.design.pooled

    @property
    def result(self) -> Analysis | GroupedAnalysis:
        """A `GroupedAnalysis` when `group_by` names a column."""
        return self.analyses.groups.get(WHOLE_TABLE, self.analyses)

    @cached_property
    def parts(self) -> list[GroupResult]:
        rows = self.analyses.grouping.rows
        return [
            GroupResult(
                self.table, one, name or None, name and f"{self.group_by}: {name}", rows[name]
            )
            for name, one in self.analyses.groups.items()
        ]

    def column(self, name: str) -> NDArray[Any]:
        """A result, such as "adjusted_p", for every row of the table."""
        return self.analyses.column(name)

    @property
    def method(self) -> Method:
        return self.parts[0].analysis.method

    @property
    def is_posed(self) -> bool:
        """Whether the p-values are ours, for another question than that of any change."""
        return self.parts[0].analysis.is_posed

    @property
    def has_raw_p(self) -> bool:
        return self.parts[0].analysis.has_raw_p

    @property
    def is_tested(self) -> Mask:
        return ~np.isnan(self.dataset.ranked.p)

    @property
    def rows_by_p(self) -> TableRows:
        """All rows, smallest p-value first and missing ones last."""
        ranked = self.beyond.ranked if self.beyond else self.dataset.ranked
        return cast("TableRows", ranked.order_of_all)  # ranked as one list

    @property
    def pooled_column(self) -> str | None:
        """The column that seems to name several comparisons, if they were corrected together."""
        return None if self.group_by else self.dataset.suggested_group

    @property
    def table(self) -> PValueTable:
        return self.dataset.table

    def part(self, name: str | None) -> GroupResult:
        """The group of that name, or the first part for None."""
        for part in self.parts:
            if name is None or part.name == name:
                return part
        raise InputError(f"There is no group {quote(name or '')}. Choose a value of the column.")

    @property
    def is_weighted(self) -> bool:
        return any(part.analysis.is_weighted for part in self.parts)

    @property
    def n_selected(self) -> int:
        return sum(part.analysis.by_rank.n_selected for part in self.parts)

    @property
    def m(self) -> int:
        return sum(part.analysis.m for part in self.parts)

    @cached_property
    def gained_and_lost(self) -> tuple[Mask, Mask]:
        """The rows that are significant only with the weights, and only without them."""
        plain = [part.analysis.without_weights().selected for part in self.parts]
        without, selected = self.analyses.grouping.combine(plain), self.column("selected")
        return selected & ~without, without & ~selected

    def locate(self, row: int) -> tuple[GroupResult, int] | None:
        """A row's part and its rank there, from 0; None if it has no p-value."""
        for part in self.parts:
            if (ranks := positions_where(Rank, part.rows_by_rank == row)).size:
                return part, int(ranks[0])
        return None
