"""A table's rows as a worksheet's XML (ECMA-376, part 1, 18.3.1), made a column at a time."""

import re
from collections.abc import Iterator

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from xlsxwriter.utility import xl_col_to_name

from fdrcore.reading.text_speedups import joined_bytes

_CELLS_PER_BATCH = 2**19
_ENTITIES = {"&": "&amp;", "<": "&lt;", ">": "&gt;"}
# What XML cannot hold is written as _xHHHH_, and so is the underscore of text that looks like it.
_CODED = "[\x01-\x08\x0b-\x1f\ufffe\uffff]|\\x00|_x[0-9a-fA-F]{4}_"
_TO_CODE = re.compile("[\x00-\x08\x0b-\x1f\ufffe\uffff]|_(?=x[0-9a-fA-F]{4}_)")


def rows_as_xml(table: pa.Table, first_row: int) -> Iterator[bytes]:
    step = max(_CELLS_PER_BATCH // table.num_columns, 1)
    for start in range(0, table.num_rows, step):
        columns = [one.chunk(0) for one in table.slice(start, step).combine_chunks().columns]
        rows = pa.array(np.arange(len(columns[0])) + first_row + start).cast(pa.string())
        cells = [
            _joined(f'<c r="{xl_col_to_name(at)}', rows, _content(column), "</c>")
            for at, column in enumerate(columns)
        ]
        pieces = ('<row r="', rows, '">', *cells, "</row>")
        yield joined_bytes(pc.binary_join_element_wise(*pieces, "", null_handling="replace"))


def _content(column: pa.Array) -> pa.Array:
    """From the end of each cell's address; null for an empty one. Text is never a formula."""
    if pa.types.is_boolean(column.type):
        return pc.if_else(column, '" t="b"><v>1</v>', '" t="b"><v>0</v>')
    text = column.cast(pa.string())
    if not (pa.types.is_floating(column.type) or pa.types.is_integer(column.type)):
        return _as_text(pc.if_else(pc.equal(text, ""), None, _escaped(text)))
    numbers, is_finite = _joined('"><v>', text, "</v>"), pc.is_finite(column)
    if pc.all(is_finite, min_count=0).as_py():
        return numbers
    return pc.if_else(is_finite, numbers, _as_text(text))


def _as_text(text: pa.Array) -> pa.Array:
    return _joined('" t="inlineStr"><is><t xml:space="preserve">', text, "</t></is>")


def _escaped(text: pa.Array) -> pa.Array:
    if pc.any(pc.match_substring_regex(text, _CODED)).as_py():
        coded = (one and _TO_CODE.sub(_code, one) for one in text.to_pylist())
        text = pa.array(coded, pa.string())
    for sign, entity in _ENTITIES.items():
        text = pc.replace_substring(text, sign, entity)
    return text


def _code(match: re.Match[str]) -> str:
    return f"_x{ord(match[0]):04X}_"


def _joined(*pieces: "str | pa.Array") -> pa.Array:
    return pc.binary_join_element_wise(*pieces, "")
