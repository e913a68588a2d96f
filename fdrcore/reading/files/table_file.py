"""A file of any kind, and the sheet or member of it to read."""

import hashlib
from collections.abc import Mapping
from dataclasses import replace
from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple

from fdrcore.errors import InputError
from fdrcore.notices.notice import Notice, build_notice
from fdrcore.phrasing import quote, quote_names
from fdrcore.reading.files import limits, signatures
from fdrcore.reading.files.archive import Archive, is_saved_analysis
from fdrcore.reading.files.compression import decompress, decompress_start
from fdrcore.reading.files.decoding import decode
from fdrcore.reading.files.dialect import read_head
from fdrcore.reading.files.frames import as_data_frame, frame_as_text
from fdrcore.reading.files.layout import Layout
from fdrcore.reading.files.parquet import read_parquet
from fdrcore.reading.files.raw_table import RawTable
from fdrcore.reading.files.source import FileOnDisk, Source, read_bytes, source_name, source_path
from fdrcore.reading.files.text import build_table, read_text
from fdrcore.reading.files.workbook import Sheet, read_workbook
from fdrcore.reading.headers import evidence_in
from fdrcore.reading.options import FileOptions
from fdrcore.reading.spellings import is_value

if TYPE_CHECKING:
    import pandas as pd

_SAMPLE_BYTES = 2**18  # of each file in an archive
_MOST_BYTES_KEPT = 50_000_000  # beside the cells, of a file that is on a disk
_LONGEST_CHARACTER = 4  # bytes, in UTF-32


class _SheetClaim(NamedTuple):
    """Why a sheet, or a file in an archive, should be the one, the strongest reason first."""

    shows_raw_evidence: bool = False
    has_raw_evidence: bool = False
    is_visible: bool = True
    clarity: int = 0


_UNREADABLE = _SheetClaim(clarity=-1)


class TableFile:
    """A file's bytes, from which a table can be read with one set of options or another."""

    def __init__(
        self, data: bytes, name: str, on_disk: FileOnDisk | None = None, path: str | None = None
    ) -> None:
        limits.check(len(data), limits.BYTES, "bytes")
        self.data = data
        self.name = name
        self.on_disk = on_disk
        self.path = path
        self.sheet_names: list[str] = []  # known once a workbook or an archive has been opened
        self._sheets: dict[str, Sheet] | None = None

    @cached_property
    def sha256(self) -> str:
        return hashlib.sha256(self.data).hexdigest()

    @property
    def is_workbook(self) -> bool:
        """Known once it has been read."""
        return self._sheets is not None

    def read(self, options: FileOptions) -> RawTable:
        if is_saved_analysis(self.data, self.name):
            raise InputError(
                f"{quote(self.name)} is a saved analysis and not a table. Open it on its own: drop "
                "it on the page, or give it to `fdrcore run` or `open_analysis`."
            )
        table = self._read(options)
        can_be_read_again = self.on_disk and self.path and len(self.data) > _MOST_BYTES_KEPT
        return replace(
            table,
            file_name=self.name,
            sha256=self.sha256,
            options=options,
            on_disk=self.on_disk,
            path=self.path,
            content=None if can_be_read_again else self.data,
        )

    def _read(self, options: FileOptions, *, is_in_archive: bool = False) -> RawTable:
        content, compression = decompress(self.data)
        if signatures.is_workbook(content):
            return self._read_sheet(content, options)
        if signatures.is_zip(content):
            if is_in_archive:
                raise InputError("This is an archive inside an archive. Unpack it first.")
            return self._read_member(Archive(content), options)
        if options.sheet is not None:
            raise InputError("A sheet was chosen, but this file has no sheets.")
        if signatures.is_parquet(content):
            return read_parquet(content)
        return _read_text_file(content, compression, options)

    def _read_sheet(self, content: bytes, options: FileOptions) -> RawTable:
        if self._sheets is None:
            self._sheets = read_workbook(content)
        sheets = self._sheets
        claims = {name: _claim_of_sheet(sheet) for name, sheet in sheets.items()}
        name = self._choose(claims, options)
        sheet = sheets[name]
        too_large = [other for other in sheets if sheets[other].text is None]
        results_may_be_there = too_large and options.sheet is None and not claims[name].clarity
        if sheet.text is None or results_may_be_there:
            raise limits.too_large(limits.WORKBOOK_CELLS, "cells in a workbook")

        head = read_head(sheet.text, "tab", options.header_row)
        table = build_table(sheet.text, head, trust_quotes=True)
        notices = _other_sheets_notices(name, claims, options)
        if too_large:
            notices.append(build_notice("several_sheets.unread", others=quote_names(too_large)))
        kind = "hidden sheet" if sheet.is_hidden else "sheet"
        return replace(
            table, sheet=name, origin=f"{kind} {quote(name)}", notices=(*notices, *table.notices)
        )

    def _read_member(self, archive: Archive, options: FileOptions) -> RawTable:
        starts = {name: archive.read_start(name, _SAMPLE_BYTES) for name in archive.names}
        claims = {name: _claim_of_file(start) for name, start in starts.items()}
        if options.sheet is not None and options.sheet not in claims:
            raise InputError(
                f"The zip archive has no file {quote(options.sheet)}, or it is empty. It "
                f"holds {quote_names(claims, most=20)}."
            )
        name = self._choose(claims, options)
        member = TableFile(archive.read(name), name)
        table = member._read(replace(options, sheet=None), is_in_archive=True)

        notices = _other_sheets_notices(name, claims, options)
        for notice in table.notices:
            # `sheet` names the archive's file, so it cannot also choose a sheet inside that.
            notices.append(replace(notice, fixes=()) if notice.code == "several_sheets" else notice)
        damaged = [other for other, start in starts.items() if start is None]
        if damaged:
            notices.append(build_notice("several_sheets.damaged", others=quote_names(damaged)))
        origin = f"{quote(name)} in a zip archive, {table.origin}"
        return replace(table, sheet=name, origin=origin, notices=tuple(notices))

    def _choose(self, claims: Mapping[str, _SheetClaim], options: FileOptions) -> str:
        self.sheet_names = list(claims)
        if options.sheet is None:
            return max(claims, key=lambda name: claims[name])
        if options.sheet not in claims:
            raise InputError(
                f"There is no sheet {quote(options.sheet)} with anything on it. Choose from "
                f"{quote_names(claims, most=20)}."
            )
        return options.sheet


