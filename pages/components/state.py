"""One visitor's data. It lives in their own session, never in a cache that visitors share."""

from collections.abc import Callable, Hashable
from copy import copy
from dataclasses import fields
from typing import Any, TypeVar

import streamlit as st

from fdrcore import InputError, Study
from fdrcore.reading.options import ColumnOptions, FileOptions
from fdrcore.reading.pvalue_table import interpret
from fdrcore.reading.tables import TableFile, TextTable
from fdrcore.stats.settings import Settings
from fdrcore.study.dataset import Dataset

_Value = TypeVar("_Value")

# None leaves a choice to the reader.
_FILE_CHOICES = dict.fromkeys(("sheet", "separator", "encoding"))
_COLUMN_CHOICES = {
    **dict.fromkeys(("p_column", "scale", "label_column", "effect_column", "z_column", "decimal")),
    **dict.fromkeys(("group_by", "explained_row", "sort_by", "permutations")),
    "invalid_as_missing": False,
}
_TABLE_CHOICES = {
    **dict.fromkeys(("n_tests", "header_row", "limits_view", "shown_group")),
    **dict.fromkeys(("search", "chart_title"), ""),
}


def load(data: bytes, name: str, origin: str) -> None:
    """Make these bytes the current data. `origin` is the input used, or an example's key."""
    clear()
    st.session_state["file"] = TableFile(data, name)
    st.session_state["origin"] = origin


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


def current_study(file: TableFile, settings: Settings) -> Study:
    text = current_text(file)
    names = [field.name for field in fields(ColumnOptions) if field.name != "alternative"]
    options = ColumnOptions(**{name: chosen(name) for name in names})

    def analyse(data: Dataset) -> Study:
        study = Study.of(data, settings, chosen("group_by"))
        _ = study.notices  # the slow part, done while the spinner shows
        return study

    with st.spinner("Analysing…", show_time=True):
        data = derived("dataset", (text, options), lambda: Dataset(interpret(text, options)))
        return derived("study", (data, settings, chosen("group_by")), lambda: analyse(data))
