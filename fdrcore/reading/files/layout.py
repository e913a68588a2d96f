"""Finding the header among the first rows of a table."""

import re
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import islice
from typing import NamedTuple

from fdrcore.errors import InputError
from fdrcore.reading.headers import Confidence, evidence_in, words
from fdrcore.reading.spellings import is_fraction, is_probability, is_text, is_value

Row = list[str]

_ROWS_CONSULTED = 40
_HEADERS_TRIED = 150
_STATED_P = re.compile(r"(?i).*:\s*p\s*[=<]\s*[\d.,]+|p\s*=\s*[\d.,]+")
_ROLE_ORDER = ("adjusted", "z", "log_p", "p")


class _ColumnClaim(NamedTuple):
    is_clearly_p: bool
    role_rank: int


class _HeaderClaim(NamedTuple):
    """How good a header is, to choose between a title, the header and a row of units."""

    heads_values: bool
    names_raw_evidence: bool
    cells_filled: int
    clarity: int


@dataclass(frozen=True)
class Layout:
    """`start` indexes the first row under the header. `header` is None if there is none."""

    start: int
    header: Row | None
    width: int
    examples: list[Row]
    short_header: bool = False
    lower_header: Row | None = None  # if `header` joins two rows

    def share(self, column: int, test: Callable[[str], bool]) -> float:
        """The share of a column's example cells, missing ones aside, that pass a test."""
        cells = [row[column] for row in self.examples if column < len(row)]
        cells = [cell for cell in cells if is_value(cell) or is_text(cell)]
        return sum(map(test, cells)) / len(cells) if cells else 0.0

    @cached_property
    def numeric_columns(self) -> list[int]:
        return [column for column in range(self.width) if self.share(column, is_value) >= 0.5]

    @cached_property
    def named_column(self) -> int | None:
        """The column whose header most clearly promises p-values and that is not plain text."""
        claims = {}
        for column, found in enumerate(map(evidence_in, self.header or [])):
            is_clear = found is not None and found.confidence >= Confidence.LIKELY
            if found and self.share(column, is_text) <= (0.8 if is_clear else 0.2):
                claims[column] = _ColumnClaim(
                    is_clear and found.role == "p", _ROLE_ORDER.index(found.role)
                )
        return max(claims, key=claims.__getitem__, default=None)

    @cached_property
    def anchor(self) -> int | None:
        """The column that best tells data rows from other rows."""
        if (named := self.named_column) is not None:
            return named
        claims = {
            column: (self.share(column, is_fraction), self.share(column, is_probability))
            for column in self.numeric_columns
        }
        return max(claims, key=claims.__getitem__, default=None)


def find_layout(rows: Sequence[Row], header_row: int | None) -> Layout:
    """`header_row` counts from 1; 0 says that there is no header, and None asks for a guess."""
    if header_row == 0:
        return _without_header(rows, 0)
    if header_row is not None:
        if header_row > len(rows) or not any(rows[header_row - 1]):
            raise InputError(
                f"Row {header_row:,} is empty or too far down to be the header. Choose the row "
                "that holds the column names, or 0 if there is none."
            )
        return _joined(rows, _with_header(rows, header_row - 1))
    return _joined(rows, _by_name(rows) or _by_shape(rows))


def is_comment(row: Row) -> bool:
    return bool(row) and row[0].startswith(("#", "//", "!")) and is_text(row[0])


def count_filled(row: Row) -> int:
    return sum(map(bool, row))


def _joined(rows: Sequence[Row], layout: Layout) -> Layout:
    """Where names repeat, a row of merged cells above them says which is which."""
    lower = layout.header or []
    named = [name for name in lower if name]
    if layout.start < 2 or len(set(named)) == len(named) or is_comment(rows[layout.start - 2]):
        return layout
    upper = (rows[layout.start - 2] + [""] * len(lower))[: len(lower)]
    spans = upper[:1]
    for cell in upper[1:]:
        spans.append(cell or spans[-1])
    header = [
        f"{span} {name}".strip() if named.count(name) > 1 else name or own
        for own, span, name in zip(upper, spans, lower, strict=True)
    ]
    if len(set(filter(None, header))) < count_filled(header):
        return layout
    return replace(layout, header=header, lower_header=lower)


def _by_name(rows: Sequence[Row]) -> Layout | None:
    """The first row that names p-values, is about as full as the data, and has values below."""
    tried = (at for at, row in enumerate(rows) if any(row) and not row[0].startswith("##"))
    best: Layout | None = None
    data_rows_passed = 0
    for at in islice(tried, _HEADERS_TRIED):
        row = rows[at]
        if any(map(is_fraction, row)) or (best and any(map(is_value, row))):
            data_rows_passed += 1
            is_settled = best and (claim := _claim(best)).heads_values and claim.names_raw_evidence
            if is_settled or data_rows_passed > _ROWS_CONSULTED:
                break
        if any(_STATED_P.fullmatch(cell) for cell in row):
            continue
        if not any(map(evidence_in, row)) or 2 * sum(map(is_fraction, row)) >= count_filled(row):
            continue
        layout = _with_header(rows, at)
        if _is_plausible(layout, row) and (best is None or _claim(layout) > _claim(best)):
            best = layout
    return best


