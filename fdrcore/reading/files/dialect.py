"""Choosing the separator: the one under which the first rows make the most sense."""

import csv
import re
from dataclasses import dataclass
from typing import NamedTuple

from fdrcore.errors import InputError
from fdrcore.reading.files import limits
from fdrcore.reading.files.layout import Layout, Row, find_layout
from fdrcore.reading.headers import split_words
from fdrcore.reading.spellings import is_fraction, is_value

# Each name's delimiter, in order of preference. Runs of spaces are rewritten to tabs for parsing.
SEPARATORS = {
    "tab": "\t",
    "semicolon": ";",
    "pipe": "|",
    "comma": ",",
    "none": "\x1f",  # which no text has
    "aligned": "\t",
    "space": "\t",
}
SEPARATOR_LABELS = {name: f"{name}-separated text" for name in SEPARATORS} | {
    "none": "a single column",
    "aligned": "space-aligned text",
}
SPACE_SEPARATORS = ("space", "aligned")
# What the text must hold for a separator to be worth trying.
_TELLTALES = SEPARATORS | {"none": "", "aligned": "  ", "space": " "}
_NAMES_BY_CHARACTER = {
    "\t": "tab",
    "\\t": "tab",
    ";": "semicolon",
    "|": "pipe",
    ",": "comma",
    " ": "space",
}
_EXCEL_DECLARATION = re.compile(rb'"?sep=(.)"?[,;\t]*\n')
_HEAD_ROWS = 400
_MAX_HEAD_LINES = 20_000  # with metadata and empty lines
_MAX_HEAD_BYTES = 2**23

csv.field_size_limit(max(csv.field_size_limit(), limits.MAX_LINE_BYTES))


@dataclass(frozen=True)
class Head:
    """The first rows of a text under one separator. Row i ends after `line_ends[i]` lines."""

    separator: str
    rows: list[Row]
    line_ends: list[int]
    layout: Layout


class _SeparatorClaim(NamedTuple):
    """Signs that a separator is the right one, the strongest first."""

    names_its_values: bool
    has_even_rows_of_values: bool
    has_fractions: bool
    has_values: bool
    has_a_name_among_several: bool
    evenness: int
    splits_if_it_should: bool


def read_head(text: bytes, separator: str | None, header_row: int | None) -> Head:
    """What is given as None is guessed."""
    sample = _first_lines(text, header_row or 0)
    declaration = _EXCEL_DECLARATION.match(sample)
    if separator is None and declaration:
        separator = _NAMES_BY_CHARACTER.get(declaration[1].decode("latin-1"))
    if separator is not None:
        return _split_head(sample, _separator_name(separator), header_row)

    heads = []
    refusals = []
    for name, telltale in _TELLTALES.items():
        if telltale.encode() in sample:
            try:
                heads.append(_split_head(sample, name, header_row))
            except InputError as error:
                refusals.append(error)
    # "none" is always tried, so there is a head or a refusal.
    best = max(heads, key=_claim, default=None)
    if best is None or (refusals and not best.layout.numeric_columns):
        raise refusals[0]
    return best


def spaces_to_tabs(text: bytes, separator: str) -> bytes:
    """Rewrite space-padded text as tab-separated text, line for line."""
    if separator not in SPACE_SEPARATORS:
        return text
    if separator == "space" and b'"' not in text:  # a large file is too slow for the patterns below
        text = text.replace(b"\t", b" ")
        while b"  " in text:
            text = text.replace(b"  ", b" ")
        text = text.replace(b"\n ", b"\n").replace(b" \n", b"\n").strip(b" ")
        return text.replace(b" ", b"\t")
    trimmed = re.sub(rb"(?m)^[ \t]+|(?<![ \t])[ \t]+$", b"", text)
    gap = rb"[ \t]+" if separator == "space" else rb"[ \t]{2,}|\t"
    return re.sub(rb'(?P<quoted>"[^"\n]*")|' + gap, lambda match: match["quoted"] or b"\t", trimmed)


def split_line(line: str, delimiter: str) -> Row:
    try:
        cells = next(csv.reader([line], delimiter=delimiter, skipinitialspace=True), [])
    except csv.Error as error:
        raise limits.too_large(limits.MAX_LINE_BYTES, "bytes in one line") from error
    return [cell.strip() for cell in cells]


def body_offset(text: bytes, head: Head) -> int:
    """Where the rows under the header begin, in bytes."""
    n_lines_above = head.line_ends[head.layout.start - 1] if head.layout.start else 0
    offset = 0
    for _ in range(n_lines_above):
        line_break = text.find(b"\n", offset)
        offset = len(text) if line_break < 0 else line_break + 1
    return offset


def _separator_name(separator: str) -> str:
    name = _NAMES_BY_CHARACTER.get(separator, separator)
    if name not in SEPARATORS:
        raise InputError(f"separator must be one of {', '.join(SEPARATORS)}; got {separator!r}.")
    return name


def _first_lines(text: bytes, n_more_rows: int) -> bytes:
    lines = text[:_MAX_HEAD_BYTES].split(b"\n", _MAX_HEAD_LINES)
    longest = max(map(len, lines[:_MAX_HEAD_LINES]))
    limits.check(longest, limits.MAX_LINE_BYTES, "bytes in one line")
    if len(lines) > _MAX_HEAD_LINES or len(text) > _MAX_HEAD_BYTES:
        lines.pop()  # the rest of the text, or a line that is cut short

    n_rows = 0
    for index, line in enumerate(lines):
        is_empty_or_metadata = not line.strip(b" \t,;") or line.startswith(b"##")
        n_rows += not is_empty_or_metadata
        if n_rows > _HEAD_ROWS + n_more_rows:
            return b"\n".join(lines[:index])
    return b"\n".join(lines)


def _split_head(sample: bytes, separator: str, header_row: int | None) -> Head:
    lines = spaces_to_tabs(sample, separator).decode().split("\n")
    delimiter = SEPARATORS[separator]
    reader = csv.reader(
        (line + "\n" for line in lines), delimiter=delimiter, skipinitialspace=True, strict=True
    )
    rows = []
    line_ends = []
    try:
        for row in reader:
            rows.append([cell.strip() for cell in row])
            line_ends.append(reader.line_num)
    except csv.Error:  # a stray quotation mark: from here on, let no line swallow the next
        n_lines_read = line_ends[-1] if line_ends else 0
        rows += [split_line(line, delimiter) for line in lines[n_lines_read:]]
        line_ends += range(n_lines_read + 1, len(lines) + 1)
    limits.check(max(map(len, rows)), limits.MAX_COLUMNS, "columns")
    return Head(separator, rows, line_ends, find_layout(rows, header_row))


def _claim(head: Head) -> _SeparatorClaim:
    layout = head.layout
    header = [] if layout.header is None else head.rows[layout.start - 1]
    header_is_unsplit = len(header) == 1 and layout.width > 1 and len(split_words(header[0])) > 1
    is_named = layout.named_column is not None and not header_is_unsplit
    has_values = layout.anchor is not None and layout.share(layout.anchor, is_value) > 0
    n_even_rows = sum(len(row) == layout.width for row in layout.examples)
    return _SeparatorClaim(
        names_its_values=is_named and has_values,
        has_even_rows_of_values=has_values and n_even_rows > 0,
        has_fractions=layout.anchor is not None and layout.share(layout.anchor, is_fraction) > 0,
        has_values=has_values,
        has_a_name_among_several=is_named and layout.width > 1,
        evenness=round(2 * n_even_rows / max(len(layout.examples), 1)),  # none, some or most
        splits_if_it_should=layout.width > 1 or head.separator == "none",
    )
