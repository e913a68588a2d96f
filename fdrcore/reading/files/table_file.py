"""A file of any kind, and the sheet or member of it to read."""

import hashlib
from collections.abc import Mapping
from dataclasses import replace
from functools import cached_property
from typing import Any, NamedTuple

from fdrcore.errors import InputError
from fdrcore.notices.notice import build_notice
from fdrcore.phrasing import join_names, quote
from fdrcore.reading.files import containers, limits
from fdrcore.reading.files.decoding import decode
from fdrcore.reading.files.dialect import read_head
from fdrcore.reading.files.frames import as_pandas, frame_as_text
from fdrcore.reading.files.parquet import is_parquet, read_parquet
from fdrcore.reading.files.raw_table import RawTable
from fdrcore.reading.files.source import OnDisk, Source, read_bytes, source_name
from fdrcore.reading.files.text import build, read_text
from fdrcore.reading.files.workbook import Sheet, read_sheets
from fdrcore.reading.headers import evidence_in
from fdrcore.reading.options import FileOptions
from fdrcore.reading.spellings import is_value

_SAMPLE_BYTES = 2**18


class _Promise(NamedTuple):
    """How likely a sheet is to be the one, the strongest reason first."""

    shows_raw_evidence: bool = False
    has_raw_evidence: bool = False
    is_visible: bool = True
    clarity: int = 0


class TableFile:
    """A file's bytes, from which a table can be read with one set of options or another."""

    def __init__(self, data: bytes, name: str, on_disk: OnDisk | None = None) -> None:
        limits.check(len(data), limits.BYTES, "bytes")
        self.data, self.name, self.on_disk = data, name, on_disk
        self.sheet_names: list[str] = []  # known once a workbook or an archive has been opened
        self._sheets: dict[str, Sheet] | None = None

    @cached_property
    def sha256(self) -> str:
        return hashlib.sha256(self.data).hexdigest()

    @property
    def is_workbook(self) -> bool:
        return self._sheets is not None

    def read(self, options: FileOptions) -> RawTable:
        table = self._read(options)
        return replace(
            table, file_name=self.name, sha256=self.sha256, options=options, on_disk=self.on_disk
        )

    def _read(self, options: FileOptions, *, nested: bool = False) -> RawTable:
        content, packing = containers.unpacked(self.data)
        if containers.is_workbook(content):
            return self._read_sheet(content, options)
        if containers.is_zip(content):
            if nested:
                raise InputError("This is an archive inside an archive. Unpack it first.")
            return self._read_member(containers.Archive(content), options)
        if options.sheet is not None:
            raise InputError("A sheet was chosen, but this file has no sheets.")
        if is_parquet(content):
            return read_parquet(content)
        containers.refuse_foreign_format(content)
        text = decode(content, options.encoding)
        if not text.utf8 or text.utf8.isspace():
            raise InputError("The input is empty. Give a table or a list of p-values.")
        containers.refuse_json(text.utf8)
        table = read_text(text.utf8, options)
        details = [
            table.origin,
            text.encoding,
            packing,
            "decimal commas" if table.decimal == "," else "",
        ]
        origin = ", ".join(filter(None, details))
        return replace(table, origin=origin, notices=text.notices + table.notices)

    def _read_sheet(self, content: bytes, options: FileOptions) -> RawTable:
        sheets = self._sheets = self._sheets or read_sheets(content)
        promises = {
            name: _promise(sheet.text, "tab", hidden=sheet.hidden)
            if sheet.text
            else _Promise(clarity=-1)
            for name, sheet in sheets.items()
        }
        name = self._choose(promises, options)
        text = sheets[name].text
        unread = [quote(other) for other, sheet in sheets.items() if sheet.text is None]
        if text is None or (unread and options.sheet is None and not promises[name].clarity):
            raise limits.too_large(limits.WORKBOOK_CELLS, "cells in a workbook")
        table = build(text, read_head(text, "tab", options.header_row), trust_quotes=True)
        notices = (
            [build_notice("several_sheets.unread", others=join_names(unread))] if unread else []
        )
        table = replace(
            table, origin=f"{'hidden ' if sheets[name].hidden else ''}sheet {quote(name)}"
        )
        return _as_one_of(
            replace(table, notices=(*notices, *table.notices)), name, promises, options
        )

    def _read_member(self, archive: containers.Archive, options: FileOptions) -> RawTable:
        starts = {name: archive.start_of(name, _SAMPLE_BYTES) for name in archive.names}
        promises = {name: _promise_of_file(start) for name, start in starts.items()}
        if options.sheet not in (None, *promises):
            raise InputError(
                f"The zip archive has no file {quote(options.sheet or '')}, or it is empty. It "
                f"holds {join_names([quote(name) for name in promises], 20)}."
            )
        name = self._choose(promises, options)
        member = TableFile(archive.read(name), name)
        table = member._read(replace(options, sheet=None), nested=True)
        notices = [
            replace(one, fixes=()) if one.code == "several_sheets" else one for one in table.notices
        ]
        if unread := [quote(other) for other, start in starts.items() if start is None]:
            notices.append(build_notice("several_sheets.damaged", others=join_names(unread)))
        table = replace(
            table, origin=f"{quote(name)} in a zip archive, {table.origin}", notices=tuple(notices)
        )
        return _as_one_of(table, name, promises, options)

    def _choose(self, promises: Mapping[str, _Promise], options: FileOptions) -> str:
        self.sheet_names = list(promises)
        if options.sheet is None:
            return max(promises, key=promises.__getitem__)
        if options.sheet not in promises:
            raise InputError(
                f"There is no sheet {quote(options.sheet)} with anything on it. Choose from "
                f"{join_names([quote(name) for name in promises], 20)}."
            )
        return options.sheet


