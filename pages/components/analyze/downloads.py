"""The table, the report and the figure as files. Nothing is built until its button is clicked."""

import io
from typing import Any

import streamlit as st

from fdrcore import InputError, Study
from fdrcore.charts.views import available_views
from fdrcore.export.files import file_content
from fdrcore.export.reproduce import output_name
from fdrcore.export.workbook import check_fits
from fdrcore.study.group_result import GroupResult
from fdrcore.tables.results import TableOptions, chosen_rows
from pages.components import state
from pages.components.analyze.chart_options import chart_choices
from pages.components.analyze.figure import show_figure
from pages.components.analyze.ranking import offer_ranking
from pages.components.files import offer_file
from pages.components.text import literal
from pages.components.widgets import (
    folded,
    row,
    switch,
)

# XLSX is written at about a million cells a second, and a browser gives up after 180 seconds.
_MOST_XLSX_CELLS, _SLOW_XLSX_CELLS = 30_000_000, 5_000_000


def table_options(study: Study) -> TableOptions:
    which = state.chosen("download_rows")
    return TableOptions(
        selected_only=which == "significant",
        shortlist_only=which == "shortlist" and study.shortlist is not None,
        q_values=bool(state.chosen("q_values")),
        input_shape=which == "shape" and study.table.stack is not None,
    )


def show_download_menu(study: Study, part: GroupResult) -> None:
    menu = folded("Download", "download_menu", icon=":material/download:")
    if menu.open:
        has_figure = bool(available_views(study))
        with menu, st.container(width=900 if has_figure else 430, key="downloads"):
            left, right = st.columns([4, 5]) if has_figure else (st.container(),) * 2
            with left, st.container(gap="xsmall"):
                _tables(study, part)
                offer_ranking(study, part, key="download_rnk")
                if has_figure:
                    show_figure(study, part, right)


def _tables(study: Study, part: GroupResult) -> None:
    order = "" if study.dataset.joint else "in your file's order and "
    st.markdown(f"**Table**, {order}at full precision")
    which = {"all": "All rows", "significant": "Significant rows"}
    which |= {"shape": "In the input's shape"} if study.table.stack else {}
    switch(
        "Rows",
        which | ({"shortlist": "Shortlist rows"} if study.shortlist else {}),
        "download_rows",
    )
    options = table_options(study)
    rows = chosen_rows(study, options)
    count = len(study.table.pvalues) if rows is None else len(rows)
    extra_sheets = study.n_selected + (study.shortlist.count if study.shortlist else 0)
    cells = (count + extra_sheets) * (study.table.text.cells.num_columns + 8)
    refusal = ""
    try:
        check_fits(count, study.table.text.cells)
    except InputError as error:
        refusal = str(error)
    if cells > _MOST_XLSX_CELLS and not refusal:
        refusal = (
            "An XLSX file this large would not be ready before the browser gives up. Use CSV, "
            "fewer rows, or the command under Methods with a name that ends in .xlsx."
        )

    marked = chart_choices(study).marked

    def offer(label: str, kind: str, **extra: Any) -> None:
        def build() -> bytes:
            file = io.BytesIO()  # joining the pieces would hold them twice
            file.writelines(file_content(study, kind, options, group=part.name, marked=marked))
            return file.getvalue()

        name = output_name(study, f"fdr.{kind}")
        offer_file(label, build, name, key=f"download_{kind}", **extra)

    with row():
        offer("CSV", "csv")
        offer("XLSX", "xlsx", disabled=bool(refusal))
        offer("Report", "html", help="One HTML file that opens offline.")
    if refusal:
        st.caption(literal(refusal))
    elif cells > _SLOW_XLSX_CELLS:
        st.caption("An XLSX file of this size can take a minute to build. CSV is far quicker.")
