"""Finding the column that names the tests, and names that a spreadsheet has damaged."""

import re
from collections.abc import Collection, Mapping, Sequence
from itertools import pairwise

import numpy as np

from fdrcore.arrays import Indices
from fdrcore.notices.notice import Notice, build_notice
from fdrcore.phrasing import join_names, pluralize, quote
from fdrcore.reading.columns.partners import partners
from fdrcore.reading.files.raw_table import RawTable
from fdrcore.reading.numbers import matches
from fdrcore.reading.spellings import is_fraction, is_text
from fdrcore.reading.text_speedups import holds_any
from fdrcore.reading.vocabulary import CHROMOSOME, NOT_A_NAME

_SEQUENCE = re.compile(r"[ACGTUN]{12,}")
# 31.2%, 3/120, 1.2 ± 0.3, 1.2 (0.9–1.5) or (2.13)
_MEASURED = re.compile(r"[-<>]?[\d.,]+ ?(%|/ ?\d+|±.*|[(\[][-\d.].*[)\]]|-)|[(\[][-–\d.,; ]+[)\]]")
_FEW_VALUES = 0.05  # of the rows, as for a strand or a status
_AS_SUITABLE = 0.7
_MONTH = "(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec|mrz|okt|dez|sept)"
_DATE = (
    rf"(?i)^(\d{{1,2}}[-./] ?{_MONTH}(-\d+)?|{_MONTH}[- ]\d\d"
    r"|\d{4}-\d\d-\d\d( 00:00:00)?|\d{1,2}[/.]\d{1,2}[/.]\d{4})$"
)


def find_label_column(
    table: RawTable, taken: Collection[object], tested: Indices | None = None
) -> str | None:
    scores = {
        name: _suitability(table, name, tested) for name in table.names[:100] if name not in taken
    }
    best = max(scores, key=scores.__getitem__, default=None)
    return best if best is not None and scores[best] > 0 else None


def own_labels(table: RawTable, columns: Sequence[str]) -> list[str]:
    """For tests side by side that each bring their own names, the column of each one's."""
    best = find_label_column(table, columns)
    if best is None or len(columns) == 1:
        return []
    # They hold names of one kind, so they are about as good as each other.
    least = _AS_SUITABLE * _suitability(table, best)
    pool = [
        name
        for name in table.names
        if name not in columns and not is_fraction(table.cells.column(name)[0].as_py())
        if _suitability(table, name) >= least
    ]
    found = partners(table, columns, pool)
    if not found:  # each has several, such as a symbol and an identifier
        place = {name: at for at, name in enumerate(table.names)}
        step = place[best] - min(map(place.__getitem__, columns))
        found = [
            table.names[at] for name in columns if 0 <= (at := place[name] + step) < len(place)
        ]
        if (
            len(found) < len(columns)
            or not set(found) <= set(pool)
            or _are_adjacent(place, columns)
        ):
            return []
    return found if best in found else []


def _are_adjacent(place: Mapping[str, int], columns: Sequence[str]) -> bool:
    return any(place[after] - place[before] == 1 for before, after in pairwise(columns))


def _suitability(table: RawTable, name: str, tested: Indices | None = None) -> float:
    """Points for distinct values, text and a telling name; few for lists and sequences."""
    cells = table.cells.column(name)[:200].to_pylist()
    is_row_number = cells == [str(n) for n in range(1, len(cells) + 1)]
    if tested is not None and tested[:200][-1] >= len(tested[:200]):  # they are what is named
        cells = table.cells.column(name).take(tested[:200]).to_pylist()
    while tested is None and len(cells) > 1 and not cells[-1]:  # a short list beside a long one
        cells.pop()
    if 2 * sum(bool(_MEASURED.fullmatch(cell)) for cell in cells) > len(cells):
        return 0
    distinct, text = len(set(cells)) / len(cells), sum(map(is_text, cells)) / len(cells)
    named = table.headers[name].label_rank
    is_row_names = name in table.unnamed and name == table.names[0] and not is_row_number
    is_category = distinct < _FEW_VALUES or table.headers[name].says(CHROMOSOME)
    if is_category and not named and not is_row_names:
        return 0
    has_numeric_ids = named and not any(map(is_fraction, cells))
    if text < 0.5 and not has_numeric_ids and not (is_row_names and table.header_row):
        return 0
    for_content = distinct * (1.5 + 3.5 * text)
    if np.mean([cell.count(",") + cell.count("/") for cell in cells]) > 2:
        return for_content - 2
    is_sequence = np.mean([bool(_SEQUENCE.fullmatch(cell)) for cell in cells]) > 0.8
    if is_sequence or table.headers[name].says(NOT_A_NAME):
        return min(for_content, 1.0) / 2  # only if nothing else will do
    # In stacked contrasts the names repeat, so a clear header outweighs distinct values.
    weight = 1 if named > 1 and len(set(cells)) > 1 else min(1.5 * distinct, 1)
    return float(for_content + (named + 1.5 * is_row_names) * weight)


def date_notices(table: RawTable, label: str | None) -> list[Notice]:
    """Warn of labels such as 1-Mar, in the label column and any other column of genes."""
    for name in table.names:
        if name != label and not re.search(r"(?i)gene|symbol", name):
            continue
        column = table.cells.column(name)
        if not holds_any(column, "-./ "):  # every date has one of these, and most IDs have none
            continue
        dates = column.filter(matches(column, _DATE))
        if len(dates) and (len(dates) < len(column) or re.search(r"(?i)gene|symbol", name)):
            examples = join_names([quote(text) for text in dates[:3].to_pylist()], total=len(dates))
            labels = pluralize(len(dates), "label")
            return [
                build_notice("date_like_ids", column=quote(name), labels=labels, examples=examples)
            ]
    return []
