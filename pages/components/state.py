"""One visitor's choices. They live in their own session, never in a cache that visitors share."""

from collections.abc import Callable, Mapping
from copy import copy
from dataclasses import dataclass, field
from typing import Any, ParamSpec, TypeVar

import streamlit as st

from fdrcore import InputError
from fdrcore.memo import Memo
from fdrcore.options import declared_options
from fdrcore.reading.files.raw_table import RawTable
from fdrcore.reading.files.table_file import TableFile
from fdrcore.reading.options import ColumnOptions
from fdrcore.study.contrasts.question import ContrastQuestion
from fdrcore.study.design import Design

_Inputs = ParamSpec("_Inputs")
_Value = TypeVar("_Value")

# None leaves a choice to the reader.
SHORTLIST_CHOICES = {
    **dict.fromkeys(("min_effect", "direction")),
    **dict.fromkeys(("any_verdict",), False),
    "pasted_names": "",
    "within": (),
}
COLUMN_CHOICES = {
    **{name: each.default for name, each in declared_options(ColumnOptions, Design).items()},
    **dict.fromkeys(("sort_by", "clicked_row", "limits_for", "within_for")),
    **SHORTLIST_CHOICES,
    "all_groups": False,
    "follow_file": True,
    "ticked": (),
    "ticks_started": (None, ()),
}
TABLE_CHOICES = {
    **COLUMN_CHOICES,
    **dict.fromkeys(("n_tests", "header_row", "shown_group")),
    **dict.fromkeys(("search", "chart_title"), ""),
}
# Settings that answer a fault of one file. The method, the threshold and π0 are for all.
REMEDIES = {
    "null": "theoretical",
    "alternative": "two-sided",
    "count_missing": False,
    "n_tests": None,
}
QUESTION_CHOICES = {name: each.default for name, each in declared_options(ContrastQuestion).items()}
_OWN_CHOICES = {
    **dict.fromkeys(("sheet", "separator", "encoding", "view")),
    **TABLE_CHOICES,
    **REMEDIES,
    **QUESTION_CHOICES,
    "intersection": (),
}


@dataclass(eq=False)
class Subject:
    """What a page is about: a table or, without a `file`, all of them.

    Each has its own choices and results. Those of the one on screen are the widgets' values.
    """

    name: str = ""
    file: TableFile | None = None
    choices: dict[str, Any] = field(default_factory=dict)
    results: Memo = field(default_factory=Memo)
    text: RawTable | None = None  # once it has been read

    def __post_init__(self) -> None:
        self.choices = _OWN_CHOICES | self.choices

    @property
    def is_on_screen(self) -> bool:
        return st.session_state.get("subject") is self

    def chosen(self, key: str) -> Any:
        is_elsewhere = not self.is_on_screen and key in self.choices
        return self.choices[key] if is_elsewhere else st.session_state.get(key)

    def options(self, kind: Any) -> dict[str, Any]:
        return {name: self.chosen(name) for name in declared_options(kind)}

    def choose(self, changes: Mapping[str, Any]) -> None:
        (st.session_state if self.is_on_screen else self.choices).update(changes)

    def kept(
        self, function: Callable[_Inputs, _Value], *given: _Inputs.args, **named: _Inputs.kwargs
    ) -> _Value:
        """The latest result, or refusal, is kept until an argument changes."""

        def attempt() -> _Value | InputError:
            try:
                return function(*given, **named)
            except InputError as error:
                return copy(error)  # without the traceback, which holds data

        inputs = [*given, *named.items()]
        value = self.results.recall_or_compute(
            function, [... if one is self else one for one in inputs], attempt
        )
        if isinstance(value, InputError):
            raise copy(value)
        return value


def subject() -> Subject:
    current: Subject = st.session_state["subject"]
    return current


def turn_to(new: Subject) -> None:
    """Put the choices of the subject on screen aside, and take out those of another."""
    old: Subject | None = st.session_state.get("subject")
    if old is new:
        return
    words = chart_words()
    if old:
        old.choices = {key: st.session_state.get(key) for key in (*_OWN_CHOICES, *words)}
    st.session_state.update(dict.fromkeys(words, "") | new.choices, subject=new)


def forget_table_choices() -> None:
    """Choices made for one table would silently mislead on another."""
    st.session_state.update(TABLE_CHOICES | dict.fromkeys(chart_words(), ""))


def forget_column_choices() -> None:
    st.session_state.update(COLUMN_CHOICES)


def chart_words() -> set[str]:
    """The keys of the fields, so far shown, that replace a chart's own words."""
    keys: set[str] = st.session_state.setdefault("chart_words", set())
    return keys


def chosen(key: str) -> Any:
    """A choice about the data; None when it is left to the reader."""
    return st.session_state.get(key)


def kept_for_visitor(function: Callable[_Inputs, _Value]) -> Callable[_Inputs, _Value]:
    """Keep the latest result with the subject on screen."""
    return lambda *given, **named: subject().kept(function, *given, **named)
