"""The results table, and one finding explained."""

from typing import Any

import pyarrow as pa
import pyarrow.compute as pc
import streamlit as st

from fdrcore import Study
from fdrcore.arrays import Indices
from fdrcore.phrasing import counted, number, quoted
from fdrcore.study.explanation import explain_row
from fdrcore.study.glossary import GLOSSARY
from fdrcore.study.results import (
    TableOptions,
    result_names,
    results_table,
    rows_by_p,
    sorted_by,
)
from pages.components.text import literal
from pages.components.widgets import choose_or_leave, kept

# Past this, rows are fetched as the user scrolls, and Streamlit then cannot report a click.
_MOST_CELLS_SENT = 400_000
_FINDINGS_OFFERED = 100


def show_table(study: Study) -> bool:
    """Returns whether the user asked for q-values."""
    st.header("Results", anchor=False)
    with st.container(horizontal=True, vertical_alignment="bottom"):
        query = st.text_input(
            "Search",
            placeholder="A gene or any other text",
            icon=":material/search:",
            help="Hides the other rows. It never changes the number of tests or any result.",
            width=280,
            **kept("search", ""),
        ).strip()
        selected_only = st.toggle(
            "Selected only", help=GLOSSARY["selected"][1], **kept("selected_only", False)
        )
        disagreeing_only = any(
            len(positions)
            for part in study.parts
            for positions in part.analysis.by_rank.disagreements
        ) and st.toggle(
            "Disagreements only",
            help="Findings on which the selection and the FDR estimate disagree.",
            **kept("disagreeing_only", False),
        )
        q_values = st.toggle(
            "Add q-value and local FDR",
            help="\n\n".join(
                "**{}**: {}".format(*GLOSSARY[key])
                for key in ("adjusted_p", "fdr", "q_value", "local_fdr")
            ),
            **kept("q_values", False),
        )
        sort_by, descending = _sort_controls(study, q_values)
    if q_values and study.settings.pi0 != "qvalue_smoother":
        st.caption("To match Bioconductor's qvalue, set π0 to “qvalue smoother” in the sidebar.")

    rows = rows_by_p(study)
    if query:
        rows = rows[study.dataset.rows_matching(query)[rows]]
    if selected_only:
        rows = rows[study.column("selected")[rows]]
    if disagreeing_only:
        within = study.column("fdr")[rows] <= study.settings.threshold
        rows = rows[within != study.column("selected")[rows]]
    if sort_by or descending:
        column = sort_by or result_names(study, q_values=False)["p"]
        rows = sorted_by(study, rows, column, descending=descending)
    if rows.size:
        rows_follow_settings = selected_only or disagreeing_only or sort_by
        view = (
            query,
            sort_by,
            descending,
            rows_follow_settings and (study.settings, study.group_by),
        )
        _show_rows(study, rows, q_values, view)
        _show_explanation(study, rows)
    else:
        st.info("No row matches. Clear the search, or switch off the filters.")
    return q_values


def _sort_controls(study: Study, q_values: bool) -> tuple[str | None, bool]:
    """The table's own headings sort too, but only with a mouse."""
    results = {
        name: GLOSSARY[key][0] for key, name in result_names(study, q_values=q_values).items()
    }
    own = {name: quoted(name, 200) for name in study.table.text.names}
    with st.popover("Sort", icon=":material/sort:"):
        meaning = "Orders the table on screen."
        choose_or_leave("Sort by", results | own, "sort_by", meaning, GLOSSARY["p"][0])
        descending = st.toggle("Largest first", help=meaning, **kept("descending", False))
    return st.session_state["sort_by"], descending


def _show_rows(study: Study, rows: Indices, q_values: bool, view: object) -> None:
    table = results_table(study, TableOptions(q_values=q_values), typed=True, rows=rows)
    names = result_names(study, q_values=q_values)
    if study.settings.method == "bh":  # it would repeat the FDR estimate
        table = table.drop_columns(names["bh_fdr"])
    selected = table.schema.get_field_index(names["selected"])
    in_words = pc.if_else(table.column(selected), "yes", "no")  # ticks are drawn too faintly
    table = table.set_column(selected, table.field(selected).name, in_words)
    clickable = table.num_rows * table.num_columns <= _MOST_CELLS_SENT
    # Clicks and column widths must not outlive the rows and columns that they were made for.
    key = f"results_{hash((study.dataset, view, *table.column_names))}"

    def explain_clicked() -> None:
        clicked = st.session_state[key]["selection"]["rows"]
        st.session_state["explained_row"] = int(rows[clicked[0]]) if clicked else None

    # Streamlit gives some column names a meaning, so the user's appear only as labels.
    st.dataframe(
        table.rename_columns([f"c{at}" for at in range(table.num_columns)]),
        column_config=_column_formats(study, table, names),
        hide_index=True,
        placeholder="",
        key=key,
        lazy=not clickable,
        on_select=explain_clicked if clickable else "ignore",
        selection_mode="single-row",
        alt="The results for every feature",
    )
    total = counted(len(study.table.pvalues), "row")
    hint = ", or the box beside a row to explain it" if clickable else ""
    st.caption(f"{len(rows):,} of {total}. Click a heading to sort{hint}.")


def _column_formats(study: Study, table: pa.Table, names: dict[str, str]) -> dict[str, Any]:
    results = {name: key for key, name in names.items()}
    formats: dict[str, Any] = {}
    for at, column in enumerate(table.schema):
        result = results.get(column.name)
        title, meaning = GLOSSARY[result] if result else (column.name, None)
        if pa.types.is_floating(column.type):
            style = "%.12g" if result == "rank" else "%.4g" if result else "%.6g"
            formats[f"c{at}"] = st.column_config.NumberColumn(title, help=meaning, format=style)
        else:
            is_label = column.name == study.table.label_column
            wide = is_label and max(map(len, table.column(at)[:50].to_pylist())) > 28
            formats[f"c{at}"] = st.column_config.Column(
                title, help=meaning, width=230 if wide else None
            )
    return formats


def _show_explanation(study: Study, rows: Indices) -> None:
    offered = rows[:_FINDINGS_OFFERED].tolist()
    current = st.session_state.get("explained_row")
    if current is not None and current not in offered:
        offered.append(current)
    p, numbers = study.table.pvalues, study.table.text.row_numbers
    names = {
        row: f"{label[:80]} (p = {number(p[row])}, row {numbers[row]})"
        for row, label in zip(offered, study.table.labels(offered), strict=True)
    }
    row = st.selectbox(
        "Explain a finding",
        offered,
        index=None,
        format_func=names.__getitem__,
        placeholder="Choose a finding",
        help=f"Offers the first {_FINDINGS_OFFERED} rows shown. Use Search to reach the others.",
        **kept("explained_row"),
    )
    if row is not None:
        with st.container(border=True):
            for sentence in explain_row(study, row):
                st.markdown(literal(sentence))
