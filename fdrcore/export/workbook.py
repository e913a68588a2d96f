"""XLSX files, in which text is never a formula."""

import io
from collections.abc import Collection, Mapping, Sequence
from typing import TypeAlias

import pyarrow as pa
import pyarrow.compute as pc
import xlsxwriter
from xlsxwriter.format import Format
from xlsxwriter.worksheet import Worksheet

from fdrcore.errors import InputError
from fdrcore.export.sheet_rows import insert_rows

# The limits of the format.
MAX_ROWS = 1_048_575  # under the header
MAX_COLUMNS = 16_384
MAX_CELL_LENGTH = 32_767

_MAIN_HEADING_COLOR = "#ffe9a8"
# Widths of columns, in characters.
_FILTER_BUTTON = 5
_NARROWEST = 14
_WIDEST = 40
_NAME_WIDTH = 28
_TEXT_WIDTH = 110

Pairs = Sequence[tuple[str, str]]
Sheet: TypeAlias = "pa.Table | Pairs"


def check_fits(table: pa.Table, n_rows: int | None = None) -> None:
    """Refuse a table that a spreadsheet would cut short, if all its rows or `n_rows` are taken."""
    texts = [column for column in table.columns if pa.types.is_string(column.type)]
    longest_cell = max(map(_longest_cell, [pa.array(table.column_names, pa.string()), *texts]))
    for size, limit, unit in (
        (table.num_rows if n_rows is None else n_rows, MAX_ROWS, "rows"),
        (table.num_columns, MAX_COLUMNS, "columns"),
        (longest_cell, MAX_CELL_LENGTH, "characters in a cell"),
    ):
        if size > limit:
            raise InputError(
                f"XLSX holds at most {limit:,} {unit} and this table has {size:,}. Use CSV, which "
                "has no such limit."
            )


def to_xlsx(
    sheets: Mapping[str, Sheet], main: Collection[str] = (), minor: Collection[str] = ()
) -> bytes:
    """A table gets filters under a frozen header. Pairs are set as names beside wrapped text.

    The `main` columns have a coloured heading, and the `minor` ones are folded.
    """
    without_rows = io.BytesIO()
    tables = {}
    with xlsxwriter.Workbook(without_rows, {"in_memory": True}) as workbook:
        for number, (name, content) in enumerate(sheets.items(), start=1):
            sheet = workbook.add_worksheet(name)
            if isinstance(content, pa.Table):
                check_fits(content)
                _write_header(workbook, sheet, content, main, minor)
                tables[number] = content
            else:
                _write_pairs(workbook, sheet, content)
    return insert_rows(without_rows, tables)


def _write_header(
    workbook: xlsxwriter.Workbook,
    sheet: Worksheet,
    table: pa.Table,
    main: Collection[str],
    minor: Collection[str],
) -> None:
    sheet.freeze_panes(1, 1)
    sheet.autofilter(0, 0, table.num_rows, table.num_columns - 1)
    plain = workbook.add_format({"bold": True})
    coloured = workbook.add_format({"bold": True, "bg_color": _MAIN_HEADING_COLOR})
    follows_fold = False
    for column, name in enumerate(table.column_names):
        width = min(max(len(name) + _FILTER_BUTTON, _NARROWEST), _WIDEST)
        fold = {"level": 1, "hidden": True} if name in minor else {"collapsed": follows_fold}
        sheet.set_column(column, column, width, None, fold)
        _write_text(sheet, 0, column, name, coloured if name in main else plain)
        follows_fold = name in minor


def _write_pairs(workbook: xlsxwriter.Workbook, sheet: Worksheet, pairs: Pairs) -> None:
    sheet.set_column(0, 0, _NAME_WIDTH, workbook.add_format({"bold": True, "valign": "top"}))
    sheet.set_column(1, 1, _TEXT_WIDTH, workbook.add_format({"text_wrap": True, "valign": "top"}))
    for row, (name, text) in enumerate(pairs):
        _write_text(sheet, row, 0, _cut_to_a_cell(name))
        _write_text(sheet, row, 1, _cut_to_a_cell(text))


def _cut_to_a_cell(text: str) -> str:
    units = text.encode("utf-16-le", errors="replace")
    if len(units) <= 2 * MAX_CELL_LENGTH:
        return text
    return units[: 2 * (MAX_CELL_LENGTH - 1)].decode("utf-16-le", errors="ignore") + "…"


def _write_text(
    sheet: Worksheet, row: int, column: int, text: str, look: Format | None = None
) -> None:
    if text.startswith("<r>") and text.endswith("</r>"):
        # XlsxWriter would take this for its own rich-text XML and write it unescaped.
        pieces = [text[0], text[1], text[2:]]
        sheet.write_rich_string(row, column, *pieces, *([look] if look else []))
    elif text:
        sheet.write_string(row, column, text, look)


def _longest_cell(column: pa.ChunkedArray) -> int:
    in_bytes = int(pc.max(pc.binary_length(column)).as_py() or 0)  # cheap, and never too low
    if in_bytes <= MAX_CELL_LENGTH:
        return in_bytes
    # Excel counts UTF-16 units, of which an emoji takes two.
    doubles = pc.count_substring_regex(column, r"[\x{10000}-\x{10FFFF}]")
    return int(pc.max(pc.add(pc.utf8_length(column), doubles)).as_py())
