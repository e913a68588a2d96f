"""Finding the column that names the tests, and names that a spreadsheet has damaged."""

import re
from collections.abc import Collection

import numpy as np

from fdrcore.notices import Notice, notice
from fdrcore.phrasing import counted, listed, quoted
from fdrcore.reading.numbers import matches
from fdrcore.reading.spellings import is_fraction, is_text
from fdrcore.reading.strings import holds_any
from fdrcore.reading.text.tables import TextTable
from fdrcore.reading.vocabulary import NOT_A_NAME

_SEQUENCE = re.compile(r"[ACGTUN]{12,}")
_MONTH = "(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec|mrz|okt|dez|sept)"
_DATE = (
    rf"(?i)^(\d{{1,2}}[-./] ?{_MONTH}(-\d+)?|{_MONTH}[- ]\d\d"
    r"|\d{4}-\d\d-\d\d( 00:00:00)?|\d{1,2}[/.]\d{1,2}[/.]\d{4})$"
)


def find_label_column(table: TextTable, taken: Collection[object]) -> str | None:
    scores = {name: _suitability(table, name) for name in table.names[:100] if name not in taken}
    best = max(scores, key=scores.__getitem__, default=None)
    return best if best is not None and scores[best] > 0 else None


def _suitability(table: TextTable, name: str) -> float:
    """Points for distinct values, text and a telling name; few for lists and sequences."""
    cells = table.cells.column(name)[:200].to_pylist()
    distinct, text = len(set(cells)) / len(cells), sum(map(is_text, cells)) / len(cells)
    named = table.headers[name].label_rank
    is_row_number = cells == [str(n) for n in range(1, len(cells) + 1)]
    is_row_names = name in table.unnamed and name == table.names[0] and not is_row_number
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


def date_notices(table: TextTable, label: str | None) -> list[Notice]:
    """Warn of labels such as 1-Mar, in the label column and any other column of genes."""
    for name in table.names:
        if name != label and not re.search(r"(?i)gene|symbol", name):
            continue
        column = table.cells.column(name)
        if not holds_any(column, "-./ "):  # every date has one of these, and most IDs have none
            continue
        dates = column.filter(matches(column, _DATE))
        if len(dates) and (len(dates) < len(column) or re.search(r"(?i)gene|symbol", name)):
            examples = listed([quoted(text) for text in dates[:3].to_pylist()], total=len(dates))
            labels = counted(len(dates), "label")
            return [notice("date_like_ids", column=quoted(name), labels=labels, examples=examples)]
    return []
