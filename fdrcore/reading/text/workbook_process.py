"""A script that turns a workbook on standard input into JSON of tab-separated sheets.

It runs apart because the parser allocates a sheet's whole rectangle: a small file with one far
corner, or a damaged one, would otherwise take down the program that asked.
"""

import csv
import datetime
import io
import json
import sys

from python_calamine import CalamineWorkbook, SheetTypeEnum

TOO_LARGE = 3
_MEMORY_BYTES = 4 * 2**30


def _text(cell: object) -> str:
    if isinstance(cell, bool):
        return str(cell).upper()
    if isinstance(cell, float):
        return repr(cell).removesuffix(".0")
    if isinstance(cell, datetime.datetime) and cell.time() == datetime.time():
        return cell.date().isoformat()
    return str(cell).replace("\r\n", "\n").replace("\r", "\n").replace("\x00", "")


def main(cells_left: int) -> None:
    if sys.platform == "linux":
        import resource

        ceiling = resource.getrlimit(resource.RLIMIT_AS)[1]
        limit = _MEMORY_BYTES if ceiling == resource.RLIM_INFINITY else min(_MEMORY_BYTES, ceiling)
        resource.setrlimit(resource.RLIMIT_AS, (limit, ceiling))
        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    workbook = CalamineWorkbook.from_filelike(io.BytesIO(sys.stdin.buffer.read()))
    sheets = {}
    for entry in workbook.sheets_metadata:
        if entry.typ != SheetTypeEnum.WorkSheet:
            continue
        sheet = workbook.get_sheet_by_name(entry.name)
        if sheet.end is None:
            continue
        cells_left -= (sheet.end[0] + 1) * (sheet.end[1] + 1)
        if cells_left < 0:
            sys.exit(TOO_LARGE)
        output = io.StringIO()
        writer = csv.writer(output, delimiter="\t", lineterminator="\n")
        writer.writerows(map(_text, row) for row in sheet.to_python(skip_empty_area=False))
        sheets[entry.name] = output.getvalue()
    json.dump(sheets, sys.stdout)


if __name__ == "__main__":
    main(int(sys.argv[1]))
