"""A script that turns a workbook on standard input into JSON of tab-separated sheets.

It imports nothing from fdrcore, so that it starts quickly.

It runs apart because the parser is native code that allocates a sheet's whole rectangle: a
damaged or far-flung file would otherwise take down the program that asked.
"""

import csv
import datetime
import io
import json
import posixpath
import re
import sys
import zipfile
from collections import defaultdict
from collections.abc import Iterator
from itertools import product
from typing import NamedTuple
from xml.etree import ElementTree

from python_calamine import (
    CalamineError,
    CalamineSheet,
    CalamineWorkbook,
    SheetTypeEnum,
    SheetVisibleEnum,
)

# A cell with an error or a formula. The parser gives the first as empty and the second's value.
_SPECIAL_CELL = re.compile(
    rb'<(?:\w+:)?c\b(?=[^>]*\br="([A-Z]+)(\d+)")([^>]*\bt="e"[^>]*(?<!/)>|[^>]*(?<!/)>\s*(?=<(?:\w+:)?f\b))'
    rb"(.*?)</(?:\w+:)?c>",
    re.DOTALL,
)
# A fraction, a bound or "not significant", however it is starred or typeset.
_RESULT = re.compile(
    r"(?i)(p\s*)?([<>≤≥=]+\s*\d*[.,]?\d+|-?\d*[.,]\d+|\d+(?=\s*(e-|[x×]\s*10)))"
    r"(\s*(e|[x×]\s*10)\S*)?\s*\(?[*†‡a-d]*\)?|n\.? ?s\.?"
)
# The start of a probability, which a dose such as 2.5 is not.
_PROBABILITY = re.compile(r"(?i)p?\s*[<>≤≥=]|0?[.,]\d|n\.? ?s\b|[\d.]+e-")
_STORED_VALUE = re.compile(rb"<(?:\w+:)?v>([^<]*)<")
_ODS = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"
_ODS_KIND = "{urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0}value-type"

Place = tuple[int, int]  # a cell's row and column, from 0
Block = tuple[Place, Place]  # its first and last cell


class _OdsExtras(NamedTuple):
    """What the parser does not tell about OpenDocument sheets, by their names."""

    errors: dict[str, list[Block]]  # such cells may store 0
    merges: dict[str, list[Block]]


def main(max_cells: int, uncalculated: str, max_memory: int) -> None:
    """Prints {sheet: [text, is_hidden]}, with null as the text of a sheet that is too large."""
    print("started", flush=True)
    _limit_memory(max_memory)
    data = sys.stdin.buffer.read()
    workbook = CalamineWorkbook.from_filelike(io.BytesIO(data))
    ods = _read_ods_extras(data)

    cells_left = max_cells
    sheets: dict[str, tuple[str | None, bool]] = {}
    for entry in workbook.sheets_metadata:
        if entry.typ != SheetTypeEnum.WorkSheet:
            continue
        is_hidden = entry.visible != SheetVisibleEnum.Visible
        sheet = _open_unless_too_large(workbook, entry.name)
        if sheet is None:
            sheets[entry.name] = (None, is_hidden)
            continue
        if sheet.end is None:  # it is empty
            continue
        special = dict.fromkeys(_places_in(ods.errors[entry.name], sheet.end), "#N/A")
        special |= _special_xlsx_cells(data, entry.name, uncalculated)
        height = 1 + max(row for row, _ in [sheet.end, *special])
        width = 1 + max(column for _, column in [sheet.end, *special])
        if height * width > cells_left:
            sheets[entry.name] = (None, is_hidden)
            continue
        cells_left -= height * width
        rows = _read_rows(sheet, special, height, width)
        _fill_merged_labels(rows, sheet.merged_cell_ranges or ods.merges[entry.name])
        sheets[entry.name] = (_tab_separated(rows), is_hidden)
    json.dump(sheets, sys.stdout)


def _limit_memory(max_bytes: int) -> None:
    if sys.platform == "linux":
        import resource

        ceiling = resource.getrlimit(resource.RLIMIT_AS)[1]
        limit = max_bytes if ceiling == resource.RLIM_INFINITY else min(max_bytes, ceiling)
        resource.setrlimit(resource.RLIMIT_AS, (limit, ceiling))
        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))  # a crash must not dump the user's data


def _open_unless_too_large(workbook: CalamineWorkbook, name: str) -> CalamineSheet | None:
    try:
        return workbook.get_sheet_by_name(name)
    except CalamineError as error:
        if "limit exceeded" in str(error):
            return None
        raise


def _read_rows(
    sheet: CalamineSheet, special: dict[Place, str], height: int, width: int
) -> list[list[str]]:
    rows = [list(map(_cell_as_text, row)) for row in sheet.to_python(skip_empty_area=False)]
    rows += [[] for _ in range(height - len(rows))]
    for row in rows:
        row += [""] * (width - len(row))
    for (row_index, column), text in special.items():
        rows[row_index][column] = text
    return rows


