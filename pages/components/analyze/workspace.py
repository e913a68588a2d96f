"""The shortlist's controls, and under them the chart beside the table."""

import pyarrow as pa
import streamlit as st

from fdrcore import Study
from fdrcore.study.group_result import GroupResult
from fdrcore.tables.results import summary_rows
from pages.components.analyze import charts, explained, narrowing, table
from pages.components.analyze.table_looks import share_of_page
from pages.components.widgets import show_cells

_LEAST_HEIGHT, _ABOVE_AN_EXPLANATION = 480, 150


def show(study: Study, part: GroupResult) -> None:
    narrowing.show_controls(study)
    share = share_of_page(study)
    left, right = st.columns([1 - share, share], gap="small")
    # The style sheet gives these two the height that the window has left.
    with left, st.container(gap="xxsmall", height=_LEAST_HEIGHT, border=False, key="chart_side"):
        charts.show(study, part)
    with right, st.container(gap="xxsmall", height=_LEAST_HEIGHT, border=False, key="table_side"):
        picked = explained.picked_row(study, part)
        table.show(study, part, "stretch" if picked is None else _ABOVE_AN_EXPLANATION)
        explained.show(study, picked)
    if study.group_by is not None:
        st.subheader("Each group", anchor=False)
        show_cells(pa.Table.from_pylist(summary_rows(study)), alt="Summary by group")
