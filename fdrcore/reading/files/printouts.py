"""The table of p-values in a model's printout, among its rules, stars and other blocks."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from fdrcore.notices.notice import build_notice
from fdrcore.phrasing import pluralize
from fdrcore.reading.files.pastes import skipped_notice
from fdrcore.reading.files.raw_table import RawTable, build_raw_table
from fdrcore.reading.headers import Confidence, evidence_in
from fdrcore.reading.spellings import is_fraction, is_probability, is_text, is_value, parse_cell

_RULE = re.compile(r"\s*[-=_+|─━═ ]{3,}\s*")
_STARS = re.compile(r"(?<=[\d)])\s*\*+\s*$|(?<=\d)\s+\.\s*$")
# Spaces inside these do not part two columns.
_ONE_NAME = re.compile(
    r"\S+ (?:value|error|err|errs|sq|ratio|diff|size|square|stat|adj|of squares)\.?(?!\S)"
    r"|(?:Resid\.|Res\.|Num|Den|Mean|LR|Chi) (?:Df|Dev|Chisq)\b|Sig\. \(\S+\)"
    r"|Pr(?:ob)? ?\(? ?> ?\S+|(?:adj|adjusted) p\S*|\S+",
    re.IGNORECASE,
)
_CELL = re.compile(r"[<>]\s+\S+|\S+")
_FACTOR = re.compile(r"\s*(\S+\s*)?\|\s*")  # Stata names a factor on a line of its own
_SAYS_ADJUSTED = re.compile(
    r"(?:P value adjustment(?: method)?:|Adjusted p values reported --) (\S+)"
)
_MOST_LINES = 5_000


class _Piece(NamedTuple):
    text: str
    start: int
    end: int


class _Block(NamedTuple):
    """`rows` holds each line's number, label and cells."""

    line: int
    names: list[str]
    rows: list[tuple[int, str, list[str]]]
    is_plainly_a_printout: bool


def read_printout(lines: Sequence[str], *, only_if_plainly: bool) -> RawTable | None:
    """`only_if_plainly` leaves alone what could as well be an ordinary table."""
    if len(lines) > _MOST_LINES:
        return None
    blocks = _blocks(lines)
    block = next(blocks, None)
    if block is None or (only_if_plainly and not block.is_plainly_a_printout):
        return None
    numbers, labels, cells = zip(*block.rows, strict=True)
    used = {block.line, *numbers}
    others = {at: line for at, line in enumerate(lines, 1) if line.strip() and at not in used}
    notices = skipped_notice({at: line for at, line in others.items() if not _RULE.fullmatch(line)})
    if later := next(blocks, None):
        unread = pluralize(len(lines) - later.line + 1, "row")
        notices.append(build_notice("second_table", row=later.line, rows=unread))
    columns = [labels, *zip(*cells, strict=True)]
    table = build_raw_table(
        block.names, columns, "a printout", row_numbers=numbers, notices=notices
    )
    return replace(table, header_row=block.line, adjusted_by=_adjustment(lines), is_printout=True)


def pairwise_printout(lines: Sequence[str]) -> RawTable | None:
    """The triangle that R's pairwise tests print, with the adjustment that they name."""
    closes = (line.startswith("P value adjustment method:") for line in lines[:_MOST_LINES])
    last = next((at for at, is_last in enumerate(closes) if is_last), None)
    filled = [at for at in range(last or 0) if lines[at].strip()]
    if last is None or not filled:
        return None
    first = filled[-1]
    while first and lines[first - 1].strip():
        first -= 1
    count = filled[-1] - first
    rows = [_CELL.findall(line) for line in lines[first + 1 : filled[-1] + 1]]
    if not rows or any(len(row) <= count or not is_value(row[-count]) for row in rows):
        return None
    labels = [" ".join(row[:-count]) for row in rows]
    # The columns are the groups without the last, and the rows those without the first.
    heading = " ".join(lines[first].split()).removesuffix(" ".join(labels[:-1])).strip()
    table = build_raw_table(
        ["", heading, *labels[:-1]],
        [labels, *zip(*(row[-count:] for row in rows), strict=True)],
        "a printout",
        row_numbers=range(first + 2, filled[-1] + 2),
    )
    return replace(table, adjusted_by=_adjustment(lines), is_printout=True)


def printed_matrix(lines: Sequence[str]) -> RawTable | None:
    """A square matrix as R prints it: names over it and beside it, in blocks if it is wide."""
    filled = [(at, line.split()) for at, line in enumerate(lines, 1) if line.strip()]
    if not 2 < len(filled) <= _MOST_LINES or any("\t" in line for line in lines):
        return None
    blocks = (at for at, (number, _) in enumerate(filled) if at and lines[number - 1][0] == " ")
    size = next(blocks, len(filled)) - 1
    if len(filled) % (size + 1) or size < 2:
        return None
    labels = [cells[0] for _, cells in filled[1 : size + 1]]
    columns: dict[str, Sequence[str]] = {}
    for start in range(0, len(filled), size + 1):
        (_, names), *block = filled[start : start + size + 1]
        rows = []
        for label, (_, (name, *cells)) in zip(labels, block, strict=True):
            if len(cells) == len(names) - 1 and name in names:  # Hmisc leaves the diagonal blank
                cells.insert(names.index(name), "")
            if name != label or len(cells) != len(names) or any(map(is_text, cells)):
                return None
            rows.append(cells)
        columns |= dict(zip(names, zip(*rows, strict=True), strict=True))
    if list(columns) != labels:
        return None
    numbers = [number for number, _ in filled[1 : size + 1]]
    return build_raw_table(
        ["", *labels], [labels, *columns.values()], "a printed matrix", row_numbers=numbers
    )


