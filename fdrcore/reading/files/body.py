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
from fdrcore.reading.files.layout import Row, count_filled, is_comment
from fdrcore.reading.files.row_notices import irregular_notices, skipped_notices
from fdrcore.reading.headers import Confidence, evidence_in
from fdrcore.reading.numbers import cast_or_none, is_missing, matches, number_pattern, to_mask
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


@dataclass
class Body:
    """Indices into the grid of the rows that are not data, by reason."""

    empty: list[int] = field(default_factory=list)
    skipped: dict[int, Row] = field(default_factory=dict)
    second_table: int | None = None


def select_data_rows(grid: Grid, head: Head) -> tuple[Indices, list[Notice]]:
    """The indices of the data rows, and notices that account for every other row."""
    body = _Sorter(grid, head).sort()
    keep = np.ones(grid.cells.num_rows, dtype=bool)
    keep[[*body.empty, *body.skipped]] = False
    if body.second_table is not None:
        keep[body.second_table :] = False
    rows = np.flatnonzero(keep)
    irregular = {at: row for at, row in grid.irregular.items() if keep[at]}
    last_row = int(rows[-1]) if rows.size else 0
    notices = [
        *skipped_notices(head, body.skipped, sum(at < last_row for at in body.empty)),
        *irregular_notices(irregular, head),
    ]
    if body.second_table is not None:
        row, unread = head.layout.start + body.second_table + 1, len(keep) - body.second_table
        notices.append(build_notice("second_table", row=row, rows=pluralize(unread, "row")))
    return rows, notices


