"""Small widgets that several pages use."""

from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from typing import Any

import altair as alt
import pandas as pd
import pyarrow as pa
import streamlit as st

from fdrcore import InputError
from fdrcore.charts.drawing.layers import specification
from fdrcore.export.delimited import as_plain_text
from pages.components.text import literal


def begin_run(*, page_is_new: bool) -> None:
    shown = set() if page_is_new else st.session_state.get("shown_now", set())
    st.session_state.update(shown_before=shown, shown_now=set())


def kept(key: str, default: Any = None) -> dict[str, Any]:
    """Arguments that make a widget keep its value while it is hidden or on another page."""
    # A widget that reappears shows its own default in the browser unless it is assigned again.
    if key not in st.session_state or key not in st.session_state["shown_before"]:
        st.session_state[key] = st.session_state.get(key, default)
    st.session_state["shown_now"].add(key)
    return {"key": key, "persist_state": "session"}


def folded(label: str, key: str, *, kind: Callable[..., Any] | None = None, **look: Any) -> Any:
    """A popover, or another `kind` of fold, whose content is built only if it is `.open`."""
    return (kind or st.popover)(label, key=key, on_change="rerun", **look)


def row(**look: Any) -> Any:
    look = {"vertical_alignment": "center", "gap": "xsmall"} | look
    return st.container(horizontal=True, **look)


def choose(label: str, options: Mapping[Any, str], key: str, help: str, **extra: Any) -> Any:
    """A menu of named values. The first is the default, and stands in for one that has gone."""
    return st.selectbox(label, help=help, **_one_of(options, key), **extra)


def _one_of(options: Mapping[Any, str], key: str, *, required: bool = True) -> dict[str, Any]:
    if required and st.session_state.get(key) not in options:
        st.session_state[key] = next(iter(options))
    return {"options": list(options), "format_func": options.__getitem__} | kept(key)


def choose_or_leave(
    label: str, options: Mapping[Any, str], key: str, help: str, otherwise: str, **extra: Any
) -> None:
    """A menu that may stay empty; `otherwise` says what applies then."""
    extra |= _one_of(options, key, required=False)
    st.selectbox(label, index=None, placeholder=otherwise, help=help, **extra)


def number_field(label: str, key: str, help: str, default: Any, *limits: Any, **extra: Any) -> Any:
    """`limits` are the lowest, the highest and the step. With a `placeholder` it may stay empty."""
    extra |= dict(zip(("min_value", "max_value", "step"), limits, strict=False))
    extra |= {"value": None} if "placeholder" in extra else {}
    style = "%d" if limits and isinstance(limits[0], int) else "%g"
    return st.number_input(label, format=style, help=help or None, **kept(key, default), **extra)


def slider(label: str, key: str, help: str, default: Any, *limits: Any, **extra: Any) -> Any:
    low, high, step = limits
    return st.slider(label, low, high, step=step, help=help, **kept(key, default), **extra)


def switch(label: str, options: Mapping[Any, str], key: str, **extra: Any) -> Any:
    """A row of views, of which only the chosen one is computed."""
    extra |= _one_of(options, key) | {"required": True, "label_visibility": "collapsed"}
    return st.segmented_control(label, wrap=True, **extra)


def show_chart(chart: alt.LayerChart, height: int | None = None) -> None:
    spec = specification(chart)
    show_spec(spec | {"height": height or spec["height"]})


def show_spec(spec: dict[str, Any], **options: Any) -> None:
    # Worked out in the browser, as a change of theme does not run the script again.
    ink = {"name": "ink", "expr": "luminance(background) < 0.2 ? '#f0f0ee' : '#1c2330'"}
    params = [ink, *(one for one in spec.get("params", ()) if one["name"] != "ink")]
    tables = {name: _as_arrow(frame) for name, frame in spec["datasets"].items()}
    st.vega_lite_chart(
        spec=spec | {"params": params, "datasets": tables}, width="stretch", **options
    )


def _as_arrow(frame: pd.DataFrame) -> pa.Table:
    """Several times as quick as Streamlit's own conversion, which also describes the index."""
    return pa.table({name: pa.array(column) for name, column in frame.items()})


def show_cells(
    table: pa.Table, looks: Mapping[int, Mapping[str, Any]] | None = None, **options: Any
) -> None:
    """A table from which cells can be copied: text that a spreadsheet would run stays text."""
    # Streamlit gives some column names a meaning, so the real ones appear only as labels.
    titles = as_plain_text(pa.array(table.column_names)).to_pylist()
    columns, config = {}, {}
    for at, (title, column) in enumerate(zip(titles, table.columns, strict=True)):
        look = dict((looks or {}).get(at, {}))
        columns[f"c{at}"] = as_plain_text(column) if pa.types.is_string(column.type) else column
        if pa.types.is_floating(column.type):
            look.setdefault("format", "%.4g")
            config[f"c{at}"] = st.column_config.NumberColumn(title, **look)
        else:
            config[f"c{at}"] = st.column_config.Column(title, **look)
    st.dataframe(
        pa.table(columns), column_config=config, hide_index=True, placeholder="", **options
    )


def show_figures(figures: Mapping[str, tuple[str, str]]) -> None:
    """A row of figures that wraps on a phone; each label maps to a value and its help."""
    with st.container(horizontal=True, gap="medium"):
        for label, (value, meaning) in figures.items():
            st.metric(label, value, help=meaning, width="content")


def show_error(error: InputError) -> None:
    st.error(literal(str(error)), icon=":material/error:")


@contextmanager
def errors_shown() -> Iterator[None]:
    """Turn bad input into a message, and carry on with the rest of the page."""
    try:
        yield
    except InputError as error:
        show_error(error)
