"""Controls and containers that several pages use."""

from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from functools import partial
from typing import Generic, Literal, TypeVar

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from fdrcore.errors import InputError
from fdrcore.short_names import clip_text, shorten_apart
from pages.components.bindings import Binding, Value
from pages.components.text import literal

Number = TypeVar("Number", int, float)
Width = int | Literal["stretch"]
ButtonType = Literal["primary", "secondary", "tertiary"]

# In pixels
_USUAL_MENU_WIDTH = 270
_MENU_PADDING = 45
_PIXELS_PER_LETTER = 7


@dataclass(frozen=True)
class NumberRange(Generic[Number]):
    """The numbers that a control takes. None leaves an end open, or the step to Streamlit."""

    low: Number | None = None
    high: Number | None = None
    step: Number | None = None

    def nearest(self, number: Number) -> Number:
        if self.low is not None and number < self.low:
            return self.low
        return self.high if self.high is not None and number > self.high else number

    @property
    def number_format(self) -> str:
        return "%d" if isinstance(self.low, int) else "%g"


# Containers


def row(
    key: str | None = None,
    *,
    width: Literal["stretch", "content"] = "stretch",
    gap: Literal["xsmall", "small"] = "xsmall",
    align: Literal["top", "center", "bottom"] = "center",
    wrap: bool = True,
    border: bool | None = None,
) -> DeltaGenerator:
    return st.container(
        horizontal=True,
        key=key,
        width=width,
        gap=gap,
        vertical_alignment=align,
        wrap=wrap,
        border=border,
    )


def lazy_popover(
    label: str, key: str, *, icon: str | None = None, button: ButtonType = "secondary"
) -> DeltaGenerator | None:
    """Its container is given only while it is open, so that closed it costs nothing."""
    popover = st.popover(label, key=key, on_change="rerun", icon=icon, type=button)
    return popover if popover.open else None


def lazy_expander(label: str, key: str) -> DeltaGenerator | None:
    expander = st.expander(label, key=key, on_change="rerun")
    return expander if expander.open else None


def close_popover(key: str) -> None:
    """For a callback."""
    st.session_state[key] = False


# Controls


def select(
    label: str,
    options: Mapping[Value, str],
    binding: Binding[Value],
    *,
    help: str | None = None,
    width: Width = "stretch",
    hide_label: bool = False,
) -> Value:
    """A menu of named values. The first stands in for one that is no longer on offer."""
    binding = _on_offer(binding, options)
    st.selectbox(
        label,
        list(options),
        format_func=labels_that_differ(options, _letters_in(width)).__getitem__,
        help=help,
        width=width,
        label_visibility=_visibility(hide_label),
        **binding.widget(),
    )
    return binding.value


def select_or_leave(
    label: str,
    options: Mapping[str, str],
    binding: Binding[str | None],
    *,
    if_empty: str,
    help: str | None = None,
    width: Width = "stretch",
) -> None:
    """A menu that may stay empty. `if_empty` says what applies then."""
    if binding.value is not None and binding.value not in options:
        binding = binding.set_to(None)
    st.selectbox(
        label,
        list(options),
        index=None,
        format_func=labels_that_differ(options, _letters_in(width)).__getitem__,
        placeholder=if_empty,
        help=help,
        width=width,
        **binding.widget(),
    )


def switch(label: str, options: Mapping[Value, str], binding: Binding[Value]) -> Value:
    """A row of views, of which only the chosen one is computed."""
    binding = _on_offer(binding, options)
    st.segmented_control(
        label,
        list(options),
        format_func=options.__getitem__,
        required=True,
        label_visibility="collapsed",
        wrap=True,
        **binding.widget(),
    )
    return binding.value


def number_input(
    label: str,
    binding: Binding[Number],
    allowed: NumberRange[Number],
    *,
    help: str | None = None,
    width: Width = "stretch",
) -> Number:
    if allowed.nearest(binding.value) != binding.value:  # a saved analysis can hold any
        binding = binding.set_to(allowed.nearest(binding.value))
    st.number_input(
        label,
        min_value=allowed.low,
        max_value=allowed.high,
        step=allowed.step,
        format=allowed.number_format,
        help=help,
        width=width,
        **binding.widget(),
    )
    return binding.value


def number_or_leave(
    label: str,
    binding: Binding[Number | None],
    allowed: NumberRange[Number],
    *,
    if_empty: str,
    help: str | None = None,
    width: Width = "stretch",
    hide_label: bool = False,
) -> None:
    """A number that may stay empty. `if_empty` says what applies then."""
    st.number_input(
        label,
        min_value=allowed.low,
        max_value=allowed.high,
        value=None,
        step=allowed.step,
        format=allowed.number_format,
        placeholder=if_empty,
        help=help,
        width=width,
        label_visibility=_visibility(hide_label),
        **binding.widget(),
    )


def slider(
    label: str,
    binding: Binding[Number],
    allowed: NumberRange[Number],
    *,
    help: str,
    number_format: str | None = None,
) -> Number:
    st.slider(
        label,
        allowed.low,
        allowed.high,
        step=allowed.step,
        format=number_format,
        help=help,
        **binding.widget(),
    )
    return binding.value


def labels_that_differ(options: Mapping[Value, str], n_letters: int) -> dict[Value, str]:
    """The browser cuts off a long label's end. Where only that differs, another part is cut."""
    labels = list(options.values())
    short = shorten_apart(labels, n_letters, shorten=partial(clip_text, longest=n_letters))
    return {
        value: label if cut == clip_text(label, n_letters) else cut
        for value, label, cut in zip(options, labels, short, strict=True)
    }


def as_options(names: Iterable[str]) -> dict[str, str]:
    """For a menu whose values are their own labels."""
    return {name: name for name in names}


# Messages


def show_error(error: InputError) -> None:
    st.error(literal(str(error)), icon=":material/error:")


@contextmanager
def errors_shown() -> Iterator[None]:
    """Turn bad input into a message, and carry on with the rest of the page."""
    try:
        yield
    except InputError as error:
        show_error(error)


def _letters_in(width: Width) -> int:
    pixels = _USUAL_MENU_WIDTH if width == "stretch" else width
    return (pixels - _MENU_PADDING) // _PIXELS_PER_LETTER


def _on_offer(binding: Binding[Value], options: Mapping[Value, str]) -> Binding[Value]:
    return binding if binding.value in options else binding.set_to(next(iter(options)))


def _visibility(hide_label: bool) -> Literal["visible", "collapsed"]:
    return "collapsed" if hide_label else "visible"