class _Sorter:
    """Looks one by one at the few rows that are not plainly data."""

    def __init__(self, grid: Grid, head: Head) -> None:
        self.grid, self.layout = grid, head.layout
        self.anchor = head.layout.anchor
        self.numeric = head.layout.numeric_columns
        self.header = [name for name in head.layout.header or [] if name]
        self.body = Body()

    def sort(self) -> Body:
        run: dict[int, Row] = {}  # consecutive doubtful rows
        for at, row in self._doubtful_rows().items():
            if run and at - 1 not in run:
                self._sort_run(run)
                run = {}
            run[at] = row
        if run:
            self._sort_run(run)
        return self.body

    def _doubtful_rows(self) -> dict[int, Row]:
        cells = self.grid.cells
        column = cells.column(self.anchor or 0)
        doubtful = np.arange(0)
        if self.anchor is None:  # no numbers to go by
            doubtful = np.flatnonzero(to_mask(pc.equal(column, "")))
        elif cast_or_none(column) is None:
            doubtful = np.flatnonzero(~matches(column, number_pattern(".,")))
            column = column.take(doubtful)
            missing, empty = is_missing(column), to_mask(pc.equal(column, ""))
            is_data = missing & ~empty & (doubtful > 0)
            if empty.any():
                for other in self.numeric[:20]:
                    others = cells.column(other).take(doubtful)
                    is_data |= empty & matches(others, number_pattern(".,"))
            is_data &= doubtful <= self._end_of_values(doubtful)
            doubtful = doubtful[~is_data]
        last_rows = range(max(cells.num_rows - 5, 1), cells.num_rows)
        totals = [at for at in last_rows if _TOTAL.fullmatch(cells.column(0)[at].as_py())]
        indices = sorted({*doubtful.tolist(), *self.grid.irregular, *totals})
        taken = cells.take(np.array(indices, dtype=np.int64))
        rows = zip(indices, *(column.to_pylist() for column in taken.columns), strict=True)
        found = {at: self.grid.irregular.get(at, row) for at, *row in rows}
        return {at: row for at, row in found.items() if at in totals or not self._is_data(row)}

    def _end_of_values(self, doubtful: Indices) -> int:
        """The first empty row after the last p-value. Numbers below it are of something else."""
        cells = self.grid.cells
        tail = doubtful[doubtful == np.arange(cells.num_rows - len(doubtful), cells.num_rows)]
        empty = np.ones(len(tail), dtype=bool)
        for column in cells.columns[:50]:
            empty &= to_mask(pc.equal(column.take(tail), ""))
        return int(tail[empty].min(initial=cells.num_rows))

    def _is_data(self, row: Row) -> bool:
        if is_comment(row) and len(row) != self.layout.width:
            return False
        return is_value(self._anchor_cell(row))

    def _sort_run(self, run: dict[int, Row]) -> None:
        if self.body.second_table is not None:
            return
        first, last = min(run), max(run)
        at_top, at_bottom = first == 0, last == self.grid.cells.num_rows - 1
        gap: int | None = None
        for at, row in run.items():
            if not any(row):
                self.body.empty.append(at)
                gap = at if gap is None else gap
            elif not at_top and self._starts_table(
                at, row, gap is not None, run if at_bottom else None
            ):
                self.body.second_table = at
                return
            elif (
                is_comment(row)
                or [cell for cell in row if cell] == self.header
                or (at_top and not at_bottom and self._is_annotation(row))
                or self._is_note(row, at_bottom and not at_top, gap is not None)
            ):
                self.body.skipped[at] = row

    def _starts_table(
        self, at: int, row: Row, after_gap: bool, rest: dict[int, Row] | None
    ) -> bool:
        """`rest` holds the rows to the end, if none of them has a p-value."""
        if any(map(is_value, row)) or is_comment(row):
            return False
        if rest is not None:
            below = [
                other for index, other in rest.items() if index > at and count_filled(other) > 1
            ]
            has_names = count_filled(row) > 1 and not _NOTE.match(row[0])
            return after_gap and has_names and bool(below)
        if [cell for cell in row if cell] == self.header:
            return after_gap
        if count_filled(row) < 2 or _NOTE.match(row[0]):
            return False
        if any(found and found.confidence >= Confidence.LIKELY for found in map(evidence_in, row)):
            return True
        if not after_gap or not is_text(self._anchor_cell(row) or next(filter(None, row[::-1]))):
            return False
        # One word where a p-value belongs, with p-values below it, is a mistyped cell.
        next_row = min(at + 1, self.grid.cells.num_rows - 1)
        goes_on = is_probability(self.grid.cells.column(self.anchor or 0)[next_row].as_py())
        words_for_numbers = sum(is_text(row[c]) for c in self.numeric if c < len(row))
        return len(row) != self.layout.width or words_for_numbers > 1 or not goes_on

    def _is_annotation(self, row: Row) -> bool:
        """Units, types or a rule under the header."""
        cells = [row[column] for column in self.numeric if column < len(row)]
        if any(map(is_value, cells)):
            return False
        if all(_UNIT.fullmatch(cell) for cell in row if cell) and count_filled(row) > 1:
            return True
        if not row[0] and not any(map(is_text, row)):  # only dashes, and no label
            return True
        texts = [cell for cell in cells if is_text(cell)]
        return bool(texts) and (len(texts) > 1 or not row[0] or bool(_UNIT.fullmatch(texts[0])))

    def _is_note(self, row: Row, at_bottom: bool, after_gap: bool) -> bool:
        text = " ".join(filter(None, row))
        if _TOTAL.fullmatch(row[0]) or re.fullmatch(r"[-=_ ]{4,}|```", text):
            return at_bottom or not _TOTAL.fullmatch(row[0])
        alone = count_filled(row) == 1 and is_text(text)
        if len(row) > self.layout.width:
            return at_bottom and (
                after_gap or not any(map(is_value, row)) or bool(_NOTE.match(text))
            )
        if alone and self._anchor_cell(row):  # it could be a mistyped p-value
            return at_bottom and (bool(_NOTE.match(text)) or len(text.split()) > 3)
        if alone:
            is_prose = len(text.split()) > 2 and (at_bottom or len(row) < self.layout.width)
            return bool(_NOTE.match(text)) or is_prose or (at_bottom and after_gap)
        is_odd = len(row) != self.layout.width or is_text(self._anchor_cell(row))
        return at_bottom and (bool(_NOTE.match(row[0] or text)) or (after_gap and is_odd))

    def _anchor_cell(self, row: Row) -> str:
        at = self.anchor or 0
        return row[at] if at < len(row) else ""
