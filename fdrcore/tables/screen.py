"""The results as a reader wants them on screen: a few columns, under their full titles."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple, Self

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from fdrcore.arrays import TableRows
from fdrcore.stats.analysis.columns import ResultColumn
from fdrcore.study.prepared import PreparedTable
from fdrcore.study.study import Study
from fdrcore.tables.results import as_arrow


class Column(NamedTuple):
    """`result` names a result and `entry` describes it; both are None for one of the user's."""

    title: str
    result: str | None = None
    entry: ResultColumn | None = None


@dataclass(frozen=True)
class Listing:
    """The table's rows in their order on screen. A place on screen means nothing without it."""

    rows: TableRows = field(compare=False)
    digest: int

    @classmethod
    def of(cls, rows: TableRows) -> Self:
        return cls(rows, hash(rows.tobytes()))

    def rows_at(self, places: list[int]) -> list[int]:
        return list(self.rows[places].tolist())

    def places_of(self, rows: Sequence[int]) -> list[int]:
        return list(np.flatnonzero(np.isin(self.rows, rows)).tolist())


def screen_columns(study: Study, *, everything: bool, q_values: bool) -> list[Column]:
    """Those after the label."""
    table, results = study.table, study.columns(q_values=q_values)
    if study.settings.method in ("bh", "bky"):  # it would repeat the FDR estimate
        results.pop("bh_fdr", None)
    names = [name for name, entry in results.items() if everything or entry.place_on_screen]
    names.sort(key=lambda name: results[name].place_on_screen or math.inf)
    origin = table.stack.origin if table.stack and study.group_by is None else None
    own = [name for name in (origin, table.effect_column) if name]
    kept = [table.p_column] if study.beyond else []  # the file's own test, after ours
    ours = [Column(results[name].title, name, results[name]) for name in names]
    if joint := study.dataset.joint:  # the joint verdict, then what each contrast says
        first = [one for one in ours if one.result in ("adjusted_p", "selected")]
        ours = [
            *first,
            *map(Column, [*joint.own_columns, *own]),
            *(one for one in ours if one not in first),
        ]
        own = []
    columns = [*map(Column, own), *ours, *map(Column, kept)]
    shown = {table.label_column, *(one.title for one in columns if not one.entry)}
    others = [Column(name) for name in table.text.names if name not in shown]
    return [*columns, *others] if everything else columns


def own_cells(dataset: PreparedTable, names: Sequence[str], rows: TableRows) -> pa.Table:
    """The label, and some of the user's columns."""
    text, label = dataset.table.text, dataset.table.label_column
    first = text.cells.column(label).take(rows) if label else text.row_numbers[rows]
    cells = (dataset.typed(name).take(rows) for name in names)
    return pa.table([first, *cells], names=[label or "Row", *names])


def screen_values(study: Study, column: Column, rows: TableRows) -> pa.Array:
    if column.result is None:
        return study.dataset.typed(column.title).take(rows)
    values = study.column(column.result)
    if column.result == "z":  # signed, as the chart has it
        values = study.analyses.grouping.combine([part.signed_z for part in study.parts])
    if values.dtype.kind == "b":  # in words, as ticks are drawn too faintly
        return pa.array(["no", "yes", ""]).take(values[rows] + 2 * ~study.is_tested[rows])
    return as_arrow(values[rows])


def sorted_by(study: Study, rows: TableRows, column: Column, *, descending: bool) -> TableRows:
    """With missing values last."""
    order = "descending" if descending else "ascending"
    return rows[np.asarray(pc.array_sort_indices(screen_values(study, column, rows), order=order))]
