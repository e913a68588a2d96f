"""The widths and number formats of the results table."""

from typing import Any

import pyarrow as pa

from fdrcore import Study
from fdrcore.tables.screen import Column, screen_columns

_NAMES_MEASURED = 50
_LAPTOP_PIXELS, _TICKS_AND_SCROLLBAR = 1055, 50


def column_looks(study: Study, columns: list[Column], table: pa.Table) -> dict[int, dict[str, Any]]:
    """By position in `table`, which has the label before `columns`."""
    widths = _widths(study, columns, table.column(0)[:_NAMES_MEASURED].to_pylist())
    looks: dict[int, dict[str, Any]] = {0: {"width": widths[0]}}
    for at, one in enumerate(columns, start=1):
        looks[at] = {"help": one.entry and one.entry.meaning, "width": widths[at]}
        if pa.types.is_floating(table.column(at).type):
            looks[at]["format"] = one.entry.number_format if one.entry else "%.4g"
    return looks


def share_of_page(study: Study) -> float:
    """Enough to keep the verdict in view on a laptop when the names are long."""
    columns = screen_columns(study, everything=False, q_values=False)
    names = study.table.labels(study.rows_by_p[:_NAMES_MEASURED])
    needed = _TICKS_AND_SCROLLBAR + sum(width or 70 for width in _widths(study, columns, names))
    return min(max(needed / _LAPTOP_PIXELS, 0.52), 0.62)


def _widths(study: Study, columns: list[Column], names: list[Any]) -> list[int | None]:
    """Of the label and the columns after it; None leaves one to the browser."""
    effect = Column(study.table.effect_column or "")
    return [
        _width_for(max(map(str, names), key=len), 170),
        *(
            _width_for(one.title, 104)
            if one == effect
            else one.entry.width_on_screen
            if one.entry
            else None
            for one in columns
        ),
    ]


def _width_for(text: str, most: int) -> int:
    return min(max(7 * len(text) + 14, 64), most)
