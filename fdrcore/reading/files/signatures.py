"""Telling a file's kind by its content, whatever its name says."""

import io
import re
import zipfile
import zlib

from fdrcore.errors import InputError

_ZIP = b"PK\x03\x04"
_EMPTY_ZIP = b"PK\x05\x06"
_OFFICE_97 = b"\xd0\xcf\x11\xe0"
_PARQUET = b"PAR1\x15"
_TAR_MARK_OFFSET = 257
_JSON_SAMPLE_BYTES = 4000
_ZIP_ERRORS = (OSError, EOFError, ValueError, MemoryError, NotImplementedError, zlib.error)
_FOREIGN = {
    b"%PDF": "a PDF document",
    b"\x89PNG": "an image",
    b"\xff\xd8\xff": "an image",
    b"\x28\xb5\x2f\xfd": "a Zstandard archive",
    b"7z\xbc\xaf": "a 7-Zip archive",
    b"\x89HDF": "an HDF5 file",
    b"RDX3\n": "an R data file",
    b"X\n\x00\x00": "an R data file",
    b"{\\rtf": "a rich-text document",
    b"<!DOCTYPE": "a web page",
    b"<!doctype": "a web page",
    b"<html": "a web page",
    b"<?xml": "an XML document",
}
_DOCUMENTS = {"word/document.xml": "a Word document", "ppt/presentation.xml": "a PowerPoint file"}
_WORKBOOK_PARTS = ("xl/workbook.xml", "xl/workbook.bin", "content.xml")
_JSON = re.compile(rb'\s*(\[\s*)*\{\s*"[^\n]*?"\s*:|\s*\[\s*\[\s*"')


def is_zip(data: bytes) -> bool:
    return data.startswith((_ZIP, _EMPTY_ZIP))


def is_parquet(data: bytes) -> bool:
    return data.startswith(_PARQUET)


def starts_like_a_binary_table(start: bytes) -> bool:
    return start.startswith((_ZIP, _OFFICE_97, _PARQUET))


def is_workbook(data: bytes) -> bool:
    """A damaged zip file counts as one, as most are. Other office documents are refused."""
    if data.startswith(_OFFICE_97):
        has_a_document = "WordDocument".encode("utf-16-le") in data
        if has_a_document and "Workbook".encode("utf-16-le") not in data:
            raise _not_a_table("a Word document")
        return True
    if not is_zip(data):
        return False
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            parts = {name.lower().replace("\\", "/") for name in archive.namelist()}
    except (zipfile.BadZipFile, *_ZIP_ERRORS):
        return True
    for part, kind in _DOCUMENTS.items():
        if part in parts:
            raise _not_a_table(kind)
    return not parts.isdisjoint(_WORKBOOK_PARTS)


def refuse_foreign_format(data: bytes) -> None:
    if data.startswith(b"ustar", _TAR_MARK_OFFSET) and b"\x00" in data[:_TAR_MARK_OFFSET]:
        raise InputError("This is a tar archive. Unpack it, and choose the table inside.")
    for signature, kind in _FOREIGN.items():
        if data.startswith(signature):
            raise _not_a_table(kind)


def refuse_json(text: bytes) -> None:
    if _JSON.match(text[:_JSON_SAMPLE_BYTES]):
        raise _not_a_table("a JSON file")


def _not_a_table(kind: str) -> InputError:
    return InputError(
        f"This is {kind}, not a table that can be read. Copy the table and paste it here, or save "
        "it as CSV, tab-separated text or an Excel workbook."
    )
