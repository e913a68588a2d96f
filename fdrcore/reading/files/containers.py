"""Telling a file's kind by its content, and unpacking it within the limits."""

import bz2
import io
import lzma
import re
import zipfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from functools import partial
from typing import Any
from zipfile import BadZipFile

from fdrcore.errors import InputError
from fdrcore.reading.files import limits, streams

_ZIP, _OFFICE_97 = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
WORKBOOK_STARTS = (_ZIP, _OFFICE_97)
_KEPT_WHILE_CHECKING = 2**27
_MOST_MEMBERS = 200
# With other methods, Python unpacks a whole block at once, however large it gets.
PLAIN_METHODS = (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED)
_PACKINGS: dict[str, tuple[bytes, Callable[[bytes], Iterator[bytes]]]] = {
    "gzip": (rb"\x1f\x8b", streams.gzip_pieces),
    "bzip2": (rb"BZh[1-9](1AY&SY|\x17rE8)", partial(streams.pieces, bz2.BZ2Decompressor)),
    "xz": (rb"\xfd7zXZ", partial(streams.pieces, partial(lzma.LZMADecompressor, lzma.FORMAT_XZ))),
}
DAMAGE = (OSError, EOFError, ValueError, MemoryError, zlib.error, lzma.LZMAError, BadZipFile)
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


def unpacked(data: bytes) -> tuple[bytes, str]:
    """The content, and the name of the packing that it had, if any."""
    for name, (start, unpack) in _PACKINGS.items():
        if re.match(start, data):
            return _measured(name, partial(unpack, data)), name
    return data, ""


def start_unpacked(start: bytes, size: int) -> bytes:
    """What the first bytes of a file unpack to."""
    for signature, unpack in _PACKINGS.values():
        if re.match(signature, start):
            content = b""
            with suppress(*DAMAGE):
                for piece in unpack(start):
                    if len(content := content + piece) >= size:
                        break
            return content[:size]
    return start


def is_zip(data: bytes) -> bool:
    return data.startswith((_ZIP, b"PK\x05\x06"))


def is_workbook(data: bytes) -> bool:
    """A damaged zip file counts as one, as most are."""
    if data.startswith(_OFFICE_97):
        if (
            "WordDocument".encode("utf-16-le") in data
            and "Workbook".encode("utf-16-le") not in data
        ):
            raise _foreign("a Word document")
        return True
    if not is_zip(data):
        return False
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            names = {name.lower().replace("\\", "/") for name in archive.namelist()}
    except (*DAMAGE, NotImplementedError):
        return True
    for part, kind in _DOCUMENTS.items():
        if part in names:
            raise _foreign(kind)
    return bool(names.intersection(_WORKBOOK_PARTS))


class Archive:
    """A zip archive's files, without the ones that operating systems add."""

    def __init__(self, data: bytes) -> None:
        self._zip = zipfile.ZipFile(io.BytesIO(data))
        self.names = [
            one.filename
            for one in self._zip.infolist()
            if one.file_size and not re.search(r"(^|/)(__MACOSX/|\.[^./]|Thumbs\.db)", one.filename)
        ]
        if not self.names:
            raise InputError("The zip archive holds no file. Choose the one with the results.")
        limits.check(len(self.names), _MOST_MEMBERS, "files in an archive")

    def start_of(self, name: str, size: int) -> bytes | None:
        """None if the file cannot be unpacked."""
        with suppress(InputError), _damage_named("zip"), self._open(name) as file:
            return bytes(file.read(size))
        return None

    def read(self, name: str) -> bytes:
        with _damage_named("zip"):
            return _measured("zip", lambda: streams.file_pieces(self._open(name)))

    def _open(self, name: str) -> Any:
        if self._zip.getinfo(name).compress_type in PLAIN_METHODS:
            with suppress(RuntimeError):  # a password, or a feature that Python lacks
                return self._zip.open(name)
        raise InputError(
            "The zip archive has a password or an unusual compression. Unpack it, and choose the "
            "table inside."
        )


def refuse_foreign_format(data: bytes) -> None:
    if data[257:262] == b"ustar" and b"\x00" in data[:257]:
        raise InputError("This is a tar archive. Unpack it, and choose the table inside.")
    for signature, kind in _FOREIGN.items():
        if data.startswith(signature):
            raise _foreign(kind)


def refuse_json(text: bytes) -> None:
    if _JSON.match(text[:4000]):
        raise _foreign("a JSON file")


def _foreign(kind: str) -> InputError:
    return InputError(
        f"This is {kind}, not a table that can be read. Copy the table and paste it here, or save "
        "it as CSV, tab-separated text or an Excel workbook."
    )


def _measured(kind: str, pieces: Callable[[], Iterator[bytes]]) -> bytes:
    """A large file is measured first, so that a refusal takes little memory."""
    kept: list[bytes] = []
    size = rows = line = 0
    is_text = True
    for chunk in _named(kind, pieces()):
        if not size:
            is_text = not chunk.startswith((*WORKBOOK_STARTS, b"PAR1"))
        size += len(chunk)
        limits.check(size, limits.UNPACKED_BYTES, "unpacked bytes")
        if is_text:
            breaks = max(chunk.count(b"\n"), chunk.count(b"\r"))
            rows, line = rows + breaks, 0 if breaks else line + len(chunk)
            limits.check(rows - 1, limits.ROWS, "rows")
            limits.check(line, limits.MAX_LINE_BYTES, "bytes in one line")
        if size <= _KEPT_WHILE_CHECKING:
            kept.append(chunk)
    return b"".join(kept if size <= _KEPT_WHILE_CHECKING else _named(kind, pieces()))


def _named(kind: str, pieces: Iterator[bytes]) -> Iterator[bytes]:
    with _damage_named(kind):
        yield from pieces


@contextmanager
def _damage_named(kind: str) -> Iterator[None]:
    try:
        yield
    except InputError:
        raise
    except DAMAGE as error:
        raise InputError(
            f"The {kind} file is damaged or incomplete. Download or compress it again."
        ) from error
