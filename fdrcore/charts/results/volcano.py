"""Evidence against effect size, with the cut-offs and some names."""

from typing import NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from fdrcore.arrays import Floats, Mask, Rank, Ranks, positions_where
from fdrcore.charts.drawing import off_scale
from fdrcore.charts.drawing.drawing import Drawing
from fdrcore.charts.drawing.edges import LARGEST_DRAWN, cap_infinite, outlier_edge
from fdrcore.charts.drawing.encodings import Axis, axis_title
from fdrcore.charts.drawing.evidence import ZERO_LABEL, evidence_title
from fdrcore.charts.drawing.layers import Layer, layer
from fdrcore.charts.drawing.points import Presentation, in_rank_order
from fdrcore.charts.drawing.scatter import PointLook, ScatterPlot, guide_mark
from fdrcore.charts.drawing.style import GREEN, LEFT_OUT, ChartStyle, axis_ends
from fdrcore.errors import InputError
from fdrcore.short_names import clip_text
from fdrcore.stats.analysis.analysis import Analysis

_MOST_POINTS = 2_000
_LOWEST_TOP = 25  # of −log10 p; the few hits of a study are no outliers
# Of the centred effects, so that an axis never overflows: ratios as log10, and others.
_FURTHEST_LOG_RATIO = 300
_FURTHEST_RATIO_EDGE = 270
_FURTHEST_EDGE = LARGEST_DRAWN / 10

_NOT_SIGNIFICANT, _OTHER_SIGNIFICANT, _DOWN, _UP, _MIXED = range(5)


class Effects(NamedTuple):
    """An effect for each p-value. Ratios go on a logarithmic axis.

    Unless the p-values test these effects, a finding is neither up nor down. Nor is a gene
    that `is_mixed`, with rows that go both ways.
    """

    values: ArrayLike
    name: str
    are_ratios: bool
    are_tested: bool = True
    is_mixed: Mask | None = None


class VolcanoEdges(NamedTuple):
    """Where outliers are drawn: the size of centred effect, and the −log10 p. None for no edge."""

    x: float | None
    y: float | None


class _DrawableEffects(NamedTuple):
    """The tests that can be drawn, with their effects as given and with 0 for no change."""

    ranks: Ranks
    given: Floats
    centred: Floats


def draw_volcano(
    analysis: Analysis, effects: Effects, presentation: Presentation, top_labels: int
) -> Drawing:
    style = presentation.style
    drawable = _drawable_effects(analysis, effects)
    if not drawable.ranks.size:
        raise InputError("The effect column has no numbers to draw. Choose another effect column.")
    edges = volcano_edges(analysis, effects, style)

    all_heights, zero_height = cap_infinite(analysis.by_rank.neg_log10_raw_p)
    heights = all_heights[drawable.ranks]
    is_too_high = heights > (edges.y or np.inf)
    y = heights.clip(max=edges.y or np.inf)
    top = 1.1 * max(y.max(), 1)
    y_ends = axis_ends("y", style.y_limits, -0.015 * top, top)

    is_too_wide = np.isinf(drawable.centred) | (np.abs(drawable.centred) > (edges.x or np.inf))
    x_axis = _effect_axis(effects, drawable.centred, is_too_wide, edges.x, style)
    x = np.where(is_too_wide, _x_at_edge(drawable.centred, x_axis, edges.x), drawable.given)

    y_axis = Axis("y", evidence_title(analysis), y_ends)
    plot = ScatterPlot(analysis, presentation, x_axis, y_axis, drawable.ranks, x)
    plot.divide = 1.0 if effects.are_ratios else 0.0
    plot.note_undrawn("with no usable effect")
    sideways = np.where(drawable.centred < 0, off_scale.LEFT, off_scale.RIGHT)
    plot.arrows = np.select([is_too_wide, is_too_high], [sideways, off_scale.UP], np.nan)
    y = plot.pull_to_edges(y)
    if style.threshold_line:
        _add_cut_offs(plot)
    if zero_height and not edges.y:
        plot.add_line(zero_height, ZERO_LABEL)

    cuts = pd.DataFrame({"x": plot.upright_lines}, dtype=float)
    signs = drawable.centred
    if effects.is_mixed is not None:
        signs = np.where(effects.is_mixed[analysis.by_rank.order][drawable.ranks], np.nan, signs)
    layers = [
        _points(plot, signs, y) if effects.are_tested else _unsigned_points(plot, y),
        layer(cuts, guide_mark(style, opacity=0.6) | {"clip": True}, x="x"),
    ]
    strongest = np.flatnonzero(plot.is_listed)[:top_labels]
    return plot.finish(layers, y, "Evidence against effect size.", named=strongest)


