"""Choosing the separator: the one under which the first rows make the most sense."""

import csv
import re
from dataclasses import dataclass
from itertools import accumulate, takewhile
from typing import NamedTuple

from fdrcore.errors import InputError
from fdrcore.reading.files import limits
from fdrcore.reading.files.layout import Layout, Row, find_layout
from fdrcore.reading.headers import words
from fdrcore.reading.spellings import is_fraction, is_value

# In order of preference. Runs of spaces are rewritten to tabs before parsing.
SEPARATORS = {
    "tab": "\t",
    "semicolon": ";",
    "pipe": "|",
    "comma": ",",
    "none": "\x1f",
    "aligned": "\t",
    "space": "\t",
}
SEPARATOR_LABELS = {name: f"{name}-separated text" for name in SEPARATORS} | {
    "none": "a single column",
    "aligned": "space-aligned text",
}
_CHARACTERS = {"\t": "tab", "\\t": "tab", ";": "semicolon", "|": "pipe", ",": "comma", " ": "space"}
_DECLARED = re.compile(rb'"?sep=(.)"?[,;\t]*\n')
_HEAD_LINES = 400
_HEAD_BYTES = 2**23

csv.field_size_limit(max(csv.field_size_limit(), limits.MAX_LINE_BYTES))


@dataclass(frozen=True)
class Head:
    """The first rows under one separator; row i ends after `line_ends[i]` lines."""

    separator: str
    rows: list[Row]
    line_ends: list[int]
    layout: Layout


def read_head(text: bytes, separator: str | None, header_row: int | None) -> Head:
    sample = _first_lines(text, header_row or 0)
    declared = _DECLARED.match(sample)
    if separator is None and declared:
        separator = _CHARACTERS.get(declared[1].decode("latin-1"))
    if separator is not None:
        return _head(sample, _separator_name(separator), header_row)
    marks = {**SEPARATORS, "none": "", "aligned": "  ", "space": " "}
    names = [name for name, mark in marks.items() if mark.encode() in sample]
    heads, refusal = [], None
    for name in names:
        try:
            heads.append(_head(sample, name, header_row))
        except InputError as error:
            refusal = refusal or error
    best = max(heads, key=_sense, default=None)
    if best is None or (refusal and not best.layout.numeric_columns):
        raise refusal or InputError("The input is empty. Give a table or a list of p-values.")
    return best


def with_tabs(text: bytes, separator: str) -> bytes:
    """Rewrite space-padded text as tab-separated text, line for line."""
    if separator not in ("space", "aligned"):
        return text
    if separator == "space" and b'"' not in text:
        text = text.replace(b"\t", b" ")
        while b"  " in text:
            text = text.replace(b"  ", b" ")
        return text.replace(b"\n ", b"\n").replace(b" \n", b"\n").strip(b" ").replace(b" ", b"\t")
    gap = rb"[ \t]+" if separator == "space" else rb"[ \t]{2,}|\t"
    text = re.sub(rb"(?m)^[ \t]+|(?<![ \t])[ \t]+$", b"", text)
    return re.sub(rb'("[^"\n]*")|' + gap, lambda match: match[1] or b"\t", text)


def split_line(line: str, delimiter: str) -> Row:
    try:
        cells = next(csv.reader([line], delimiter=delimiter, skipinitialspace=True), [])
    except csv.Error as error:
        raise limits.too_large(limits.MAX_LINE_BYTES, "bytes in one line") from error
    return [cell.strip() for cell in cells]


def body_offset(text: bytes, head: Head) -> int:
    """Where the rows under the header begin, in bytes."""
    lines = head.line_ends[head.layout.start - 1] if head.layout.start else 0
    offset = 0
    for _ in range(lines):
        offset = text.find(b"\n", offset) + 1 or len(text)
    return offset


def _separator_name(separator: str) -> str:
    name = _CHARACTERS.get(separator, separator)
    if name not in SEPARATORS:
        raise InputError(f"separator must be one of {', '.join(SEPARATORS)}; got {separator!r}.")
    return name


def _first_lines(text: bytes, at_least: int) -> bytes:
    lines = text[:_HEAD_BYTES].split(b"\n", 20_000)
    limits.check(max(map(len, lines[:20_000])), limits.MAX_LINE_BYTES, "bytes in one line")
    if len(lines) > 20_000 or len(text) > _HEAD_BYTES:
        lines.pop()
    # Metadata and empty lines do not use up the sample.
    counts = accumulate(bool(line.strip(b" \t,;")) and not line.startswith(b"##") for line in lines)
    wanted = _HEAD_LINES + at_least
    return b"\n".join(lines[: sum(1 for _ in takewhile(lambda count: count <= wanted, counts))])


def _head(sample: bytes, separator: str, header_row: int | None) -> Head:
    lines, delimiter = with_tabs(sample, separator).decode().split("\n"), SEPARATORS[separator]
    reader = csv.reader(
        (line + "\n" for line in lines), delimiter=delimiter, skipinitialspace=True, strict=True
    )
    rows, line_ends = [], []
    try:
        for row in reader:
            rows.append([cell.strip() for cell in row])
            line_ends.append(reader.line_num)
    except csv.Error:  # a stray quote: from here on, let no line swallow the next
        done = line_ends[-1] if line_ends else 0
        rows += [split_line(line, delimiter) for line in lines[done:]]
        line_ends += range(done + 1, len(lines) + 1)
    limits.check(max(map(len, rows)), limits.MAX_COLUMNS, "columns")
    return Head(separator, rows, line_ends, find_layout(rows, header_row))


class _Sense(NamedTuple):
    """Signs that a separator is the right one, the strongest first."""

    names_its_values: bool
    has_even_rows_of_values: bool
    has_fractions: bool
    has_values: bool
    has_a_name_among_several: bool
    evenness: int
    splits_if_it_should: bool


def _sense(head: Head) -> _Sense:
    layout, anchor = head.layout, head.layout.anchor
    header = [] if layout.header is None else head.rows[layout.start - 1]
    unsplit = len(header) == 1 and layout.width > 1 and len(words(header[0])) > 1
    named = layout.named_column is not None and not unsplit
    has_values = anchor is not None and layout.share(anchor, is_value) > 0
    regular = [len(row) == layout.width for row in layout.examples]
    return _Sense(
        names_its_values=named and has_values,
        has_even_rows_of_values=has_values and any(regular),
        has_fractions=anchor is not None and layout.share(anchor, is_fraction) > 0,
        has_values=has_values,
        has_a_name_among_several=named and layout.width > 1,
        evenness=round(2 * sum(regular) / max(len(regular), 1)),
        splits_if_it_should=layout.width > 1 or head.separator == "none",
    )
