"""Finding the column that names the tests, and names that a spreadsheet has damaged."""

import re
from collections.abc import Callable, Collection, Sequence
from itertools import pairwise

import numpy as np

from fdrcore.arrays import Indices
from fdrcore.notices.notice import Notice, build_notice
from fdrcore.phrasing import pluralize, quote, quote_names
from fdrcore.reading import vocabulary
from fdrcore.reading.columns.partners import find_partners
from fdrcore.reading.columns.sampling import MOSTLY
from fdrcore.reading.files.raw_table import RawTable
from fdrcore.reading.numbers import matches
from fdrcore.reading.spellings import is_fraction, is_text
from fdrcore.reading.text_speedups import holds_any

_MAX_COLUMNS_TRIED = 100
_SAMPLE_ROWS = 200
_FEW_DISTINCT = 0.05  # of the rows, as for a strand or a status
_ABOUT_AS_SUITABLE = 0.7
_MAX_SEPARATORS_IN_A_NAME = 2  # on average; cells with more are lists, as of a pathway's genes
_MIN_SEQUENCE_SHARE = 0.8

# Points for a column of distinct values, for text, and against lists; and for R's row names.
_POINTS_FOR_DISTINCT = 1.5
_POINTS_FOR_TEXT = 3.5
_PENALTY_FOR_LISTS = 2
_POINTS_FOR_ROW_NAMES = 1.5

_SEQUENCE = re.compile(r"[ACGTUN]{12,}")
# 31.2%, 3/120, 1.2 ± 0.3, 1.2 (0.9–1.5) or (2.13)
_MEASUREMENT = re.compile(
    r"[-<>]?[\d.,]+ ?(%|/ ?\d+|±.*|[(\[][-\d.].*[)\]]|-)|[(\[][-–\d.,; ]+[)\]]"
)
_MONTH = "(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec|mrz|okt|dez|sept)"
_DATE = (
    rf"(?i)^(\d{{1,2}}[-./] ?{_MONTH}(-\d+)?|{_MONTH}[- ]\d\d"
    r"|\d{4}-\d\d-\d\d( 00:00:00)?|\d{1,2}[/.]\d{1,2}[/.]\d{4})$"
)
_NAMES_GENES = re.compile(r"(?i)gene|symbol")


def find_label_column(
    table: RawTable, taken: Collection[str | None], tested_rows: Indices | None = None
) -> str | None:
    names = [name for name in table.names[:_MAX_COLUMNS_TRIED] if name not in taken]
    scores = {name: _suitability(table, name, tested_rows) for name in names}
    best = max(scores, key=lambda name: scores[name], default=None)
    return best if best is not None and scores[best] > 0 else None


def find_label_partners(table: RawTable, p_columns: Sequence[str]) -> list[str]:
    """For tests side by side that each bring their own names, the column of each one's."""
    if len(p_columns) == 1:
        return []
    best = find_label_column(table, p_columns)
    if best is None:
        return []
    # They hold names of one kind, so they are about as good as each other.
    least_score = _ABOUT_AS_SUITABLE * _suitability(table, best)
    pool = []
    for name in table.names:
        if name in p_columns or is_fraction(table.cells.column(name)[0].as_py()):
            continue
        if _suitability(table, name) >= least_score:
            pool.append(name)
    partners = find_partners(table, p_columns, pool) or _at_same_offset(
        table, p_columns, best, pool
    )
    return partners if best in partners else []


def date_notices(table: RawTable, label_column: str | None) -> list[Notice]:
    """Warn of labels such as 1-Mar, in the label column and any other column of genes."""
    for name in table.names:
        names_genes = bool(_NAMES_GENES.search(name))
        if name != label_column and not names_genes:
            continue
        column = table.cells.column(name)
        if not holds_any(column, "-./ "):  # every date has one of these, and most IDs have none
            continue
        dates = column.filter(matches(column, _DATE))
        are_meant_as_dates = len(dates) == len(column) and not names_genes
        if len(dates) and not are_meant_as_dates:
            notice = build_notice(
                "date_like_ids",
                column=quote(name),
                labels=pluralize(len(dates), "label"),
                examples=quote_names(dates[:3].to_pylist(), total=len(dates)),
            )
            return [notice]
    return []


def _at_same_offset(
    table: RawTable, p_columns: Sequence[str], best: str, pool: list[str]
) -> list[str]:
    """Where each test has several columns of names: those that stand as the best one does."""
    names = table.names
    places = [names.index(name) for name in p_columns]
    if any(after - before == 1 for before, after in pairwise(places)):
        return []
    offset = names.index(best) - min(places)
    if not all(0 <= place + offset < len(names) for place in places):
        return []
    partners = [names[place + offset] for place in places]
    return partners if set(partners) <= set(pool) else []


def _suitability(table: RawTable, name: str, tested_rows: Indices | None = None) -> float:
    """Points for distinct values, text and a telling name; few for lists and sequences."""
    header = table.headers[name]
    cells = _sample_labels(table, name, tested_rows)
    if _share(cells, _MEASUREMENT.fullmatch) > MOSTLY:
        return 0
    distinct_share = len(set(cells)) / len(cells)
    text_share = _share(cells, is_text)
    is_row_names = _holds_row_names(table, name)

    is_category = distinct_share < _FEW_DISTINCT or header.says(vocabulary.CHROMOSOME)
    if is_category and not header.label_score and not is_row_names:
        return 0
    has_numeric_ids = header.label_score and not any(map(is_fraction, cells))
    if text_share < MOSTLY and not has_numeric_ids and not (is_row_names and table.header_row):
        return 0

    for_content = distinct_share * (_POINTS_FOR_DISTINCT + _POINTS_FOR_TEXT * text_share)
    if np.mean([cell.count(",") + cell.count("/") for cell in cells]) > _MAX_SEPARATORS_IN_A_NAME:
        return for_content - _PENALTY_FOR_LISTS
    are_sequences = _share(cells, _SEQUENCE.fullmatch) > _MIN_SEQUENCE_SHARE
    if are_sequences or header.says(vocabulary.NOT_A_NAME):
        return min(for_content, 1.0) / 2  # only if nothing else will do

    for_name = header.label_score + _POINTS_FOR_ROW_NAMES * is_row_names
    # In stacked contrasts the names repeat, so a clear header outweighs distinct values.
    if header.clearly_names_features and len(set(cells)) > 1:
        return for_content + for_name
    return for_content + for_name * min(_POINTS_FOR_DISTINCT * distinct_share, 1)


def _sample_labels(table: RawTable, name: str, tested_rows: Indices | None) -> list[str]:
    column = table.cells.column(name)
    if tested_rows is not None:
        first_tested = tested_rows[:_SAMPLE_ROWS]
        if first_tested[-1] >= len(first_tested):  # there are gaps, and the tests are what is named
            return list(column.take(first_tested).to_pylist())
    cells: list[str] = column[:_SAMPLE_ROWS].to_pylist()
    if tested_rows is None:  # a short list may stand beside a long one
        while len(cells) > 1 and not cells[-1]:
            cells.pop()
    return cells


def _holds_row_names(table: RawTable, name: str) -> bool:
    """An unnamed first column, unless it only counts the rows."""
    if name not in table.unnamed or name != table.names[0]:
        return False
    cells = table.cells.column(name)[:_SAMPLE_ROWS].to_pylist()
    return bool(cells != [str(number) for number in range(1, len(cells) + 1)])


def _share(cells: list[str], test: Callable[[str], object]) -> float:
    return sum(bool(test(cell)) for cell in cells) / len(cells)
