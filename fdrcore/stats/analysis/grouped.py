"""Correcting within each group of rows, such as a contrast or a cluster."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from fdrcore.arrays import Mask
from fdrcore.errors import prefixing_errors
from fdrcore.memo import HasMemo, memoize
from fdrcore.notices.notice import Notice, merge_group_notices
from fdrcore.phrasing import quote
from fdrcore.stats.adjustment import Method
from fdrcore.stats.analysis.analysis import Analysis, result_columns
from fdrcore.stats.analysis.columns import in_frame_order
from fdrcore.stats.analysis.side_data import SideData, split_side_data
from fdrcore.stats.analysis.summary import Summary
from fdrcore.stats.grouping import WHOLE_TABLE, Grouping
from fdrcore.stats.validation import PandasIndex, as_mask, check_confidence

if TYPE_CHECKING:
    import pandas as pd

_RESULTS_KEPT = 32  # more than there are


@dataclass(frozen=True, eq=False)
class GroupedAnalysis(HasMemo):
    """One `Analysis` for each group, each with its own m and π0.

    Attributes:
        grouping: Which rows are in which group.
        groups: Each group's `Analysis`, by name.
        index: That of the pandas object that the p-values came from.

    Examples:
        >>> import fdrcore
        >>> result = fdrcore.analyze_groups([0.01, 0.04, 0.03], ["KO", "drug", "KO"])
        >>> result.groups["KO"].m, result.groups["drug"].m
        (2, 1)
    """

    grouping: Grouping
    groups: Mapping[str, Analysis]
    index: "PandasIndex | None" = None

    @memoize(keep=_RESULTS_KEPT)
    def column(self, name: str) -> NDArray[Any]:
        """A result of every group, such as "adjusted_p", in input order."""
        return self.grouping.combine([analysis.column(name) for analysis in self.groups.values()])

    @property
    def m(self) -> int:
        """The number of tests in all groups."""
        return sum(analysis.m for analysis in self.groups.values())

    @property
    def n_selected(self) -> int:
        """How many are significant in all groups."""
        return sum(analysis.by_rank.n_selected for analysis in self.groups.values())

    @property
    def method(self) -> Method:
        """The procedure, which all groups share."""
        return next(iter(self.groups.values())).method

    @property
    def has_raw_p(self) -> bool:
        return all(analysis.has_raw_p for analysis in self.groups.values())

    @property
    def is_weighted(self) -> bool:
        """Whether any weight in any group is other than 1."""
        return any(analysis.is_weighted for analysis in self.groups.values())

    @cached_property
    def gained_and_lost(self) -> tuple[Mask, Mask]:
        """The rows that are significant only with the weights, and only without them."""
        with_weights = self.column("selected")
        without_weights = self.grouping.combine(
            [analysis.without_weights().selected for analysis in self.groups.values()]
        )
        return with_weights & ~without_weights, without_weights & ~with_weights

    @cached_property
    def notices(self) -> tuple[Notice, ...]:
        """Those of all groups, each naming the groups that it concerns."""
        if WHOLE_TABLE in self.groups:
            return self.groups[WHOLE_TABLE].notices
        by_group = {name: analysis.notices for name, analysis in self.groups.items()}
        return merge_group_notices(by_group)

    def true_at_least(self, subset: ArrayLike, confidence: float = 0.95) -> int:
        """As for an `Analysis`. The groups share the risk equally, and their bounds add up."""
        in_subset = as_mask(subset, len(self.grouping.codes), self.index)
        group_confidence = 1 - (1 - check_confidence(confidence)) / len(self.groups)
        bound = 0
        for name, analysis in self.groups.items():
            in_group = in_subset[self.grouping.rows[name]]
            if in_group.any():
                bound += analysis.true_at_least(in_group, group_confidence)
        return bound

    def summary(self) -> dict[str, Summary]:
        """The counts of each group, by name."""
        return {name: analysis.summary() for name, analysis in self.groups.items()}

    def to_frame(self, sort: bool = False, *, q_values: bool = False) -> "pd.DataFrame":
        """As for an `Analysis`, with a first column "group"."""
        import pandas as pd  # slow to import, and the command line does without it

        analyses = list(self.groups.values())
        columns = {"group": np.array(self.grouping.names, dtype=object)[self.grouping.codes]}
        for name in in_frame_order(result_columns(analyses, q_values=q_values)):
            columns[name] = self.column(name)
        frame = pd.DataFrame(columns, index=self.index)
        if not sort:
            return frame
        p = self.grouping.combine([analysis.p for analysis in analyses])
        return frame.iloc[np.lexsort((self.column("rank"), p))]


def analyze_each_group(
    grouping: Grouping, side_data: SideData, analyze_group: Callable[[str, SideData], Analysis]
) -> GroupedAnalysis:
    """`analyze_group` takes a group's name and its share of the side data."""
    groups = {}
    for name, group_side_data in split_side_data(grouping, side_data).items():
        with prefixing_errors("" if name == WHOLE_TABLE else f"Group {quote(name)}: "):
            groups[name] = analyze_group(name, group_side_data)
    return GroupedAnalysis(grouping, groups, side_data.index)
