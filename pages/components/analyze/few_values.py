"""A short list needs its adjusted values, in the order in which it was typed, and little else."""

import streamlit as st

from fdrcore.arrays import TableRow, all_positions
from fdrcore.charts.views import draw_view
from fdrcore.export.lists import adjusted_column_text, small_table_text
from fdrcore.study.study import Study
from fdrcore.tables.screen import ScreenColumn
from fdrcore.words.answer import build_answer
from pages.components.analyze.copying import CopyButton, show_copy_buttons
from pages.components.analyze.explained import show_explanation
from pages.components.analyze.table import (
    has_disagreements,
    show_rows,
    show_why_equal,
    shown_columns,
)
from pages.components.bindings import bind
from pages.components.display import show_chart
from pages.components.frame import link_to_lesson
from pages.components.state.visitor import current_visitor
from pages.components.widgets import row

_MOST_ROWS = 20
_FIRST_RESULTS = ("adjusted_p", "selected")


def show_few_values(study: Study) -> bool:
    """Returns whether this layout stands in for the chart and the table."""
    if study.table.n_rows > _MOST_ROWS or study.table.members or study.shortlist:
        return False
    full_view = bind(current_visitor().tables, "full_view")
    if not full_view.value:
        _show_values(study)
    st.toggle("Charts, search and shortlist", **full_view.widget())
    return not full_view.value


def _show_values(study: Study) -> None:
    buttons = [
        CopyButton("Copy the adjusted p-values", adjusted_column_text(study)),
        CopyButton("Copy the table", small_table_text(study)),
    ]
    show_copy_buttons(buttons, "copy_few", in_a_row=True)
    columns = sorted(shown_columns(study), key=lambda column: column.result not in _FIRST_RESULTS)
    if study.group_by:
        columns.append(ScreenColumn(study.group_by))
    left, right = st.columns([3, 2])
    with left, st.container(gap="xsmall"):
        show_rows(study, columns, all_positions(TableRow, study.table.n_rows), "content")
        st.caption("Tick a row to see its arithmetic.")
        with row():
            show_why_equal(study.groups[0])
            if has_disagreements(study.groups[0]):
                st.markdown(build_answer(study).estimate_count, width="content")
                link_to_lesson("two-numbers", "Why can the two counts differ?")
        show_explanation(study)
    if study.table.stack and study.table.stack.is_matrix:
        with right:
            show_chart(draw_view("heatmap", study), height=380)
