"""Values that run across the page, rewritten to run down it."""

import csv
import io
import re
from itertools import zip_longest

from fdrcore.reading.files.dialect import Head
from fdrcore.reading.headers import evidence_in, words
from fdrcore.reading.spellings import is_probability, is_text, is_value, parse_cell

_LONGEST_LIST = 2**24
_R_INDEX = re.compile(r"(?m)^\s*\[\d+\]")
_OPENING = re.compile(r"\s*(?:(?P<name>[^\d\n:=,;\t]{1,30})(?:[:=\n]|<-))?\s*(?:c?\(|\[|\{)?")
_SPLITTERS = (r"\s*[;|\t]\s*", r",\s+", r"\s+", r"\s*,\s*", r"[\s,;]+")


def as_one_column(text: bytes) -> bytes | None:
    """A list typed on one line, or wrapped over lines of uneven length, as one value per line."""
    if len(text) > _LONGEST_LIST or re.search(rb"\n[ \t]*[A-Za-z]{4}", text[:4000].strip()):
        return None
    content, printed_by_r = _R_INDEX.subn("", text.decode())
    opening = _OPENING.match(content)
    name = (opening["name"] or "").strip() if opening else ""
    if opening and (not name or evidence_in(name)):
        content = content[opening.end() :].rstrip().rstrip(")]}")
    else:
        name = ""
    lines = [line for line in content.split("\n") if line.strip()]
    if all(not is_text(line.strip(" ,;\t")) for line in lines[:200]):
        return None
    for mark in "\t;,":  # a range whose rows have empty cells is still a table
        counts = {line.count(mark) for line in lines[:200]}
        if len(lines) > 1 and len(counts) == 1 and counts != {0} and not printed_by_r:
            return None
    for splitter in _SPLITTERS:
        if _is_list([_split(line, splitter) for line in lines[:200]], len(lines), printed_by_r):
            values = [value for line in lines for value in _split(line, splitter)]
            names = len(_split(name, splitter)) if len(words(name)) > 1 else 0
            if (
                name
                and opening
                and "\n" in opening[0]
                and (len(values) == names or is_text(values[0]))
            ):
                return None  # a header and one row
            return "\n".join([name, *values] if name else values).encode()
    return None


def transposed(head: Head, text: bytes) -> bytes | None:
    """A short table with one row per variable, as tab-separated text with one column each."""
    rows = [row for row in head.rows if any(row)]
    if head.layout.named_column is not None or text.count(b"\n") > 50 or len(text) > 2**22:
        return None
    if not any(evidence_in(row[0]) and 2 * sum(map(is_value, row)) > len(row) for row in rows):
        return None
    output = io.StringIO()
    writer = csv.writer(output, delimiter="\t", lineterminator="\n")
    writer.writerows(zip_longest(*(row for row in rows if len(row) > 1), fillvalue=""))
    return output.getvalue().encode()


def _split(line: str, splitter: str) -> list[str]:
    return re.split(splitter, line.strip().strip(",;"))


def _is_list(rows: list[list[str]], line_count: int, printed_by_r: int) -> bool:
    cells = [cell for row in rows for cell in row]
    if line_count == 1:  # a mistyped value must be reported, not make this a table
        return len(cells) > 1 and 2 * sum(map(is_text, cells)) < len(cells)
    if not all(is_probability(cell) or parse_cell(cell).kind == "missing" for cell in cells):
        return False
    return bool(printed_by_r) or len({len(row) for row in rows}) > 1