def _cell_as_text(cell: object) -> str:
    if isinstance(cell, bool):
        return str(cell).upper()
    if isinstance(cell, float):
        return repr(cell).removesuffix(".0")
    if isinstance(cell, datetime.datetime) and cell.time() == datetime.time():
        return cell.date().isoformat()
    return str(cell).replace("\r\n", "\n").replace("\r", "\n").replace("\x00", "")


def _fill_merged_labels(rows: list[list[str]], merges: list[Block]) -> None:
    """A label merged over several rows belongs to each. A merged result is still one test."""
    width = len(rows[0])
    first_used = next((column for column in range(width) if any(row[column] for row in rows)), 0)
    merged_columns = {left for (_, left), _ in merges if left < width}
    result_columns = {
        column for column in merged_columns if any(_RESULT.fullmatch(row[column]) for row in rows)
    }
    for (top, left), (bottom, _) in merges:
        if top >= len(rows) or left >= width:
            continue
        text = rows[top][left]
        is_dose = left == first_used and not _PROBABILITY.match(text)
        if left not in result_columns or is_dose:
            for row in rows[top + 1 : bottom + 1]:
                row[left] = text if any(row) else ""


def _tab_separated(rows: list[list[str]]) -> str:
    output = io.StringIO()
    csv.writer(output, delimiter="\t", lineterminator="\n").writerows(rows)
    return output.getvalue()


def _special_xlsx_cells(data: bytes, sheet_name: str, uncalculated: str) -> dict[Place, str]:
    """The error cells of an XLSX sheet, and the formulas that were never calculated."""
    try:
        book_xml, sheet_xml = _read_xlsx_parts(data, sheet_name)
    except (zipfile.BadZipFile, KeyError, StopIteration, ElementTree.ParseError):
        return {}
    if b't="e"' not in sheet_xml and not re.search(rb"[<:]f[ >]", sheet_xml):
        return {}

    special = {}
    formula_values = {}
    for letters, row_number, attributes, content in _SPECIAL_CELL.findall(sheet_xml):
        place = (int(row_number) - 1, _column_index(letters))
        stored = _STORED_VALUE.search(content)
        value = stored[1].decode(errors="replace") if stored else ""
        if b't="e"' in attributes:
            special[place] = value if value.startswith("#") else "#N/A"
        elif value or b't="str"' not in attributes:
            formula_values[place] = value

    # Libraries that cannot calculate store no value, or 0 with a request to calculate on opening.
    none_calculated = b"fullCalcOnLoad" in book_xml and set(formula_values.values()) <= {"", "0"}
    for place, value in formula_values.items():
        if none_calculated or not value:
            special[place] = uncalculated
    return special


def _read_xlsx_parts(data: bytes, sheet_name: str) -> tuple[bytes, bytes]:
    """The XML of the workbook, and that of one sheet."""
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        book_xml = archive.read("xl/workbook.xml")
        entries = ElementTree.fromstring(book_xml).iterfind(".//{*}sheet")
        entry = next(entry for entry in entries if entry.get("name") == sheet_name)
        links = ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
        link = next(link for link in links if link.get("Id") in entry.attrib.values())
        return book_xml, archive.read(posixpath.join("/xl", link.attrib["Target"]).lstrip("/"))


def _column_index(letters: bytes) -> int:
    """0 for A, and 26 for AA."""
    number = 0
    for letter in letters:
        number = 26 * number + letter - ord("A") + 1
    return number - 1


def _read_ods_extras(data: bytes) -> _OdsExtras:
    extras = _OdsExtras(defaultdict(list), defaultdict(list))
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            xml = archive.read("content.xml")
    except (zipfile.BadZipFile, KeyError):
        return extras
    if b"rows-spanned" not in xml and b'value-type="error"' not in xml:
        return extras

    row = 0
    sheet = ""
    for event, node in ElementTree.iterparse(io.BytesIO(xml), ("start", "end")):
        if event == "start" and node.tag == f"{_ODS}table":
            row = 0
            sheet = node.get(f"{_ODS}name", "")
        elif event == "end" and node.tag == f"{_ODS}table-row":
            column = 0
            height = _ods_count(node, "rows-repeated")
            for cell in node:
                width = _ods_count(cell, "columns-repeated")
                span = _ods_count(cell, "rows-spanned")
                if span > 1:
                    extras.merges[sheet].append(((row, column), (row + span - 1, column)))
                if cell.get(_ODS_KIND) == "error":
                    last = (row + height - 1, column + width - 1)
                    extras.errors[sheet].append(((row, column), last))
                column += width
            row += height
            node.clear()
    return extras


def _ods_count(node: ElementTree.Element, what: str) -> int:
    return int(node.get(f"{_ODS}number-{what}", 1))


def _places_in(blocks: list[Block], last: Place) -> Iterator[Place]:
    """As far as the sheet's last cell, since a repeat can run to the end of the grid."""
    for (top, left), (bottom, right) in blocks:
        rows = range(top, min(bottom, last[0]) + 1)
        columns = range(left, min(right, last[1]) + 1)
        yield from product(rows, columns)


if __name__ == "__main__":
    main(int(sys.argv[1]), sys.argv[2], int(sys.argv[3]))
