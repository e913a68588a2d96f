"""From a file to named columns of text. Nothing here decides which one holds the p-values."""

import hashlib
import re
from collections import Counter
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from fdrcore.arrays import Indices
from fdrcore.errors import InputError
from fdrcore.notices import Notice, notice
from fdrcore.phrasing import listed, quoted
from fdrcore.reading.headers import Header, evidence_in
from fdrcore.reading.options import FileOptions
from fdrcore.reading.spellings import is_value
from fdrcore.reading.text import limits
from fdrcore.reading.text.body import select_data_rows
from fdrcore.reading.text.decoding import decode
from fdrcore.reading.text.delimited import parse_grid, refuse_split_decimals
from fdrcore.reading.text.dialect import SEPARATOR_LABELS, Head, read_head
from fdrcore.reading.text.frames import frame_as_text, is_frame
from fdrcore.reading.text.layout import Layout
from fdrcore.reading.text.lists import as_one_column, transposed
from fdrcore.reading.text.source import (
    Source,
    gunzip,
    is_gzip,
    is_workbook,
    read_bytes,
    refuse_foreign_format,
    source_name,
)
from fdrcore.reading.text.workbook import read_sheets


@dataclass(frozen=True, eq=False)
class TextTable:
    """`cells` as typed; `row_numbers` gives each row's place in the file, from 1."""

    cells: pa.Table
    row_numbers: Indices
    unnamed: frozenset[str]
    header_row: int
    separator: str
    decimal: str
    origin: str
    notices: tuple[Notice, ...]
    sheet: str | None = None
    file_name: str = ""
    sha256: str = ""
    options: FileOptions = field(default_factory=FileOptions)

    @property
    def names(self) -> list[str]:
        return list(self.cells.column_names)

    @cached_property
    def headers(self) -> dict[str, Header]:
        return {name: Header(name) for name in self.names}


class TableFile:
    """A file's bytes, from which a table can be read with one set of options or another."""

    def __init__(self, data: bytes, name: str) -> None:
        limits.check(len(data), limits.MAX_BYTES, "bytes")
        self.data, self.name = data, name

    @cached_property
    def sha256(self) -> str:
        return hashlib.sha256(self.data).hexdigest()

    @property
    def sheet_names(self) -> list[str]:
        """Empty until a workbook has been opened, and for text."""
        return list(self.__dict__.get("_sheets", ()))

    def read(self, options: FileOptions) -> TextTable:
        table = self._read(options)
        return replace(table, file_name=self.name, sha256=self.sha256, options=options)

    def _read(self, options: FileOptions) -> TextTable:
        content = gunzip(self.data) if is_gzip(self.data) else self.data
        if is_workbook(content):
            return self._read_sheet(options)
        if options.sheet is not None:
            raise InputError("A sheet was chosen, but this file is text and has no sheets.")
        refuse_foreign_format(content)
        text = decode(content, options.encoding)
        if not text.utf8 or text.utf8.isspace():
            raise InputError("The input is empty. Give a table or a list of p-values.")
        table = _read_text(text.utf8, options)
        details = [table.origin, text.encoding, "gzip" * is_gzip(self.data)]
        details.append("decimal commas" * (table.decimal == ","))
        origin = ", ".join(filter(None, details))
        return replace(table, origin=origin, notices=text.notices + table.notices)

    @cached_property
    def _sheets(self) -> dict[str, bytes]:
        return read_sheets(gunzip(self.data) if is_gzip(self.data) else self.data)

    def _read_sheet(self, options: FileOptions) -> TextTable:
        sheets, name = self._sheets, options.sheet
        notices = []
        if name is None:
            promise = {name: _promise(text) for name, text in sheets.items()}
            name = max(promise, key=lambda sheet: promise[sheet])
            others = [quoted(other) for other in sheets if other != name and promise[other] > 1]
            if others:
                notices.append(notice("several_sheets", chosen=quoted(name), others=listed(others)))
        elif name not in sheets:
            raise InputError(
                f"There is no sheet {quoted(str(name))} with anything on it. Choose from "
                f"{listed([quoted(sheet) for sheet in sheets], 20)}."
            )
        head = read_head(sheets[name], "tab", options.header_row)
        table = _build(sheets[name], head, trust_quotes=True)
        origin = f"sheet {quoted(name)}"
        return replace(table, origin=origin, sheet=name, notices=(*notices, *table.notices))


