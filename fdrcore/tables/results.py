"""The results table: the label and results first, then the user's other columns."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

from fdrcore.arrays import TableRow, TableRows, all_positions
from fdrcore.options import option
from fdrcore.reading.numbers import with_decimal_points
from fdrcore.stats.analysis.columns import RESULTS
from fdrcore.study.study import Study
from fdrcore.tables.input_shape import in_input_shape


@dataclass(frozen=True)
class TableOptions:
    """Which rows and columns to give. None of these changes a number."""

    selected_only: bool = option(False, "only the significant rows")
    sort: bool = option(False, "smallest p-value first")
    q_values: bool = option(False, "add q-values and local FDRs")
    shortlist_only: bool = option(False, "only the rows of the shortlist")
    input_shape: bool = option(False, "a matrix or stacked columns in the shape they came in")


def result_names(study: Study, *, q_values: bool) -> dict[str, str]:
    """Each result's column name. A result gives way to a user's column of the same name."""
    taken, names = set(study.table.text.names), {}
    for result, entry in study.columns(q_values=q_values).items():
        name = entry.name_in_files or result
        while name in taken:
            name = f"fdrcore_{name}"
        names[result] = name
    return names


def results_table(study: Study, options: TableOptions, *, typed: bool = False) -> pa.Table:
    """`typed` gives the user's numbers as numbers, not as text."""
    if options.input_shape:
        return in_input_shape(study, typed=typed)
    table, text = study.table, study.table.text.cells
    leading = [name for name in (table.label_column, study.group_by) if name]
    columns = {name: text.column(name) for name in leading}
    last: dict[str, pa.Array] = {}  # after the user's columns, so that none of those moves
    for result, name in result_names(study, q_values=options.q_values).items():
        place = last if RESULTS[result].is_occasional else columns
        place[name] = as_arrow(study.column(result))
    own = study.dataset.typed_cells if typed else text
    for name, column in zip(own.column_names, own.columns, strict=True):
        if name in leading:
            continue
        columns[name] = column if typed or table.decimal == "." else with_decimal_points(column)
    columns |= last

    rows = chosen_rows(study, options)
    return pa.table(columns) if rows is None else pa.table(columns).take(rows)


def chosen_rows(study: Study, options: TableOptions) -> TableRows | None:
    """None for all the rows as they stand."""
    if not (options.sort or options.selected_only or options.shortlist_only):
        return None
    rows = study.rows_by_p if options.sort else all_positions(TableRow, len(study.table.pvalues))
    for name, wanted in (
        ("selected", options.selected_only),
        ("shortlist", options.shortlist_only),
    ):
        rows = rows[study.column(name)[rows]] if wanted else rows
    return rows


def as_arrow(values: NDArray[Any]) -> pa.Array:
    return pa.array(values, mask=np.isnan(values) if values.dtype.kind == "f" else None)


def summary_rows(study: Study) -> list[dict[str, object]]:
    """One row of counts for each group."""
    rows = []
    for part in study.parts:
        summary = part.analysis.summary()
        row: dict[str, object] = {"Group": part.name, "Tests": summary.m}
        row["Significant"] = summary.n_selected
        if part.analysis.offers("fdr"):
            row["FDR estimate within threshold"] = summary.n_false_share_within
            row["π0"] = summary.pi0
        rows.append(row)
    return rows
