"""One test explained: the point last clicked, the row last ticked, or the one name found."""

import streamlit as st

from fdrcore.study.group_result import GroupResult
from fdrcore.study.study import Study
from fdrcore.tables.gene_rows import rows_of_one_gene
from fdrcore.words.answer import build_answer
from pages.components.analyze.narrowing import search_results
from pages.components.display import COMPACT_ROW, Height, show_cells
from pages.components.state.visitor import active_table
from pages.components.text import with_bold_opening
from pages.components.widgets import row

_ROWS_IN_SIGHT = 4
_HEIGHT_OF_MANY_ROWS = 160  # pixels


def row_picked_outside_table(study: Study, group: GroupResult) -> int | None:
    """The point that was clicked, or else the only row of the group that the search finds."""
    clicked = active_table().picks.clicked
    found = search_results(study)
    if clicked is not None or found is None:
        return clicked
    rows = group.rows[group.take_rows(found.rows)]
    return int(rows[0]) if len(rows) == 1 else None


def show_explanation(study: Study, picked_row: int | None = None) -> None:
    """Of `picked_row`, or else of the row that was ticked last."""
    picks = active_table().picks
    if picked_row is None:
        if not picks.ticked:
            return
        picked_row = picks.ticked[-1]
    verdicts = study.hypothesis.row_verdicts
    if verdicts:
        rows = rows_of_one_gene(verdicts, picked_row)
        height: Height = "content" if rows.num_rows <= _ROWS_IN_SIGHT else _HEIGHT_OF_MANY_ROWS
        show_cells(rows, "The rows of this gene", row_height=COMPACT_ROW, height=height)
    with row("explained", border=True, align="top", wrap=False):
        st.markdown(with_bold_opening(build_answer(study).explain(picked_row)))
        if picks.clicked is not None:
            st.button("Close", type="tertiary", on_click=_forget_click)


def _forget_click() -> None:
    active_table().picks.clicked = None
