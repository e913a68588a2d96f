"""Finding the header among the first rows of a table."""

import re
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import islice
from typing import NamedTuple

from fdrcore.errors import InputError
from fdrcore.reading.headers import evidence_in, split_words
from fdrcore.reading.spellings import (
    is_fraction,
    is_missing_cell,
    is_probability,
    is_text,
    is_value,
)

Row = list[str]

_EXAMPLE_ROWS = 40
_MAX_HEADERS_TRIED = 150
_MIN_NUMERIC_SHARE = 0.5
# The most text that a column of p-values may hold, under a clear name and under a vague one.
_MAX_TEXT_SHARE_IF_CLEAR = 0.8
_MAX_TEXT_SHARE_IF_VAGUE = 0.2
_LONGEST_P_NAME = 2  # words; a lone cell with more, over several columns, is a title
_LONGEST_LONE_NAME = 3  # words; so is one with more over a single column
_STATED_P = re.compile(r"(?i).*:\s*p\s*[=<]\s*[\d.,]+|p\s*=\s*[\d.,]+")  # a result, not a name
_ROLES_FROM_WORST = ("adjusted", "z", "log_p", "p")
_LABEL_WORDS = {"gene", "id", "name", "label", "feature", "term"}


class _ColumnClaim(NamedTuple):
    """Why a column should be the one of p-values, the strongest reason first."""

    is_clearly_p: bool
    role_place: int


class _HeaderClaim(NamedTuple):
    """How good a header is, to choose between a title, the header and a row of units."""

    heads_values: bool
    names_raw_evidence: bool
    n_filled: int
    clarity: int


