"""A matrix of adjusted p-values, with the significant cells marked."""

import numpy as np
import pandas as pd

from fdrcore.arrays import Floats, Indices
from fdrcore.charts.drawing.drawing import Drawing
from fdrcore.charts.drawing.edges import cap_infinite
from fdrcore.charts.drawing.encodings import legend, number_field, text_field
from fdrcore.charts.drawing.evidence import level_name
from fdrcore.charts.drawing.layers import Layer, layer
from fdrcore.charts.drawing.style import ChartStyle
from fdrcore.phrasing import pluralize
from fdrcore.reading.columns.pvalue_table import PValueTable
from fdrcore.reading.columns.stacking import Stack
from fdrcore.reading.files.raw_table import unique_names
from fdrcore.short_names import shorten_apart
from fdrcore.study.study import Study

_MOST_SHOWN = 30  # rows, and columns
_MANY_ROWS = 20  # from here the dots are drawn smaller
_LONGEST_NAME = 24
_MOST_LEVEL_TEXT = 45  # characters in all the column names; more are slanted
_SHADES = ["#eef3f9", "#17599c"]
_LEAST_DARKEST = 2  # −log10 of the adjusted p-value, so that weak results stay pale


def draw_heat_map(study: Study, stack: Stack, style: ChartStyle) -> Drawing:
    adjusted = stack.as_grid(study.column("adjusted_p"))
    logs, _ = cap_infinite(np.nan_to_num(study.column("neg_log10_adjusted_p"), posinf=np.inf))
    strength = stack.as_grid(logs)
    rows = _strongest_rows(strength)
    columns = _strongest_rows(strength.T)
    row_names = _short_and_distinct(_row_names(study.table, stack, rows))
    column_names = _short_and_distinct([stack.titles[column] for column in columns])
    shown = np.ix_(rows, columns)
    cells = pd.DataFrame(
        {
            "name": np.repeat(row_names, len(columns)),
            "column": np.tile(column_names, len(rows)),
            "adjusted": adjusted[shown].ravel(),
            "strength": strength[shown].ravel(),
        }
    ).dropna()

    level = level_name(study.groups[0].analysis, nominal=study.guarantee_is_void)
    notes = [f"A dot marks a significant cell ({level})."]
    if adjusted[shown].size < adjusted.size:
        notes.append(f"Only the strongest {len(rows)} rows and {len(columns)} columns are shown.")
    threshold = study.settings.threshold
    n_hidden = _count_hidden_findings(study, stack, rows, columns)
    omissions = [f"Not drawn: {pluralize(n_hidden, 'finding')}."] if n_hidden else []
    return Drawing(
        _layers(cells, row_names, column_names, threshold, style),
        "A heat map of the adjusted p-values, by row and column.",
        style=style,
        notes=[*notes, *omissions],
        omissions=omissions,
    )


def _count_hidden_findings(study: Study, stack: Stack, rows: Indices, columns: Indices) -> int:
    """In a symmetric matrix, either of a test's two cells shows it."""
    is_shown = np.zeros(study.table.n_rows, dtype=bool)
    for cells in filter(None, (stack.positions, stack.mirror)):
        is_shown |= np.isin(cells.rows, rows) & np.isin(cells.places, columns)
    return int((study.column("selected") & ~is_shown).sum())


def _strongest_rows(strength: Floats) -> Indices:
    """In the input's order."""
    best = np.nan_to_num(strength, nan=-1).max(axis=1)
    return np.sort(np.argsort(-best, kind="stable")[:_MOST_SHOWN])


def _row_names(table: PValueTable, stack: Stack, rows: Indices) -> list[str]:
    if stack.row_names is None:
        return table.labels(rows.tolist())  # the long table begins with the first column
    return list(stack.source.cells.column(stack.row_names).take(rows).to_pylist())


def _short_and_distinct(names: list[str]) -> list[str]:
    return unique_names(shorten_apart(names, _LONGEST_NAME))


def _layers(
    cells: pd.DataFrame,
    row_names: list[str],
    column_names: list[str],
    threshold: float,
    style: ChartStyle,
) -> list[Layer]:
    bare = {"ticks": False, "domain": False, "grid": False, "title": None, "labelOverlap": False}
    angle = 0 if sum(map(len, column_names)) < _MOST_LEVEL_TEXT else -45
    x = text_field("column") | {
        "scale": {"domain": column_names},
        "axis": bare | {"labelAngle": angle},
    }
    y = text_field("name") | {"scale": {"domain": row_names}, "axis": bare}
    legend_position = "none" if style.legend == "none" else "right"
    color = {
        "field": "strength",
        "type": "quantitative",
        "scale": {"range": _SHADES, "domain": [0, max(cells["strength"].max(), _LEAST_DARKEST)]},
        "legend": legend(legend_position, {"title": "−log10 adjusted p"}),
    }
    tooltip = [
        text_field("name", "Row"),
        text_field("column", "Column"),
        number_field("adjusted", "Adjusted p-value", ".3~g"),
    ]
    square = {"type": "rect", "stroke": "white", "strokeWidth": 0.5}
    dot = {
        "type": "point",
        "filled": True,
        "fill": "black",
        "stroke": "white",
        "opacity": 1,
        "size": (0.5 if len(row_names) < _MANY_ROWS else 0.2) * style.text_size**2,
    }
    return [
        layer(cells, square, x=x, y=y, color=color, tooltip=tooltip),
        layer(cells[cells["adjusted"] <= threshold], dot, x=x, y=y),
    ]
