"""The table, the report and the figure as files. Nothing is built until its button is clicked."""

import io

import streamlit as st

from fdrcore.charts.views import available_views
from fdrcore.errors import InputError
from fdrcore.export.files import file_content
from fdrcore.export.reproduce import output_name
from fdrcore.export.workbook import MAX_ROWS, check_fits
from fdrcore.study.group_result import GroupResult
from fdrcore.study.study import Study
from fdrcore.tables.results import TableOptions
from pages.components.analyze.chart_options import chart_choices
from pages.components.analyze.figure import show_figure
from pages.components.analyze.ranking import offer_ranking
from pages.components.bindings import bind
from pages.components.files import Download, offer_file
from pages.components.saving.saved_file import offer_saving
from pages.components.state.visitor import current_visitor
from pages.components.text import literal
from pages.components.widgets import lazy_popover, row, switch

# XLSX is written at about a million cells a second, and a browser gives up after 180 seconds.
_MOST_XLSX_CELLS = 30_000_000
_SLOW_XLSX_CELLS = 5_000_000
_USUAL_RESULT_COLUMNS = 8


def download_options(study: Study) -> TableOptions:
    preferences = current_visitor().tables
    rows = preferences.download_rows
    return TableOptions(
        selected_only=rows == "significant",
        shortlist_only=rows == "shortlist" and study.shortlist is not None,
        q_values=preferences.q_values,
        input_shape=rows == "shape" and study.table.stack is not None,
        rows_of_genes=rows == "rows_of_genes" and study.hypothesis.row_verdicts is not None,
    )


def show_download_menu(study: Study, group: GroupResult) -> None:
    menu = lazy_popover("Download", "download_menu", icon=":material/download:")
    if menu is None:
        return
    has_figure = bool(available_views(study))
    with menu, st.container(width=900 if has_figure else 430, key="downloads"):
        buttons, preview = st.columns([4, 5]) if has_figure else (st.container(), None)
        with buttons, st.container(gap="xsmall"):
            _show_table_downloads(study, group)
            offer_ranking(study, group, key="download_rnk")
            with row(wrap=False):
                offer_saving(study)
                st.caption("Your tables and every choice. Drop it on this page to go on.")
            if preview is not None:
                show_figure(study, group, preview)


def _show_table_downloads(study: Study, group: GroupResult) -> None:
    order = "in your file's order and " if study.hypothesis.keeps_input_rows else ""
    st.markdown(f"**Table**, {order}at full precision")
    row_choices = {"all": "All rows", "significant": "Significant rows"}
    if study.hypothesis.row_verdicts:
        genes = study.hypothesis.row_verdicts.genes.noun.many
        row_choices = {"all": f"All {genes}", "significant": "Significant"}
        row_choices["rows_of_genes"] = "Your own rows"
    if study.table.stack:
        row_choices["shape"] = "In the input's shape"
    if study.shortlist:
        row_choices["shortlist"] = (
            "Shortlist" if study.hypothesis.row_verdicts else "Shortlist rows"
        )
    switch("Rows", row_choices, bind(current_visitor().tables, "download_rows"))

    options = download_options(study)
    marked = chart_choices(study).marked
    n_rows = _count_rows(study, options)
    n_cells = _count_workbook_cells(study, n_rows)
    why_no_workbook = _why_no_workbook(study, n_rows, n_cells)

    def download(label: str, ending: str) -> Download:
        def build() -> bytes:
            file = io.BytesIO()  # joining the pieces would hold them twice
            file.writelines(file_content(study, ending, options, group=group.name, marked=marked))
            return file.getvalue()

        kind = "rows" if options.rows_of_genes and ending == "csv" else "fdr"
        name = output_name(study, f"{kind}.{ending}")
        return Download(label, name, build, key=f"download_{ending}")

    with row():
        offer_file(download("CSV", "csv"))
        offer_file(download("XLSX", "xlsx")._replace(disabled=bool(why_no_workbook)))
        offer_file(download("Report", "html")._replace(help="One HTML file that opens offline."))
    if why_no_workbook:
        st.caption(literal(why_no_workbook))
    elif n_cells > _SLOW_XLSX_CELLS:
        st.caption("An XLSX file of this size can take a minute to build. CSV is far quicker.")


def _count_rows(study: Study, options: TableOptions) -> int:
    if options.selected_only:
        return study.n_selected
    if options.shortlist_only and study.shortlist:
        return study.shortlist.count
    return study.table.n_rows


def _count_workbook_cells(study: Study, n_rows: int) -> int:
    on_other_sheets = study.n_selected + (study.shortlist.count if study.shortlist else 0)
    if study.hypothesis.row_verdicts:
        on_other_sheets += min(study.hypothesis.source.n_rows, MAX_ROWS)
    return (n_rows + on_other_sheets) * (len(study.table.raw.names) + _USUAL_RESULT_COLUMNS)


def _why_no_workbook(study: Study, n_rows: int, n_cells: int) -> str:
    try:
        check_fits(study.table.raw.cells, n_rows)
    except InputError as error:
        return str(error)
    if n_cells > _MOST_XLSX_CELLS:
        return (
            "An XLSX file this large would not be ready before the browser gives up. Use CSV, "
            "fewer rows, or the command under Methods with a name that ends in .xlsx."
        )
    return ""
