"""A short list needs its adjusted values, in the order in which it was typed, and little else."""

import streamlit as st

from fdrcore import Study
from fdrcore.arrays import TableRow, all_positions
from fdrcore.charts.views import draw_view
from fdrcore.export import lists
from fdrcore.tables.screen import Column
from fdrcore.words.answer import build_answer
from pages.components import state
from pages.components.analyze import explained, table
from pages.components.analyze.copying import Copy, adjusted_column, show_copy_buttons
from pages.components.frame import link_to
from pages.components.widgets import kept, row, show_chart

_MOST_ROWS = 20
_FIRST = ("adjusted_p", "selected")


def show(study: Study) -> bool:
    """Returns whether this layout stands in for the chart and the table."""
    count = len(study.table.pvalues)
    if count > _MOST_ROWS or study.table.members:
        return False
    is_small = not state.chosen("full_view") and study.shortlist is None
    if is_small:
        columns = sorted(table.shown_columns(study), key=lambda one: one.result not in _FIRST)
        if study.group_by:
            columns.append(Column(study.group_by))
        items = [
            adjusted_column(study)._replace(label="Copy the adjusted p-values", note=""),
            Copy("Copy the table", "", lists.small_table(study)),
        ]
        show_copy_buttons(items, "copy_few", in_a_row=True)
        left, right = st.columns([3, 2])
        with left, st.container(gap="xsmall"):
            table.show_rows(study, columns, all_positions(TableRow, count), height="content")
            st.caption("Tick a row to see its arithmetic.")
            with row():
                table.show_why_equal(study.parts[0])
                if table.has_disagreements(study.parts[0]):
                    st.markdown(build_answer(study).estimate_count, width="content")
                    link_to(
                        "Learn", "Why can the two counts differ?", lesson="two-numbers", ask="no"
                    )
            explained.show(study, None)
        if study.table.stack and study.table.stack.is_matrix:
            with right:
                show_chart(draw_view("heatmap", study), 380)
    if study.shortlist is None:
        st.toggle("Charts, search and shortlist", **kept("full_view", False))
    return is_small
