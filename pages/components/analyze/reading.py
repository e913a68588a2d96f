"""What was read, and a control for every guess."""

from collections.abc import Mapping
from contextlib import suppress
from typing import Any

import streamlit as st

from fdrcore import InputError, PValueTable
from fdrcore.reading.columns.effect_scales import EFFECT_SCALES
from fdrcore.reading.columns.p_scales import P_SCALES
from fdrcore.reading.files.dialect import SEPARATORS
from fdrcore.reading.files.raw_table import RawTable
from fdrcore.reading.files.table_file import TableFile
from fdrcore.reading.options import (
    ALL,
    MAX_HEADER_ROW,
    MAX_PERMUTATIONS,
    NO_COLUMN,
    TRIANGLES,
)
from pages.components import data, state
from pages.components.notices import apply
from pages.components.text import literal
from pages.components.widgets import choose_or_leave, kept, number_field, show_cells

_ENCODINGS = {
    "utf-8": "UTF-8",
    "utf-16": "UTF-16",
    "cp1252": "Western (Windows)",
    "mac_roman": "Western (Mac)",
    "cp1250": "Central European",
    "cp1251": "Cyrillic",
    "cp1253": "Greek",
    "cp1254": "Turkish",
    "cp932": "Japanese",
    "gb18030": "Chinese, simplified",
    "big5": "Chinese, traditional",
    "cp949": "Korean",
}


def show_reading_controls(file: TableFile, table: PValueTable | None) -> None:
    text = None
    with suppress(InputError):  # the page already shows it
        text = data.text_of(state.subject())
    if table:
        st.markdown(literal(table.description))
    if len(file.sheet_names) > 1:
        sheets = {name: name for name in file.sheet_names}
        meaning = "Opens on the sheet that holds p-values."
        _guess("Sheet or file", sheets, "sheet", meaning, text and text.sheet, width=320)
    if text:
        _column_controls(text, table, data.analysed_columns())
        _stacking_controls(text)
    _file_controls(file, text)
    if text:
        show_cells(text.cells[:5], alt="The first rows, as they were read")


def _column_controls(text: RawTable, table: PValueTable | None, analysed: list[str]) -> None:
    columns = {name: name for name in analysed}
    optional = {NO_COLUMN: "(none)"} | columns
    first, second, third, fourth, fifth = st.columns(5)
    with first:
        meaning = "The raw p-values, not adjusted ones."
        typed = {name: name for name in text.names}
        guess = table and (table.source if table.stack else table.p_column)
        unstack: Any = {"on_change": st.session_state.update, "kwargs": {"p_columns": None}}
        _guess("P-value column", typed, "p_column", meaning, guess, **unstack)
    with second:
        meaning = "What the numbers in that column are."
        scales = {name: scale.label for name, scale in P_SCALES.items()}
        _guess("Scale", scales, "scale", meaning, table and scales[table.scale])
    with third:
        meaning = "Names the tests in charts and tables."
        _guess("Label column", optional, "label_column", meaning, table and table.label_column)
    with fourth:
        meaning = "Fold changes, differences or ratios, for the volcano plot and the sign of z."
        _guess("Effect column", optional, "effect_column", meaning, table and table.effect_column)
    with fifth:
        meaning = "A signed fold change is −2 where a ratio is 0.5 and a log2 is −1."
        scales = {name: one.label for name, one in EFFECT_SCALES.items() if name != "log"}
        guess = table.effect_units.label if table and table.effect_column else None
        _guess("Effect scale", scales, "effect_scale", meaning, guess)
    left, middle, filled, right = st.columns(4, vertical_alignment="bottom")
    with filled:
        meaning = "As DESeq2 does with padj. Valid only if the filter ignores the comparison."
        choose_or_leave("Only rows with a value in", columns, "rows_with", meaning, "All rows")
    with middle:
        meaning = "B, if each p-value is b/B. They then become (b + 1)/(B + 1), which is never 0."
        most = MAX_PERMUTATIONS
        number_field("Permutations", "permutations", meaning, None, 1, most, placeholder="None")
    with left:
        meaning = "Your own z-values, for the z-value plot and the lower bound."
        choose_or_leave("Z-value column", columns, "z_column", meaning, "None")
    meaning = "Use the values as they are, with no correction."
    right.checkbox("Already adjusted", help=meaning, **kept("as_adjusted"))
    meaning = "Otherwise a cell that is not a p-value stops the analysis."
    right.checkbox("Skip unreadable cells", help=meaning, **kept("invalid_as_missing"))


def _stacking_controls(text: RawTable) -> None:
    def restack() -> None:
        apply({"p_columns": tuple(st.session_state["stacked_columns"]) or None})

    current = state.chosen("p_columns") or ()
    st.session_state["stacked_columns"] = [current] if isinstance(current, str) else list(current)
    wide, narrow = st.columns([3, 1])
    wide.multiselect(
        "Several p-value columns",
        [ALL, *text.names[:2000]],
        key="stacked_columns",
        on_change=restack,
        placeholder="No, one column",
        select_all=False,
        help="For a matrix, or one column for each contrast. “all” finds them for you.",
    )
    with narrow:
        meaning = "Which cells of a square matrix are the tests."
        choose_or_leave("Triangle", {name: name for name in TRIANGLES}, "triangle", meaning, "Auto")


def _file_controls(file: TableFile, text: RawTable | None) -> None:
    header, decimal, separator, encoding = st.columns(4)
    with header:
        meaning = "The row with the column names, counting from 1. Enter 0 if there is none."
        look: Any = {"placeholder": f"Auto: {text.header_row or 'none'}" if text else "Auto"}
        look["on_change"] = state.forget_column_choices
        number_field("Header row", "header_row", meaning, None, 0, MAX_HEADER_ROW, **look)
    if not file.is_workbook:
        with separator:
            options = {name: name for name in SEPARATORS}
            meaning = "What divides the columns; aligned means two or more spaces."
            _guess("Separator", options, "separator", meaning, text and text.separator)
        with encoding:
            meaning = "Change this if letters look wrong."
            _guess("Encoding", _ENCODINGS, "encoding", meaning, None)
    with decimal:
        marks = {".": "point", ",": "comma"}
        _guess("Decimal mark", marks, "decimal", "0.05 or 0,05.", text and marks[text.decimal])


def _guess(
    label: str, options: Mapping[Any, str], key: str, help: str, guess: object, **extra: Any
) -> None:
    automatic = f"Auto: {guess}" if guess and state.chosen(key) is None else "Auto"
    if key in ("sheet", "separator", "encoding"):
        forget = state.forget_table_choices if key == "sheet" else state.forget_column_choices
        extra["on_change"] = forget
    choose_or_leave(label, options, key, help, automatic, **extra)