def volcano_edges(analysis: Analysis, effects: Effects, style: ChartStyle) -> VolcanoEdges:
    """An axis for which the user has set limits has no edge."""
    x_edge = y_edge = None
    if tuple(style.x_limits) == (None, None):
        x_edge = outlier_edge(np.abs(_drawable_effects(analysis, effects).centred))
    if x_edge:
        x_edge = min(x_edge, _FURTHEST_RATIO_EDGE if effects.are_ratios else _FURTHEST_EDGE)
    if tuple(style.y_limits) == (None, None):
        logs = analysis.by_rank.neg_log10_raw_p
        y_edge = outlier_edge(logs[np.isfinite(logs)], least=_LOWEST_TOP, share=0)
    return VolcanoEdges(x_edge, y_edge)


def _drawable_effects(analysis: Analysis, effects: Effects) -> _DrawableEffects:
    values = in_rank_order(analysis, effects.values, "effect")
    ranks = positions_where(Rank, values >= 0 if effects.are_ratios else ~np.isnan(values))
    given = values[ranks]
    with np.errstate(divide="ignore"):  # a ratio of 0 is infinitely far down
        return _DrawableEffects(ranks, given, np.log10(given) if effects.are_ratios else given)


def _effect_axis(
    effects: Effects, centred: Floats, is_too_wide: Mask, edge: float | None, style: ChartStyle
) -> Axis:
    """Symmetric about no change, unless nothing goes down."""
    widest = edge or float(np.abs(centred[~is_too_wide]).max(initial=0))
    high = min(1.08 * widest or 1, _FURTHEST_LOG_RATIO if effects.are_ratios else LARGEST_DRAWN)
    low = -high if centred.min() < 0 else -0.05 * high
    title = axis_title(effects.name)
    if effects.are_ratios:
        low, high = 10**low, 10**high
        title += " (log scale)"
    ends = axis_ends("x", style.x_limits, low, high, log=effects.are_ratios)
    return Axis("x", title, ends, {"format": ".6~g"}, is_log=effects.are_ratios)


def _x_at_edge(centred: Floats, x_axis: Axis, edge: float | None) -> Floats:
    """Where each test would be drawn if it were too far out."""
    if edge is None:  # only infinite effects are, and they go just inside the user's limits
        return x_axis.from_shares(np.where(centred < 0, off_scale.INSET, 1 - off_scale.INSET))
    signed_edge = np.copysign(edge, centred)
    return 10**signed_edge if x_axis.is_log else signed_edge


def _add_cut_offs(plot: ScatterPlot) -> None:
    plot.add_cut_off()
    plot.upright_lines = plot.emphasis.effect_cuts or ()
    if plot.emphasis.effect_rule:
        plot.notes.append(f"Upright lines: {clip_text(plot.emphasis.effect_rule)}.")


def _points(plot: ScatterPlot, centred: Floats, y: Floats) -> Layer:
    style = plot.style
    kinds = np.full(len(y), _NOT_SIGNIFICANT)
    kinds[plot.is_significant] = _OTHER_SIGNIFICANT
    kinds[plot.is_listed & (centred < 0)] = _DOWN
    kinds[plot.is_listed & (centred > 0)] = _UP
    kinds[plot.is_listed & np.isnan(centred)] = _MIXED
    has_others = plot.emphasis.listed is not None or bool((kinds == _OTHER_SIGNIFICANT).any())
    looks = {
        "Not significant": PointLook(style.color("p"), style.marker("p"), 0.7),
        "Other significant": PointLook(LEFT_OUT, size=0.7, in_legend=has_others),
        "Down": PointLook(style.color("down"), style.marker("down"), 1.3),
        "Up": PointLook(style.color("up"), style.marker("up"), 1.8),
    }
    if (kinds == _MIXED).any():
        looks["Mixed"] = PointLook(GREEN, "diamond", 1.8)
    return plot.cloud(y, kinds, looks, _MOST_POINTS)


def _unsigned_points(plot: ScatterPlot, y: Floats) -> Layer:
    style = plot.style
    has_shortlist = plot.emphasis.listed is not None
    listed = PointLook(style.color("adjusted_p"), style.marker("adjusted_p"), 1.8)
    looks = {
        "Not significant": PointLook(style.color("p"), style.marker("p"), 0.7),
        "Other significant": PointLook(LEFT_OUT, size=0.7, in_legend=has_shortlist),
        "Shortlist" if has_shortlist else "Significant": listed,
    }
    kinds = np.where(plot.is_listed, len(looks) - 1, plot.is_significant)
    plot.notes.append("The p-values do not test this effect, so there is no up and down.")
    return plot.cloud(y, kinds, looks, _MOST_POINTS)
