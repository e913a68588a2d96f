"""The results table: the label and results first, then the user's other columns."""

from dataclasses import dataclass
from typing import Any

import pyarrow as pa
from numpy.typing import NDArray

from fdrcore.arrays import TableRow, TableRows, all_positions
from fdrcore.errors import InputError
from fdrcore.options import option
from fdrcore.reading.numbers import floats_to_arrow
from fdrcore.stats.analysis.columns import RESULTS
from fdrcore.study.study import Study
from fdrcore.tables.gene_rows import rows_table
from fdrcore.tables.input_columns import input_column, unused_name
from fdrcore.tables.input_shape import in_input_shape


@dataclass(frozen=True)
class TableOptions:
    """Which rows and columns to give. None of these changes a number."""

    selected_only: bool = option(False, "only the significant rows")
    sort: bool = option(False, "smallest p-value first")
    q_values: bool = option(False, "add q-values and local FDRs")
    shortlist_only: bool = option(False, "only the rows of the shortlist")
    input_shape: bool = option(False, "a matrix or stacked columns in the shape they came in")
    rows_of_genes: bool = option(False, "with --per, your own rows and which of them changed")


def results_table(study: Study, options: TableOptions, *, typed: bool = False) -> pa.Table:
    """`typed` gives the user's numbers as numbers, not as text."""
    if options.input_shape:
        return in_input_shape(study, typed=typed)
    if options.rows_of_genes:
        if options.sort or options.shortlist_only:
            raise InputError("rows_of_genes keeps the file's order, and has no shortlist.")
        return rows_table(study, of_significant_genes=options.selected_only, typed=typed)
    leading = {
        name: study.table.raw.cells.column(name)
        for name in (study.table.label_column, study.group_by)
        if name
    }
    usual = {}
    occasional = {}  # these go last, so that none of the user's columns moves when one appears
    for result, name in result_column_names(study, q_values=options.q_values).items():
        if RESULTS[result].is_occasional:
            occasional[name] = result_to_arrow(study.column(result))
        else:
            usual[name] = result_to_arrow(study.column(result))
    others = {
        name: input_column(study.prepared, name, typed=typed)
        for name in study.table.raw.names
        if name not in leading
    }
    table = pa.table(leading | usual | others | occasional)
    rows = _chosen_rows(study, options)
    return table if rows is None else table.take(rows)


def result_column_names(study: Study, *, q_values: bool) -> dict[str, str]:
    """Each result's name in a file. A result gives way to a user's column of the same name."""
    taken = set(study.table.raw.names)
    names = {}
    for result, column in study.columns(q_values=q_values).items():
        names[result] = unused_name(column.name_in_files or result, taken)
    return names


def result_to_arrow(values: NDArray[Any]) -> pa.Array:
    return floats_to_arrow(values) if values.dtype.kind == "f" else pa.array(values)


def summary_rows(study: Study) -> list[dict[str, object]]:
    """One row of counts for each group."""
    rows = []
    for group in study.groups:
        summary = group.analysis.summary()
        row: dict[str, object] = {
            "Group": group.name,
            "Tests": summary.m,
            "Significant": summary.n_selected,
        }
        if group.analysis.offers("fdr"):
            row["FDR estimate within threshold"] = summary.n_false_share_within
            row["π0"] = summary.pi0
        rows.append(row)
    return rows


def _chosen_rows(study: Study, options: TableOptions) -> TableRows | None:
    """None for all the rows as they stand."""
    if not (options.sort or options.selected_only or options.shortlist_only):
        return None
    rows = study.rows_by_p if options.sort else all_positions(TableRow, study.table.n_rows)
    if options.selected_only:
        rows = rows[study.column("selected")[rows]]
    if options.shortlist_only:
        rows = rows[study.column("shortlist")[rows]]
    return rows