class _FrameFile(TableFile):
    """A data frame, written out as text."""

    def __init__(self, frame: "pd.DataFrame") -> None:
        super().__init__(frame_as_text(frame), "frame.tsv")
        self._index = frame.index

    def _read(self, options: FileOptions, *, is_in_archive: bool = False) -> RawTable:
        head = read_head(self.data, "tab", 1)
        table = build_table(self.data, head, trust_quotes=True, all_rows_are_data=True)
        return replace(table, origin="a data frame", index=self._index)


def open_source(source: Source) -> TableFile:
    frame = as_data_frame(source)
    if frame is not None:
        return _FrameFile(frame)
    return TableFile(
        read_bytes(source), source_name(source), FileOnDisk.behind(source), source_path(source)
    )


def _read_text_file(content: bytes, compression: str, options: FileOptions) -> RawTable:
    signatures.refuse_foreign_format(content)
    text = decode(content, options.encoding)
    if not text.utf8 or text.utf8.isspace():
        raise InputError("The input is empty. Give a table or a list of p-values.")
    signatures.refuse_json(text.utf8)
    table = read_text(text.utf8, options)

    details = [table.origin, text.encoding]
    if compression:
        details.append(compression)
    if table.decimal == ",":
        details.append("decimal commas")
    return replace(
        table,
        origin=", ".join(details),
        encoding=text.encoding,
        notices=text.notices + table.notices,
    )


def _other_sheets_notices(
    chosen: str, claims: Mapping[str, _SheetClaim], options: FileOptions
) -> list[Notice]:
    others = [name for name in claims if name != chosen and claims[name].shows_raw_evidence]
    if not others or options.sheet is not None:
        return []
    return [build_notice("several_sheets", chosen=quote(chosen), others=quote_names(others))]


def _claim_of_sheet(sheet: Sheet) -> _SheetClaim:
    if sheet.text is None:
        return _UNREADABLE
    return _claim_of_layout(
        read_head(sheet.text, "tab", None).layout, is_visible=not sheet.is_hidden
    )


def _claim_of_file(start: bytes | None) -> _SheetClaim:
    if start is None:
        return _UNREADABLE
    if signatures.starts_like_a_binary_table(start):
        return _SheetClaim(clarity=1)
    try:
        sample = decompress_start(start, _SAMPLE_BYTES)
        signatures.refuse_foreign_format(sample)
        whole_characters = sample[: len(sample) - len(sample) % _LONGEST_CHARACTER]
        text = decode(whole_characters, None).utf8
        return _claim_of_layout(read_head(text, None, None).layout, is_visible=True)
    except InputError:
        return _UNREADABLE


def _claim_of_layout(layout: Layout, *, is_visible: bool) -> _SheetClaim:
    column = layout.named_column
    evidence = None
    if layout.header and column is not None and layout.share(column, is_value):
        evidence = evidence_in(layout.header[column])
    if evidence is None:
        return _SheetClaim(is_visible=is_visible, clarity=1 if layout.numeric_columns else 0)
    is_raw = evidence.role != "adjusted"
    return _SheetClaim(
        shows_raw_evidence=is_raw and is_visible,
        has_raw_evidence=is_raw,
        is_visible=is_visible,
        clarity={"adjusted": 1, "z": 2}.get(evidence.role, 1 + evidence.confidence),
    )
