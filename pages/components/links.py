"""Settings in the page's address. A link can name an example, and never carries data."""

from contextlib import suppress
from dataclasses import replace
from typing import Any, TypeVar
from urllib.parse import urlencode

import streamlit as st

from fdrcore.examples import EXAMPLES
from fdrcore.options import changed_options, declared_options
from fdrcore.reading.options import ColumnOptions
from fdrcore.stats.settings import Settings
from fdrcore.study.contrasts.question import ContrastQuestion
from fdrcore.study.design import Design
from fdrcore.study.shortlist_filter import ShortlistFilter
from pages.components import loaded, state
from pages.components.settings import LOWEST, current_settings, store_settings

_SWITCH = {"True": True, "False": False}
_OWN_DATA = "own_data"  # lets the page say, after a reload, that the data have to be loaded again
_TOGETHER = "together"
_Options = TypeVar("_Options")


def open_link(*, compares: bool) -> None:
    """Start a session from its address. Each invalid value falls back to its default."""
    link = st.query_params
    loaded.clear()
    if (example := link.get("example")) in EXAMPLES:
        loaded.load_example(example)
    tables = loaded.for_comparing() if compares else loaded.current()
    named = (one for one in tables.tables if one.name == link.get("contrast"))
    tables.shown = (
        tables.together if _TOGETHER in link and tables.has_several else next(named, tables.shown)
    )
    state.turn_to(tables.comparison if compares else tables.shown)
    st.session_state.update(data_were_lost=_OWN_DATA in link, view=link.get("chart"))
    if tables.tables and _OWN_DATA not in link:
        for defaults in (ShortlistFilter(), Design()):
            st.session_state.update(changed_options(_from_address(defaults)))
        if compares and "question" in link:
            st.session_state.update(vars(_from_address(ContrastQuestion())))
        # A link says which rows it uses, so that it always gives the count that it gave.
        st.session_state.update(follow_file=False, rows_with=link.get("rows_with"))
    store_settings(_from_address(Settings()))
    if _OWN_DATA in link or compares:
        st.session_state.update(state.REMEDIES)


def _from_address(defaults: _Options) -> _Options:
    values: Any = defaults
    for name, each in declared_options(defaults).items():
        if each.in_links and name in st.query_params:
            text = st.query_params[name]
            with suppress(ValueError):
                value: Any = _SWITCH.get(text, text) if each.is_switch else each.parse(text)
                value = tuple(text.split(",")) if each.repeated else value
                if isinstance(value, str | tuple) or value >= LOWEST.get(name, 0):
                    values = replace(values, **{name: value})
    chosen: _Options = values
    return chosen


def update_address(extra: dict[str, str] | None = None) -> None:
    parameters = _parameters() | (extra or {})
    if loaded.current().origin not in (None, *EXAMPLES):
        parameters[_OWN_DATA] = "1"
    if st.query_params.to_dict() != parameters:
        st.query_params.from_dict(parameters)


def share_link() -> str:
    return f"{st.context.url or ''}?{urlencode(_parameters())}".rstrip("?")


def _parameters() -> dict[str, str]:
    tables, values = loaded.on_screen(), current_settings().changed()
    parameters = {}
    if tables.origin in EXAMPLES:
        parameters["example"] = str(tables.origin)
        own = [*declared_options(ShortlistFilter, Design, ContrastQuestion), "rows_with"]
        values |= {name: state.chosen(name) for name in own if state.chosen(name)}
        if not tables.comparison.is_on_screen:
            values = {
                name: one
                for name, one in values.items()
                if name not in declared_options(ContrastQuestion)
            }
            if tables.has_several:
                parameters |= (
                    {"contrast": tables.shown.name} if tables.shown.file else {_TOGETHER: "1"}
                )
    declared = declared_options(Settings, ShortlistFilter, Design, ColumnOptions, ContrastQuestion)
    for name, value in values.items():
        if declared[name].in_links:
            parameters[name] = ",".join(value) if declared[name].repeated else str(value)
    return parameters | ({"chart": view} if (view := state.chosen("view")) else {})
