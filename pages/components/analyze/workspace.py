"""The shortlist's controls, and under them the chart beside the table."""

import pyarrow as pa
import streamlit as st

from fdrcore.study.group_result import GroupResult
from fdrcore.study.study import Study
from fdrcore.tables.results import summary_rows
from pages.components.analyze.charts import show_chart_side
from pages.components.analyze.explained import row_picked_outside_table, show_explanation
from pages.components.analyze.narrowing import show_narrowing_controls
from pages.components.analyze.table import show_results_table
from pages.components.analyze.table_looks import share_of_page
from pages.components.display import Height, show_cells

# In pixels. The style sheet gives both sides the height that the window has left.
_LEAST_HEIGHT = 480
_TABLE_ABOVE_AN_EXPLANATION = 150


def show_workspace(study: Study, group: GroupResult) -> None:
    show_narrowing_controls(study)
    table_share = share_of_page(study)
    left, right = st.columns([1 - table_share, table_share], gap="small")
    with left, st.container(gap="xxsmall", height=_LEAST_HEIGHT, border=False, key="chart_side"):
        show_chart_side(study, group)
    with right, st.container(gap="xxsmall", height=_LEAST_HEIGHT, border=False, key="table_side"):
        picked_row = row_picked_outside_table(study, group)
        height: Height = "stretch" if picked_row is None else _TABLE_ABOVE_AN_EXPLANATION
        show_results_table(study, group, height)
        show_explanation(study, picked_row)
    if study.group_by is not None:
        st.subheader("Each group", anchor=False)
        show_cells(pa.Table.from_pylist(summary_rows(study)), "Summary by group")
