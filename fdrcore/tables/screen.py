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
from fdrcore.tables.results import result_to_arrow

_VERDICT_RESULTS = ("adjusted_p", "selected")
_METHODS_WITH_BH_ESTIMATES = ("bh", "bky")


class ScreenColumn(NamedTuple):
    """A column on screen. `result` and `description` are None for one of the user's.

    A `heading` stands in for a title that is too long for the room.
    """

    title: str
    result: str | None = None
    description: ResultColumn | None = None
    heading: str = ""


@dataclass(frozen=True)
class Listing:
    """The table's rows in their order on screen. A place on screen means nothing without it."""

    rows: TableRows = field(compare=False)
    digest: int

    @classmethod
    def from_rows(cls, rows: TableRows) -> Self:
        return cls(rows, hash(rows.tobytes()))

    def rows_at(self, places: list[int]) -> list[int]:
        return list(self.rows[places].tolist())

    def places_of(self, rows: Sequence[int]) -> list[int]:
        return list(np.flatnonzero(np.isin(self.rows, rows)).tolist())


def screen_columns(study: Study, *, everything: bool, q_values: bool) -> list[ScreenColumn]:
    """Those after the label."""
    table = study.table
    hypothesis = study.hypothesis
    results = _result_columns(study, everything=everything, q_values=q_values)
    stacked_from = table.stack.origin if table.stack and study.group_by is None else None
    context = [ScreenColumn(name) for name in (stacked_from, table.effect_column) if name]
    verdict = [column for column in results if column.result in _VERDICT_RESULTS]
    if hypothesis.compact_columns and not everything:
        compact = hypothesis.compact_columns.items()
        on_request = [
            column for column in results if column.description and column.description.on_request
        ]
        columns = [
            *verdict,
            *(ScreenColumn(name, heading=short) for name, short in compact),
            *on_request,
        ]
    elif hypothesis.columns_beside_verdict:
        beside = [ScreenColumn(name) for name in hypothesis.columns_beside_verdict]
        rest = [column for column in results if column not in verdict]
        columns = [*verdict, *beside, *context, *rest]
    else:
        columns = [*context, *results]
    columns += [ScreenColumn(name) for name in hypothesis.columns_after_results]
    if hypothesis.original_p_column:
        columns.append(ScreenColumn(hypothesis.original_p_column))
    if everything:
        shown = {table.label_column, *(column.title for column in columns if not column.result)}
        columns += [ScreenColumn(name) for name in table.raw.names if name not in shown]
    return columns


def input_cells(prepared: PreparedTable, names: Sequence[str], listing: Listing) -> pa.Table:
    """The label, and some of the user's columns."""
    rows = listing.rows
    raw = prepared.table.raw
    label = prepared.table.label_column
    labels = raw.cells.column(label).take(rows) if label else raw.row_numbers[rows]
    columns = [prepared.typed_column(name).take(rows) for name in names]
    return pa.table([labels, *columns], names=[label or "Row", *names])


def screen_values(study: Study, column: ScreenColumn, rows: TableRows) -> pa.Array:
    if column.result is None:
        return study.prepared.typed_column(column.title).take(rows)
    if column.result == "z":  # signed, as the chart has it
        values = study.analyses.grouping.combine([group.signed_z for group in study.groups])
    else:
        values = study.column(column.result)
    if values.dtype.kind != "b":
        return result_to_arrow(values[rows])
    words = pa.array(["no", "yes", ""])  # as ticks are drawn too faintly
    return words.take(np.where(study.is_tested[rows], values[rows], len(words) - 1))


def sorted_by(
    study: Study, rows: TableRows, column: ScreenColumn, *, descending: bool
) -> TableRows:
    """With missing values last."""
    order = "descending" if descending else "ascending"
    places = pc.array_sort_indices(screen_values(study, column, rows), order=order)
    return rows[np.asarray(places, dtype=np.intp)]


def _result_columns(study: Study, *, everything: bool, q_values: bool) -> list[ScreenColumn]:
    results = study.columns(q_values=q_values)
    if study.settings.method in _METHODS_WITH_BH_ESTIMATES:  # it would repeat the FDR estimate
        results.pop("bh_fdr", None)
    names = [name for name, result in results.items() if everything or result.place_on_screen]
    names.sort(key=lambda name: results[name].place_on_screen or math.inf)
    return [ScreenColumn(results[name].title, name, results[name]) for name in names]