class _FrameFile(TableFile):
    def __init__(self, frame: Any) -> None:
        super().__init__(frame_as_text(frame), "frame.tsv")
        self._index = frame.index

    def _read(self, options: FileOptions, *, nested: bool = False) -> RawTable:
        table = build(self.data, read_head(self.data, "tab", 1), trust_quotes=True, whole=True)
        return replace(table, origin="a data frame", index=self._index)


def open_source(source: Source) -> TableFile:
    if (frame := as_pandas(source)) is not None:
        return _FrameFile(frame)
    return TableFile(read_bytes(source), source_name(source), OnDisk.of(source))


def _as_one_of(
    table: RawTable, name: str, promises: Mapping[str, _Promise], options: FileOptions
) -> RawTable:
    others = [
        quote(other) for other, one in promises.items() if other != name and one.shows_raw_evidence
    ]
    notices = table.notices
    if others and options.sheet is None:
        notices = (
            build_notice("several_sheets", chosen=quote(name), others=join_names(others)),
            *notices,
        )
    return replace(table, sheet=name, notices=notices)


def _promise_of_file(start: bytes | None) -> _Promise:
    if start is None:
        return _Promise(clarity=-1)
    if is_parquet(start) or start.startswith(containers.WORKBOOK_STARTS):
        return _Promise(clarity=1)
    try:
        sample = containers.start_unpacked(start, _SAMPLE_BYTES)
        containers.refuse_foreign_format(sample)
        return _promise(decode(sample[: len(sample) // 4 * 4], None).utf8, None)
    except InputError:
        return _Promise(clarity=-1)


def _promise(text: bytes, separator: str | None, *, hidden: bool = False) -> _Promise:
    layout = read_head(text, separator, None).layout
    column = layout.named_column
    found = evidence_in(layout.header[column]) if layout.header and column is not None else None
    if found is None or column is None or not layout.share(column, is_value):
        return _Promise(is_visible=not hidden, clarity=int(bool(layout.numeric_columns)))
    is_raw = found.role != "adjusted"
    clarity = {"adjusted": 1, "z": 2}.get(found.role, 1 + found.confidence)
    return _Promise(is_raw and not hidden, is_raw, not hidden, clarity)
