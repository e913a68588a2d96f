"""Evidence against effect size, with the cut-offs and some names."""

from typing import Any

import altair as alt
import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from fdrcore.arrays import Floats, Rank, Ranks, positions_where
from fdrcore.charts.drawing.edges import edge_of
from fdrcore.charts.drawing.encodings import axis, axis_title, from_along
from fdrcore.charts.drawing.evidence import ZERO_LABEL, capped, evidence_title
from fdrcore.charts.drawing.layers import layer
from fdrcore.charts.drawing.points import Emphasis, Labels, in_rank_order
from fdrcore.charts.drawing.scatter import Look, Scatter
from fdrcore.charts.drawing.style import INK, LEFT_OUT, ChartStyle, domain
from fdrcore.errors import InputError
from fdrcore.phrasing import clip_text, pluralize
from fdrcore.stats.analysis.analysis import Analysis

_MOST_POINTS = 2_000
_LOWEST_TOP = 25  # of −log10 p; the few hits of a study are no outliers


def volcano_plot(
    analysis: Analysis,
    effect: ArrayLike,
    *,
    labels: Labels = None,
    effect_name: str = "Effect",
    ratio: bool = False,
    top_labels: int = 10,
    style: ChartStyle | None = None,
    emphasis: Emphasis | None = None,
) -> alt.LayerChart:
    """−log10 p against the effect.

    Args:
        analysis: What `fdrcore.analyze` gave.
        effect: An effect size for each p-value.
        labels: A name for each p-value.
        effect_name: The title of the x axis.
        ratio: The effects are ratios, such as odds ratios, and go on a log axis.
        top_labels: How many of the strongest tests to name.
        style: Its lines, limits, colours and size.
        emphasis: The tests that stand out.

    Returns:
        An Altair chart, which shows in a notebook and has `save`.

    Examples:
        >>> import fdrcore.charts
        >>> result = fdrcore.analyze([0.001, 0.02, 0.8])
        >>> chart = fdrcore.charts.volcano_plot(result, [2.5, -0.4, 0.1])
        >>> "layer" in chart.to_dict()
        True
    """
    style, emphasis, results = style or ChartStyle(), emphasis or Emphasis(), analysis.by_rank
    effects = in_rank_order(analysis, effect, "effect")
    positions, centred = _centred(effects, ratio=ratio)
    if not positions.size:
        raise InputError("The effect column has no numbers to draw. Choose another effect column.")
    x_edge, y_edge = volcano_edges(analysis, effect, style, ratio=ratio)
    heights, cap = capped(results.neg_log10_raw_p)
    is_high = heights[positions] > (y_edge or np.inf)
    is_wide = np.isinf(centred) | (np.abs(centred) > (x_edge or np.inf))
    y = heights[positions].clip(max=y_edge or np.inf)
    reach = x_edge or float(np.abs(centred[~is_wide]).max(initial=0))
    reach = min(1.08 * reach or 1, 300 if ratio else 1e300)
    ends = (-reach if centred.min() < 0 else -0.05 * reach, reach)
    ends = (10 ** ends[0], 10 ** ends[1]) if ratio else ends
    top = 1.1 * max(y.max(), 1)
    title = axis_title(effect_name) + (" (log scale)" if ratio else "")
    x_axis = axis(
        "x", title, domain("x", style.x_limits, *ends, log=ratio), log=ratio, format=".6~g"
    )
    y_axis = axis("y", evidence_title(analysis), domain("y", style.y_limits, -0.015 * top, top))
    edge = np.copysign(x_edge, centred) if x_edge else None
    at_edge = from_along(x_axis, np.where(centred < 0, 0.02, 0.98)) if edge is None else edge
    x = np.where(is_wide, 10**at_edge if ratio and x_edge else at_edge, effects[positions])
    plot = Scatter(analysis, style, labels, emphasis, x_axis, y_axis, positions, x)
    plot.divide = 1.0 if ratio else 0.0
    if undrawn := len(effects) - len(positions):
        plot.notes.append(f"Not drawn: {pluralize(undrawn, 'test')} with no usable effect.")
    if off_scale := int((is_wide | is_high).sum()):
        plot.notes.append(f"Arrows: {pluralize(off_scale, 'test')} off the scale or infinite.")
    if style.threshold_line:
        plot.add_cut_off()
    if style.threshold_line and emphasis.effect_rule:
        plot.notes.append(f"Upright lines: {clip_text(emphasis.effect_rule)}.")
    if cap and not y_edge:
        plot.line(cap, ZERO_LABEL)

    significant = positions < results.n_selected
    listed = significant if emphasis.listed is None else emphasis.listed[results.rows_at(positions)]
    kinds = np.select([listed & (centred < 0), listed & (centred > 0), significant], [2, 3, 1], 0)
    whole = emphasis.listed is None
    looks = {
        "Not significant": Look(style.color("p"), style.marker("p"), 0.7),
        "Other significant": Look(
            LEFT_OUT, size=0.7, in_legend=not whole or bool((kinds == 1).any())
        ),
        "Down": Look(style.color("down"), style.marker("down"), 1.3),
        "Up": Look(style.color("up"), style.marker("up"), 1.8),
    }
    plot.uprights = emphasis.effect_cuts or () if style.threshold_line else ()
    cuts = pd.DataFrame({"x": plot.uprights}, dtype=float)
    rule = {"type": "rule", "color": INK, "strokeDash": [4, 3], "opacity": 0.6, "clip": True}
    layers = [
        plot.cloud(y, kinds, looks, _MOST_POINTS),
        layer(cuts, rule | {"strokeWidth": style.text_size / 12}, x="x"),
        _arrows(x, y, np.where(is_wide, np.sign(centred), np.where(is_high, 0, np.nan)), style),
    ]
    strongest = np.flatnonzero(listed)[:top_labels]
    return plot.chart(layers, y, "Evidence against effect size.", top_labels=strongest)


