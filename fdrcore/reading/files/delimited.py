"""Parsing the rows under the header into columns of text, with Arrow."""

import csv
import io
import re
from dataclasses import dataclass

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.csv as arrow_csv

from fdrcore.errors import InputError
from fdrcore.reading.files import limits
from fdrcore.reading.files.dialect import SEPARATORS, Head, body_offset, spaces_to_tabs, split_line
from fdrcore.reading.files.layout import Row, pad_row
from fdrcore.reading.text_speedups import map_chunks

_BLOCK_BYTES_PER_COLUMN = 2**13
_SAMPLE_BYTES = 2**16
_PADDED_QUOTES = r'^\s+"(.*)"\s*$'


@dataclass(frozen=True)
class Grid:
    """Every row under the header. `irregular` has the fields of rows of another width, by index."""

    cells: pa.Table
    irregular: dict[int, Row]


def parse_grid(text: bytes, head: Head, *, trust_quotes: bool) -> Grid:
    """`trust_quotes` is for text that we wrote ourselves, as from a workbook."""
    width = head.layout.width
    delimiter = SEPARATORS[head.separator]
    n_lines = text.count(b"\n") + (not text.endswith(b"\n"))
    limits.check(n_lines - head.layout.start, limits.ROWS, "rows")
    limits.check(n_lines * width, limits.CELLS, "cells")

    text = spaces_to_tabs(text, head.separator)
    offset = body_offset(text, head)
    body = memoryview(text)[offset:]
    has_quotes = text.find(b'"', offset) >= 0
    grid = _parse(body, delimiter, width, quoting=has_quotes)
    n_body_lines = n_lines - text.count(b"\n", 0, offset)
    if has_quotes and not trust_quotes and grid.cells.num_rows < n_body_lines:
        grid = _with_quotes_checked(grid, body, delimiter, head.layout.start)

    columns = grid.cells.columns
    # Arrow takes a quotation mark after a space for part of the cell.
    if has_quotes and f'{delimiter} "'.encode() in text[offset : offset + _SAMPLE_BYTES]:
        columns = [pc.replace_substring_regex(column, _PADDED_QUOTES, r"\1") for column in columns]
    trimmed = [map_chunks(pc.utf8_trim_whitespace, column) for column in columns]
    return Grid(pa.table(trimmed, names=grid.cells.column_names), grid.irregular)


def refuse_split_decimals(head: Head) -> None:
    """Unquoted decimal commas in comma-separated text would be read as two whole numbers."""
    layout = head.layout
    if head.separator != "comma" or layout.header is None:
        return
    n_names = len(head.rows[layout.start - 1])
    for row in layout.examples:
        line = ",".join(row)
        if len(row) > n_names and re.search(r"(^|,)-?0,\d+(,|$)", line) and "." not in line:
            raise InputError(
                "The numbers seem to use decimal commas while commas also separate the columns, so "
                "they cannot be told apart. Save the table with semicolons or tabs, or as a "
                "workbook."
            )


def _parse(body: memoryview, delimiter: str, width: int, *, quoting: bool) -> Grid:
    schema = pa.schema([(str(column), pa.string()) for column in range(width)])
    irregular: dict[int, Row] = {}
    # Each block gives every column a chunk, so a wide table needs larger ones to stay linear.
    block_size = max(limits.MAX_LINE_BYTES, _BLOCK_BYTES_PER_COLUMN * width)

    def set_aside(row: arrow_csv.InvalidRow) -> str:
        irregular[row.number - 1] = split_line(row.text, delimiter)
        return "skip"

    def read(*, assume_regular: bool) -> pa.Table:
        return arrow_csv.read_csv(
            pa.BufferReader(pa.py_buffer(body)),
            # Only a single thread knows the numbers of the rows that it sets aside.
            arrow_csv.ReadOptions(
                column_names=schema.names, use_threads=assume_regular, block_size=block_size
            ),
            arrow_csv.ParseOptions(
                delimiter=delimiter,
                quote_char='"' if quoting else False,
                newlines_in_values=quoting,
                ignore_empty_lines=False,
                invalid_row_handler=None if assume_regular else set_aside,
            ),
            arrow_csv.ConvertOptions(column_types=schema, check_utf8=False),
        )

    if not body:
        return Grid(schema.empty_table(), {})
    try:
        return Grid(read(assume_regular=True), {})
    except pa.ArrowInvalid:
        pass
    try:
        regular_rows = read(assume_regular=False)
    except pa.ArrowInvalid as error:
        raise InputError(
            f"A row is longer than {limits.MAX_LINE_BYTES:,} bytes, or a quotation mark is never "
            "closed. Open the table in a spreadsheet and save it again as CSV."
        ) from error
    return Grid(_with_rows_restored(regular_rows, irregular, delimiter), irregular)


def _with_rows_restored(table: pa.Table, irregular: dict[int, Row], delimiter: str) -> pa.Table:
    """Short rows are padded, and the surplus of long ones joins their last cell."""
    last = table.num_columns - 1
    fitted_rows = [
        [*pad_row(row, last), delimiter.join(row[last:]).rstrip(delimiter)]
        for row in irregular.values()
    ]
    fitted = [
        pa.array([row[column] for row in fitted_rows], pa.string()) for column in range(last + 1)
    ]

    is_irregular = np.zeros(table.num_rows + len(irregular), dtype=bool)
    is_irregular[list(irregular)] = True
    order = np.empty(len(is_irregular), dtype=np.int64)
    order[np.argsort(is_irregular, kind="stable")] = np.arange(len(order))
    return pa.concat_tables([table, pa.table(fitted, schema=table.schema)]).take(order)


def _with_quotes_checked(grid: Grid, body: memoryview, delimiter: str, rows_above: int) -> Grid:
    """Some cell spans lines. Make sure that no stray quotation mark has swallowed rows."""
    without_quoting = _parse(body, delimiter, grid.cells.num_columns, quoting=False)
    if not without_quoting.irregular:
        return without_quoting
    lines = io.TextIOWrapper(io.BytesIO(body), encoding="utf-8", newline="\n")
    rows_read = 0
    try:
        for _ in csv.reader(lines, delimiter=delimiter, strict=True):
            rows_read += 1
    except csv.Error as error:
        raise InputError(
            f"Row {rows_above + rows_read + 1:,} has a quotation mark that is not closed properly, "
            "so the rows after it cannot be told apart. Remove or close it."
        ) from error
    return grid
