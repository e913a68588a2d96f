"""The widths and number formats of the results table."""

from collections.abc import Sequence

import pyarrow as pa

from fdrcore.memo import memoize
from fdrcore.reading.several import MAX_CONTRASTS
from fdrcore.study.prepared import PreparedTable
from fdrcore.study.study import Study
from fdrcore.tables.number_formats import format_for_numbers
from fdrcore.tables.screen import ScreenColumn, screen_columns
from pages.components.display import ColumnLook
from pages.components.text import literal

_NAMES_MEASURED = 50
_MOST_FORMATS_KEPT = MAX_CONTRASTS + 1
# In pixels.
_PAGE_ON_A_LAPTOP = 1055
_TICKS_AND_SCROLLBAR = 50
_PER_CHARACTER = 7
_PADDING = 14
_NARROWEST = 64
_USUAL_WIDTH = 70
_WIDEST_NAME = 170
_WIDEST_EFFECT = 104
# Of the page, so that the chart keeps enough too.
_LEAST_SHARE = 0.52
_MOST_SHARE = 0.62


def column_looks(study: Study, columns: list[ScreenColumn], labels: pa.Array) -> list[ColumnLook]:
    """That of the labels, and then one for each of the `columns`."""
    return _looks(study, columns, labels[:_NAMES_MEASURED].to_pylist())


def share_of_page(study: Study) -> float:
    """Enough to keep the verdict in view on a laptop when the names are long."""
    columns = screen_columns(study, everything=False, q_values=False)
    names = study.table.labels(study.rows_by_p[:_NAMES_MEASURED])
    widths = [look.width or _USUAL_WIDTH for look in _looks(study, columns, names)]
    needed = (_TICKS_AND_SCROLLBAR + sum(widths)) / _PAGE_ON_A_LAPTOP
    return min(max(needed, _LEAST_SHARE), _MOST_SHARE)


def _looks(study: Study, columns: list[ScreenColumn], names: Sequence[object]) -> list[ColumnLook]:
    longest_name = max(map(str, names), key=len)
    is_compact = any(column.heading for column in columns)
    looks = [ColumnLook(_width_for(longest_name, _WIDEST_EFFECT if is_compact else _WIDEST_NAME))]
    for column in columns:
        result = column.description
        if result:
            looks.append(ColumnLook(result.width_on_screen, result.meaning, result.number_format))
        elif column.heading:
            width = _width_for(column.heading, _WIDEST_EFFECT)
            number_format = _format_of_whole(study.prepared, column.title)
            looks.append(ColumnLook(width, literal(column.title), number_format, column.heading))
        elif column.title == study.table.effect_column:
            width = _width_for(column.title, _WIDEST_EFFECT)
            number_format = _format_of_whole(study.prepared, column.title)
            looks.append(ColumnLook(width, number_format=number_format))
        else:
            looks.append(ColumnLook())
    return looks


@memoize(keep=_MOST_FORMATS_KEPT)
def _format_of_whole(prepared: PreparedTable, name: str) -> str | None:
    """So that it does not change with the rows that a search finds."""
    column = prepared.typed_column(name)
    if not pa.types.is_floating(column.type):
        return None
    return format_for_numbers(column.to_numpy(zero_copy_only=False))


def _width_for(text: str, widest: int) -> int:
    return min(max(_PER_CHARACTER * len(text) + _PADDING, _NARROWEST), widest)
