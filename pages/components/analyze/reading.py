"""What was read, and a control for every guess."""

from collections.abc import Mapping

import streamlit as st

from fdrcore.errors import InputError
from fdrcore.reading.columns.effect_scales import EFFECT_SCALES
from fdrcore.reading.columns.p_scales import P_SCALES
from fdrcore.reading.columns.pvalue_table import PValueTable
from fdrcore.reading.files.dialect import SEPARATORS
from fdrcore.reading.files.raw_table import RawTable
from fdrcore.reading.files.table_file import TableFile
from fdrcore.reading.options import ALL, MAX_HEADER_ROW, MAX_PERMUTATIONS, NO_COLUMN, TRIANGLES
from pages.components.bindings import Binding, bind_option
from pages.components.data import analysed_columns, raw_table_of
from pages.components.display import show_cells
from pages.components.state.visitor import active_table
from pages.components.text import literal
from pages.components.widgets import (
    NumberRange,
    Width,
    as_options,
    number_or_leave,
    select_or_leave,
)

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
_DECIMAL_MARKS = {".": "point", ",": "comma"}
_ROWS_PREVIEWED = 5
_MOST_COLUMNS_OFFERED = 2000  # to stack; a longer menu would freeze the browser


def show_reading_controls(file: TableFile, table: PValueTable | None) -> None:
    """`table` is None if the file was refused."""
    try:
        raw = raw_table_of(active_table())
    except InputError:  # the page already shows it
        raw = None
    if table:
        st.markdown(literal(table.description))
    if len(file.sheet_names) > 1:
        _override_guess(
            "Sheet or file",
            as_options(file.sheet_names),
            "sheet",
            guess=raw.sheet if raw else None,
            help="Opens on the sheet that holds p-values.",
            width=320,
        )
    if raw:
        columns = as_options(analysed_columns(active_table()))
        _guessed_column_controls(raw, table, columns)
        _further_column_controls(columns)
        _stacking_controls(raw)
    _file_controls(file, raw)
    if raw:
        show_cells(raw.cells[:_ROWS_PREVIEWED], "The first rows, as they were read")


def _guessed_column_controls(
    raw: RawTable, table: PValueTable | None, columns: dict[str, str]
) -> None:
    columns_or_none = {NO_COLUMN: "(none)"} | columns
    p_column, p_scale, label_column, effect_column, effect_scale = st.columns(5)
    with p_column:
        _override_guess(
            "P-value column",
            as_options(raw.names),
            "p_column",
            guess=_p_value_origin(table) if table else None,
            help="The raw p-values, not adjusted ones.",
        )
    with p_scale:
        _override_guess(
            "Scale",
            {name: scale.label for name, scale in P_SCALES.items()},
            "scale",
            guess=P_SCALES[table.scale].label if table else None,
            help="What the numbers in that column are.",
        )
    with label_column:
        _override_guess(
            "Label column",
            columns_or_none,
            "label_column",
            guess=table.label_column if table else None,
            help="Names the tests in charts and tables.",
        )
    with effect_column:
        _override_guess(
            "Effect column",
            columns_or_none,
            "effect_column",
            guess=table.effect_column if table else None,
            help="Fold changes, differences or ratios, for the volcano plot and the sign of z.",
        )
    with effect_scale:
        _override_guess(
            "Effect scale",
            # A logarithm of unknown base can only be a guess, never a choice.
            {name: scale.label for name, scale in EFFECT_SCALES.items() if name != "log"},
            "effect_scale",
            guess=table.effect_units.label if table and table.effect_column else None,
            help="A signed fold change is −2 where a ratio is 0.5 and a log2 is −1.",
        )


def _p_value_origin(table: PValueTable) -> str:
    return table.source if table.stack else table.p_column


def _further_column_controls(columns: dict[str, str]) -> None:
    z_column, permutations, rows_with, switches = st.columns(4, vertical_alignment="bottom")
    with z_column:
        select_or_leave(
            "Z-value column",
            columns,
            bind_option("z_column"),
            if_empty="None",
            help="Your own z-values, for the z-value plot and the lower bound.",
        )
    with permutations:
        number_or_leave(
            "Permutations",
            bind_option("permutations"),
            NumberRange(1, MAX_PERMUTATIONS),
            if_empty="None",
            help="B, if each p-value is b/B. They then become (b + 1)/(B + 1), which is never 0.",
        )
    with rows_with:
        select_or_leave(
            "Only rows with a value in",
            columns,
            bind_option("rows_with"),
            if_empty="All rows",
            help="As DESeq2 does with padj. Valid only if the filter ignores the comparison.",
        )
    with switches:
        st.checkbox(
            "Already adjusted",
            help="Use the values as they are, with no correction.",
            **bind_option("as_adjusted").widget(),
        )
        st.checkbox(
            "Skip unreadable cells",
            help="Otherwise a cell that is not a p-value stops the analysis.",
            **bind_option("invalid_as_missing").widget(),
        )


def _stacking_controls(raw: RawTable) -> None:
    table = active_table()
    chosen = table.column_options.p_columns or ()
    stacked = Binding(
        "stacked_columns",
        [chosen] if isinstance(chosen, str) else list(chosen),
        lambda names: table.change({"p_columns": tuple(names) or None}),
    )
    columns, triangle = st.columns([3, 1])
    with columns:
        st.multiselect(
            "Several p-value columns",
            [ALL, *raw.names[:_MOST_COLUMNS_OFFERED]],
            placeholder="No, one column",
            select_all=False,
            help="For a matrix, or one column for each contrast. “all” finds them for you.",
            **stacked.widget(),
        )
    with triangle:
        select_or_leave(
            "Triangle",
            as_options(TRIANGLES),
            bind_option("triangle"),
            if_empty="Auto",
            help="Which cells of a square matrix are the tests.",
        )


def _file_controls(file: TableFile, raw: RawTable | None) -> None:
    header_row, decimal, separator, encoding = st.columns(4)
    with header_row:
        number_or_leave(
            "Header row",
            bind_option("header_row"),
            NumberRange(0, MAX_HEADER_ROW),
            if_empty=f"Auto: {raw.header_row or 'none'}" if raw else "Auto",
            help="The row with the column names, counting from 1. Enter 0 if there is none.",
        )
    with decimal:
        guess = _DECIMAL_MARKS[raw.decimal] if raw else None
        _override_guess("Decimal mark", _DECIMAL_MARKS, "decimal", guess, help="0.05 or 0,05.")
    if file.is_workbook:
        return
    with separator:
        _override_guess(
            "Separator",
            as_options(SEPARATORS),
            "separator",
            guess=raw.separator if raw else None,
            help="What divides the columns; aligned means two or more spaces.",
        )
    with encoding:
        _override_guess(
            "Encoding", _ENCODINGS, "encoding", None, help="Change this if letters look wrong."
        )


def _override_guess(
    label: str,
    options: Mapping[str, str],
    option_name: str,
    guess: str | None,
    *,
    help: str,
    width: Width = "stretch",
) -> None:
    """A menu that, while it is empty, shows what the reader guessed."""
    binding = bind_option(option_name)
    if_empty = f"Auto: {guess}" if guess and binding.value is None else "Auto"
    select_or_leave(label, options, binding, if_empty=if_empty, help=help, width=width)
