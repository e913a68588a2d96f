"""The results table: the label and results first, then the user's other columns."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from fdrcore.arrays import Indices
from fdrcore.declared import option
from fdrcore.reading.numbers import with_decimal_points
from fdrcore.stats.analysis import COLUMNS, EXTRA_COLUMNS, occasional_columns
from fdrcore.study.study import Study


@dataclass(frozen=True)
class TableOptions:
    """Which rows and columns to give. None of these changes a number."""

    selected_only: bool = option(False, "only the significant rows")
    sort: bool = option(False, "smallest p-value first")
    q_values: bool = option(False, "add q-values and local FDRs")


def result_names(study: Study, *, q_values: bool) -> dict[str, str]:
    """Each result's column name. A result gives way to a user's column of the same name."""
    taken = set(study.table.text.names)
    names = {}
    usual = (*COLUMNS[:4], *EXTRA_COLUMNS * q_values, *COLUMNS[4:])
    occasional = occasional_columns([part.analysis for part in study.parts], q_values=q_values)
    if q_values and study.guarantee_is_void:
        occasional = (*occasional, "local_fdr_note")
    for result in (*usual, *occasional):
        name = "raw_p" if result == "p" else result
        while name in taken:
            name = f"fdrcore_{name}"
        names[result] = name
    return names


def rows_by_p(study: Study) -> Indices:
    """All rows, smallest p-value first and missing ones last."""
    return study.dataset.ranked.order_of_all


def sorted_by(study: Study, rows: Indices, column: str, *, descending: bool) -> Indices:
    """The rows in the order of a column of the results table, with missing values last."""
    results = {name: key for key, name in result_names(study, q_values=True).items()}
    if column in results:
        values = as_arrow(study.column(results[column]))
    else:
        values = study.dataset.typed_cells.column(column)
    order = "descending" if descending else "ascending"
    return rows[np.asarray(pc.array_sort_indices(values.take(rows), order=order))]


def results_table(
    study: Study, options: TableOptions, *, typed: bool = False, rows: Indices | None = None
) -> pa.Table:
    """`typed` gives the user's numbers as numbers, not as text. `rows` overrides the options'."""
    table, text = study.table, study.table.text.cells
    leading = [name for name in (table.label_column, study.group_by) if name]
    columns = {name: text.column(name) for name in leading}
    last: dict[str, pa.Array] = {}  # after the user's columns, so that none of those moves
    for result, name in result_names(study, q_values=options.q_values).items():
        place = columns if result in COLUMNS + EXTRA_COLUMNS else last
        place[name] = as_arrow(study.column(result))
    for name in text.column_names:
        if name in leading:
            continue
        column = (study.dataset.typed_cells if typed else text).column(name)
        columns[name] = column if typed or table.decimal == "." else with_decimal_points(column)
    columns |= last

    if rows is None and (options.sort or options.selected_only):
        rows = rows_by_p(study) if options.sort else np.arange(text.num_rows)
        rows = rows[study.column("selected")[rows]] if options.selected_only else rows
    return pa.table(columns) if rows is None else pa.table(columns).take(rows)


def as_arrow(values: NDArray[Any]) -> pa.Array:
    return pa.array(values, mask=np.isnan(values) if values.dtype.kind == "f" else None)


def summary_rows(study: Study) -> list[dict[str, object]]:
    """One row of counts for each group."""
    summaries = [(part.name, part.analysis.summary()) for part in study.parts]
    return [
        {
            "Group": name,
            "Tests": summary.m,
            "π0": summary.pi0,
            "Significant": summary.n_selected,
            "FDR estimate within threshold": summary.n_false_share_within,
        }
        for name, summary in summaries
    ]
