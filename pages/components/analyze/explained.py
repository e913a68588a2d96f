"""One test explained: the point last clicked, the row last ticked, or the one name found."""

import streamlit as st

from fdrcore import Study
from fdrcore.study.group_result import GroupResult
from fdrcore.words.answer import build_answer
from pages.components import state
from pages.components.analyze.narrowing import found_rows
from pages.components.text import literal
from pages.components.widgets import row


def picked_row(study: Study, part: GroupResult) -> int | None:
    """The test that was picked outside the table."""
    clicked: int | None = state.chosen("clicked_row")
    found = found_rows(study)
    if clicked is not None or found is None:
        return clicked
    rows = part.rows[part.own(found.rows)]
    return int(rows[0]) if len(rows) == 1 else None


def show(study: Study, picked: int | None) -> None:
    ticked = state.chosen("ticked")
    if picked is None and not ticked:
        return
    sentences = build_answer(study).explain(ticked[-1] if picked is None else picked)
    with row(border=True, key="explained", vertical_alignment="top", wrap=False):
        st.markdown(f"**{literal(sentences[0])}** {literal(' '.join(sentences[1:]))}")
        if state.chosen("clicked_row") is not None:
            close = {"clicked_row": None}
            st.button("Close", type="tertiary", on_click=st.session_state.update, kwargs=close)
