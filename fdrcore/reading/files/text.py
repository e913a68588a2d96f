"""From decoded text to a table, whichever way it is laid out."""

from dataclasses import replace

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from fdrcore.arrays import Indices
from fdrcore.errors import InputError
from fdrcore.notices.notice import Notice, build_notice
from fdrcore.reading.files.body import select_data_rows
from fdrcore.reading.files.delimited import parse_grid, refuse_split_decimals
from fdrcore.reading.files.dialect import SEPARATOR_LABELS, SPACE_SEPARATORS, Head, read_head
from fdrcore.reading.files.layout import Layout, Row, is_comment, pad_row, spread_merged_cells
from fdrcore.reading.files.pastes import read_named_values, read_names_over_values, read_stated_p
from fdrcore.reading.files.peaks import name_peak_columns
from fdrcore.reading.files.printed_matrices import read_pairwise_printout, read_printed_matrix
from fdrcore.reading.files.printouts import read_printout
from fdrcore.reading.files.raw_table import RawTable, unique_names
from fdrcore.reading.files.sideways import list_as_one_column, transpose_variables
from fdrcore.reading.options import FileOptions
from fdrcore.reading.spellings import is_value

_LONGEST_PASTE = 2**20  # bytes; longer text is only ever a delimited table
_LONGEST_CAPTION = 5  # words
_CAPTION_ROWS = 3


def read_text(text: bytes, options: FileOptions) -> RawTable:
    """Try each special layout in turn, and then delimited text. Each gives None if it is not."""
    if options.separator is not None or options.header_row is not None:
        return _read_delimited(text, read_head(text, options.separator, options.header_row))

    lines = text.decode().split("\n") if len(text) <= _LONGEST_PASTE else []
    table = read_pairwise_printout(lines) or read_printed_matrix(lines) or read_stated_p(lines)
    if table:
        return table
    column = list_as_one_column(text)
    if column:
        table = build_table(column, read_head(column, "none", None))
        return replace(table, origin="a list of values")

    head = read_head(text, None, None)
    table = _read_sideways(text, head) or _read_spaced(text, lines, head)
    if table:
        return table
    try:
        return _read_delimited(text, head)
    except InputError:
        table = read_printout(lines, only_if_plainly=False)
        if table is None:
            raise
        return table


def build_table(
    text: bytes, head: Head, *, trust_quotes: bool = False, all_rows_are_data: bool = False
) -> RawTable:
    layout = head.layout
    grid = parse_grid(text, head, trust_quotes=trust_quotes)
    rows: Indices = np.arange(grid.cells.num_rows)
    notices: list[Notice] = []
    if not all_rows_are_data:
        rows, notices = select_data_rows(grid, head)
    if not rows.size:
        raise InputError(
            "No rows of data were found under the header. Give a table with one row per test, or "
            "set the header row."
        )
    if layout.lacks_first_name:
        notices.append(build_notice("row_names"))
    cells = grid.cells if len(rows) == grid.cells.num_rows else grid.cells.take(rows)

    header = _single_spaced(layout.header or [""] * layout.width)
    lower_header = _single_spaced(layout.lower_header or header)
    captions = _captions(head)
    used = [
        column for column, name in enumerate(header) if name or _has_content(cells.column(column))
    ]
    names = unique_names([header[column] for column in used])
    lower_names = unique_names([lower_header[column] for column in used])
    return RawTable(
        cells=cells.select(used).rename_columns(names),
        row_numbers=rows + layout.start + 1,
        unnamed=frozenset(
            name for name, column in zip(names, used, strict=True) if not header[column]
        ),
        header_row=0 if layout.header is None else layout.start,
        separator=head.separator,
        decimal=_decimal_mark(layout),
        origin=SEPARATOR_LABELS[head.separator],
        notices=tuple(notices),
        aliases=dict(zip(lower_names, names, strict=True)),
        captions={name: captions[column] for name, column in zip(names, used, strict=True)},
    )


def _read_delimited(text: bytes, head: Head) -> RawTable:
    refuse_split_decimals(head)
    return name_peak_columns(build_table(text, head))


def _read_sideways(text: bytes, head: Head) -> RawTable | None:
    turned = transpose_variables(head, text)
    if turned:
        table = build_table(turned, read_head(turned, "tab", 1), trust_quotes=True)
        return replace(table, origin="a table with one row per variable")
    return read_names_over_values(head)


def _read_spaced(text: bytes, lines: list[str], head: Head) -> RawTable | None:
    """A printout or a typed list, unless the text is plainly a delimited table of p-values."""
    has_no_delimiter = head.separator in (*SPACE_SEPARATORS, "none")
    is_ruled = head.separator == "pipe" and b"-+-" in text  # as Stata prints it
    if head.layout.named_column is not None and not (has_no_delimiter or is_ruled):
        return None
    table = read_printout(lines, only_if_plainly=True)
    if table is None and b"\t" not in text:
        return read_named_values(lines, head)
    return table


def _single_spaced(names: Row) -> Row:
    return [" ".join(name.split()) for name in names]


def _captions(head: Head) -> list[str]:
    """For each column, the merged cells over its name. A sentence or a comment is no caption."""
    layout = head.layout
    captions = [""] * layout.width
    if not layout.header:
        return captions
    header_index = layout.start - 1
    for row in head.rows[max(header_index - _CAPTION_ROWS, 0) : header_index]:
        if row and not is_comment(row) and len(row[0].split()) <= _LONGEST_CAPTION:
            cells = spread_merged_cells(pad_row(row, layout.width))
            captions = [f"{above} {cell}" for above, cell in zip(captions, cells, strict=True)]
    return captions


def _has_content(column: pa.ChunkedArray) -> bool:
    return bool(pc.any(pc.not_equal(column, "")).as_py())


def _decimal_mark(layout: Layout) -> str:
    """The p-values decide, since elsewhere 24,53 may be a list and 1,234 a thousand."""
    anchor = layout.anchor
    p_cells = [row[anchor] for row in layout.examples if anchor is not None and anchor < len(row)]
    all_cells = [cell for row in layout.examples for cell in row]
    for cells in (p_cells, all_cells):
        values = "".join(cell for cell in cells if is_value(cell))
        if "," in values or "." in values:
            return "," if values.count(",") > values.count(".") else "."
    return "."
