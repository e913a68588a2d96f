"""The findings' effects across the contrasts, ordered so that like patterns lie together."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd

from fdrcore.arrays import Floats, Indices, TableRows
from fdrcore.charts.drawing.drawing import Drawing, empty_drawing
from fdrcore.charts.drawing.edges import LARGEST_DRAWN
from fdrcore.charts.drawing.encodings import Axis, Spec, axis_title, legend, text_field
from fdrcore.charts.drawing.layers import Layer, layer
from fdrcore.charts.drawing.style import INK, ChartStyle
from fdrcore.phrasing import format_number, pluralize
from fdrcore.short_names import shorten_apart
from fdrcore.study.contrasts.overlap import ABSENT, ContrastEffects, Overlap

HOW_TO_READ_EFFECT_MAP = (
    "Each row is a finding, and the colour is its effect in each contrast. A black mark shows that "
    "it is significant in that contrast alone too."
)
_MOST_CELLS = 4_000
_LONGEST_NAME = 22
_MOST_LEVEL_TEXT = 42  # characters in all the contrasts' names; more are slanted
_ROW_HEIGHT = 1.15  # of the font's size, for a row that has its name
_SCREEN_HEIGHT = 330  # pixels, at the least
_SATURATED_FROM = 0.95  # of the effects, so that one huge effect does not leave the rest pale
_NO_CHANGE_COLOR = "#f4f4f2"
_NO_TICKS = {"labels": False, "ticks": False, "domain": False, "grid": False}
_FEWEST_SLOTS = 8  # so that a lone row does not fill the chart


class MappedFindings(NamedTuple):
    """The rows of the study's table to draw, the strongest first, and a function to name them."""

    rows: TableRows
    names_of: Callable[[TableRows], list[str]]
    marked: Sequence[int] = ()


