"""Getting the bytes from a path or a stream."""

import os
from pathlib import Path
from typing import IO, TYPE_CHECKING, TypeAlias

from fdrcore.errors import InputError
from fdrcore.phrasing import quoted
from fdrcore.reading.text import limits

if TYPE_CHECKING:
    import pandas as pd

Source: TypeAlias = "str | os.PathLike[str] | bytes | IO[bytes] | pd.DataFrame"

_CHUNK = 2**22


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
