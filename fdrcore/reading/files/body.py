"""Telling the data rows from the comments, footnotes and further tables among them."""

import re
from dataclasses import dataclass, field

import numpy as np
import pyarrow.compute as pc

from fdrcore.arrays import Indices
from fdrcore.notices.notice import Notice, build_notice
from fdrcore.phrasing import pluralize
from fdrcore.reading.files.delimited import Grid
from fdrcore.reading.files.dialect import Head
from fdrcore.reading.files.layout import Layout, Row, count_filled, filled_cells, is_comment
from fdrcore.reading.files.row_notices import skipped_lines_notices, uneven_row_notices
from fdrcore.reading.headers import clearly_names_evidence
from fdrcore.reading.numbers import as_plain_numbers, is_missing, matches, number_pattern, to_mask
from fdrcore.reading.spellings import is_probability, is_text, is_value

_NOTE = re.compile(
    r"[*†‡§¶©]|(notes?|source|legend|abbreviations?|table|signif|end of)\b|.*(: |\w\.$| [=<] )",
    re.IGNORECASE,
)
_TOTAL = re.compile(r"(grand )?(totals?|sum|mean|average|median):?", re.IGNORECASE)
_UNIT = re.compile(
    r"[(\[<].*[)\]>]|:?[-=_]{2,}:?|numeric|number|double|float\d*|real|dbl|num|unitless",
    re.IGNORECASE,
)
_RULE = re.compile(r"[-=_ ]{4,}|```")
_PLAIN_NUMBER = number_pattern(".,")
_LAST_ROWS_FOR_TOTALS = 5
_MAX_NUMERIC_COLUMNS_CONSULTED = 20
_MAX_COLUMNS_CONSULTED = 50
_LONGEST_LABEL = 2  # words; more are prose
_LONGEST_MISTYPED_VALUE = 3  # words


@dataclass
class NonDataRows:
    """The rows of a grid that are not data, by their indices in it."""

    empty: list[int] = field(default_factory=list)
    skipped: dict[int, Row] = field(default_factory=dict)
    second_table: int | None = None  # where it starts


def select_data_rows(grid: Grid, head: Head) -> tuple[Indices, list[Notice]]:
    """The indices of the data rows, and notices that account for every other row."""
    others = _RowClassifier(grid, head.layout).find_non_data()
    is_data = np.ones(grid.cells.num_rows, dtype=bool)
    is_data[[*others.empty, *others.skipped]] = False
    if others.second_table is not None:
        is_data[others.second_table :] = False
    rows = np.flatnonzero(is_data)

    last_row = int(rows[-1]) if rows.size else 0
    n_empty_inside = sum(index < last_row for index in others.empty)
    irregular = {index: row for index, row in grid.irregular.items() if is_data[index]}
    notices = [
        *skipped_lines_notices(_skipped_lines(head, others.skipped), n_empty_inside),
        *uneven_row_notices(irregular, head),
    ]
    if others.second_table is not None:
        row_number = head.layout.start + others.second_table + 1
        unread = pluralize(len(is_data) - others.second_table, "row")
        notices.append(build_notice("second_table", row=row_number, rows=unread))
    return rows, notices


def _skipped_lines(head: Head, in_body: dict[int, Row]) -> dict[int, str]:
    """The text of the rows above the header and of those in the body, by their numbers."""
    layout = head.layout
    n_header_rows = (layout.header is not None) + bool(layout.lower_header)
    above = head.rows[: layout.start - n_header_rows]
    rows = {index: row for index, row in enumerate(above) if any(row)}
    rows |= {layout.start + index: row for index, row in in_body.items()}
    return {index + 1: " ".join(filled_cells(row)) for index, row in rows.items()}


