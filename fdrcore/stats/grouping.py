"""P-values split into the groups that are corrected apart. A whole table is one group."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Self, cast

import numpy as np
from numpy.typing import NDArray

from fdrcore.arrays import Floats, Indices, TableRow, TableRows, all_positions, read_only
from fdrcore.errors import InputError
from fdrcore.stats.ranked import RankedPValues

MAX_GROUPS = 1_000  # more are features, not contrasts
BLANK_GROUP = "(blank)"
WHOLE_TABLE = ""  # the name of the only group of a table that is not split


@dataclass(frozen=True, eq=False)
class Grouping:
    """`codes` index `names`. A group with no p-value is left out of `rows` and `ranked`."""

    codes: Indices
    names: list[str]
    rows: Mapping[str, TableRows]
    ranked: Mapping[str, RankedPValues]

    @classmethod
    def whole(cls, ranked: RankedPValues) -> Self:
        count = len(ranked.p)
        rows = {WHOLE_TABLE: all_positions(TableRow, count)}
        return cls(np.broadcast_to(0, count), [WHOLE_TABLE], rows, {WHOLE_TABLE: ranked})

    @classmethod
    def split(cls, p: Floats, logs: Floats | None, codes: Indices, typed: Sequence[str]) -> Self:
        if len(typed) > MAX_GROUPS:
            raise InputError(
                f"There can be at most {MAX_GROUPS:,} groups; got {len(typed):,}. Group by a "
                "column that names the contrast or cluster, not the feature."
            )
        names = [name or BLANK_GROUP for name in typed]
        if len(set(names)) < len(names):
            raise InputError(f"Some rows have no group and others the group {BLANK_GROUP}.")
        ends = np.cumsum(np.bincount(codes, minlength=len(names)))
        pieces = np.split(cast("TableRows", np.argsort(codes, kind="stable")), ends[:-1])
        rows = {
            name: own for name, own in zip(names, pieces, strict=True) if not np.isnan(p[own]).all()
        }
        ranked = {name: RankedPValues(p[own], take_rows(logs, own)) for name, own in rows.items()}
        return cls(codes, names, rows, ranked)

    def joined(self, parts: Sequence[NDArray[Any]]) -> NDArray[Any]:
        """An array for each group, as one in the order of the table."""
        if len(parts[0]) == len(self.codes):
            return parts[0]
        blank = {"b": False, "O": ""}.get(parts[0].dtype.kind, np.nan)
        whole = np.full(len(self.codes), blank, dtype=parts[0].dtype)
        for rows, values in zip(self.rows.values(), parts, strict=True):
            whole[rows] = values
        return read_only(whole)


def take_rows(column: Any, rows: TableRows) -> Any:
    """One group's rows of a column, if there is the column. All of them need no copy."""
    return column if column is None or len(column) == len(rows) else column[rows]
