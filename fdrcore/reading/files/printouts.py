"""The table of p-values in a model's printout, among its rules, stars and other blocks."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import takewhile
from typing import NamedTuple

from fdrcore.notices.notice import build_notice
from fdrcore.phrasing import pluralize
from fdrcore.reading.files.raw_table import RawTable, build_raw_table
from fdrcore.reading.files.row_notices import skipped_lines_notices
from fdrcore.reading.headers import evidence_in
from fdrcore.reading.spellings import (
    is_fraction,
    is_missing_cell,
    is_probability,
    is_text,
    is_value,
)

MAX_PRINTOUT_LINES = 5_000
# A cell, which may be a bound such as "< 2e-16".
PRINTED_CELL = re.compile(r"[<>]\s+\S+|\S+")

_LONGEST_HEADER = 400  # characters
_MAX_LINES_BEFORE_VALUES = 3
_RULE = re.compile(r"\s*[-=_+|─━═ ]{3,}\s*")
_STARS = re.compile(r"(?<=[\d)])\s*\*+\s*$|(?<=\d)\s+\.\s*$")
# A column's name. Spaces inside those such as "Std. Error" do not part two columns.
_COLUMN_NAME = re.compile(
    r"\S+ (?:value|error|err|errs|sq|ratio|diff|size|square|stat|adj|of squares)\.?(?!\S)"
    r"|(?:Resid\.|Res\.|Num|Den|Mean|LR|Chi) (?:Df|Dev|Chisq)\b|Sig\. \(\S+\)"
    r"|Pr(?:ob)? ?\(? ?> ?\S+|(?:adj|adjusted) p\S*|\S+",
    re.IGNORECASE,
)
_STATA_FACTOR = re.compile(r"\s*(\S+\s*)?\|\s*")  # named on a line of its own
_ANOVA_REMAINDER = re.compile(r"(?i)\s*(resid|total|error)")  # a line that is no test
_SAYS_ADJUSTED = re.compile(
    r"(?:P value adjustment(?: method)?:|Adjusted p values reported --) (\S+)"
)


class _Token(NamedTuple):
    """A name or a cell, and where it stands in its line."""

    text: str
    start: int
    end: int

    def ends_with(self, other: "_Token") -> bool:
        """Whether the two are aligned on the right."""
        return abs(self.end - other.end) <= 1

    def overlaps(self, other: "_Token") -> bool:
        return self.start < other.end and other.start < self.end


class _ValueLine(NamedTuple):
    """A line that ends in numbers."""

    number: int
    text: str
    values: list[_Token]


class _PrintedRow(NamedTuple):
    line_number: int
    label: str
    cells: list[str]


class _Block(NamedTuple):
    """One table of a printout."""

    header_line: int
    names: list[str]
    rows: list[_PrintedRow]
    is_plainly_a_printout: bool


def read_printout(lines: Sequence[str], *, only_if_plainly: bool) -> RawTable | None:
    """The first table. `only_if_plainly` leaves alone what could as well be an ordinary one."""
    if len(lines) > MAX_PRINTOUT_LINES:
        return None
    blocks = _find_blocks(lines)
    block = next(blocks, None)
    if block is None or (only_if_plainly and not block.is_plainly_a_printout):
        return None

    row_numbers = [row.line_number for row in block.rows]
    used = {block.header_line, *row_numbers}
    skipped = {
        number: line
        for number, line in enumerate(lines, 1)
        if line.strip() and number not in used and not _RULE.fullmatch(line)
    }
    notices = skipped_lines_notices(skipped)
    second = next(blocks, None)
    if second:
        unread = pluralize(len(lines) - second.header_line + 1, "row")
        notices.append(build_notice("second_table", row=second.header_line, rows=unread))

    columns = list(zip(*([row.label, *row.cells] for row in block.rows), strict=True))
    table = build_raw_table(
        block.names, columns, "a printout", row_numbers=row_numbers, notices=notices
    )
    return replace(
        table, header_row=block.header_line, adjusted_by=stated_adjustment(lines), is_printout=True
    )


def stated_adjustment(lines: Sequence[str]) -> str | None:
    """The method that a printout says it has applied."""
    for line in lines:
        match = _SAYS_ADJUSTED.search(line)
        if match:
            return None if match[1] == "none" else match[1]
    return None


def _find_blocks(lines: Sequence[str]) -> Iterator[_Block]:
    end_of_last_block = 0
    for index, line in enumerate(lines):
        if index < end_of_last_block or len(line) >= _LONGEST_HEADER:
            continue
        block = _block_under(lines, index)
        if block:
            end_of_last_block = block.rows[-1].line_number
            yield block


def _block_under(lines: Sequence[str], header_index: int) -> _Block | None:
    names = _tokens(_COLUMN_NAME, lines[header_index])
    p_name = _place_of_p_name(names)
    if p_name is None or any(is_fraction(name.text) for name in names):
        return None
    body = _value_lines(lines, header_index + 1)
    if not body:
        return None

    # The cells stand under the last names; a wide interval may have one name more or fewer.
    widths = Counter(len(line.values) for line in body)
    width = min(max(widths, key=lambda width: (widths[width], width)), len(names))
    full_row = next(line.values[-width:] for line in body if len(line.values) >= width)
    p_column = _column_under(names, p_name, full_row)
    rows = _aligned_rows(body, full_row)
    if p_column is None or rows is None:
        return None
    p_cells = [row.cells[p_column] for row in rows if not is_missing_cell(row.cells[p_column])]
    if not p_cells or not all(map(is_probability, p_cells)):
        return None

    first_name = p_name - p_column
    titles = [
        names[place].text if 0 <= place < len(names) else ""
        for place in range(first_name, first_name + width)
    ]
    has_spaced_titles = any(" " in title for title in titles)
    looks_printed = has_spaced_titles or _has_marks_of_a_printout(lines, header_index, body[-1])
    if not looks_printed and any("" in row.cells for row in rows):
        return None
    has_several_label_columns = first_name > 1 and not has_spaced_titles
    label_title = " ".join(name.text for name in names[: max(first_name, 0)])
    return _Block(
        header_line=header_index + 1,
        names=[label_title, *titles],
        rows=rows,
        is_plainly_a_printout=looks_printed and not has_several_label_columns,
    )


def _place_of_p_name(names: list[_Token]) -> int | None:
    """Raw p-values go before adjusted ones."""
    claims = {}
    for place, name in enumerate(names):
        evidence = evidence_in(name.text)
        if evidence and evidence.is_clear and evidence.role in ("p", "adjusted"):
            claims[place] = (evidence.role == "p", evidence.confidence)
    return max(claims, key=lambda place: claims[place], default=None)


def _value_lines(lines: Sequence[str], start: int) -> list[_ValueLine]:
    """The lines that end in numbers, up to the first that does not."""
    body: list[_ValueLine] = []
    for number, line in enumerate(lines[start:], start + 1):
        text = _STARS.sub("", line).replace("|", " ")
        backwards = reversed(_tokens(PRINTED_CELL, text))
        values = list(takewhile(lambda token: not is_text(token.text), backwards))[::-1]
        if any(is_value(token.text) for token in values) and not _RULE.fullmatch(line):
            body.append(_ValueLine(number, text, values))
        elif _STATA_FACTOR.fullmatch(line):
            continue
        elif body or number > start + _MAX_LINES_BEFORE_VALUES:
            break
    return body


def _column_under(names: list[_Token], p_name: int, cells: list[_Token]) -> int | None:
    """By its place under the name if the text is aligned, and else by counting from the right."""
    if cells[-1].ends_with(names[-1]):
        for column, cell in enumerate(cells):
            if cell.ends_with(names[p_name]):
                return column
    column = len(cells) - len(names) + p_name
    return column if column >= 0 else None


def _aligned_rows(body: list[_ValueLine], full_row: list[_Token]) -> list[_PrintedRow] | None:
    """With a cell for each of the full row's; None if nothing shows which ones a line lacks."""
    rows = []
    for line in body:
        values = line.values[-len(full_row) :]
        if len(values) == len(full_row):
            cells = [value.text for value in values]
        elif _ANOVA_REMAINDER.match(line.text):
            continue
        elif all(any(map(value.ends_with, full_row)) for value in values):
            cells = [_text_under(column, values) for column in full_row]
        else:
            return None
        label = " ".join(line.text[: values[0].start].split())
        rows.append(_PrintedRow(line.number, label, cells))
    return rows


def _text_under(column: _Token, values: list[_Token]) -> str:
    return next((value.text for value in values if value.overlaps(column)), "")


def _has_marks_of_a_printout(lines: Sequence[str], header_index: int, last: _ValueLine) -> bool:
    """Rules, stars, bounds, a named adjustment, or more numbers below."""
    block = lines[max(header_index - 1, 0) : last.number + 1]
    return (
        any(line.strip() and _RULE.fullmatch(line) for line in block)
        or any(_STARS.search(line) or "< " in line for line in block)
        or stated_adjustment(lines) is not None
        or any(map(is_value, " ".join(lines[last.number :]).split()))
    )


def _tokens(pattern: re.Pattern[str], line: str) -> list[_Token]:
    return [_Token(match[0], *match.span()) for match in pattern.finditer(line) if match[0] != "|"]
