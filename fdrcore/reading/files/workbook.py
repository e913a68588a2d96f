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
from fdrcore.reading.files.archive import PLAIN_ZIP_METHODS
from fdrcore.reading.files.compression import DAMAGE_ERRORS
from fdrcore.reading.spellings import UNCALCULATED

_SCRIPT = Path(__file__).with_name("workbook_process.py")
_MAX_SECONDS = 300
# The memory that the parser may take, which comes to 4 GiB at the most cells.
_PARSER_BYTES = 2**28
_BYTES_PER_CELL = 135
_OUT_OF_ROOM = re.compile(rb"memory allocation|MemoryError|limit exceeded")
_UNREADABLE = (
    "The workbook or zip archive cannot be opened: it is damaged, protected by a password, "
    "or not a spreadsheet. Open it in your spreadsheet program and save the sheet as CSV."
)


class Sheet(NamedTuple):
    """One sheet as tab-separated text, which is None if the sheet is too large to read."""

    text: bytes | None
    is_hidden: bool


def read_workbook(data: bytes) -> dict[str, Sheet]:
    """The sheets that are not empty, by name."""
    if data.startswith(b"PK"):
        _check_archive(data)
    sheets = {}
    for name, (text, is_hidden) in json.loads(_run_parser(data)).items():
        if text is None:
            sheets[name] = Sheet(None, is_hidden)
        elif text.strip():
            sheets[name] = Sheet(text.encode(), is_hidden)
    if not sheets:
        raise InputError("Every sheet of the workbook is empty. Choose the file with the results.")
    return sheets


def _run_parser(data: bytes) -> bytes:
    max_cells = limits.WORKBOOK_CELLS.most
    max_memory = _PARSER_BYTES + max_cells * _BYTES_PER_CELL
    command = [sys.executable, "-P", str(_SCRIPT), str(max_cells), UNCALCULATED, str(max_memory)]
    try:
        done = subprocess.run(command, input=data, capture_output=True, timeout=_MAX_SECONDS)
    except subprocess.TimeoutExpired as error:
        raise limits.too_large(_MAX_SECONDS, "seconds to open a workbook") from error
    except OSError as error:
        raise _not_started(error.strerror or str(error)) from error
    started, _, output = done.stdout.partition(b"\n")
    if started.strip() != b"started":
        raise _not_started(done.stderr.decode(errors="replace").strip().rpartition("\n")[2])
    if _OUT_OF_ROOM.search(done.stderr):
        raise limits.too_large(limits.WORKBOOK_CELLS, "cells in a workbook")
    if done.returncode:
        raise InputError(_UNREADABLE)
    return output


def _not_started(reason: str) -> InputError:
    return InputError(
        f"The program that reads workbooks could not be started ({reason[:200]}). "
        "Your file may be fine. Try again, reinstall FDR Explorer, or save the sheet as CSV."
    )


def _check_archive(data: bytes) -> None:
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            members = archive.infolist()
            n_unpacked = sum(member.file_size for member in members)
            limits.check(n_unpacked, limits.WORKBOOK_BYTES, "unpacked bytes in a workbook")
            is_plain = all(member.compress_type in PLAIN_ZIP_METHODS for member in members)
            # The parser stops at a sheet's closing tag, before the checksum that shows damage.
            is_damaged = not is_plain or archive.testzip() is not None
    except InputError:  # which is a ValueError too
        raise
    except (*DAMAGE_ERRORS, RuntimeError) as error:
        raise InputError(_UNREADABLE) from error
    if is_damaged:
        raise InputError(_UNREADABLE)