def volcano_edges(
    analysis: Analysis, effect: ArrayLike, style: ChartStyle, *, ratio: bool
) -> tuple[float | None, float | None]:
    """Of |effect|, or |log10 ratio|, and of −log10 p. An axis with limits of its own has none."""
    centred = _centred(in_rank_order(analysis, effect, "effect"), ratio=ratio)[1]
    logs = analysis.by_rank.neg_log10_raw_p
    edges = edge_of(np.abs(centred)), edge_of(logs[np.isfinite(logs)], _LOWEST_TOP, 0)
    x_edge, y_edge = (
        edge if tuple(limits) == (None, None) else None
        for edge, limits in zip(edges, (style.x_limits, style.y_limits), strict=True)
    )
    return x_edge and min(x_edge, 270 if ratio else 1e299), y_edge


def _centred(effects: Floats, *, ratio: bool) -> tuple[Ranks, Floats]:
    """The tests that can be drawn, and their effects with 0 for no change."""
    positions = positions_where(Rank, effects >= (0 if ratio else -np.inf))
    with np.errstate(divide="ignore"):
        return positions, np.log10(effects[positions]) if ratio else effects[positions]


def _arrows(x: Floats, y: Floats, way: Floats, style: ChartStyle) -> Any:
    """Beside the points at an edge. `way` is −1 for left, 1 for right, 0 for up, or NaN."""
    frame = pd.DataFrame({"x": x, "y": y, "way": way}).dropna().round({"y": 2}).drop_duplicates()
    size = style.text_size
    mark = {"type": "point", "shape": "arrow", "filled": True, "color": INK, "opacity": 1}
    mark |= {"size": 0.7 * size**2, "angle": {"expr": "90 * datum.way"}, "clip": True}
    mark["xOffset"] = {"expr": f"{0.7 * size} * datum.way"}
    mark["yOffset"] = {"expr": f"datum.way ? 0 : {-0.8 * size}"}
    return layer(frame[:_MOST_POINTS], mark, x="x", y="y")
