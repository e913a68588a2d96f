"""Rows that were corrected together, and the way between their orders and the table's."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

from fdrcore.arrays import (
    Floats,
    GroupRow,
    GroupRows,
    Mask,
    Ranks,
    TableRows,
    all_positions,
    positions_where,
    take_rows,
)
from fdrcore.errors import InputError
from fdrcore.phrasing import quote
from fdrcore.reading.columns.pvalue_table import PValueTable
from fdrcore.stats.analysis.analysis import Analysis

_Column = TypeVar("_Column", bound=NDArray[Any])


@dataclass(frozen=True, eq=False)
class GroupResult:
    """The analysis of one group, tied to its rows of the table. A whole table is one group.

    Attributes:
        table: The whole table.
        analysis: The group's results, whose arrays cover only its own rows.
        name: The group's value in the group column; None for a whole table.
        title: Such as "cluster: 3"; empty for a whole table.
        rows: Its rows of the table.
    """

    table: PValueTable
    analysis: Analysis
    name: str | None
    title: str
    rows: TableRows

    def to_table_rows(self, group_rows: GroupRows | list[int]) -> TableRows:
        return self.rows[group_rows]

    def to_group_rows(self, table_rows: TableRows | Sequence[int]) -> GroupRows:
        """Rows of other groups are left out."""
        if len(table_rows) == 0:
            return all_positions(GroupRow, 0)
        return positions_where(GroupRow, np.isin(self.rows, table_rows))

    def take_rows(self, column: _Column) -> _Column:
        """This group's rows of a column of the table."""
        return take_rows(column, self.rows)

    def restrict(self, mask: Mask) -> Mask:
        """A mask of the table, without the other groups' rows."""
        restricted = np.zeros_like(mask)
        restricted[self.rows] = mask[self.rows]
        return restricted

    @property
    def rows_by_rank(self) -> TableRows:
        """The tested rows, in the order in which they were corrected."""
        return self.to_table_rows(self.analysis.by_rank.order)

    @property
    def rows_by_p(self) -> TableRows:
        """Those with no p-value come last."""
        return self.to_table_rows(self.analysis.ranked.order_of_all)

    def labels(self, group_rows: GroupRows) -> list[str]:
        return self.table.labels(self.to_table_rows(group_rows))

    def labels_at(self, ranks: Ranks | list[int]) -> list[str]:
        return self.labels(self.analysis.by_rank.rows_at(ranks))

    @property
    def direction(self) -> Floats | None:
        direction = self.table.direction
        return None if direction is None else self.take_rows(direction)

    @cached_property
    def signed_z(self) -> Floats:
        """z with the sign of the effect, where a two-sided p-value leaves the sign open."""
        z = self.analysis.z
        direction = self.direction
        if direction is None or not self.analysis.z_is_unsigned:
            return z
        return np.where(direction < 0, -z, z)


def find_group(groups: Sequence[GroupResult], name: str) -> GroupResult:
    for group in groups:
        if group.name == name:
            return group
    raise InputError(f"There is no group {quote(name)}. Choose a value of the column.")
