"""One contrast's effects against another's, with the tested answer in colour."""

from typing import Any

import altair as alt
import numpy as np
import pandas as pd

from fdrcore.arrays import Rank, positions_where
from fdrcore.charts.drawing.encodings import axis, axis_title
from fdrcore.charts.drawing.layers import layer
from fdrcore.charts.drawing.points import Emphasis, Labels
from fdrcore.charts.drawing.scatter import Look, Scatter
from fdrcore.charts.drawing.style import GREEN, INK, LEFT_OUT, ChartStyle, domain
from fdrcore.errors import InputError
from fdrcore.phrasing import clip_text, pluralize
from fdrcore.stats.analysis.analysis import Analysis
from fdrcore.study.contrasts.question import Joint

_MOST_POINTS = 2_000


def two_effects_plot(
    analysis: Analysis,
    joint: Joint,
    *,
    labels: Labels,
    top_labels: int,
    style: ChartStyle,
    emphasis: Emphasis,
) -> alt.LayerChart:
    results = analysis.by_rank
    positions = positions_where(
        Rank, np.asarray(np.isfinite(joint.effects).all(axis=0))[results.order]
    )
    if not positions.size:
        raise InputError("No feature has a finite effect in both contrasts. Choose another chart.")
    rows = results.rows_at(positions)
    x, y = joint.effects[:, rows]
    reaches = np.minimum(1.08 * np.abs([x, y]).max(axis=1), 1e300)
    is_one_scale = len(set(joint.effect_units)) == 1
    x_axis, y_axis = (
        axis(side, _title(joint, at), domain(side, limits, -reach or -1, reach or 1), format=".6~g")
        for at, (side, limits, reach) in enumerate(
            zip("xy", (style.x_limits, style.y_limits), reaches, strict=True)
        )
    )
    plot = Scatter(analysis, style, labels, emphasis, x_axis, y_axis, positions, x)
    if undrawn := len(results.order) - len(positions):
        plot.notes.append(f"Not drawn: {pluralize(undrawn, 'test')} with no finite effect in both.")
    found = positions < results.n_selected
    listed = found if emphasis.listed is None else emphasis.listed[rows]
    kinds = np.select([listed, found, joint.overlap.in_all[rows]], [3, 2, 1], 0)
    is_narrowed = emphasis.listed is not None
    looks = {
        "Other": Look(style.color("p"), style.marker("p"), 0.6),
        "Just in both lists": Look(LEFT_OUT, "square", 0.8, in_legend=bool((kinds == 1).any())),
        "Other findings": Look("#8fd3c0", size=0.9, in_legend=is_narrowed),
        "Shortlist" if is_narrowed else "Found by the joint test": Look(GREEN, "diamond", 1.5),
    }
    layers = [_guides(x_axis, y_axis, style, diagonal=is_one_scale)] if style.threshold_line else []
    layers.append(plot.cloud(y, kinds, looks, _MOST_POINTS))
    strongest = np.flatnonzero(listed)[:top_labels]
    return plot.chart(
        layers, y, "One contrast's effects against the other's.", top_labels=strongest
    )


def _title(joint: Joint, at: int) -> str:
    name = joint.contrasts[at]
    flipped = ", reversed" if name in joint.asked.flip else ""
    return axis_title(f"{clip_text(name, 30)}: {joint.effect_units[at]}{flipped}")


def _guides(x: Any, y: Any, style: ChartStyle, *, diagonal: bool) -> Any:
    """No change in either, and the same change in both."""
    (left, right), (low, high) = x["scale"]["domain"], y["scale"]["domain"]
    start, end = max(left, low), min(right, high)
    lines = [(left, 0, right, 0), (0, low, 0, high)]
    lines += [(start, start, end, end)] if diagonal and start < end else []
    frame = pd.DataFrame(lines, columns=["x", "y", "right", "top"], dtype=float)
    look = {"type": "rule", "color": INK, "strokeDash": [4, 3], "opacity": 0.4, "clip": True}
    look["strokeWidth"] = style.text_size / 12
    return layer(frame, look, x="x", y="y", x2="right", y2="top")
