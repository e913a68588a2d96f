"""A matrix of adjusted p-values, with the significant cells marked."""

import altair as alt
import numpy as np
import pandas as pd

from fdrcore.arrays import Floats, Indices
from fdrcore.charts.drawing.encodings import Spec, amount, legend, words
from fdrcore.charts.drawing.evidence import capped, level_name
from fdrcore.charts.drawing.layers import finish, layer
from fdrcore.charts.drawing.style import ChartStyle
from fdrcore.phrasing import clip_text
from fdrcore.reading.columns.stacking import Stack
from fdrcore.reading.files.raw_table import unique_names
from fdrcore.study.study import Study
from fdrcore.tables.input_shape import as_grid

_MOST_ROWS, _MOST_COLUMNS = 30, 30


def heat_map(study: Study, stack: Stack, style: ChartStyle) -> alt.LayerChart:
    adjusted = as_grid(stack, study.column("adjusted_p"))
    strength = as_grid(
        stack, capped(np.nan_to_num(study.column("neg_log10_adjusted_p"), posinf=np.inf))[0]
    )
    rows, places = _strongest(strength, 1, _MOST_ROWS), _strongest(strength, 0, _MOST_COLUMNS)
    labels = (
        study.table.labels(rows.tolist())  # the long table begins with the first column
        if stack.row_names is None
        else stack.source.cells.column(stack.row_names).take(rows).to_pylist()
    )
    row_names, column_names = (
        unique_names([clip_text(name, 24) for name in names])
        for names in (labels, [stack.titles[at] for at in places])
    )
    inside = np.ix_(rows, places)
    frame = pd.DataFrame(
        {
            "name": np.repeat(row_names, len(places)),
            "column": np.tile(column_names, len(rows)),
            "adjusted": adjusted[inside].ravel(),
            "strength": strength[inside].ravel(),
        }
    ).dropna()
    look = {"ticks": False, "domain": False, "grid": False, "title": None, "labelOverlap": False}
    angle = {"labelAngle": 0 if sum(map(len, column_names)) < 45 else -45}
    x = words("column") | {"scale": {"domain": column_names}, "axis": look | angle}
    y = words("name") | {"scale": {"domain": row_names}, "axis": look}
    scale = {"range": ["#eef3f9", "#17599c"], "domain": [0, max(frame["strength"].max(), 2)]}
    key = legend("none" if style.legend == "none" else "right", title="−log10 adjusted p")
    color = {"field": "strength", "type": "quantitative", "scale": scale, "legend": key}
    tooltip = [
        words("name", "Row"),
        words("column", "Column"),
        amount("adjusted", "Adjusted p-value", ".3~g"),
    ]
    dot: Spec = {"type": "point", "filled": True, "fill": "black", "stroke": "white", "opacity": 1}
    dot["size"] = 0.5 * style.text_size**2 if len(rows) < 20 else 0.2 * style.text_size**2
    cell = {"type": "rect", "stroke": "white", "strokeWidth": 0.5}
    layers = [
        layer(frame, cell, x=x, y=y, color=color, tooltip=tooltip),
        layer(frame[frame["adjusted"] <= study.settings.threshold], dot, x=x, y=y),
    ]
    level = level_name(study.parts[0].analysis, nominal=study.guarantee_is_void)
    notes = [f"A dot marks a significant cell ({level})."]
    if adjusted[inside].size < adjusted.size:
        notes.append(f"Only the strongest {len(rows)} rows and {len(places)} columns are shown.")
    return finish(
        layers, "A heat map of the adjusted p-values, by row and column.", style=style, notes=notes
    )


def _strongest(strength: Floats, axis: int, most: int) -> Indices:
    """In the input's order."""
    best = np.nan_to_num(strength, nan=-1).max(axis=axis)
    return np.sort(np.argsort(-best, kind="stable")[:most])
