"""A trick for speed: a table's rows as worksheet XML (ECMA-376, part 1, 18.3.1).

XlsxWriter writes one cell at a time, and Arrow a whole column. `python -m benchmarks tricks`
measures what that buys.
"""

import io
import re
import zipfile
from collections.abc import Iterator, Mapping

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from xlsxwriter.utility import xl_col_to_name, xl_rowcol_to_cell

from fdrcore.export.spreadsheet_numbers import LARGEST_NUMBER, SMALLEST_NUMBER
from fdrcore.reading.text_speedups import joined_bytes

_CELLS_PER_BATCH = 2**19
_COMPRESSION = 3  # of 9; more takes twice as long to save a tenth
# For an upper limit on the size of a sheet's XML.
_MOST_GROWTH_BY_ESCAPES = 7
_MARKUP_PER_CELL = 100
_LARGEST_WITHOUT_ZIP64 = 2**31

_ENTITIES = {"&": "&amp;", "<": "&lt;", ">": "&gt;"}
# What XML cannot hold is written as _xHHHH_, and so is the underscore of text that looks like it.
# Arrow finds such cells, and Python, which can look ahead, rewrites them.
_NEEDS_CODING = "[\x01-\x08\x0b-\x1f\ufffe\uffff]|\\x00|_x[0-9a-fA-F]{4}_"
_CHARACTER_TO_CODE = re.compile("[\x00-\x08\x0b-\x1f\ufffe\uffff]|_(?=x[0-9a-fA-F]{4}_)")


def insert_rows(workbook: io.BytesIO, tables: Mapping[int, pa.Table]) -> bytes:
    """Fill sheets that have only their header. `tables` is by the sheet's number, from 1."""
    by_part = {f"xl/worksheets/sheet{number}.xml": table for number, table in tables.items()}
    output = io.BytesIO()
    with (
        zipfile.ZipFile(workbook) as source,
        zipfile.ZipFile(output, "w", zipfile.ZIP_DEFLATED, compresslevel=_COMPRESSION) as target,
    ):
        for name in source.namelist():
            if name in by_part:
                _write_sheet(target, name, source.read(name), by_part[name])
            else:
                target.writestr(name, source.read(name))
    return output.getvalue()


def _write_sheet(target: zipfile.ZipFile, name: str, xml: bytes, table: pa.Table) -> None:
    before, end_of_data, after = xml.partition(b"</sheetData>")
    last_cell = xl_rowcol_to_cell(table.num_rows, table.num_columns - 1)
    dimension = f'<dimension ref="A1:{last_cell}"'.encode()
    n_cells = table.num_rows * table.num_columns
    most_bytes = _MOST_GROWTH_BY_ESCAPES * table.nbytes + _MARKUP_PER_CELL * n_cells
    # Some spreadsheets refuse ZIP64, so it is used only where it may be needed.
    with target.open(name, "w", force_zip64=most_bytes > _LARGEST_WITHOUT_ZIP64) as part:
        part.write(re.sub(rb'<dimension ref="[^"]*"', dimension, before, count=1))
        part.writelines(_rows_as_xml(table, first_row=2))
        part.write(end_of_data + after)


def _rows_as_xml(table: pa.Table, first_row: int) -> Iterator[bytes]:
    rows_per_batch = max(_CELLS_PER_BATCH // table.num_columns, 1)
    for start in range(0, table.num_rows, rows_per_batch):
        batch = table.slice(start, rows_per_batch).combine_chunks()
        row_numbers = pa.array(first_row + start + np.arange(batch.num_rows)).cast(pa.string())
        cells = [
            _join(f'<c r="{xl_col_to_name(index)}', row_numbers, _content(column.chunk(0)), "</c>")
            for index, column in enumerate(batch.columns)
        ]
        pieces = ['<row r="', row_numbers, '">', *cells, "</row>"]
        yield joined_bytes(pc.binary_join_element_wise(*pieces, "", null_handling="replace"))


def _content(column: pa.Array) -> pa.Array:
    """From the end of each cell's address; null for an empty one. Text is never a formula."""
    if pa.types.is_boolean(column.type):
        return pc.if_else(column, '" t="b"><v>1</v>', '" t="b"><v>0</v>')
    if pa.types.is_struct(column.type):
        return pc.coalesce(_content(column.field("number")), _content(column.field("text")))
    if pa.types.is_floating(column.type):  # Excel has no smaller number than that, apart from 0
        column = pc.if_else(pc.less(pc.abs(column), SMALLEST_NUMBER), 0.0, column)
    text = column.cast(pa.string())
    is_number = pa.types.is_floating(column.type) or pa.types.is_integer(column.type)
    if not is_number:
        return _inline_string(pc.if_else(pc.equal(text, ""), None, _escape(text)))
    numbers = _join('"><v>', text, "</v>")
    is_finite = pc.less_equal(pc.abs(column.cast(pa.float64(), safe=False)), LARGEST_NUMBER)
    if pc.all(is_finite, min_count=0).as_py():
        return numbers
    return pc.if_else(is_finite, numbers, _inline_string(pc.replace_substring(text, "inf", "Inf")))


def _inline_string(text: pa.Array) -> pa.Array:
    return _join('" t="inlineStr"><is><t xml:space="preserve">', text, "</t></is>")


def _escape(text: pa.Array) -> pa.Array:
    if pc.any(pc.match_substring_regex(text, _NEEDS_CODING)).as_py():
        coded = [cell and _CHARACTER_TO_CODE.sub(_as_code, cell) for cell in text.to_pylist()]
        text = pa.array(coded, pa.string())
    for sign, entity in _ENTITIES.items():
        text = pc.replace_substring(text, sign, entity)
    return text


def _as_code(match: re.Match[str]) -> str:
    return f"_x{ord(match[0]):04X}_"


def _join(*pieces: "str | pa.Array") -> pa.Array:
    """Null wherever a piece is."""
    return pc.binary_join_element_wise(*pieces, "")
