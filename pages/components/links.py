"""Settings in the page's address. A link can name an example, and never carries data."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import asdict
from urllib.parse import urlencode

import streamlit as st

from fdrcore.examples import EXAMPLES
from fdrcore.options import Option, Options, apply_changes, changed_options, declared_options
from fdrcore.reading.options import ColumnOptions, FileOptions
from fdrcore.stats.settings import Settings
from fdrcore.study.contrasts.question import ContrastQuestion
from fdrcore.study.design import Design
from fdrcore.study.shortlist_filter import ShortlistFilter
from pages.components.settings import LOWEST_ON_PAGE
from pages.components.state.preferences import Correction
from pages.components.state.table import QuestionChoices, Remedies, ShortlistChoices, TableState
from pages.components.state.visitor import Visitor, current_visitor

_SWITCH_VALUES = {"True": True, "False": False}
_OWN_DATA = "own_data"  # tells a new session to ask the browser for the data that it keeps
_TOGETHER = "together"
_OPTIONS = declared_options(
    Settings, ShortlistFilter, Design, FileOptions, ColumnOptions, ContrastQuestion
)


def follow_link(visitor: Visitor) -> None:
    """Start a new visitor from the page's address. An invalid value falls back to its default."""
    link = st.query_params
    visitor.data_were_lost = _OWN_DATA in link
    if link.get("example") in EXAMPLES and not visitor.data_were_lost:
        visitor.load_example(link["example"])
    loaded = visitor.on_screen
    if _TOGETHER in link and loaded.has_several:
        loaded.shown = loaded.together
    else:
        named = (table for table in loaded.tables if table.name == link.get("contrast"))
        loaded.shown = next(named, loaded.shown)

    settings = _options_in_address(Settings())
    visitor.correction = Correction.from_settings(settings)
    table = visitor.active_table
    table.view.chart = link.get("chart")
    if visitor.data_were_lost:  # the rest of the link was about them
        return
    if loaded.tables:
        _set_table_from_address(table, is_comparing=visitor.is_comparing)
    if not visitor.is_comparing:
        table.remedies = Remedies.from_settings(settings)


def update_address(extra: Mapping[str, str] | None = None) -> None:
    visitor = current_visitor()
    parameters = _link_parameters(visitor) | dict(extra or {})
    if visitor.data_were_lost or (visitor.loaded.origin and not visitor.loaded.example):
        parameters[_OWN_DATA] = "1"
    if st.query_params.to_dict() != parameters:
        st.query_params.from_dict(parameters)


def share_link() -> str:
    query = urlencode(_link_parameters(current_visitor()))
    address = st.context.url or ""
    return f"{address}?{query}" if query else address


def _set_table_from_address(table: TableState, *, is_comparing: bool) -> None:
    table.file_options = _options_in_address(FileOptions())
    table.column_options = _options_in_address(ColumnOptions())
    # A link says which rows it uses, so that it always gives the count that it gave.
    table.follows_file = False
    table.shortlist = ShortlistChoices.from_filter(_options_in_address(ShortlistFilter()))
    design = _options_in_address(table.design)
    table.design = Design(per=design.per) if is_comparing else design
    if is_comparing and "question" in st.query_params:
        table.question = QuestionChoices(**asdict(_options_in_address(ContrastQuestion())))


def _options_in_address(options: Options) -> Options:
    for name, declared in declared_options(type(options)).items():
        if declared.in_links and name in st.query_params:
            with suppress(ValueError):
                options = apply_changes(options, {name: _parse(declared, st.query_params[name])})
    return options


def _parse(declared: Option, text: str) -> object:
    if declared.repeated:
        return tuple(text.split(","))
    value = _SWITCH_VALUES.get(text, text) if declared.is_switch else declared.parse(text)
    if isinstance(value, int | float) and not value >= LOWEST_ON_PAGE.get(declared.name, 0):
        raise ValueError(f"The control for {declared.name} cannot show {value}.")
    return value


def _link_parameters(visitor: Visitor) -> dict[str, str]:
    table = visitor.active_table
    parameters = _example_parameters(visitor)
    values = changed_options(visitor.settings_for(table))
    if visitor.on_screen.example:
        values |= _table_values(table, is_comparing=visitor.is_comparing)
    for name, value in values.items():
        if _OPTIONS[name].in_links:
            parameters[name] = ",".join(value) if isinstance(value, tuple) else str(value)
    if table.view.chart:
        parameters["chart"] = table.view.chart
    return parameters


def _example_parameters(visitor: Visitor) -> dict[str, str]:
    loaded = visitor.on_screen
    if not loaded.example or visitor.data_were_lost:
        return {}
    parameters = {"example": str(loaded.origin)}
    if loaded.has_several and not visitor.is_comparing:
        if loaded.shown is loaded.together:
            parameters[_TOGETHER] = "1"
        else:
            parameters["contrast"] = loaded.shown.name
    return parameters


def _table_values(table: TableState, *, is_comparing: bool) -> dict[str, object]:
    """The choices that mean something only with the same data."""
    values: dict[str, object] = {}
    shortlist = table.shortlist.to_filter()
    for options in (shortlist, table.design, table.file_options, table.column_options):
        values |= changed_options(options)
    if is_comparing:  # in full, as the page's first question is not the library's
        values |= {name: value for name, value in asdict(table.question).items() if value}
    return values
