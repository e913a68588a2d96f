"""Correcting within each group of rows, such as a contrast or a cluster."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, replace
from functools import cached_property, partial
from typing import TYPE_CHECKING, Any, Self

import numpy as np
from numpy.typing import ArrayLike, NDArray

from fdrcore.arrays import Floats, TableRows
from fdrcore.errors import InputError
from fdrcore.memo import derived, derived_for_each
from fdrcore.notices.notice import Notice, merge_group_notices
from fdrcore.options import declared_options
from fdrcore.phrasing import quote
from fdrcore.stats import validation
from fdrcore.stats.analysis.analysis import Analysis
from fdrcore.stats.analysis.columns import frame_columns
from fdrcore.stats.analysis.summary import Summary
from fdrcore.stats.analysis.variants import PosedAnalysis
from fdrcore.stats.grouping import WHOLE_TABLE, Grouping, take_rows
from fdrcore.stats.ranked import RankedPValues
from fdrcore.stats.settings import Settings
from fdrcore.stats.underflow import logs_from_z
from fdrcore.stats.validation import check_arguments
from fdrcore.stats.weights.covariate import Covariate

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True, eq=False)
class GroupedAnalysis:
    """One `Analysis` per group, each with its own m and π0.

    Attributes:
        groups: Each group's `Analysis`, by name.
        notices: Those of all groups, each naming the groups that it concerns.

    Examples:
        >>> import fdrcore
        >>> result = fdrcore.analyze_groups([0.01, 0.04, 0.03], ["KO", "drug", "KO"])
        >>> result.groups["KO"].m, result.column("adjusted_p").tolist()
        (2, [0.02, 0.04, 0.03])
    """

    grouping: Grouping
    groups: Mapping[str, Analysis]
    index: Any = None

    @classmethod
    def of(
        cls,
        grouping: Grouping,
        settings: Settings,
        z: Floats | None,
        covariate: Covariate | None = None,
        kind: type[Analysis] = Analysis,
        index: Any = None,
        is_complete: bool = False,
        power: Floats | None = None,
        posed: Mapping[str, RankedPValues] | None = None,
    ) -> Self:
        """`posed` has each group's p-values for another question, to be corrected instead."""
        groups = {}
        for name, rows in grouping.rows.items():
            ranked = grouping.ranked[name]
            own = covariate and _covariate_of(ranked, covariate, rows)
            own_z, own_index = take_rows(z, rows), take_rows(index, rows)
            own_power = _power_of(ranked, power, rows)
            make: Callable[..., Analysis] = kind
            if posed:
                make, ranked, own_z = partial(PosedAnalysis, own=ranked), posed[name], None
            try:
                groups[name] = make(ranked, settings, own_z, own_index, own, is_complete, own_power)
                _ = groups[name].weighting  # refuse an unfit covariate now
            except InputError as error:
                if name != WHOLE_TABLE:
                    error.args = (f"Group {quote(name)}: {error}",)
                raise
        return cls(grouping, groups, index)

    @derived_for_each
    def column(self, name: str) -> NDArray[Any]:
        """A result of every group, such as "adjusted_p", in input order."""
        return self.grouping.joined([one.column(name) for one in self.groups.values()])

    @cached_property
    def notices(self) -> tuple[Notice, ...]:
        if WHOLE_TABLE in self.groups:
            return self.groups[WHOLE_TABLE].notices
        return merge_group_notices({name: one.notices for name, one in self.groups.items()})

    def true_at_least(self, subset: ArrayLike, confidence: float = 0.95) -> int:
        """As for an `Analysis`. The groups share the risk equally, and their bounds add up."""
        mask = validation.as_mask(subset, len(self.grouping.codes), self.index)
        each = 1 - (1 - validation.check_confidence(confidence)) / len(self.groups)
        return sum(
            analysis.true_at_least(mask[rows], each)
            for name, analysis in self.groups.items()
            if mask[rows := self.grouping.rows[name]].any()
        )

    def summary(self) -> dict[str, Summary]:
        return {name: analysis.summary() for name, analysis in self.groups.items()}

    def to_frame(self, sort: bool = False, *, q_values: bool = False) -> "pd.DataFrame":
        import pandas as pd  # slow to import, and the command line does without it

        names = frame_columns(self.groups.values(), q_values=q_values)
        group = np.array(self.grouping.names, dtype=object)[self.grouping.codes]
        columns = {"group": group} | {name: self.column(name) for name in names}
        frame = pd.DataFrame(columns, index=self.index)
        if not sort:
            return frame
        given = self.grouping.joined([one.p for one in self.groups.values()])
        return frame.iloc[np.lexsort((self.column("rank"), given))]


@derived
def _covariate_of(_: RankedPValues, covariate: Covariate, rows: TableRows) -> Covariate:
    """The same object each time, so that the weights are learned once."""
    return replace(covariate, values=take_rows(covariate.values, rows))


@derived
def _power_of(_: RankedPValues, power: Floats | None, rows: TableRows) -> Any:
    return take_rows(power, rows)


def analyze_groups(
    p: ArrayLike,
    groups: Iterable[object],
    *,
    z: ArrayLike | None = None,
    covariate: ArrayLike | None = None,
    **settings: Any,
) -> GroupedAnalysis:
    """Run `analyze` within each group.

    Args:
        p: Raw p-values.
        groups: Each p-value's group, such as its contrast or cluster.
        z: As for `analyze`.
        covariate: As for `analyze`.
        **settings: Those of `analyze`. `n_tests` counts the tests of each group.

    Returns:
        The results of every group, which `column` and `to_frame` give in the order of `p`.

    Examples:
        >>> import fdrcore
        >>> result = fdrcore.analyze_groups([0.01, 0.04, 0.03], ["KO", "drug", "KO"])
        >>> result.to_frame()["adjusted_p"].tolist()
        [0.02, 0.04, 0.03]
    """
    import pandas as pd

    values = validation.as_pvalues(p)
    keys = pd.Series(
        groups.to_pylist() if hasattr(groups, "to_pylist") else list(groups), dtype=object
    )
    index = validation.index_of(p)
    validation.check_aligned(groups, "groups", len(keys), len(values), index)
    codes, names = pd.factorize(keys.where(keys.notna(), "").map(str))
    check_arguments("analyze_groups", settings, declared_options(Settings))
    chosen = Settings(**settings)
    supplied = None if z is None else validation.one_per_test(z, "z", len(values), index)
    logs = None if supplied is None else logs_from_z(values, supplied, chosen.alternative)
    grouping = Grouping.split(values, logs, codes, list(names))
    weighted_by = None if covariate is None else Covariate.of(covariate, len(values), index)
    return GroupedAnalysis.of(grouping, chosen, supplied, weighted_by, index=index)
