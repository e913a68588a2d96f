"""Naming the files that the uploader turns away, which it would only mark in red."""

from collections.abc import Mapping
from functools import partial
from pathlib import Path
from typing import Any

import streamlit as st
from streamlit.components.v2 import component

from fdrcore.phrasing import is_or_are, quote_names
from fdrcore.reading.files import limits
from pages.components.bindings import take_change, watch_control
from pages.components.state.visitor import current_visitor
from pages.components.widgets import row, show_error

_SCRIPT = Path(__file__).with_name("too_large.js").read_text("utf-8")
_KEY = "sizes"


def watch_for_too_large() -> None:
    watcher = component("too_large", js=_SCRIPT)
    take_names = partial(take_change, _KEY, _note_names)
    watcher(data=limits.BYTES.most, key=_KEY, on_refused_change=take_names)
    watch_control(_KEY, _note_names)


def show_too_large() -> None:
    place = st.container()  # or the uploader would move, and drop the files that are on their way
    names = current_visitor().too_large
    if not names:
        return
    subject = f"Not loaded: {quote_names(names)} {is_or_are(len(names))}"
    with place, row(wrap=False):
        show_error(limits.too_large(limits.BYTES, "bytes", subject))
        st.button("Dismiss", on_click=_dismiss)


def _note_names(report: Mapping[str, Any]) -> None:
    refused = report.get("refused")
    if refused:
        current_visitor().too_large = [str(name) for name in refused["names"]]


def _dismiss() -> None:
    current_visitor().too_large = ()
