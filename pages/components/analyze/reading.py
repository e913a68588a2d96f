"""What was read, and a control for every guess. Those that matter for this file come first."""

from collections.abc import Callable, Iterator, Mapping
from functools import partial
from typing import NamedTuple

import streamlit as st

from fdrcore.errors import InputError
from fdrcore.phrasing import format_number, lower_first
from fdrcore.reading.columns.effect_scales import EFFECT_SCALES
from fdrcore.reading.columns.original_test import OriginalTest
from fdrcore.reading.columns.p_scales import P_SCALES
from fdrcore.reading.columns.pvalue_table import PValueTable
from fdrcore.reading.files.dialect import SEPARATORS
from fdrcore.reading.files.raw_table import RawTable
from fdrcore.reading.files.table_file import TableFile
from fdrcore.reading.options import (
    ALL,
    MAX_HEADER_ROW,
    MAX_PERMUTATIONS,
    NO_COLUMN,
    TEST_KINDS,
    TRIANGLES,
)
from pages.components.bindings import Binding, bind_option
from pages.components.data import analysed_columns, raw_table_of
from pages.components.display import show_cells
from pages.components.state.visitor import active_table
from pages.components.text import literal
from pages.components.widgets import NumberRange, as_options, number_or_leave, select_or_leave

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
_ROWS_PREVIEWED = 4
_MOST_COLUMNS_OFFERED = 2000  # to stack; a longer menu would freeze the browser
_CONTROLS_IN_A_ROW = 3
_SMALLEST_CUT = 1e-6


class _Control(NamedTuple):
    """`matters` says whether this file gives a reason to look at it."""

    show: Callable[[], None]
    matters: bool


def show_reading_controls(file: TableFile, table: PValueTable | None) -> None:
    """`table` is None if the file was refused. Any control may help then, so none is folded."""
    try:
        raw = raw_table_of(active_table())
    except InputError:  # the page already shows it
        raw = None
    if table:
        st.markdown(literal(table.description))

    controls = [*_sheet_control(file, raw)]
    if raw:
        columns = as_options(analysed_columns(active_table()))
        controls += _p_value_controls(raw, table)
        controls += _label_and_effect_controls(table, columns)
        controls += _test_controls(table)
        controls += _row_controls(table, columns)
        controls += _stacking_controls(raw, table)
    controls += _file_controls(file, raw)

    _show_in_rows([control for control in controls if control.matters or not table])
    if table:
        with st.expander("Other ways to read it"):
            _show_in_rows([control for control in controls if not control.matters])
    if raw:
        show_cells(raw.cells[:_ROWS_PREVIEWED], "The first rows, as they were read")


def _show_in_rows(controls: list[_Control]) -> None:
    for start in range(0, len(controls), _CONTROLS_IN_A_ROW):
        places = st.columns(_CONTROLS_IN_A_ROW, vertical_alignment="bottom")
        for place, control in zip(places, controls[start:], strict=False):
            with place:
                control.show()


def _sheet_control(file: TableFile, raw: RawTable | None) -> Iterator[_Control]:
    if len(file.sheet_names) > 1:
        yield _guess_control(
            "Sheet or file",
            as_options(file.sheet_names),
            "sheet",
            guess=raw.sheet if raw else None,
            help="Opens on the sheet that holds p-values.",
        )


def _p_value_controls(raw: RawTable, table: PValueTable | None) -> Iterator[_Control]:
    origin = None
    if table:
        origin = table.source if table.stack else table.p_column
    yield _guess_control(
        "P-value column",
        as_options(raw.names),
        "p_column",
        guess=origin,
        help="The raw p-values, not adjusted ones.",
    )
    yield _guess_control(
        "Scale",
        {name: scale.label for name, scale in P_SCALES.items()},
        "scale",
        guess=P_SCALES[table.scale].label if table else None,
        help="What the numbers in the p-value column are.",
        matters=table is not None and table.scale != "p",
    )


def _label_and_effect_controls(
    table: PValueTable | None, columns: dict[str, str]
) -> Iterator[_Control]:
    columns_or_none = {NO_COLUMN: "(none)"} | columns
    has_effect = table is not None and table.effect_column is not None
    yield _guess_control(
        "Label column",
        columns_or_none,
        "label_column",
        guess=table.label_column if table else None,
        help="Names the rows in charts, tables and copied lists.",
    )
    yield _guess_control(
        "Effect column",
        columns_or_none,
        "effect_column",
        guess=table.effect_column if table else None,
        help="Fold changes, differences or ratios, for up and down and the volcano plot.",
    )
    yield _guess_control(
        "Effect scale",
        # A logarithm of unknown base can only be a guess, never a choice.
        {name: scale.label for name, scale in EFFECT_SCALES.items() if name != "log"},
        "effect_scale",
        guess=table.effect_units.label if table and has_effect else None,
        help="A halving is −1 in log2, 0.5 as a ratio, and −2 as a signed fold change.",
        matters=has_effect,
    )


