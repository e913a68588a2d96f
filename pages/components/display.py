"""Showing a chart or a table of cells."""

from collections.abc import Sequence
from typing import Any, Literal, NamedTuple

import pandas as pd
import pyarrow as pa
import streamlit as st

from fdrcore.charts.drawing.drawing import Drawing
from fdrcore.charts.drawing.encodings import Spec
from fdrcore.export.delimited import disarm_formulas
from fdrcore.tables.number_formats import format_for_numbers

Height = int | Literal["stretch", "content", "auto"]

COMPACT_ROW = 28  # pixels
# Worked out in the browser, as a change of theme does not run the script again.
_INK_FOR_THEME = {"name": "ink", "expr": "luminance(background) < 0.2 ? '#f0f0ee' : '#1c2330'"}


class ColumnLook(NamedTuple):
    """How a column of cells is shown. What is left out is chosen to suit the cells."""

    width: int | None = None
    help: str | None = None
    number_format: str | None = None
    heading: str = ""


class Grid(NamedTuple):
    """A table as `st.dataframe` takes it: the cells under neutral names, and their looks."""

    cells: pa.Table
    config: dict[str, Any]


def show_chart(drawing: Drawing, height: int | None = None) -> None:
    spec = drawing.to_vega_lite() | {"height": height or drawing.height}
    st.vega_lite_chart(spec=for_the_browser(spec), width="stretch")


def for_the_browser(spec: Spec) -> Spec:
    """Vega-Lite whose ink follows the theme, with its data ready to send."""
    others = [parameter for parameter in spec["params"] if parameter["name"] != "ink"]
    datasets = {name: frame_to_arrow(frame) for name, frame in spec["datasets"].items()}
    return spec | {"params": [_INK_FOR_THEME, *others], "datasets": datasets}


def frame_to_arrow(frame: pd.DataFrame) -> pa.Table:
    """Without the index, which Streamlit's own conversion would describe and send."""
    return pa.table({name: pa.array(column) for name, column in frame.items()})


def show_cells(
    table: pa.Table,
    description: str,
    *,
    row_height: int | None = None,
    width: int | Literal["stretch"] = "stretch",
    height: Height = "auto",
) -> None:
    grid = build_grid(table)
    st.dataframe(
        grid.cells,
        column_config=grid.config,
        hide_index=True,
        placeholder="",
        alt=description,
        row_height=row_height,
        width=width,
        height=height,
    )


def build_grid(table: pa.Table, looks: Sequence[ColumnLook] | None = None) -> Grid:
    """Cells can be copied from it, so text that a spreadsheet would run stays text."""
    looks = looks or [ColumnLook()] * table.num_columns
    headings = [look.heading or name for look, name in zip(looks, table.column_names, strict=True)]
    titles = disarm_formulas(pa.array(headings)).to_pylist()
    cells = {}
    config = {}
    for index, (title, column, look) in enumerate(zip(titles, table.columns, looks, strict=True)):
        # Streamlit gives some column names a meaning, so the real ones appear only as labels.
        name = f"c{index}"
        cells[name] = disarm_formulas(column) if pa.types.is_string(column.type) else column
        if pa.types.is_floating(column.type):
            values = column.to_numpy(zero_copy_only=False)
            number_format = look.number_format or format_for_numbers(values)
            config[name] = st.column_config.NumberColumn(
                title, width=look.width, help=look.help, format=number_format
            )
        else:
            config[name] = st.column_config.Column(title, width=look.width, help=look.help)
    return Grid(pa.table(cells), config)
