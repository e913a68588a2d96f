"""What every page begins with."""

from pathlib import Path

import streamlit as st

from pages.components import state
from pages.components.housekeeping import note_visit
from pages.components.links import open_link, update_address
from pages.components.text import literal
from pages.components.widgets import begin_run

_STYLE = Path(__file__).with_name("style.css")

PAGES = {
    "Analyze": ("app.py", "table_chart_view"),
    "Null proportion": ("pages/null_proportion.py", "bar_chart"),
    "Compare methods": ("pages/compare_methods.py", "compare_arrows"),
    "Learn": ("pages/learn.py", "school"),
    "Simulate": ("pages/simulate.py", "casino"),
}


def start_page(name: str, purpose: str | None = None) -> None:
    """Without a `purpose`, the page writes its own heading."""
    # An emoji, because a Material icon in the tab would be fetched from the internet.
    title = f"{name} · FDR Explorer"
    st.set_page_config(title, page_icon="🔬", layout="wide", initial_sidebar_state=250)
    st.html(_STYLE)
    note_visit()
    if "file" not in st.session_state:
        open_link()
    update_address()
    begin_run(page_is_new=st.session_state.get("page") != name)
    st.session_state["page"] = name
    with st.sidebar.container(gap="xxsmall"):
        for page in PAGES:
            link_to(page)
        if purpose and (file := state.current_file()):
            st.caption(literal(f"Loaded: {file.name}"))
    if purpose:
        st.title(name, anchor=False)
        st.markdown(purpose)


def link_to(page: str, label: str | None = None, **query: str) -> None:
    script, icon = PAGES[page]
    st.page_link(script, label=label or page, icon=f":material/{icon}:", query_params=query or None)
