"""What every page begins with."""

from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple, NoReturn

import streamlit as st

from fdrcore.phrasing import join_names
from pages.components.analyze.too_large import show_too_large
from pages.components.bindings import take_missed_changes
from pages.components.housekeeping import note_visit
from pages.components.links import follow_link, update_address
from pages.components.saving.keeper import ask_browser, is_awaiting_own_data, keep_in_browser
from pages.components.state.visitor import Visitor, current_visitor, is_new_visitor
from pages.components.text import literal
from pages.components.widgets import row

_KEEPER_PLACE = "keeper_place"
_STYLE = Path(__file__).with_name("style.css")


class Page(NamedTuple):
    script: str
    icon: str


PAGES = {
    "Analyze": Page("app.py", "table_chart_view"),
    "Compare contrasts": Page("pages/compare_contrasts.py", "join_inner"),
    "Null proportion": Page("pages/null_proportion.py", "bar_chart"),
    "Compare methods": Page("pages/compare_methods.py", "compare_arrows"),
    "Learn": Page("pages/learn.py", "school"),
    "Simulate": Page("pages/simulate.py", "casino"),
}


def start_page(
    name: str,
    purpose: str | None = None,
    *,
    own_address: Callable[[dict[str, str]], dict[str, str]] | None = None,
) -> Visitor:
    """Without a `purpose`, the page writes its own heading.

    `own_address` takes what the link that led here asked for, and gives what the address keeps.
    """
    # An emoji, because a Material icon in the tab would be fetched from the internet.
    title = f"{name} · FDR Explorer"
    st.set_page_config(title, page_icon="🔬", layout="wide", initial_sidebar_state=250)
    st.html(_STYLE)

    is_new = is_new_visitor()
    visitor = current_visitor()
    note_visit(visitor)
    take_missed_changes()
    visitor.is_comparing = name == "Compare contrasts"
    if is_new:
        follow_link(visitor)
        ask_browser(visitor)
    next_page, visitor.next_page = visitor.next_page, None
    if next_page not in (None, name):
        st.switch_page(PAGES[next_page].script)
    st.session_state[_KEEPER_PLACE] = st.container(key="kept")  # first, so that it never moves
    asked_for = {} if visitor.page == name else st.query_params.to_dict()
    update_address(own_address(asked_for) if own_address else None)
    visitor.begin_run(name)

    with st.sidebar.container(gap="xxsmall"):
        for page in PAGES:
            link_to(page)
        file_names = [file.name for file in visitor.loaded.files]
        if purpose and file_names:
            st.caption(literal(f"Loaded: {join_names(file_names, most=3)}"))
    show_too_large()
    if is_awaiting_own_data(visitor):
        _await_kept_analysis(visitor)
    if purpose:
        st.title(name, anchor=False)
        st.markdown(purpose)
    return visitor


def end_page() -> NoReturn:
    """Every page ends with this, so that what it shows is kept."""
    visitor = current_visitor()
    with st.session_state[_KEEPER_PLACE]:
        keep_in_browser(visitor)
    st.stop()


def _await_kept_analysis(visitor: Visitor) -> NoReturn:
    def give_up() -> None:
        visitor.keeping.asks_for = None

    with row():
        st.markdown("Opening your analysis…", width="content")
        st.button("Start again", type="tertiary", on_click=give_up)
    end_page()


def link_to(name: str, label: str | None = None, query: dict[str, str] | None = None) -> None:
    page = PAGES[name]
    st.page_link(
        page.script, label=label or name, icon=f":material/{page.icon}:", query_params=query
    )


def link_to_lesson(lesson: str, label: str, shape: str | None = None) -> None:
    """Someone who follows it has a question, and gets the answer without having to predict it."""
    query = {"lesson": lesson, "shape": shape} if shape else {"lesson": lesson}
    link_to("Learn", label, query | {"ask": "no"})