def _test_controls(table: PValueTable | None) -> Iterator[_Control]:
    test = table.original_test if table else OriginalTest()
    yield _guess_control(
        "Kind of test",
        TEST_KINDS,
        "test_kind",
        guess=lower_first(test.label) if table else None,
        help="What your software tested. It decides whether there is an up and a down, and whether "
        "a fold change can be tested.",
        matters=table is not None and (table.effect_column is not None or test.kind != "unknown"),
    )
    if test.kind == "cut":
        show = partial(
            number_or_leave,
            "Cut that was tested",
            bind_option("tested_cut"),
            NumberRange(_SMALLEST_CUT),
            if_empty=f"Auto: {format_number(test.cut)}" if test.cut else "Not known",
            help="In the effect column's own terms: for 1.5-fold, 0.585 in log2.",
        )
        yield _Control(show, matters=True)
    if test.can_be_two_sided or active_table().column_options.two_sided:
        yield _tick_control(
            "Make them two-sided", "two_sided", help="Finds changes either way.", matters=True
        )


def _row_controls(table: PValueTable | None, columns: dict[str, str]) -> Iterator[_Control]:
    rows_with = partial(
        select_or_leave,
        "Only rows with a value in",
        columns,
        bind_option("rows_with"),
        if_empty="All rows",
        help="As DESeq2 does with padj. Valid only if the filter ignores the comparison.",
    )
    yield _Control(rows_with, matters=table is not None and table.relations.adjusted is not None)
    z_column = partial(
        select_or_leave,
        "Z-value column",
        columns,
        bind_option("z_column"),
        if_empty="None",
        help="Your own z-values, for the z-value plot and the lower bound.",
    )
    yield _Control(z_column, matters=False)
    permutations = partial(
        number_or_leave,
        "Permutations",
        bind_option("permutations"),
        NumberRange(1, MAX_PERMUTATIONS),
        if_empty="None",
        help="B, if each p-value is b/B. They then become (b + 1)/(B + 1), which is never 0.",
    )
    yield _Control(permutations, matters=False)
    yield _tick_control(
        "Already adjusted", "as_adjusted", help="Use the values as they are, with no correction."
    )
    yield _tick_control(
        "Skip unreadable cells",
        "invalid_as_missing",
        help="Otherwise a cell that is not a p-value stops the analysis.",
    )


def _stacking_controls(raw: RawTable, table: PValueTable | None) -> Iterator[_Control]:
    state = active_table()
    chosen = state.column_options.p_columns or ()
    stacked = Binding(
        "stacked_columns",
        [chosen] if isinstance(chosen, str) else list(chosen),
        lambda names: state.change({"p_columns": tuple(names) or None}),
    )

    def show_columns() -> None:
        st.multiselect(
            "Several p-value columns",
            [ALL, *raw.names[:_MOST_COLUMNS_OFFERED]],
            placeholder="No, one column",
            select_all=False,
            help="For a matrix, or one column for each contrast. “all” finds them for you.",
            **stacked.widget(),
        )

    stack = table.stack if table else None
    yield _Control(show_columns, matters=stack is not None or len(raw.names_with_role("p")) > 1)
    triangle = partial(
        select_or_leave,
        "Triangle",
        as_options(TRIANGLES),
        bind_option("triangle"),
        if_empty="Auto",
        help="Which cells of a square matrix are the tests.",
    )
    yield _Control(triangle, matters=stack is not None and stack.row_names is not None)


def _file_controls(file: TableFile, raw: RawTable | None) -> Iterator[_Control]:
    header_row = partial(
        number_or_leave,
        "Header row",
        bind_option("header_row"),
        NumberRange(0, MAX_HEADER_ROW),
        if_empty=f"Auto: {raw.header_row or 'none'}" if raw else "Auto",
        help="The row with the column names, counting from 1. Enter 0 if there is none.",
    )
    yield _Control(header_row, matters=raw is not None and raw.header_row != 1)
    yield _guess_control(
        "Decimal mark",
        _DECIMAL_MARKS,
        "decimal",
        guess=_DECIMAL_MARKS[raw.decimal] if raw else None,
        help="0.05 or 0,05.",
        matters=raw is not None and raw.decimal == ",",
    )
    if file.is_workbook:
        return
    yield _guess_control(
        "Separator",
        as_options(SEPARATORS),
        "separator",
        guess=raw.separator if raw else None,
        help="What divides the columns; aligned means two or more spaces.",
        matters=False,
    )
    notices = raw.notices if raw else ()
    yield _guess_control(
        "Encoding",
        _ENCODINGS,
        "encoding",
        guess=None,
        help="Change this if letters look wrong.",
        matters=any(notice.code == "guessed_encoding" for notice in notices),
    )


def _guess_control(
    label: str,
    options: Mapping[str, str],
    option_name: str,
    *,
    guess: str | None,
    help: str,
    matters: bool = True,
) -> _Control:
    """A menu that, while it is empty, shows what the reader guessed."""
    binding = bind_option(option_name)
    if_empty = f"Auto: {guess}" if guess and binding.value is None else "Auto"
    show = partial(select_or_leave, label, options, binding, if_empty=if_empty, help=help)
    return _Control(show, matters)


def _tick_control(label: str, option_name: str, *, help: str, matters: bool = False) -> _Control:
    def show() -> None:
        st.checkbox(label, help=help, **bind_option(option_name).widget())

    return _Control(show, matters)
