"""A script that turns a workbook on standard input into JSON of tab-separated sheets.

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
from typing import Any
from xml.etree import ElementTree

from python_calamine import CalamineError, CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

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
_PROBABILITY = re.compile(r"(?i)p?\s*[<>≤≥=]|0?[.,]\d|n\.? ?s\b|[\d.]+e-")
_VALUE = re.compile(rb"<(?:\w+:)?v>([^<]*)<")
_ODS = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"
_ODS_KIND = "{urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0}value-type"

Place = tuple[int, int]
Block = tuple[Place, Place]  # its first and last cell


def _text(cell: object) -> str:
    if isinstance(cell, bool):
        return str(cell).upper()
    if isinstance(cell, float):
        return repr(cell).removesuffix(".0")
    if isinstance(cell, datetime.datetime) and cell.time() == datetime.time():
        return cell.date().isoformat()
    return str(cell).replace("\r\n", "\n").replace("\r", "\n").replace("\x00", "")


def _special_cells(data: bytes, sheet_name: str, uncalculated: str) -> dict[Place, str]:
    """The error cells of an XLSX sheet, and the formulas that were never calculated."""
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            book = archive.read("xl/workbook.xml")
            links = ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
            entry = next(
                e
                for e in ElementTree.fromstring(book).iterfind(".//{*}sheet")
                if e.get("name") == sheet_name
            )
            target = next(e.attrib["Target"] for e in links if e.get("Id") in entry.attrib.values())
            xml = archive.read(posixpath.join("/xl", target).lstrip("/"))
    except (zipfile.BadZipFile, KeyError, StopIteration, ElementTree.ParseError):
        return {}
    if b't="e"' not in xml and not re.search(rb"[<:]f[ >]", xml):
        return {}
    special, formulas = {}, {}
    for letters, row, opening, inside in _SPECIAL_CELL.findall(xml):
        column = sum((letter - 64) * 26**at for at, letter in enumerate(letters[::-1]))
        value = b"".join(_VALUE.findall(inside)[:1]).decode(errors="replace")
        if b't="e"' in opening:
            special[int(row) - 1, column - 1] = value if value.startswith("#") else "#N/A"
        elif value or b't="str"' not in opening:
            formulas[int(row) - 1, column - 1] = value
    # Libraries that cannot calculate store no value, or 0 with a request to calculate on opening.
    all_zero = b"fullCalcOnLoad" in book and set(formulas.values()) <= {"", "0"}
    return special | {
        place: uncalculated for place, value in formulas.items() if all_zero or not value
    }


def _ods_extras(data: bytes) -> tuple[dict[str, list[Block]], dict[str, list[Block]]]:
    """By OpenDocument sheet: the error cells, which may store 0, and the merged cells."""
    errors: dict[str, list[Block]] = defaultdict(list)
    merges: dict[str, list[Block]] = defaultdict(list)
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            xml = archive.read("content.xml")
    except (zipfile.BadZipFile, KeyError):
        return errors, merges
    if b"rows-spanned" not in xml and b'value-type="error"' not in xml:
        return errors, merges
    row, sheet = 0, ""
    for event, node in ElementTree.iterparse(io.BytesIO(xml), ("start", "end")):
        if event == "start" and node.tag == f"{_ODS}table":
            row, sheet = 0, node.get(f"{_ODS}name", "")
        elif event == "end" and node.tag == f"{_ODS}table-row":
            column, height = 0, _count(node, "rows-repeated")
            for cell in node:
                width = _count(cell, "columns-repeated")
                if (span := _count(cell, "rows-spanned")) > 1:
                    merges[sheet].append(((row, column), (row + span - 1, column)))
                if cell.get(_ODS_KIND) == "error":
                    errors[sheet].append(((row, column), (row + height - 1, column + width - 1)))
                column += width
            row += height
            node.clear()
    return errors, merges


def _places(blocks: list[Block], end: Place) -> Iterator[Place]:
    for (top, left), (bottom, right) in blocks:
        yield from product(range(top, min(bottom, end[0]) + 1), range(left, min(right, end[1]) + 1))


def _count(node: ElementTree.Element, what: str) -> int:
    return int(node.get(f"{_ODS}number-{what}", 1))


def _rows(sheet: Any, special: dict[Place, str], merges: list[Block]) -> list[list[str]]:
    rows = [list(map(_text, row)) for row in sheet.to_python(skip_empty_area=False)]
    width = max([len(rows[0]), *(column + 1 for _, column in special)])
    rows += [[] for _ in range(max((row + 1 for row, _ in special), default=0) - len(rows))]
    for row in rows:
        row += [""] * (width - len(row))
    for (row_at, column), text in special.items():
        rows[row_at][column] = text
    # A label merged over several rows belongs to each. A merged result is still one test.
    first = next((at for at in range(width) if any(row[at] for row in rows)), 0)
    results = {
        column
        for column in {left for (_, left), _ in merges if left < width}
        if any(_RESULT.fullmatch(row[column]) for row in rows)
    }
    for (top, left), (bottom, _) in merges:
        if top >= len(rows) or left >= width:
            continue
        is_dose = left == first and not _PROBABILITY.match(rows[top][left])
        if left not in results or is_dose:
            for row in rows[top + 1 : bottom + 1]:
                row[left] = rows[top][left] if any(row) else ""
    return rows


def main(cells_left: int, uncalculated: str, memory: int) -> None:
    print("started", flush=True)
    if sys.platform == "linux":
        import resource

        ceiling = resource.getrlimit(resource.RLIMIT_AS)[1]
        limit = memory if ceiling == resource.RLIM_INFINITY else min(memory, ceiling)
        resource.setrlimit(resource.RLIMIT_AS, (limit, ceiling))
        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    data = sys.stdin.buffer.read()
    workbook = CalamineWorkbook.from_filelike(io.BytesIO(data))
    ods_errors, ods_merges = _ods_extras(data)
    sheets: dict[str, tuple[str | None, bool]] = {}
    for entry in workbook.sheets_metadata:
        if entry.typ != SheetTypeEnum.WorkSheet:
            continue
        hidden = entry.visible != SheetVisibleEnum.Visible
        sheets[entry.name] = (None, hidden)
        try:
            sheet = workbook.get_sheet_by_name(entry.name)
        except CalamineError as error:
            if "limit exceeded" in str(error):
                continue
            raise
        if sheet.end is None:
            del sheets[entry.name]
            continue
        special = dict.fromkeys(_places(ods_errors[entry.name], sheet.end), "#N/A")
        special |= _special_cells(data, entry.name, uncalculated)
        merges = sheet.merged_cell_ranges or ods_merges[entry.name]
        last_row, last_column = (
            map(max, zip(sheet.end, *special, strict=True)) if special else sheet.end
        )
        if (size := (last_row + 1) * (last_column + 1)) <= cells_left:
            cells_left -= size
            output = io.StringIO()
            rows = _rows(sheet, special, merges)
            csv.writer(output, delimiter="\t", lineterminator="\n").writerows(rows)
            sheets[entry.name] = (output.getvalue(), hidden)
    json.dump(sheets, sys.stdout)


if __name__ == "__main__":
    main(int(sys.argv[1]), sys.argv[2], int(sys.argv[3]))
