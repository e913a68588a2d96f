"""Getting the bytes, unpacked, and telling their kind by content."""

import gzip
import io
import os
import zlib
from collections.abc import Iterator
from pathlib import Path
from typing import IO, TYPE_CHECKING, TypeAlias

from fdrcore.errors import InputError
from fdrcore.phrasing import quoted
from fdrcore.reading.text import limits

if TYPE_CHECKING:
    import pandas as pd

Source: TypeAlias = "str | os.PathLike[str] | bytes | IO[bytes] | pd.DataFrame"

_CHUNK = 2**22
_KEPT_WHILE_CHECKING = 2**27
_FOREIGN = {
    b"%PDF": "a PDF document",
    b"\x89PNG": "an image",
    b"\xff\xd8\xff": "an image",
    b"BZh9": "a bzip2 archive",
    b"\xfd7zXZ": "an xz archive",
    b"\x28\xb5\x2f\xfd": "a Zstandard archive",
    b"7z\xbc\xaf": "a 7-Zip archive",
    b"PAR1\x15": "a Parquet file",
    b"\x89HDF": "an HDF5 file",
    b"RDX3\n": "an R data file",
    b"X\n\x00\x00": "an R data file",
    b"{\\rtf": "a rich-text document",
    b"<!DOCTYPE": "a web page",
    b"<!doctype": "a web page",
    b"<html": "a web page",
    b"<?xml": "an XML document",
}


def read_bytes(source: Source) -> bytes:
    if isinstance(source, bytes | bytearray | memoryview):
        limits.check(len(source), limits.MAX_BYTES, "bytes")
        return bytes(source)
    if isinstance(source, str | os.PathLike):
        return _read_path(home_path(source))
    if not hasattr(source, "read"):
        kind = type(source).__name__
        raise InputError(
            f"source must be a data frame, a path, bytes or a binary file; got {kind}."
        )
    return _read_stream(source)


def home_path(path: str | os.PathLike[str]) -> Path:
    """A path with ~ expanded. One that names no known user stays as it is."""
    return Path(os.path.expanduser(path))  # noqa: PTH111


def source_name(source: Source) -> str:
    return Path(source).name if isinstance(source, str | os.PathLike) else "pvalues.txt"


def is_gzip(data: bytes) -> bool:
    return data.startswith(b"\x1f\x8b")


def is_workbook(data: bytes) -> bool:
    return data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0"))


def gunzip(data: bytes) -> bytes:
    """Unpack. A large file is measured first, so that a refusal takes little memory."""
    kept: list[bytes] = []
    size = rows = line = 0
    for chunk in _unpacked_chunks(data):
        size += len(chunk)
        breaks = max(chunk.count(b"\n"), chunk.count(b"\r"))
        rows += breaks
        line = 0 if breaks else line + len(chunk)
        limits.check(size, limits.MAX_UNPACKED_BYTES, "unpacked bytes")
        limits.check(rows - 1, limits.MAX_ROWS, "rows")
        limits.check(line, limits.MAX_LINE_BYTES, "bytes in one line")
        if size <= _KEPT_WHILE_CHECKING:
            kept.append(chunk)
    return b"".join(kept if size <= _KEPT_WHILE_CHECKING else _unpacked_chunks(data))


def refuse_foreign_format(data: bytes) -> None:
    for signature, kind in _FOREIGN.items():
        if data.startswith(signature):
            raise InputError(
                f"This is {kind}, not a table that can be read. Save the table as CSV, "
                "tab-separated text or an Excel workbook."
            )


def _read_path(path: Path) -> bytes:
    try:
        limits.check(path.stat().st_size, limits.MAX_BYTES, "bytes")
        with path.open("rb") as file:
            return file.read() if path.is_file() else _read_stream(file)
    except InputError:
        raise
    except (OSError, ValueError) as error:
        reason = getattr(error, "strerror", None) or error
        raise InputError(
            f"Cannot open {quoted(str(path), 200)}: {reason}. Check the file's name and folder."
        ) from error


def _read_stream(file: IO[bytes]) -> bytes:
    chunks, size = [], 0
    while chunk := file.read(_CHUNK):
        if not isinstance(chunk, bytes):
            raise InputError('source must be opened in binary mode, as with open(path, "rb").')
        size += len(chunk)
        limits.check(size, limits.MAX_BYTES, "bytes")
        chunks.append(chunk)
    return b"".join(chunks)


def _unpacked_chunks(data: bytes) -> Iterator[bytes]:
    try:
        with gzip.GzipFile(fileobj=io.BytesIO(data)) as file:
            while chunk := file.read(_CHUNK):
                yield chunk
    except (OSError, EOFError, zlib.error) as error:
        raise InputError(
            "The gzip file is damaged or incomplete. Download or compress it again."
        ) from error
