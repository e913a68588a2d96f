"""Rows that were corrected together, and the way between their orders and the table's."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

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
from fdrcore.reading.columns.pvalue_table import PValueTable
from fdrcore.stats.analysis.analysis import Analysis


@dataclass(frozen=True, eq=False)
class GroupResult:
    """`title` names the group and its column. For a whole table it is empty, and `name` None."""

    table: PValueTable
    analysis: Analysis
    name: str | None
    title: str
    rows: TableRows

    def table_rows(self, own: GroupRows | list[int]) -> TableRows:
        return self.rows[own]

    def own_rows(self, rows: TableRows | Sequence[int]) -> GroupRows:
        """Of those that are in this part."""
        return (
            positions_where(GroupRow, np.isin(self.rows, rows))
            if len(rows)
            else all_positions(GroupRow, 0)
        )

    def own(self, column: Any) -> Any:
        """This part's rows of a column of the table."""
        return None if column is None else take_rows(column, self.rows)

    def among(self, mask: Mask) -> Mask:
        """A mask of the table, without the other parts' rows."""
        inside = np.zeros_like(mask)
        inside[self.rows] = mask[self.rows]
        return inside

    @property
    def rows_by_rank(self) -> TableRows:
        return self.table_rows(self.analysis.by_rank.order)

    @property
    def rows_by_p(self) -> TableRows:
        """Those with no p-value come last."""
        return self.table_rows(self.analysis.ranked.order_of_all)

    def labels(self, own: GroupRows) -> list[str]:
        return self.table.labels(self.table_rows(own))

    def labels_at(self, ranks: Ranks | list[int]) -> list[str]:
        return self.labels(self.analysis.by_rank.rows_at(ranks))

    @cached_property
    def signed_z(self) -> Floats:
        """z with the sign of the effect, where a two-sided p-value leaves the sign open."""
        analysis, direction = self.analysis, self.own(self.table.direction)
        if direction is None or not analysis.z_is_unsigned:
            return analysis.z
        return np.where(direction < 0, -analysis.z, analysis.z)