class _FrameFile(TableFile):
    def _read(self, options: FileOptions) -> TextTable:
        table = _build(self.data, read_head(self.data, "tab", 1), trust_quotes=True, whole=True)
        return replace(table, origin="a data frame")


def open_source(source: Source) -> TableFile:
    if is_frame(source):
        return _FrameFile(frame_as_text(source), "frame.tsv")
    return TableFile(read_bytes(source), source_name(source))


def _promise(sheet: bytes) -> int:
    """How likely a sheet is to hold raw p-values."""
    layout = read_head(sheet, "tab", None).layout
    column = layout.named_column
    found = evidence_in(layout.header[column]) if layout.header and column is not None else None
    if found is None or column is None or not layout.share(column, is_value):
        return int(bool(layout.numeric_columns))
    return {"adjusted": 1, "z": 1}.get(found.role, 1 + found.confidence) + (found.role == "z")


def _read_text(text: bytes, options: FileOptions) -> TextTable:
    guessing = options.separator is None and options.header_row is None
    if guessing and (column := as_one_column(text)):
        return replace(_build(column, read_head(column, "none", None)), origin="a list of values")
    head = read_head(text, options.separator, options.header_row)
    if guessing and (turned := transposed(head, text)):
        table = _build(turned, read_head(turned, "tab", 1), trust_quotes=True)
        return replace(table, origin="a table with one row per variable")
    refuse_split_decimals(head)
    return _build(text, head)


def _build(
    text: bytes, head: Head, *, trust_quotes: bool = False, whole: bool = False
) -> TextTable:
    """`whole` says that every row under the header is data."""
    layout = head.layout
    grid = parse_grid(text, head, trust_quotes=trust_quotes)
    rows, notices = (np.arange(grid.cells.num_rows), []) if whole else select_data_rows(grid, head)
    if not rows.size:
        raise InputError(
            "No rows of data were found under the header. Give a table with one row per test, or "
            "set the header row."
        )
    cells = grid.cells if len(rows) == grid.cells.num_rows else grid.cells.take(rows)
    header = [" ".join(name.split()) for name in layout.header or [""] * layout.width]
    used = [at for at, name in enumerate(header) if name or _has_content(cells.column(at))]
    names = _unique_names([header[at] for at in used])
    if layout.short_header:
        notices.append(notice("row_names"))
    return TextTable(
        cells=cells.select(used).rename_columns(names),
        row_numbers=rows + layout.start + 1,
        unnamed=frozenset(name for name, at in zip(names, used, strict=True) if not header[at]),
        header_row=0 if layout.header is None else layout.start,
        separator=head.separator,
        decimal=_decimal_mark(layout),
        origin=SEPARATOR_LABELS[head.separator],
        notices=tuple(notices),
    )


def _has_content(column: pa.ChunkedArray) -> bool:
    return bool(pc.any(pc.not_equal(column, "")).as_py())


def _unique_names(header: list[str]) -> list[str]:
    taken, uses = set(header), Counter[str]()
    names = []
    for position, typed in enumerate(header, start=1):
        base = name = typed or f"column {position}"
        uses[base] += 1
        if uses[base] > 1 or (not typed and base in taken):
            while (name := f"{base} ({max(uses[base], 2)})") in taken:
                uses[base] += 1
        taken.add(name)
        names.append(name)
    return names


def _decimal_mark(layout: Layout) -> str:
    """The p-values decide, since elsewhere 24,53 may be a list and 1,234 a thousand."""
    anchor = layout.anchor
    at_anchor = [row[anchor] for row in layout.examples if anchor is not None and anchor < len(row)]
    for cells in (at_anchor, [cell for row in layout.examples for cell in row]):
        marks = Counter(
            mark for cell in cells if is_value(cell) for mark in re.findall("[.,]", cell)
        )
        if marks:
            return "," if marks[","] > marks["."] else "."
    return "."
