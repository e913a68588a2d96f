"""Naming the files that the uploader turns away, which it would only mark in red."""

from pathlib import Path

import streamlit as st
from streamlit.components.v2 import component

from fdrcore.phrasing import join_names, quote
from fdrcore.reading.files import limits
from pages.components import state
from pages.components.widgets import row, show_error

_SCRIPT = Path(__file__).with_name("too_large.js").read_text("utf-8")


def watch() -> None:
    def note() -> None:
        st.session_state["too_large"] = st.session_state["sizes"]["names"]

    component("too_large", js=_SCRIPT)(data=limits.BYTES.most, key="sizes", on_names_change=note)


def show() -> None:
    place = st.container()  # or the uploader would move, and drop the files that are on their way
    if names := state.chosen("too_large"):
        named = join_names([quote(str(name)) for name in names])
        with place, row(wrap=False):
            what = f"Not loaded: {named} {'are' if names[1:] else 'is'}"
            show_error(limits.too_large(limits.BYTES, "bytes", what))
            st.button("Dismiss", on_click=st.session_state.update, kwargs={"too_large": None})