def _is_plausible(layout: Layout, row: Row) -> bool:
    column = layout.named_column
    if column is None or 2 * (count_filled(row) + layout.short_header) <= _usual_fill(layout):
        return False
    return not layout.examples or layout.share(column, is_value) > 0 or count_filled(row) > 1


def _claim(layout: Layout) -> _HeaderClaim:
    header, column = layout.header or [], layout.named_column or 0
    found, length = evidence_in(header[column]), len(words(header[column]))
    is_title = count_filled(header) == 1 and length > 2 and layout.width > 1
    return _HeaderClaim(
        heads_values=layout.share(column, is_value) > 0 and not is_title,
        names_raw_evidence=found is not None and found.role != "adjusted",
        cells_filled=count_filled(header),
        clarity=(found.confidence if found else 0) * 10 - length,
    )


def _usual_fill(layout: Layout) -> int:
    fills = sorted(map(count_filled, layout.examples))
    return fills[len(fills) // 2] if fills else 0


def _by_shape(rows: Sequence[Row]) -> Layout:
    """With no telling name, the header is the row of words just above the first numbers."""
    body = _without_header(rows, 0)
    numeric = body.numeric_columns

    def is_full(row: Row) -> bool:
        return body.width - 1 <= len(row) and 2 * count_filled(row) >= _usual_fill(body)

    def under_numbers(row: Row) -> Row:
        return [row[column] for column in numeric if column < len(row)]

    starts = (
        at
        for at, row in enumerate(rows)
        if len(row) >= body.width and is_full(row) and not is_comment(row)
        if any(map(is_value, under_numbers(row)))
    )
    start = next(starts, None)
    if start is None:
        return _with_header(rows, next((at for at, row in enumerate(rows) if any(row)), 0))
    if rows[start] == ["", *map(str, range(max(body.width - 1, 1)))]:  # pandas' default names
        return _with_header(rows, start)
    for above in range(start - 1, -1, -1):
        row = rows[above]
        if not any(row):
            continue
        cells = under_numbers([""] * (body.width - len(row)) + row)
        if not is_full(row) or not any(cells) or (is_comment(row) and len(row) == 1):
            break
        if any(is_text(cell) and not cell[0].isdigit() for cell in cells):
            if len(row) == 1 and len(words(row[0])) > 3:  # a title, not a name
                break
            return _with_header(rows, above)
        start = above  # a data row whose values are missing or mistyped
    return _without_header(rows, start)


def _examples(rows: Sequence[Row], start: int) -> list[Row]:
    """Rows with values, up to the first gap that a new table follows."""
    found: list[Row] = []
    gap = False
    for row in islice(rows, start, None):
        if not any(row):
            gap = bool(found)
        elif any(map(is_value, row)):
            gap = False
            if not is_comment(row) or any(map(is_fraction, row)):
                found.append(row)
        elif gap and start:
            break
        if len(found) == _ROWS_CONSULTED:
            break
    return found


def _usual_width(examples: list[Row], default: int) -> int:
    counts = Counter(map(len, examples))
    return max(counts, key=lambda width: (counts[width], width == default, width), default=default)


def _without_header(rows: Sequence[Row], start: int) -> Layout:
    examples = _examples(rows, start)
    width = _usual_width(examples, 0) or max(map(len, rows), default=1)
    return Layout(start, None, width, examples)


def _with_header(rows: Sequence[Row], at: int) -> Layout:
    header, examples = rows[at], _examples(rows, at + 1)
    width = _usual_width(examples, len(header))
    if header[:1] == ["#"] and len(header) == width + 1:
        header = header[1:]
    widest = max(width, len(header), 1)
    padded = Layout(at + 1, header + [""] * (widest - len(header)), widest, examples)
    if width != len(header) + 1:
        return padded
    # One name is lacking: R's row names in front, or else a trailing separator or note.
    shifted = Layout(at + 1, ["", *header], width, examples, short_header=True)
    last_is_empty = not any(row[-1] for row in examples if len(row) == width)
    return max([padded, shifted] if last_is_empty else [shifted, padded], key=_fit)


def _fit(layout: Layout) -> float:
    """How well the cells suit the names above them."""
    fit = 0.0
    for column, name in enumerate(layout.header or []):
        found = evidence_in(name)
        if found and found.role in ("p", "adjusted") and not found.log:
            fit -= layout.share(column, lambda cell: not is_probability(cell))
        elif found:
            fit -= layout.share(column, is_text)
        elif {"gene", "id", "name", "label", "feature", "term"}.intersection(words(name)):
            fit -= layout.share(column, is_fraction)
    return round(fit, 1)