def draw_effect_heat_map(
    effects: ContrastEffects, overlap: Overlap, findings: MappedFindings, style: ChartStyle
) -> Drawing:
    if not len(findings.rows):
        return empty_drawing(
            "Nothing is significant for this question, so there is nothing to map.", style
        )
    shown = findings.rows[: _MOST_CELLS // len(effects.contrasts)]
    rows = shown[_order_by_pattern(effects.values[:, shown], overlap.states[:, shown])]
    names = findings.names_of(rows)
    contrasts = shorten_apart(effects.contrasts, _LONGEST_NAME)

    values = effects.values[:, rows]
    finite_sizes = np.abs(values[np.isfinite(values)])
    reach = float(np.quantile(finite_sizes, _SATURATED_FROM)) if finite_sizes.size else 0.0
    reach = reach or 1.0
    places = np.tile(np.arange(len(rows)), len(contrasts))
    cells = pd.DataFrame(
        {
            "contrast": np.repeat(contrasts, len(rows)),
            "name": np.tile(np.array(names, dtype=object), len(contrasts)),
            "y": -places,
            "base": -places - 1,
            "shade": values.clip(-reach, reach).ravel(),
            "effect": [format_number(value) for value in values.ravel().tolist()],
            "is_significant": (overlap.states[:, rows] != ABSENT).ravel(),
        }
    )

    height = style.plotting_area[1] if style.print_size else _SCREEN_HEIGHT
    most_named = int(height / (_ROW_HEIGHT * style.text_size))
    has_room_for_names = len(rows) <= most_named
    named: Indices = np.arange(len(rows))
    if not has_room_for_names:
        named = _kept_apart(np.flatnonzero(np.isin(rows, findings.marked)), len(rows) / most_named)

    x = _contrast_axis(contrasts, style)
    y = Axis("y", None, (-max(len(rows), _FEWEST_SLOTS), 0), _NO_TICKS).encoding
    layers = [
        _cell_layer(cells.dropna(subset="shade"), x, y, _color(effects, reach, style)),
        _mark_layer(cells[cells["is_significant"]], x, style, as_dots=has_room_for_names),
        _name_layer(named, shorten_apart([names[place] for place in named], _LONGEST_NAME), style),
    ]
    omissions = _omissions(findings, rows, n_named=len(named), all_are_named=has_room_for_names)
    notes = ["A black mark: significant in that contrast alone.", *omissions]
    if np.isnan(values).any():
        notes.append("A blank cell has no effect.")
    subject = "A heat map of the findings' effects in each contrast."
    return Drawing(
        layers,
        subject,
        style=style,
        notes=notes,
        omissions=omissions,
        uses_canvas=not has_room_for_names,
    )


def _order_by_pattern(values: Floats, states: Indices) -> Indices:
    """Rises above falls; then by where each is significant, and which way; then by size."""
    known = np.nan_to_num(values, posinf=LARGEST_DRAWN / 1e3, neginf=-LARGEST_DRAWN / 1e3)
    total = known.sum(axis=0)
    significant_signs = np.sign(known) * (states != ABSENT)
    return np.lexsort((-total, *-significant_signs[::-1], -np.sign(significant_signs.sum(axis=0))))


def _kept_apart(places: Indices, least_gap: float) -> Indices:
    kept: list[int] = []
    for place in places.tolist():
        if not kept or place - kept[-1] >= least_gap:
            kept.append(place)
    return np.array(kept, dtype=np.int64)


def _contrast_axis(contrasts: list[str], style: ChartStyle) -> Spec:
    angle = 0 if sum(map(len, contrasts)) < _MOST_LEVEL_TEXT else -35
    look: Spec = {"ticks": False, "domain": False, "orient": "top", "labelOverlap": False}
    look["labelFlush"] = False
    look |= {"labelAngle": angle, "title": axis_title(style.x_title) or None}
    return text_field("contrast") | {"scale": {"domain": contrasts}, "axis": look}


def _color(effects: ContrastEffects, reach: float, style: ChartStyle) -> Spec:
    units = set(filter(None, effects.units))
    title = axis_title(units.pop()) if len(units) == 1 else "Effect, in mixed units"
    shades = [style.color("down"), _NO_CHANGE_COLOR, style.color("up")]
    look = {
        "type": "gradient",
        "title": title,
        "titleOrient": "right",
        "titleFontWeight": 400,
        "gradientLength": 90,
    }
    return {
        "field": "shade",
        "type": "quantitative",
        "scale": {"domain": [-reach, 0, reach], "range": shades, "interpolate": "lab"},
        "legend": legend(
            "none" if style.legend == "none" else "right", look | {"titleFontSize": style.text_size}
        ),
    }


def _cell_layer(cells: pd.DataFrame, x: Spec, y: Spec, color: Spec) -> Layer:
    tooltip = [
        text_field("name", "Name"),
        text_field("contrast", "Contrast"),
        text_field("effect", "Effect"),
    ]
    # The outline closes the hairline gaps between thin rows.
    mark = {"type": "rect", "strokeWidth": 0.3}
    return layer(
        cells.assign(outline=cells["shade"]),  # with one field for both, the legend is no gradient
        mark,
        x=x,
        y=y,
        y2="base",
        fill=color,
        stroke=color | {"field": "outline", "legend": None},
        tooltip=tooltip,
    )


def _mark_layer(cells: pd.DataFrame, x: Spec, style: ChartStyle, *, as_dots: bool) -> Layer:
    size = style.text_size
    if as_dots:
        dot = {
            "type": "point",
            "filled": True,
            "fill": "black",
            "opacity": 1,
            "size": 0.2 * size**2,
        }
        return layer(cells[["contrast"]].assign(y=cells["y"] - 0.5), dot, x=x, y="y")
    tick = {"type": "rule", "color": "black", "strokeWidth": 0.3 * size}
    return layer(cells[["contrast", "y", "base"]], tick, x=x, y="y", y2="base")


def _name_layer(places: Indices, names: list[str], style: ChartStyle) -> Layer:
    data = pd.DataFrame({"y": -places - 0.5, "text": np.array(names, dtype=object)})
    look = {"type": "text", "color": INK, "fontSize": style.text_size, "align": "right"}
    return layer(data, look | {"x": 0, "dx": -4}, y="y", text=text_field("text"))


def _omissions(
    findings: MappedFindings, drawn: TableRows, *, n_named: int, all_are_named: bool
) -> list[str]:
    omissions = []
    n_left_out = len(findings.rows) - len(drawn)
    if n_left_out:
        omissions.append(f"Not drawn: the weakest {pluralize(n_left_out, 'finding')}.")
    n_unnamed = int(np.isin(findings.marked, drawn).sum()) - n_named
    if n_unnamed > 0 and not all_are_named:
        omissions.append(f"No room to name {pluralize(n_unnamed, 'marked row')}.")
    return omissions
