"""Tying a control to the place where its value is kept.

The value lives in the `Visitor` or a `TableState`, and the widget only shows it. So a choice is not
lost while its control is hidden, on another page, or showing another table's.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial
from typing import Any, Generic, TypedDict, TypeVar, cast

import streamlit as st

from fdrcore.options import OptionChanges
from pages.components.state.visitor import ShownControl, active_table, current_visitor

Value = TypeVar("Value")


class WidgetArguments(TypedDict):
    key: str
    on_change: Callable[[], None]


@dataclass(frozen=True)
class Binding(Generic[Value]):
    """A control's key, the value that it is to show, and what to do with a new one."""

    key: str
    value: Value
    store: Callable[[Value], None]

    def widget(self) -> WidgetArguments:
        """For a Streamlit widget, as in `st.checkbox("Log scale", **binding.widget())`."""
        visitor = current_visitor()
        # Assigning on every run would undo what the visitor is typing. But a widget that reappears
        # shows its own default in the browser unless it is assigned.
        is_in_browser = self.key in visitor.keys_shown_before and self.key in st.session_state
        if not is_in_browser or st.session_state[self.key] != self.value:
            st.session_state[self.key] = self.value
        visitor.keys_shown.add(self.key)
        watch_control(self.key, self.store)
        return {"key": self.key, "on_change": partial(take_change, self.key, self.store)}

    def set_to(self, value: Value) -> "Binding[Value]":
        """Store another value now, as when the present one is no longer on offer."""
        self.store(value)
        return replace(self, value=value)


def watch_control(key: str, store: Callable[[Any], None]) -> None:
    """Note what a control shows now, for `take_missed_changes`."""
    current_visitor().shown_controls[key] = ShownControl(st.session_state[key], store)


def take_change(key: str, store: Callable[[Any], None]) -> None:
    store(st.session_state[key])
    current_visitor().shown_controls.pop(key, None)


def take_missed_changes() -> None:
    """Streamlit stops a run when the next is asked for, even before its callbacks have stored."""
    controls = current_visitor().shown_controls
    for key, control in list(controls.items()):
        if key not in st.session_state or key not in controls:  # an earlier change removed it
            controls.pop(key, None)
        elif st.session_state[key] != control.value:
            take_change(key, control.store)


def bind(owner: object, field_name: str, key: str | None = None) -> Binding[Any]:
    """To a field of one of the state's objects. The key is the field's name, unless given."""
    store = partial(setattr, owner, field_name)
    return Binding(key or field_name, getattr(owner, field_name), store)


def bind_item(values: dict[str, Value], name: str, default: Value, key: str) -> Binding[Value]:
    """To an entry of a dictionary."""
    return Binding(key, values.get(name, default), partial(values.__setitem__, name))


def bind_option(name: str) -> Binding[Any]:
    """To an option of the active table, which is one of `OptionChanges`."""
    table = active_table()

    def store(value: object) -> None:
        table.change(cast("OptionChanges", {name: value}))

    return Binding(name, table.option(name), store)


def remembered(key: str, default: Value) -> Binding[Value]:
    """For a control whose value only the code beside it reads, such as a lesson's slider."""
    return bind_item(current_visitor().controls, key, default, key)
