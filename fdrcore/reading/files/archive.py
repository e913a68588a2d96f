"""Zip archives."""

import io
import re
import zipfile
from collections.abc import Iterator
from contextlib import suppress
from typing import IO

from fdrcore.errors import InputError
from fdrcore.reading.files import limits
from fdrcore.reading.files.compression import PIECE_BYTES, join_within_limits, naming_damage

# With other methods, Python unpacks a whole block at once, however large it gets.
PLAIN_ZIP_METHODS = (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED)
_MAX_MEMBERS = 200
_ADDED_BY_THE_SYSTEM = re.compile(r"(^|/)(__MACOSX/|\.[^./]|Thumbs\.db)")


def is_saved_analysis(data: bytes, name: str) -> bool:
    """By its ending or, if it has been renamed, by what it holds."""
    if name.lower().endswith(".fdr") and b"PK".startswith(data[:2]):
        return True
    with suppress(zipfile.BadZipFile, ValueError, NotImplementedError):
        names = zipfile.ZipFile(io.BytesIO(data)).namelist() if data.startswith(b"PK") else []
        return "analysis.json" in names and any(name.startswith("input-1-") for name in names)
    return False


class Archive:
    """A zip archive's files, without empty ones and those that operating systems add."""

    def __init__(self, data: bytes) -> None:
        self._zip = zipfile.ZipFile(io.BytesIO(data))
        self.names = [
            member.filename
            for member in self._zip.infolist()
            if member.file_size and not _ADDED_BY_THE_SYSTEM.search(member.filename)
        ]
        if not self.names:
            raise InputError("The zip archive holds no file. Choose the one with the results.")
        limits.check(len(self.names), _MAX_MEMBERS, "files in an archive")

    def read(self, name: str) -> bytes:
        return join_within_limits("zip", lambda: self._pieces(name))

    def read_start(self, name: str, size: int) -> bytes | None:
        """None if the file cannot be unpacked."""
        try:
            with naming_damage("zip"), self._open(name) as file:
                return file.read(size)
        except InputError:
            return None

    def _pieces(self, name: str) -> Iterator[bytes]:
        with self._open(name) as file:
            while piece := file.read(PIECE_BYTES):
                yield piece

    def _open(self, name: str) -> IO[bytes]:
        if self._zip.getinfo(name).compress_type in PLAIN_ZIP_METHODS:
            with suppress(RuntimeError):  # a password, or a feature that Python lacks
                return self._zip.open(name)
        raise InputError(
            "The zip archive has a password or an unusual compression. Unpack it, and choose the "
            "table inside."
        )