@dataclass(frozen=True)
class Layout:
    """Where a table's header and data are.

    Attributes:
        start: The index of the first row under the header.
        header: A name for each column, or None if there is no header.
        width: The number of columns.
        examples: The first rows that have values.
        lacks_first_name: The header was one name short, as R writes it over row names.
        lower_header: The lower row, if `header` joins two.
    """

    start: int
    header: Row | None
    width: int
    examples: list[Row]
    lacks_first_name: bool = False
    lower_header: Row | None = None

    def share(self, column: int, test: Callable[[str], bool]) -> float:
        """The share of a column's example cells, missing ones aside, that pass a test."""
        cells = [row[column] for row in self.examples if column < len(row)]
        cells = [cell for cell in cells if not is_missing_cell(cell)]
        return sum(map(test, cells)) / len(cells) if cells else 0.0

    @cached_property
    def numeric_columns(self) -> list[int]:
        columns = range(self.width)
        return [column for column in columns if self.share(column, is_value) >= _MIN_NUMERIC_SHARE]

    @cached_property
    def named_column(self) -> int | None:
        """The column whose header most clearly promises p-values and that is not plain text."""
        claims = {}
        for column, name in enumerate(self.header or []):
            evidence = evidence_in(name)
            if evidence is None:
                continue
            most_text = _MAX_TEXT_SHARE_IF_CLEAR if evidence.is_clear else _MAX_TEXT_SHARE_IF_VAGUE
            if self.share(column, is_text) <= most_text:
                claims[column] = _ColumnClaim(
                    is_clearly_p=evidence.is_clear and evidence.role == "p",
                    role_place=_ROLES_FROM_WORST.index(evidence.role),
                )
        return max(claims, key=lambda column: claims[column], default=None)

    @cached_property
    def anchor(self) -> int | None:
        """The column that best tells data rows from other rows."""
        if self.named_column is not None:
            return self.named_column

        def likeness_to_p(column: int) -> tuple[float, float]:
            return self.share(column, is_fraction), self.share(column, is_probability)

        return max(self.numeric_columns, key=likeness_to_p, default=None)

    @property
    def usual_fill(self) -> int:
        """How many cells a row of data usually fills."""
        fills = sorted(map(count_filled, self.examples))
        return fills[len(fills) // 2] if fills else 0


def find_layout(rows: Sequence[Row], header_row: int | None) -> Layout:
    """`header_row` counts from 1; 0 says that there is no header, and None asks for a guess."""
    if header_row == 0:
        return _without_header(rows, 0)
    if header_row is None:
        layout = _find_by_name(rows) or _find_by_shape(rows)
    elif header_row <= len(rows) and any(rows[header_row - 1]):
        layout = _with_header(rows, header_row - 1)
    else:
        raise InputError(
            f"Row {header_row:,} is empty or too far down to be the header. Choose the row "
            "that holds the column names, or 0 if there is none."
        )
    return _join_upper_header(rows, layout)


def is_comment(row: Row) -> bool:
    return bool(row) and row[0].startswith(("#", "//", "!")) and is_text(row[0])


def count_filled(row: Row) -> int:
    return sum(map(bool, row))


def filled_cells(row: Row) -> Row:
    return [cell for cell in row if cell]


def pad_row(row: Row, width: int) -> Row:
    """Filled up with empty cells, or cut, to that width."""
    return (row + [""] * width)[:width]


def spread_merged_cells(row: Row) -> Row:
    """A merged cell has its text in its first column only. This repeats it in the others."""
    spread = list(row)
    for place in range(1, len(spread)):
        spread[place] = spread[place] or spread[place - 1]
    return spread


def _join_upper_header(rows: Sequence[Row], layout: Layout) -> Layout:
    """Where names repeat, a row of merged cells above them says which is which."""
    lower = layout.header or []
    uses = Counter(filled_cells(lower))
    upper_index = layout.start - 2
    if upper_index < 0 or max(uses.values(), default=1) == 1 or is_comment(rows[upper_index]):
        return layout
    upper = pad_row(rows[upper_index], len(lower))
    header = []
    for above, spanning, name in zip(upper, spread_merged_cells(upper), lower, strict=True):
        header.append(f"{spanning} {name}".strip() if uses[name] > 1 else name or above)
    if len(set(filled_cells(header))) < count_filled(header):
        return layout
    return replace(layout, header=header, lower_header=lower)


def _find_by_name(rows: Sequence[Row]) -> Layout | None:
    """The first row that names p-values, is about as full as the data, and has values below."""
    indices = (index for index, row in enumerate(rows) if any(row) and not row[0].startswith("##"))
    best: Layout | None = None
    n_data_rows = 0
    for index in islice(indices, _MAX_HEADERS_TRIED):
        row = rows[index]
        if any(map(is_fraction, row)) or (best and any(map(is_value, row))):
            n_data_rows += 1
            if n_data_rows > _EXAMPLE_ROWS or (best and _is_convincing(best)):
                break
        if not _could_name_p_values(row):
            continue
        layout = _with_header(rows, index)
        if _is_plausible(layout, row) and (best is None or _claim(layout) > _claim(best)):
            best = layout
    return best


def _could_name_p_values(row: Row) -> bool:
    if any(_STATED_P.fullmatch(cell) for cell in row):
        return False
    return any(map(evidence_in, row)) and 2 * sum(map(is_fraction, row)) < count_filled(row)


def _is_plausible(layout: Layout, header: Row) -> bool:
    column = layout.named_column
    n_names = count_filled(header) + layout.lacks_first_name
    if column is None or 2 * n_names <= layout.usual_fill:
        return False
    return not layout.examples or layout.share(column, is_value) > 0 or count_filled(header) > 1


def _is_convincing(layout: Layout) -> bool:
    claim = _claim(layout)
    return claim.heads_values and claim.names_raw_evidence


def _claim(layout: Layout) -> _HeaderClaim:
    header = layout.header or []
    column = layout.named_column or 0
    evidence = evidence_in(header[column])
    n_words = len(split_words(header[column]))
    is_title = count_filled(header) == 1 and n_words > _LONGEST_P_NAME and layout.width > 1
    return _HeaderClaim(
        heads_values=layout.share(column, is_value) > 0 and not is_title,
        names_raw_evidence=evidence is not None and evidence.role != "adjusted",
        n_filled=count_filled(header),
        clarity=10 * (evidence.confidence if evidence else 0) - n_words,
    )


def _find_by_shape(rows: Sequence[Row]) -> Layout:
    """With no telling name, the header is the row of words just above the first numbers."""
    body = _without_header(rows, 0)
    start = _first_row_of_numbers(rows, body)
    if start is None:
        first_filled = next((index for index, row in enumerate(rows) if any(row)), 0)
        return _with_header(rows, first_filled)
    names_from_pandas = ["", *map(str, range(max(body.width - 1, 1)))]
    if rows[start] == names_from_pandas:
        return _with_header(rows, start)

    for index in reversed(range(start)):
        row = rows[index]
        if not any(row):
            continue
        aligned_right = [""] * (body.width - len(row)) + row
        cells = _in_numeric_columns(aligned_right, body)
        if not _is_about_as_full(row, body) or not any(cells):
            break
        if len(row) == 1 and is_comment(row):
            break
        if any(is_text(cell) and not cell[0].isdigit() for cell in cells):
            is_title = len(row) == 1 and len(split_words(row[0])) > _LONGEST_LONE_NAME
            if is_title:
                break
            return _with_header(rows, index)
        start = index  # a data row whose values are missing or mistyped
    return _without_header(rows, start)


def _first_row_of_numbers(rows: Sequence[Row], body: Layout) -> int | None:
    for index, row in enumerate(rows):
        is_whole = len(row) >= body.width and _is_about_as_full(row, body)
        if is_whole and not is_comment(row) and any(map(is_value, _in_numeric_columns(row, body))):
            return index
    return None


def _is_about_as_full(row: Row, body: Layout) -> bool:
    return len(row) >= body.width - 1 and 2 * count_filled(row) >= body.usual_fill


def _in_numeric_columns(row: Row, body: Layout) -> Row:
    return [row[column] for column in body.numeric_columns if column < len(row)]


def _example_rows(rows: Sequence[Row], start: int) -> list[Row]:
    """Rows with values, up to the first gap that a new table follows."""
    examples: list[Row] = []
    after_gap = False
    for row in islice(rows, start, None):
        if not any(row):
            after_gap = bool(examples)
        elif any(map(is_value, row)):
            after_gap = False
            if not is_comment(row) or any(map(is_fraction, row)):
                examples.append(row)
        elif after_gap and start:
            break
        if len(examples) == _EXAMPLE_ROWS:
            break
    return examples


def _usual_width(examples: list[Row], expected: int) -> int:
    """The most common one. In a tie, the expected one or else the widest."""
    uses = Counter(map(len, examples))
    return max(uses, key=lambda width: (uses[width], width == expected, width), default=expected)


def _without_header(rows: Sequence[Row], start: int) -> Layout:
    examples = _example_rows(rows, start)
    width = _usual_width(examples, 0) or max(map(len, rows), default=1)
    return Layout(start, None, width, examples)


def _with_header(rows: Sequence[Row], index: int) -> Layout:
    header = rows[index]
    examples = _example_rows(rows, index + 1)
    width = _usual_width(examples, len(header))
    if header[:1] == ["#"] and len(header) == width + 1:
        header = header[1:]
    widest = max(width, len(header), 1)
    padded = Layout(index + 1, pad_row(header, widest), widest, examples)
    if width != len(header) + 1:
        return padded

    # One name is lacking: R's row names in front, or else a trailing separator or note.
    shifted = Layout(index + 1, ["", *header], width, examples, lacks_first_name=True)
    last_is_empty = not any(row[-1] for row in examples if len(row) == width)
    likelier_first = [padded, shifted] if last_is_empty else [shifted, padded]
    return min(likelier_first, key=_misfit_of_names)


def _misfit_of_names(layout: Layout) -> float:
    """How badly the cells suit the names above them."""
    misfit = 0.0
    for column, name in enumerate(layout.header or []):
        evidence = evidence_in(name)
        if evidence and evidence.role in ("p", "adjusted") and not evidence.log:
            misfit += layout.share(column, lambda cell: not is_probability(cell))
        elif evidence:
            misfit += layout.share(column, is_text)
        elif _LABEL_WORDS.intersection(split_words(name)):
            misfit += layout.share(column, is_fraction)
    return round(misfit, 1)
