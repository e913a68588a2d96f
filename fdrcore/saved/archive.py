"""The .fdr file: a zip archive of the inputs, `analysis.json` and a note for whoever finds it."""

import io
import zipfile
import zlib
from collections.abc import Mapping

from fdrcore.phrasing import quote
from fdrcore.reading.files import limits
from fdrcore.reading.files.archive import PLAIN_ZIP_METHODS
from fdrcore.reading.several import MAX_CONTRASTS
from fdrcore.saved.description import SavedAnalysis
from fdrcore.saved.document import (
    DOCUMENT_NAME,
    FORMAT,
    StoredFile,
    damaged,
    files_by_member,
    read_document,
    write_document,
)

_README_NAME = "README.txt"
_README = """A saved analysis of FDR Explorer, written by fdrcore {version} in format {format}.

To open it, drop the whole .fdr file on the Analyze page of FDR Explorer, or run

    fdrcore run FILE.fdr --output results.csv

Without the software, it is an ordinary zip archive:

- The files that start with "input-" are the tables of p-values, just as they were given.
  A data frame is stored as Parquet.
- analysis.json has every option, each input's name and SHA-256, and the counts that were found.
  Among its "workspaces", counted from 0, the one at "main" is the analysis that was saved.

It holds no results: they are worked out again when it is opened.
"""
_MOST_DOCUMENT_BYTES = 32_000_000
_FASTEST = 1  # the level of compression; it packs nothing more than 230 to 1
_MOST_PACKING = 300  # to 1. Only a file that was made to exhaust the memory packs better
_ALWAYS_UNPACKED = 1_000_000  # bytes
_SIGNS_OF_A_PATH = ("/", "\\", "..", ":")
# What zipfile raises for a cut or altered archive, a password, or a feature that it lacks.
_ZIP_ERRORS = (zipfile.BadZipFile, zlib.error, EOFError, ValueError, RuntimeError, OSError)


def write_archive(saved: SavedAnalysis) -> bytes:
    texts = {
        _README_NAME: _README.format(version=saved.version, format=FORMAT).encode(),
        DOCUMENT_NAME: write_document(saved).encode(),
    }
    return _zipped(texts | _inputs(saved))


def write_inputs(saved: SavedAnalysis) -> bytes:
    """Only the part that no choice changes, for `read_archive` to take with a `document`."""
    return _zipped(_inputs(saved))


def read_archive(data: bytes, document: str | None = None) -> SavedAnalysis:
    try:
        archive = zipfile.ZipFile(io.BytesIO(data))
    except _ZIP_ERRORS as error:
        raise damaged("it is cut off, or is no saved analysis") from error
    _check_members(archive.infolist())

    def content_of(file: StoredFile) -> bytes:
        return _unpack(archive, file.member)

    return read_document(document or _unpack(archive, DOCUMENT_NAME), content_of)


def _inputs(saved: SavedAnalysis) -> dict[str, bytes]:
    return {member: file.data for member, file in files_by_member(saved).items()}


def _zipped(members: Mapping[str, bytes]) -> bytes:
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:
        for name, content in members.items():
            member = zipfile.ZipInfo(name)  # with no date, so the same analysis is the same file
            member.external_attr = 0o644 << 16
            archive.writestr(member, content, zipfile.ZIP_DEFLATED, _FASTEST)
    return packed.getvalue()


def _check_members(members: list[zipfile.ZipInfo]) -> None:
    """From what the archive declares, before anything is unpacked."""
    if len(members) > MAX_CONTRASTS + 2:
        raise damaged(f"it holds {len(members):,} files, which is more than one can")
    if len({member.filename for member in members}) < len(members):
        raise damaged("two of its files have one name")
    for member in members:
        name = quote(member.filename)
        if any(sign in member.orig_filename for sign in _SIGNS_OF_A_PATH):
            raise damaged(f"it holds {name}, which is a path and not a plain name")
        if member.compress_type not in PLAIN_ZIP_METHODS:
            raise damaged(f"{name} is packed in an unusual way")
        most = max(_MOST_PACKING * member.compress_size, _ALWAYS_UNPACKED)
        if member.filename == DOCUMENT_NAME:
            most = min(most, _MOST_DOCUMENT_BYTES)
        if member.file_size > most:
            raise damaged(f"{name} would unpack to {member.file_size:,} bytes, which is too large")
    n_bytes = sum(member.file_size for member in members if member.filename.startswith("input-"))
    limits.check(n_bytes, limits.BYTES, "bytes", "The saved analysis is")


def _unpack(archive: zipfile.ZipFile, name: str) -> bytes:
    is_expected = name == DOCUMENT_NAME or name.startswith("input-")
    if not is_expected or name not in archive.namelist():
        raise damaged(f"it lacks {quote(name)}")
    try:
        with archive.open(name) as member:
            # With a size, Python stops there. Without one it would unpack all that is packed.
            return member.read(archive.getinfo(name).file_size + 1)
    except _ZIP_ERRORS as error:
        raise damaged(f"{quote(name)} is damaged") from error
