"""P-values split into the groups that are corrected apart. A whole table is one group."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Self, cast

import numpy as np
from numpy.typing import NDArray

from fdrcore.arrays import Floats, Indices, TableRow, TableRows, all_positions, read_only
from fdrcore.errors import InputError
from fdrcore.memo import HasMemo
from fdrcore.stats.ranked import RankedPValues

MAX_GROUPS = 1_000  # more are features, not contrasts
BLANK_GROUP = "(blank)"
WHOLE_TABLE = ""  # the name of the only group of a table that is not split


@dataclass(frozen=True, eq=False)
class Grouping(HasMemo):
    """The rows of a table, by group.

    Attributes:
        codes: For each row, its group as an index into `names`.
        names: All the groups.
        rows: The rows of each group that has any p-value.
        ranked: The p-values of each of those groups.
    """

    codes: Indices
    names: list[str]
    rows: Mapping[str, TableRows]
    ranked: Mapping[str, RankedPValues]

    @classmethod
    def whole(cls, ranked: RankedPValues) -> Self:
        n_rows = len(ranked.p)
        return cls(
            codes=np.broadcast_to(0, n_rows),
            names=[WHOLE_TABLE],
            rows={WHOLE_TABLE: all_positions(TableRow, n_rows)},
            ranked={WHOLE_TABLE: ranked},
        )

    @classmethod
    def split(
        cls, p: Floats, exact_logs: Floats | None, codes: Indices, labels: Sequence[str]
    ) -> Self:
        """`codes` index `labels`, which are the groups' names as they were typed."""
        names = _group_names(labels)
        rows_by_code = cast("TableRows", np.argsort(codes, kind="stable"))
        ends = np.cumsum(np.bincount(codes, minlength=len(names)))
        rows_by_group = {}
        ranked = {}
        for name, rows in zip(names, np.split(rows_by_code, ends[:-1]), strict=True):
            if np.isnan(p[rows]).all():
                continue
            rows_by_group[name] = rows
            ranked[name] = RankedPValues(p[rows], None if exact_logs is None else exact_logs[rows])
        return cls(codes, names, rows_by_group, ranked)

    def combine(self, by_group: Sequence[NDArray[Any]]) -> NDArray[Any]:
        """An array for each group, as one array in the order of the table."""
        first = by_group[0]
        if len(first) == len(self.codes):
            return first
        blank = {"b": False, "O": ""}.get(first.dtype.kind, np.nan)
        combined = np.full(len(self.codes), blank, dtype=first.dtype)
        for rows, values in zip(self.rows.values(), by_group, strict=True):
            combined[rows] = values
        return read_only(combined)


def _group_names(labels: Sequence[str]) -> list[str]:
    if len(labels) > MAX_GROUPS:
        raise InputError(
            f"There can be at most {MAX_GROUPS:,} groups; got {len(labels):,}. Group by a "
            "column that names the contrast or cluster, not the feature."
        )
    names = [label or BLANK_GROUP for label in labels]
    if len(set(names)) < len(names):
        raise InputError(f"Some rows have no group and others the group {BLANK_GROUP}.")
    return names