def _adjustment(lines: Sequence[str]) -> str | None:
    """The method that a printout says it has applied."""
    said = next(filter(None, map(_SAYS_ADJUSTED.search, lines)), None)
    return said[1] if said and said[1] != "none" else None


def _blocks(lines: Sequence[str]) -> Iterator[_Block]:
    after = 0
    for at, line in enumerate(lines):
        if at >= after and len(line) < 400 and (block := _block_under(lines, at)):
            after = block.rows[-1][0]
            yield block


def _block_under(lines: Sequence[str], at: int) -> _Block | None:
    names = _pieces(_ONE_NAME, lines[at])
    ranks = {
        index: (found.role == "p", found.confidence)
        for index, name in enumerate(names)
        if (found := evidence_in(name.text)) and found.role in ("p", "adjusted")
        if found.confidence >= Confidence.LIKELY
    }
    if not ranks or any(is_fraction(name.text) for name in names):
        return None
    p_at = max(ranks, key=ranks.__getitem__)
    body = _body(lines, at + 1)
    tally = Counter(len(cells) for _, _, cells in body)
    width = min(max(tally, key=lambda count: (tally[count], count), default=0), len(names))
    # The cells stand under the last names; a wide interval may have one name more or fewer.
    fullest = next((cells[-width:] for _, _, cells in body if len(cells) >= width), [])
    column = _column_of(names, p_at, fullest) if width else None
    if column is None:
        return None
    rows = []
    for number, text, cells in body:
        if len(cells) >= width:
            rows.append(
                (number, text[: cells[-width].start], [cell.text for cell in cells[-width:]])
            )
        elif re.match(r"(?i)\s*(resid|total|error)", text):
            continue  # a line of an ANOVA table that is no test
        elif not all(any(abs(cell.end - full.end) <= 1 for full in fullest) for cell in cells):
            return None  # nothing shows which of its cells are missing
        else:
            under = [next((c.text for c in cells if _overlap(c, full)), "") for full in fullest]
            rows.append((number, text[: cells[0].start], under))
    p = [cells[column] for *_, cells in rows if parse_cell(cells[column]).kind != "missing"]
    if not p or not all(map(is_probability, p)):
        return None
    first_name = p_at - column
    titles = [
        names[i].text if 0 <= i < len(names) else "" for i in range(first_name, first_name + width)
    ]
    label = " ".join(name.text for name in names[: max(first_name, 0)])
    region = lines[max(at - 1, 0) : body[-1][0] + 1]
    is_ordinary = first_name > 1 and not any(" " in title for title in titles)
    signs = (
        any(" " in title for title in titles),
        any(_RULE.fullmatch(line) and line.strip() for line in region),
        any(_STARS.search(line) or "< " in line for line in region),
        _adjustment(lines),
        any(map(is_value, " ".join(lines[body[-1][0] :]).split())),
    )
    if not any(signs) and any("" in cells for *_, cells in rows):
        return None
    rows = [(number, " ".join(text.split()), cells) for number, text, cells in rows]
    return _Block(at + 1, [label, *titles], rows, any(signs) and not is_ordinary)


def _body(lines: Sequence[str], start: int) -> list[tuple[int, str, list[_Piece]]]:
    """The lines that end in numbers, each with those numbers, up to the first that does not."""
    body: list[tuple[int, str, list[_Piece]]] = []
    for number, line in enumerate(lines[start:], start + 1):
        text = _STARS.sub("", line).replace("|", " ")
        pieces = _pieces(_CELL, text)
        count = next(
            (at for at, one in enumerate(pieces[::-1]) if parse_cell(one.text).kind == "text"),
            len(pieces),
        )
        is_rule = not line.strip() or _RULE.fullmatch(line)
        if not is_rule and count and any(is_value(one.text) for one in pieces[-count:]):
            body.append((number, text, pieces[-count:]))
        elif _FACTOR.fullmatch(line):
            continue
        elif body or number > start + 3:
            break
    return body


def _column_of(names: list[_Piece], p_at: int, cells: list[_Piece]) -> int | None:
    """By its place under the name if the text is aligned, and else by counting from the right."""
    from_the_right = len(cells) - len(names) + p_at
    flush = [at for at, cell in enumerate(cells) if abs(cell.end - names[p_at].end) <= 1]
    if flush and abs(cells[-1].end - names[-1].end) <= 1:
        return flush[0]
    return from_the_right if from_the_right >= 0 else None


def _pieces(pattern: re.Pattern[str], line: str) -> list[_Piece]:
    found = (_Piece(match[0], *match.span()) for match in pattern.finditer(line))
    return [piece for piece in found if piece.text != "|"]


def _overlap(first: _Piece, second: _Piece) -> bool:
    return first.start < second.end and second.start < first.end
