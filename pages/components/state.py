"""One visitor's data. It lives in their own session, never in a cache that visitors share."""

from collections.abc import Callable, Hashable
from contextlib import AbstractContextManager, nullcontext, suppress
from copy import copy
from dataclasses import fields
from typing import Any, TypeVar

import streamlit as st

from fdrcore import InputError, Study
from fdrcore.declared import options_of
from fdrcore.reading.columns.pvalue_table import interpret
from fdrcore.reading.options import ColumnOptions, FileOptions
from fdrcore.reading.text.table_file import TableFile
from fdrcore.reading.text.tables import TextTable
from fdrcore.stats.settings import Settings
from fdrcore.study.dataset import Dataset
from fdrcore.study.study import Design

_Value = TypeVar("_Value")

_QUICK_ROWS = 100_000

# None leaves a choice to the reader.
_FILE_CHOICES = dict.fromkeys(("sheet", "separator", "encoding"))
SHORTLIST_CHOICES = {
    **dict.fromkeys(("min_effect", "direction")),
    **dict.fromkeys(("any_verdict",), False),
    "pasted_names": "",
    "within": (),
}
_COLUMN_CHOICES = {
    **dict.fromkeys(("p_column", "scale", "label_column", "effect_column", "z_column", "decimal")),
    **dict.fromkeys(
        (
            "group_by",
            "sort_by",
            "permutations",
            "clicked_row",
            "limits_for",
            "within_for",
            "covariate",
            "rows_with",
            "p_columns",
            "triangle",
        )
    ),
    **dict.fromkeys(
        ("invalid_as_missing", "all_groups", "as_adjusted", "pairs_once", "pooled"), False
    ),
    **SHORTLIST_CHOICES,
    "ticked": (),
    "ticks_started": (None, ()),
}
_TABLE_CHOICES = {
    **dict.fromkeys(("n_tests", "header_row", "shown_group")),
    **dict.fromkeys(("search", "chart_title"), ""),
}


def load(data: bytes, name: str, origin: str) -> None:
    """Make these bytes the current data. `origin` is the input used, or an example's key."""
    if current_file() is not None:  # a link's chart is meant for the first data
        st.session_state["view"] = None
    clear()
    st.session_state.update(file=TableFile(data, name), origin=origin, data_were_lost=False)


def clear() -> None:
    st.session_state.update(_FILE_CHOICES, file=None, origin=None, derived={})
    forget_table_choices()


def forget_table_choices() -> None:
    """Choices made for one table would silently mislead on another."""
    st.session_state.update(_TABLE_CHOICES)
    forget_column_choices()


def forget_column_choices() -> None:
    st.session_state.update(_COLUMN_CHOICES)


def current_file() -> TableFile | None:
    file: TableFile | None = st.session_state.get("file")
    return file


def chosen(key: str) -> Any:
    """A choice about the data; None when it is left to the reader."""
    return st.session_state.get(key)


def derived(name: str, key: Hashable, compute: Callable[[], _Value]) -> _Value:
    """Work done once for the current data and `key`. A refusal is remembered as well."""
    store = st.session_state.setdefault("derived", {})
    if name not in store or store[name][0] != key:
        store.pop(name, None)
        try:
            store[name] = (key, compute())
        except InputError as error:
            store[name] = (key, copy(error))  # without the traceback, which holds data
    value = store[name][1]
    if isinstance(value, InputError):
        raise copy(value)
    result: _Value = value
    return result


def current_text(file: TableFile) -> TextTable:
    options = FileOptions(**{field.name: chosen(field.name) for field in fields(FileOptions)})

    def parse() -> TextTable:
        with st.spinner("Reading the file…", show_time=True):
            return file.read(options)

    return derived("text", options, parse)


def choices_for(option: str) -> list[str]:
    """What an option that names a sheet or a column can be set to."""
    file = current_file()
    if file is None:
        return []
    return file.sheet_names if option == "sheet" else current_text(file).names


def analysed_columns(file: TableFile) -> list[str]:
    """The columns of the table as it is analysed, which is the long one if columns were stacked."""
    with suppress(InputError):
        return current_dataset(file).table.text.names
    return current_text(file).names


def current_dataset(file: TableFile) -> Dataset:
    text = current_text(file)
    options = ColumnOptions(**{name: chosen(name) for name in options_of(ColumnOptions)})
    return derived("dataset", (text, options), lambda: Dataset(interpret(text, options)))


def current_study(file: TableFile, settings: Settings) -> Study:
    text = current_text(file)
    design = [chosen(each.name) for each in fields(Design)]

    def analyse(data: Dataset) -> Study:
        study = Study.of(data, settings, *design)
        _ = study.notices  # the slow part, done while the spinner shows
        return study

    with _spinner("Analysing…", slow=text.cells.num_rows > _QUICK_ROWS):
        data = current_dataset(file)
        return derived("study", (data, settings, *design), lambda: analyse(data))


def _spinner(text: str, *, slow: bool) -> AbstractContextManager[Any]:
    """Even a spinner that never shows costs the browser a redraw."""
    return st.spinner(text, show_time=True) if slow else nullcontext()
