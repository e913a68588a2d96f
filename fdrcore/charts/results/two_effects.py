"""One contrast's effects against another's, with the tested answer in colour."""

import numpy as np
import pandas as pd

from fdrcore.arrays import Floats, Mask, Rank, positions_where
from fdrcore.charts.drawing.drawing import Drawing
from fdrcore.charts.drawing.edges import LARGEST_DRAWN
from fdrcore.charts.drawing.encodings import Axis, axis_title
from fdrcore.charts.drawing.layers import Layer, layer
from fdrcore.charts.drawing.points import Presentation
from fdrcore.charts.drawing.scatter import PointLook, ScatterPlot, guide_mark
from fdrcore.charts.drawing.style import GREEN, LEFT_OUT, Limits, axis_ends
from fdrcore.errors import InputError
from fdrcore.phrasing import SHORT_NAME
from fdrcore.short_names import shorten_apart
from fdrcore.stats.analysis.analysis import Analysis
from fdrcore.study.contrasts.overlap import ContrastEffects

_MOST_POINTS = 2_000
_PALE_GREEN = "#8fd3c0"
_OTHER, _ONLY_IN_BOTH_LISTS, _FOUND, _LISTED = range(4)


def draw_two_effects(
    analysis: Analysis,
    effects: ContrastEffects,
    in_both_lists: Mask,
    presentation: Presentation,
    top_labels: int,
) -> Drawing:
    style = presentation.style
    by_rank = analysis.by_rank
    has_both = np.asarray(~np.isnan(effects.values).any(axis=0))
    ranks = positions_where(Rank, has_both[by_rank.order])
    if not ranks.size:
        raise InputError("No feature has an effect in both contrasts. Choose another chart.")
    rows = by_rank.rows_at(ranks)
    x, y = effects.values[:, rows]
    x_axis = _effect_axis("x", _title(effects, 0), x, style.x_limits)
    y_axis = _effect_axis("y", _title(effects, 1), y, style.y_limits)
    plot = ScatterPlot(analysis, presentation, x_axis, y_axis, ranks, x)
    plot.note_undrawn("with no effect in one of the two")
    y = plot.pull_to_edges(y)
    layers = []
    if style.threshold_line:
        layers.append(_guides(plot, with_diagonal=len(set(effects.units)) == 1))
    layers.append(_points(plot, y, in_both_lists[rows]))
    strongest = np.flatnonzero(plot.is_listed)[:top_labels]
    return plot.finish(layers, y, "One contrast's effects against the other's.", named=strongest)


def _effect_axis(side: str, title: str, values: Floats, limits: Limits) -> Axis:
    reach = min(1.08 * np.abs(values[np.isfinite(values)]).max(initial=0), LARGEST_DRAWN) or 1
    return Axis(side, title, axis_ends(side, limits, -reach, reach), {"format": ".6~g"})


def _title(effects: ContrastEffects, index: int) -> str:
    name = effects.contrasts[index]
    flipped = ", reversed" if name in effects.flipped else ""
    return axis_title(
        f"{shorten_apart(effects.contrasts, SHORT_NAME)[index]}: {effects.units[index]}{flipped}"
    )


def _points(plot: ScatterPlot, y: Floats, in_both_lists: Mask) -> Layer:
    style = plot.style
    kinds = np.full(len(y), _OTHER)
    kinds[in_both_lists] = _ONLY_IN_BOTH_LISTS
    kinds[plot.is_significant] = _FOUND
    kinds[plot.is_listed] = _LISTED
    has_shortlist = plot.emphasis.listed is not None
    any_only_in_both = bool((kinds == _ONLY_IN_BOTH_LISTS).any())
    listed = "Shortlist" if has_shortlist else "Significant for your question"
    looks = {
        "Not significant": PointLook(style.color("p"), style.marker("p"), 0.6),
        "Only significant in each alone": PointLook(
            LEFT_OUT, "square", 0.8, in_legend=any_only_in_both
        ),
        "Other significant": PointLook(_PALE_GREEN, size=0.9, in_legend=has_shortlist),
        listed: PointLook(GREEN, "diamond", 1.5),
    }
    return plot.cloud(y, kinds, looks, _MOST_POINTS)


def _guides(plot: ScatterPlot, *, with_diagonal: bool) -> Layer:
    """No change in either, and the same change in both."""
    left, right = plot.x_axis.ends
    bottom, top = plot.y_axis.ends
    lines = [(left, 0.0, right, 0.0), (0.0, bottom, 0.0, top)]
    start = max(left, bottom)
    end = min(right, top)
    if with_diagonal and start < end:
        lines.append((start, start, end, end))
    data = pd.DataFrame(lines, columns=["x", "y", "right", "top"], dtype=float)
    mark = guide_mark(plot.style, opacity=0.4) | {"clip": True}
    return layer(data, mark, x="x", y="y", x2="right", y2="top")
