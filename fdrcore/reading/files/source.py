"""Getting the bytes from a path or a stream."""

import os
import stat
from pathlib import Path
from typing import IO, TYPE_CHECKING, NamedTuple, Protocol, TypeAlias, cast

from fdrcore.errors import InputError
from fdrcore.phrasing import quote
from fdrcore.reading.files import limits

if TYPE_CHECKING:
    import pandas as pd


class ArrowTable(Protocol):
    """Such as a table of Polars or PyArrow."""

    def __arrow_c_stream__(self, requested_schema: object = None) -> object: ...


Source: TypeAlias = "str | os.PathLike[str] | bytes | IO[bytes] | pd.DataFrame | ArrowTable"

_CHUNK_BYTES = 2**22


class FileOnDisk(NamedTuple):
    """The regular file that a table was read from, so that no output overwrites it."""

    status: os.stat_result
    path: str | None

    @classmethod
    def behind(cls, source: object) -> "FileOnDisk | None":
        """That of a path or an open file; None for a pipe, or for data in memory."""
        try:
            if isinstance(source, str | os.PathLike):
                path = expand_home(source)
                found = cls(path.stat(), os.path.realpath(path))
            else:
                found = cls(os.fstat(cast("IO[bytes]", source).fileno()), None)
        except (AttributeError, OSError, TypeError, ValueError):
            return None
        return found if stat.S_ISREG(found.status.st_mode) else None

    def is_at(self, path: Path) -> bool:
        if not path.exists():
            return False
        # A deleted file's number can go to a new file, which then has another time.
        now = path.stat()
        is_same = os.path.samestat(now, self.status) and now.st_mtime_ns == self.status.st_mtime_ns
        return is_same or os.path.realpath(path) == self.path


def read_bytes(source: Source) -> bytes:
    if isinstance(source, bytes | bytearray | memoryview):
        limits.check(len(source), limits.BYTES, "bytes")
        return bytes(source)
    if isinstance(source, str | os.PathLike):
        return _read_path(expand_home(source))
    if not hasattr(source, "read"):
        raise InputError(
            f"source must be a data frame, a path, bytes or a binary file; got "
            f"{type(source).__name__}. Collect a lazy frame first, and give a list of p-values to "
            "`analyze`."
        )
    return _read_stream(cast("IO[bytes]", source))


def expand_home(path: str | os.PathLike[str]) -> Path:
    """A path with ~ expanded. One that names no known user stays as it is."""
    return Path(os.path.expanduser(path))  # noqa: PTH111


def source_name(source: Source) -> str:
    return Path(source).name if isinstance(source, str | os.PathLike) else "pvalues.txt"


def source_path(source: Source) -> str | None:
    """From the root, but with any links as the user gave them. None for what is not a path."""
    if not isinstance(source, str | os.PathLike):
        return None
    return Path(os.path.abspath(expand_home(source))).as_posix()  # noqa: PTH100


def _read_path(path: Path) -> bytes:
    try:
        limits.check(path.stat().st_size, limits.BYTES, "bytes")
        with path.open("rb") as file:
            return file.read() if path.is_file() else _read_stream(file)
    except InputError:
        raise
    except (OSError, ValueError) as error:
        reason = getattr(error, "strerror", None) or error
        raise InputError(
            f"Cannot open {quote(str(path), 200)}: {reason}. Check the file's name and folder."
        ) from error


def _read_stream(file: IO[bytes]) -> bytes:
    chunks = []
    size = 0
    while chunk := file.read(_CHUNK_BYTES):
        if not isinstance(chunk, bytes):
            raise InputError('source must be opened in binary mode, as with open(path, "rb").')
        size += len(chunk)
        limits.check(size, limits.BYTES, "bytes")
        chunks.append(chunk)
    return b"".join(chunks)
