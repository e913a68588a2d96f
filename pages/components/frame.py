"""What every page begins with."""

from collections.abc import Callable
from pathlib import Path

import streamlit as st

from fdrcore.phrasing import join_names
from pages.components import loaded, state
from pages.components.analyze import too_large
from pages.components.housekeeping import note_visit
from pages.components.links import open_link, update_address
from pages.components.text import literal
from pages.components.widgets import begin_run

_STYLE = Path(__file__).with_name("style.css")

PAGES = {
    "Analyze": ("app.py", "table_chart_view"),
    "Compare contrasts": ("pages/compare_contrasts.py", "join_inner"),
    "Null proportion": ("pages/null_proportion.py", "bar_chart"),
    "Compare methods": ("pages/compare_methods.py", "compare_arrows"),
    "Learn": ("pages/learn.py", "school"),
    "Simulate": ("pages/simulate.py", "casino"),
}


def start_page(
    name: str,
    purpose: str | None = None,
    *,
    own_address: Callable[[dict[str, str]], dict[str, str]] | None = None,
) -> None:
    """Without a `purpose`, the page writes its own heading.

    `own_address` takes what the link that led here asked for, and gives what the address keeps.
    """
    # An emoji, because a Material icon in the tab would be fetched from the internet.
    title = f"{name} · FDR Explorer"
    st.set_page_config(title, page_icon="🔬", layout="wide", initial_sidebar_state=250)
    st.html(_STYLE)
    note_visit()
    compares = name == "Compare contrasts"
    if "loaded" not in st.session_state:
        open_link(compares=compares)
    state.turn_to(loaded.for_comparing().comparison if compares else loaded.current().shown)
    is_new = st.session_state.get("page") != name
    if own_address is None:
        update_address()
    else:
        update_address(own_address(st.query_params.to_dict() if is_new else {}))
    begin_run(page_is_new=is_new)
    st.session_state["page"] = name
    with st.sidebar.container(gap="xxsmall"):
        for page in PAGES:
            link_to(page)
        if purpose and (files := loaded.current().files):
            st.caption(literal(f"Loaded: {join_names([one.name for one in files], 3)}"))
    too_large.show()
    if purpose:
        st.title(name, anchor=False)
        st.markdown(purpose)


def link_to(page: str, label: str | None = None, **query: str) -> None:
    script, icon = PAGES[page]
    st.page_link(script, label=label or page, icon=f":material/{icon}:", query_params=query or None)