class _RowClassifier:
    """Looks one by one at the few rows that are not plainly data."""

    def __init__(self, grid: Grid, layout: Layout) -> None:
        self._cells = grid.cells
        self._irregular = grid.irregular
        self._layout = layout
        self._anchor = layout.anchor or 0
        self._header = filled_cells(layout.header or [])
        self._found = NonDataRows()

    def find_non_data(self) -> NonDataRows:
        for run in _consecutive_runs(self._doubtful_rows()):
            if self._found.second_table is None:
                self._classify_run(run)
        return self._found

    def _doubtful_rows(self) -> dict[int, Row]:
        cells = self._cells
        last_rows = range(max(cells.num_rows - _LAST_ROWS_FOR_TOTALS, 1), cells.num_rows)
        totals = [index for index in last_rows if _TOTAL.fullmatch(cells.column(0)[index].as_py())]
        indices = sorted({*self._rows_without_a_value().tolist(), *self._irregular, *totals})
        columns = cells.take(np.array(indices, dtype=np.int64)).columns
        doubtful = {}
        for index, *cut_row in zip(
            indices, *(column.to_pylist() for column in columns), strict=True
        ):
            row = self._irregular.get(index, cut_row)
            if index in totals or not self._is_data(row):
                doubtful[index] = row
        return doubtful

    def _rows_without_a_value(self) -> Indices:
        """In the anchor column. Those that plainly are tests with a missing value are left out."""
        column = self._cells.column(self._anchor)
        if self._layout.anchor is None:  # no numbers to go by
            return np.flatnonzero(to_mask(pc.equal(column, "")))
        if as_plain_numbers(column) is not None:
            return np.arange(0)

        rows = np.flatnonzero(~matches(column, _PLAIN_NUMBER))
        column = column.take(rows)
        is_empty = to_mask(pc.equal(column, ""))
        is_data = is_missing(column) & ~is_empty & (rows > 0)  # the first may be a row of units
        if is_empty.any():
            for other in self._layout.numeric_columns[:_MAX_NUMERIC_COLUMNS_CONSULTED]:
                is_data |= is_empty & matches(self._cells.column(other).take(rows), _PLAIN_NUMBER)
        is_data &= rows <= self._end_of_values(rows)
        return rows[~is_data]

    def _end_of_values(self, rows_without: Indices) -> int:
        """The first empty row after the last p-value. Numbers below it are of something else."""
        n_rows = self._cells.num_rows
        tail = rows_without[rows_without == np.arange(n_rows - len(rows_without), n_rows)]
        is_empty = np.ones(len(tail), dtype=bool)
        for column in self._cells.columns[:_MAX_COLUMNS_CONSULTED]:
            is_empty &= to_mask(pc.equal(column.take(tail), ""))
        return int(tail[is_empty].min(initial=n_rows))

    def _is_data(self, row: Row) -> bool:
        if is_comment(row) and len(row) != self._layout.width:
            return False
        return is_value(self._anchor_cell(row))

    def _classify_run(self, run: dict[int, Row]) -> None:
        """A row that is none of the kinds known here stays, as a test with a bad value."""
        is_at_top = min(run) == 0
        is_at_bottom = max(run) == self._cells.num_rows - 1
        after_gap = False
        for index, row in run.items():
            if not any(row):
                self._found.empty.append(index)
                after_gap = True
                continue
            if is_at_top:
                starts_table = False
            elif is_at_bottom:
                starts_table = after_gap and _starts_table_without_p(index, run)
            else:
                starts_table = self._starts_table(index, row, after_gap=after_gap)
            if starts_table:
                self._found.second_table = index
                return
            if (
                is_comment(row)
                or filled_cells(row) == self._header
                or (is_at_top and not is_at_bottom and self._is_annotation(row))
                or self._is_note(
                    row, below_data=is_at_bottom and not is_at_top, after_gap=after_gap
                )
            ):
                self._found.skipped[index] = row

    def _starts_table(self, index: int, row: Row, *, after_gap: bool) -> bool:
        """For a row that has more values somewhere below it."""
        if any(map(is_value, row)) or is_comment(row):
            return False
        if filled_cells(row) == self._header:
            return after_gap
        if not _could_be_names(row):
            return False
        if any(map(clearly_names_evidence, row)):
            return True
        if not after_gap or not is_text(self._anchor_cell(row) or filled_cells(row)[-1]):
            return False
        # One word where a p-value belongs, with p-values below it, is a mistyped cell.
        next_index = min(index + 1, self._cells.num_rows - 1)
        p_values_go_on = is_probability(self._cells.column(self._anchor)[next_index].as_py())
        n_words_for_numbers = sum(map(is_text, self._numeric_cells(row)))
        return len(row) != self._layout.width or n_words_for_numbers > 1 or not p_values_go_on

    def _is_annotation(self, row: Row) -> bool:
        """Units, types or a rule under the header."""
        cells = self._numeric_cells(row)
        if any(map(is_value, cells)):
            return False
        if count_filled(row) > 1 and all(map(_UNIT.fullmatch, filled_cells(row))):
            return True
        has_label = bool(row[0])
        if not has_label and not any(map(is_text, row)):  # only dashes
            return True
        texts = [cell for cell in cells if is_text(cell)]
        if not texts:
            return False
        return len(texts) > 1 or not has_label or bool(_UNIT.fullmatch(texts[0]))

    def _is_note(self, row: Row, *, below_data: bool, after_gap: bool) -> bool:
        text = " ".join(filled_cells(row))
        width = self._layout.width
        if _TOTAL.fullmatch(row[0]):
            return below_data
        if _RULE.fullmatch(text):
            return True
        reads_like_a_note = bool(_NOTE.match(text))
        if len(row) > width:
            return below_data and (after_gap or reads_like_a_note or not any(map(is_value, row)))

        if count_filled(row) == 1 and is_text(text):
            n_words = len(text.split())
            if self._anchor_cell(row):  # it could be a mistyped p-value
                return below_data and (reads_like_a_note or n_words > _LONGEST_MISTYPED_VALUE)
            is_prose = n_words > _LONGEST_LABEL and (below_data or len(row) < width)
            return reads_like_a_note or is_prose or (below_data and after_gap)

        is_odd = len(row) != width or is_text(self._anchor_cell(row))
        return below_data and (bool(_NOTE.match(row[0] or text)) or (after_gap and is_odd))

    def _anchor_cell(self, row: Row) -> str:
        return row[self._anchor] if self._anchor < len(row) else ""

    def _numeric_cells(self, row: Row) -> Row:
        return [row[column] for column in self._layout.numeric_columns if column < len(row)]


def _consecutive_runs(rows: dict[int, Row]) -> list[dict[int, Row]]:
    runs: list[dict[int, Row]] = []
    for index, row in rows.items():
        if index - 1 not in rows:
            runs.append({})
        runs[-1][index] = row
    return runs


def _could_be_names(row: Row) -> bool:
    return count_filled(row) > 1 and not _NOTE.match(row[0])


def _starts_table_without_p(index: int, last_rows: dict[int, Row]) -> bool:
    """For one of the rows after the last p-value."""
    row = last_rows[index]
    if any(map(is_value, row)) or is_comment(row) or not _could_be_names(row):
        return False
    return any(count_filled(other) > 1 for later, other in last_rows.items() if later > index)
