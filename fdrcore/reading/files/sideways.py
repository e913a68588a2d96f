"""Values that run across the page, rewritten to run down it."""

import csv
import io
import re
from itertools import zip_longest
from typing import NamedTuple

from fdrcore.reading.files.dialect import Head
from fdrcore.reading.headers import evidence_in, split_words
from fdrcore.reading.spellings import is_missing_cell, is_probability, is_text, is_value

_LONGEST_LIST_BYTES = 2**24
_LONGEST_TRANSPOSED_BYTES = 2**22
_MAX_TRANSPOSED_LINES = 50
_SAMPLE_BYTES = 4000
_SAMPLE_LINES = 200
_LINE_WITH_A_LABEL = re.compile(rb"\n[ \t]*[A-Za-z]{4}")
_R_INDEX = re.compile(r"(?m)^[^\S\n]*\[\d+\]")  # "[1]" before each printed line
# "p <- c(", "p-values: [" or nothing
_OPENING = re.compile(r"\s*(?:(?P<name>[^\d\n:=,;\t]{1,30})(?:[:=\n]|<-))?\s*(?:c?\(|\[|\{)?")
# From the surest to the least sure, as a comma may be a decimal mark.
_SPLITTERS = (r"\s*[;|\t]\s*", r",\s+", r"\s+", r"\s*,\s*", r"[\s,;]+")


class _TypedList(NamedTuple):
    name: str
    name_has_its_own_line: bool
    lines: list[str]
    is_printed_by_r: bool


def list_as_one_column(text: bytes) -> bytes | None:
    """A list typed on one line, or wrapped over lines of uneven length, as one value per line."""
    if len(text) > _LONGEST_LIST_BYTES or _LINE_WITH_A_LABEL.search(text[:_SAMPLE_BYTES].strip()):
        return None
    typed = _strip_opening(text.decode())
    sample = typed.lines[:_SAMPLE_LINES]
    is_one_column_already = not any(is_text(line.strip(" ,;\t")) for line in sample)
    if is_one_column_already or (_is_rectangular(sample) and not typed.is_printed_by_r):
        return None

    for splitter in _SPLITTERS:
        if _is_list([_split(line, splitter) for line in sample], typed):
            values = [value for line in typed.lines for value in _split(line, splitter)]
            if _is_header_over_a_row(typed, values, splitter):
                return None
            return "\n".join([typed.name, *values] if typed.name else values).encode()
    return None


def transpose_variables(head: Head, text: bytes) -> bytes | None:
    """A short table with one row per variable, as tab-separated text with one column each."""
    is_long = text.count(b"\n") > _MAX_TRANSPOSED_LINES or len(text) > _LONGEST_TRANSPOSED_BYTES
    if is_long or head.layout.named_column is not None:
        return None
    rows = [row for row in head.rows if any(row)]
    if not any(evidence_in(row[0]) and 2 * sum(map(is_value, row)) > len(row) for row in rows):
        return None
    output = io.StringIO()
    writer = csv.writer(output, delimiter="\t", lineterminator="\n")
    writer.writerows(zip_longest(*(row for row in rows if len(row) > 1), fillvalue=""))
    return output.getvalue().encode()


def _strip_opening(text: str) -> _TypedList:
    content, n_indices = _R_INDEX.subn("", text)
    opening = _OPENING.match(content)
    assert opening  # every part of the pattern is optional
    name = (opening["name"] or "").strip()
    if name and not evidence_in(name):
        name = ""
    else:
        content = content[opening.end() :].rstrip().rstrip(")]}")
    return _TypedList(
        name=name,
        name_has_its_own_line=bool(name) and "\n" in opening[0],
        lines=[line for line in content.split("\n") if line.strip()],
        is_printed_by_r=n_indices > 0,
    )


def _is_rectangular(lines: list[str]) -> bool:
    """A range whose rows have empty cells is still a table."""
    for delimiter in "\t;,":
        counts = {line.count(delimiter) for line in lines}
        if len(lines) > 1 and len(counts) == 1 and counts != {0}:
            return True
    return False


def _split(line: str, splitter: str) -> list[str]:
    return re.split(splitter, line.strip().strip(",;"))


def _is_list(rows: list[list[str]], typed: _TypedList) -> bool:
    cells = [cell for row in rows for cell in row]
    if len(rows) == 1:  # a mistyped value must be reported, not make this a table
        return len(cells) > 1 and 2 * sum(map(is_text, cells)) < len(cells)
    if not all(is_probability(cell) or is_missing_cell(cell) for cell in cells):
        return False
    return typed.is_printed_by_r or len({len(row) for row in rows}) > 1


def _is_header_over_a_row(typed: _TypedList, values: list[str], splitter: str) -> bool:
    if not typed.name_has_its_own_line:
        return False
    has_several_words = len(split_words(typed.name)) > 1
    names_each_value = has_several_words and len(_split(typed.name, splitter)) == len(values)
    return names_each_value or is_text(values[0])
