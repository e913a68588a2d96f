"""What the page says about where a visitor's data are kept, and the way to erase them."""

import os

import streamlit as st

from fdrcore.phrasing import pluralize
from pages.components.state.visitor import current_visitor
from pages.components.widgets import row

HOST_SETTING = "FDRCORE_KEEP_DAYS"
_USUAL_DAYS = 7


def days_kept() -> int:
    """A setting that is no whole number, such as "off", errs on the side of keeping nothing."""
    text = os.environ.get(HOST_SETTING, "").strip()
    if not text:
        return _USUAL_DAYS
    return int(text) if text.isascii() and text.isdigit() else 0


def show_where_data_go() -> None:
    """True on a laptop and on a lab's server alike, as the page cannot tell which it is on."""
    text = (
        "Your table goes only to the computer that runs this page. It is not saved there, and is "
        "dropped about two minutes after you close the tab."
    )
    if days_kept():
        days = pluralize(days_kept(), "day")
        text += f" This browser keeps a copy, so that a reload within {days} loses nothing."
    with row(wrap=False):
        st.caption(text)
        st.button("Forget my data", type="tertiary", on_click=current_visitor().forget)


def say_data_were_lost() -> None:
    reason = "Your data are not kept here, so reloading the page or a long break clears them."
    if days_kept():
        reason = (
            "Your data are not in this tab. A browser keeps them only for the tab that they were "
            f"loaded in, for {pluralize(days_kept(), 'day')}, and if it has the room."
        )
    st.info(f"{reason} Load them again, or a saved analysis.", icon=":material/refresh:")
