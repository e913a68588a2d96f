"""Excel and OpenDocument workbooks, as one tab-separated text per sheet."""

import io
import json
import re
import subprocess
import sys
import zipfile

from fdrcore.errors import InputError
from fdrcore.reading.text import limits, workbook_process

_SECONDS = 300
_OUT_OF_ROOM = re.compile(rb"memory allocation|MemoryError|limit exceeded")
_UNREADABLE = (
    "The workbook cannot be opened: it is damaged, protected by a password, or not a spreadsheet. "
    "Open it in your spreadsheet program and save the sheet as CSV."
)


def read_sheets(data: bytes) -> dict[str, bytes]:
    """The sheets that are not empty, by name."""
    if data.startswith(b"PK"):
        _check_archive(data)
    script = [sys.executable, "-P", workbook_process.__file__, str(limits.MAX_WORKBOOK_CELLS)]
    try:
        done = subprocess.run(script, input=data, capture_output=True, timeout=_SECONDS)
    except subprocess.TimeoutExpired as error:
        raise limits.too_large(_SECONDS, "seconds to open a workbook") from error
    if done.returncode == workbook_process.TOO_LARGE or _OUT_OF_ROOM.search(done.stderr):
        raise limits.too_large(limits.MAX_WORKBOOK_CELLS, "cells in a workbook")
    if done.returncode:
        raise InputError(_UNREADABLE)
    sheets = {name: text.encode() for name, text in json.loads(done.stdout).items() if text.strip()}
    if not sheets:
        raise InputError("Every sheet of the workbook is empty. Choose the file with the results.")
    return sheets


def _check_archive(data: bytes) -> None:
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            members = archive.infolist()
    except (zipfile.BadZipFile, ValueError, NotImplementedError, OSError) as error:
        raise InputError(_UNREADABLE) from error
    unpacked = sum(member.file_size for member in members)
    limits.check(unpacked, limits.MAX_WORKBOOK_BYTES, "unpacked bytes in a workbook")
    if not any(member.filename.lower().startswith(("xl", "content.xml")) for member in members):
        raise InputError(
            "This is a zip archive or a document, not a workbook. Unpack it, and choose the table "
            "inside."
        )
