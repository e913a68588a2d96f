"""Excel and OpenDocument workbooks, as one tab-separated text per sheet."""

import io
import json
import re
import subprocess
import sys
import zipfile
from pathlib import Path
from typing import NamedTuple

from fdrcore.errors import InputError
from fdrcore.reading.files import limits
from fdrcore.reading.files.containers import DAMAGE, PLAIN_METHODS
from fdrcore.reading.spellings import UNCALCULATED

_SCRIPT = Path(__file__).with_name("workbook_process.py")
_SECONDS = 300
_PARSER_BYTES, _BYTES_PER_CELL = 2**28, 135  # of memory, which comes to 4 GiB at the most cells
_OUT_OF_ROOM = re.compile(rb"memory allocation|MemoryError|limit exceeded")
_UNREADABLE = (
    "The workbook or zip archive cannot be opened: it is damaged, protected by a password, "
    "or not a spreadsheet. Open it in your spreadsheet program and save the sheet as CSV."
)


class Sheet(NamedTuple):
    """`text` is None for a sheet that is too large to read."""

    text: bytes | None
    hidden: bool


def read_sheets(data: bytes) -> dict[str, Sheet]:
    """The sheets that are not empty, by name."""
    if data.startswith(b"PK"):
        _check_archive(data)
    script = [sys.executable, "-P", str(_SCRIPT), str(limits.WORKBOOK_CELLS.most), UNCALCULATED]
    script.append(str(_PARSER_BYTES + limits.WORKBOOK_CELLS.most * _BYTES_PER_CELL))
    try:
        done = subprocess.run(script, input=data, capture_output=True, timeout=_SECONDS)
    except subprocess.TimeoutExpired as error:
        raise limits.too_large(_SECONDS, "seconds to open a workbook") from error
    except OSError as error:
        raise _not_started(error.strerror or str(error)) from error
    started, _, output = done.stdout.partition(b"\n")
    if started.strip() != b"started":
        raise _not_started(done.stderr.decode(errors="replace").strip().rpartition("\n")[2])
    if _OUT_OF_ROOM.search(done.stderr):
        raise limits.too_large(limits.WORKBOOK_CELLS, "cells in a workbook")
    if done.returncode:
        raise InputError(_UNREADABLE)
    sheets = {
        name: Sheet(text and text.encode(), hidden)
        for name, (text, hidden) in json.loads(output).items()
        if text is None or text.strip()
    }
    if not sheets:
        raise InputError("Every sheet of the workbook is empty. Choose the file with the results.")
    return sheets


def _not_started(reason: str) -> InputError:
    return InputError(
        f"The program that reads workbooks could not be started ({reason[:200]}). "
        "Your file may be fine. Try again, reinstall FDR Explorer, or save the sheet as CSV."
    )


def _check_archive(data: bytes) -> None:
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            unpacked = sum(member.file_size for member in archive.infolist())
            is_small = unpacked <= limits.WORKBOOK_BYTES.most
            # The parser stops at a sheet's closing tag, before the checksum that shows damage.
            is_plain = all(one.compress_type in PLAIN_METHODS for one in archive.infolist())
            is_damaged = is_small and (not is_plain or archive.testzip() is not None)
    except (*DAMAGE, RuntimeError) as error:
        raise InputError(_UNREADABLE) from error
    limits.check(unpacked, limits.WORKBOOK_BYTES, "unpacked bytes in a workbook")
    if is_damaged:
        raise InputError(_UNREADABLE)
