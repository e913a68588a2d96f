"""The results table: the label and results first, then the user's other columns."""

from dataclasses import dataclass

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from fdrcore.arrays import Indices
from fdrcore.declared import option
from fdrcore.reading.numbers import with_decimal_points
from fdrcore.stats.analysis import COLUMNS, EXTRA_COLUMNS
from fdrcore.study.study import Study

# The title and the one-line meaning of each result.
GLOSSARY = {
    "p": ("Raw p-value", "The p-value of the test on its own, before any correction."),
    "adjusted_p": (
        "Adjusted p-value",
        "For choosing a list: keep all findings up to the threshold and the list's error rate is "
        "controlled at that level.",
    ),
    "fdr": (
        "FDR estimate",
        "For judging one finding: the estimated chance that a result at least this strong is "
        "false.",
    ),
    "selected": ("Selected", "Whether the adjusted p-value is at most the threshold."),
    "q_value": (
        "q-value",
        "The lowest estimated FDR of any list that includes this finding: π0 times the "
        "Benjamini–Hochberg adjusted p-value.",
    ),
    "local_fdr": (
        "Local FDR",
        "The estimated chance that a result with exactly this p-value is false; usually the "
        "largest of the four.",
    ),
    "bh_fdr": ("BH FDR", "The Benjamini–Hochberg FDR estimate, whichever method is chosen."),
    "lower_bound": (
        "Lower bound",
        "The best case for this finding taken alone, under a Gaussian model and the prior odds.",
    ),
    "z": ("z", "The p-value on the standard normal scale, or the z-value that you supplied."),
    "rank": ("Rank", "The p-value's place from the smallest up, under the ties rule."),
}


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
    for result in (*COLUMNS[:4], *(EXTRA_COLUMNS if q_values else ()), *COLUMNS[4:]):
        name = "raw_p" if result == "p" else result
        while name in taken:
            name = f"fdrcore_{name}"
        names[result] = name
    return names


def rows_by_p(study: Study) -> Indices:
    """All rows, smallest p-value first and missing ones last."""
    ranked = study.dataset.ranked
    if len(ranked.order) == len(ranked.p):
        return ranked.order
    return np.concatenate([ranked.order, np.flatnonzero(np.isnan(ranked.p))])


def sorted_by(study: Study, rows: Indices, column: str, *, descending: bool) -> Indices:
    """The rows in the order of a column of the results table, with missing values last."""
    results = {name: key for key, name in result_names(study, q_values=True).items()}
    if column in results:
        values = pa.array(study.column(results[column]))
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
    for result, name in result_names(study, q_values=options.q_values).items():
        values = study.column(result)
        columns[name] = pa.array(values, mask=np.isnan(values))
    for name in text.column_names:
        if name in leading:
            continue
        column = (study.dataset.typed_cells if typed else text).column(name)
        columns[name] = column if typed or table.decimal == "." else with_decimal_points(column)

    if rows is None and (options.sort or options.selected_only):
        rows = rows_by_p(study) if options.sort else np.arange(text.num_rows)
        rows = rows[study.column("selected")[rows]] if options.selected_only else rows
    return pa.table(columns) if rows is None else pa.table(columns).take(rows)


def summary_rows(study: Study) -> list[dict[str, object]]:
    """One row of counts for each group."""
    summaries = [(part.name, part.analysis.summary()) for part in study.parts]
    return [
        {
            "Group": name,
            "Tests": summary.m,
            "π0": summary.pi0,
            "Selected": summary.n_selected,
            "FDR estimate within threshold": summary.n_fdr_within,
        }
        for name, summary in summaries
    ]
