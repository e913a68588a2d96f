"""Raw p-value, adjusted p-value and FDR estimate, against rank or against z."""

import math

import altair as alt
import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from fdrcore.arrays import Floats, Rank, Ranks, all_positions, count_at_most, positions_where
from fdrcore.charts.drawing.encodings import Spec, axis
from fdrcore.charts.drawing.evidence import ZERO_LABEL, capped
from fdrcore.charts.drawing.layers import labelled_rule, layer
from fdrcore.charts.drawing.points import (
    Emphasis,
    Labels,
    in_rank_order,
    series_titles,
    series_values,
)
from fdrcore.charts.drawing.scatter import Look, Scatter
from fdrcore.charts.drawing.style import GREY, ChartStyle, domain
from fdrcore.phrasing import format_setting
from fdrcore.stats.analysis.analysis import Analysis
from fdrcore.stats.underflow import neg_log10

_FEWEST_RANKS = 25
# Drawn in this order and ever smaller, so that equal values show as one inside another.
_NESTING = ("adjusted_p", "fdr", "p")
_NESTED_SIZES = ((), (1.2,), (5.0, 0.8), (8.0, 1.3, 0.25))  # by the number of series
_MOST_POINTS = 600


def rank_plot(
    analysis: Analysis,
    *,
    labels: Labels = None,
    full_range: bool = False,
    style: ChartStyle | None = None,
    emphasis: Emphasis | None = None,
) -> alt.LayerChart:
    """Raw p-value, adjusted p-value and FDR estimate by rank.

    Args:
        analysis: What `fdrcore.analyze` gave.
        labels: A name for each p-value.
        full_range: Show all ranks, not only those near the findings.
        style: Its lines, limits, colours and size.
        emphasis: The tests that stand out.

    Returns:
        An Altair chart, which shows in a notebook and has `save`.

    Examples:
        >>> import fdrcore.charts
        >>> result = fdrcore.analyze([0.001, 0.02, 0.8])
        >>> chart = fdrcore.charts.rank_plot(result)
        >>> "layer" in chart.to_dict()
        True
    """
    style, emphasis, results = style or ChartStyle(), emphasis or Emphasis(), analysis.by_rank
    count = len(results.p)
    last = count if full_range else ranks_that_matter(analysis)
    if len(emphasis.marked):
        last = max(last, np.flatnonzero(np.isin(results.order, emphasis.marked)).max(initial=0) + 1)
    if style.x_limits[0] is not None and style.x_limits[0] >= last:
        last = count
    low, high = domain("x", style.x_limits, 0, last + max(0.5, last / 100))
    positions = all_positions(Rank, min(math.floor(max(high, 0)), count))
    positions = positions[max(math.ceil(min(low, count)), 1) - 1 :]
    ranked = "weighted p-value" if analysis.is_weighted else "p-value"
    title = f"Rank of the {ranked} (of {analysis.m:,} tests)"
    x = axis("x", title, (low, high), format=",d", tickMinStep=1)
    plot = _SeriesPlot(analysis, style, labels, emphasis, positions, positions + 1.0, x)
    if style.rejection_line and positions.size and results.corrects_raw_p:
        ends = (positions[0] + 1, positions[-1] + 1)
        ranks = np.union1d(np.linspace(*ends, 60), np.geomspace(*ends, 40))
        plot.add_rejection_line(ranks, results.rejection_line(ranks))
    return plot.chart("by rank")


def z_plot(
    analysis: Analysis,
    *,
    labels: Labels = None,
    direction: ArrayLike | None = None,
    style: ChartStyle | None = None,
    emphasis: Emphasis | None = None,
) -> alt.LayerChart:
    """Raw p-value, adjusted p-value and FDR estimate against z.

    Args:
        analysis: What `fdrcore.analyze` gave.
        labels: A name for each p-value.
        direction: Numbers whose signs are given to two-sided z-values.
        style: Its lines, limits, colours and size.
        emphasis: The tests that stand out.

    Returns:
        An Altair chart, which shows in a notebook and has `save`.

    Examples:
        >>> import fdrcore.charts
        >>> result = fdrcore.analyze([0.001, 0.02, 0.8])
        >>> chart = fdrcore.charts.z_plot(result, direction=[2.5, -0.4, 0.1])
        >>> "layer" in chart.to_dict()
        True
    """
    style, z, unsigned = style or ChartStyle(), analysis.by_rank.z, analysis.z_is_unsigned
    if unsigned and direction is not None:
        z, unsigned = np.where(in_rank_order(analysis, direction, "direction") < 0, -z, z), False
    infinite, cap = np.isinf(z), z_cap(z)
    z = z.clip(-cap, cap)
    known = z[~np.isnan(z)]
    low, high = domain("x", style.x_limits, known.min(initial=0) - 0.2, known.max(initial=1) + 0.2)
    positions = positions_where(Rank, (z >= low) & (z <= high))
    title = "z-value (size only: the direction is not known)" if unsigned else "z-value"
    x = axis("x", title, (low, high))
    plot = _SeriesPlot(analysis, style, labels, emphasis or Emphasis(), positions, z[positions], x)
    for end in np.unique(z[infinite]):
        at_one = (analysis.by_rank.raw_p[infinite & (z == end)] == 1).all()
        text = f"p = {int(at_one)} is drawn here"
        plot.layers.append(labelled_rule("x", end, text, left=end < 0, size=style.text_size))
    return plot.chart("against the z-value")


def z_cap(z: Floats) -> float:
    """Where an infinite z is drawn."""
    return math.ceil(np.abs(z[np.isfinite(z)]).max(initial=3)) + 1.0


def ranks_that_matter(analysis: Analysis) -> int:
    """The findings and a margin, which ends before large values can flatten the picture."""
    results = analysis.by_rank
    findings = max(results.n_selected, int(results.disagreements[1].max(initial=-1)) + 1)
    last = max(math.ceil(1.4 * findings), _FEWEST_RANKS)
    if findings:
        nearby = count_at_most(results.adjusted_p, 4 * analysis.settings.threshold)
        last = min(last, max(nearby, findings + 1, 10))
    return min(last, len(results.p))


class _SeriesPlot:
    """The y axis, points and lines that the two plots have in common.

    A logarithmic y holds the exponents on a linear scale, which reaches below the smallest float.
    """

    def __init__(
        self,
        analysis: Analysis,
        style: ChartStyle,
        labels: Labels,
        emphasis: Emphasis,
        positions: Ranks,
        x: Floats,
        x_axis: Spec,
    ) -> None:
        self.style, self.titles = style, series_titles(analysis)
        self.keys = [key for key in _NESTING if key in style.series]
        threshold = analysis.settings.threshold
        values = {key: series_values(analysis, key)[positions] for key in _NESTING}
        top = min(max([1.5 * threshold, 1e-6, *(values[k].max(initial=0) for k in self.keys)]), 1)
        cap = None
        if style.log_y:
            logs, cap = capped(series_values(analysis, "p", logs=True))
            self.floor = -max(logs.max(), -math.log10(threshold or 1), 1.0)
            for key in values:
                own = series_values(analysis, key, logs=True)[positions]
                values[key] = np.maximum(-own, self.floor)
            domain("y", style.y_limits, 1e-300, 1.04, log=True)
            limits = [end and math.log10(end) for end in style.y_limits]
            span = (1.02 * self.floor - 0.2, math.log10(top) - 0.03 * self.floor)
            look: Spec = {"tickMinStep": 1, "labelExpr": "datum.value ? '1e' + datum.value : '1'"}
            y_axis = axis("y", "Probability", domain("y", (limits[0], limits[1]), *span), **look)
        else:
            ends = domain("y", style.y_limits, -0.03 * top, 1.05 * top)
            y_axis = axis("y", "Probability", ends, format=".6~g", tickCount=6)
        self.values = values
        self.plot = Scatter(analysis, style, labels, emphasis, x_axis, y_axis, positions, x)
        self.layers: list[alt.Chart] = []
        if style.threshold_line:
            self.plot.line(
                self._height(np.array(threshold)).item(), f"Threshold {format_setting(threshold)}"
            )
        if cap:
            self.plot.line(self.floor, ZERO_LABEL)

    def add_rejection_line(self, x: Floats, p: Floats) -> None:
        frame = pd.DataFrame({"x": x, "y": self._height(p)})
        width = self.style.text_size / 8
        mark = {"type": "line", "color": GREY, "strokeWidth": width, "clip": True}
        self.layers.append(layer(frame, mark, x="x", y="y"))
        self.plot.notes.append("The solid line is the raw p that passes at each rank.")

    def chart(self, against: str) -> alt.LayerChart:
        plot, style, values = self.plot, self.style, self.values
        everywhere = np.ones(len(plot.x), dtype=bool)
        kept = plot.chosen(
            [values[key] for key in self.keys], None, _MOST_POINTS, inside=everywhere
        )
        frame = plot.frame(kept, **{self.titles[k]: values[k][kept] for k in self.keys})
        few = 0.8 if len(plot.x) <= 200 else 1
        looks = {
            self.titles[key]: Look(style.color(key), style.marker(key), few * size)
            for key, size in zip(self.keys, _NESTED_SIZES[len(self.keys)], strict=True)
        }
        transform: list[Spec] = [
            {"fold": list(looks), "as": ["kind", "y"]},
            {"calculate": f"indexof({list(looks)}, datum.kind)", "as": "look"},
        ]
        points = plot.points(frame, looks, transform, order="look")
        shown = ", ".join(looks) or "Nothing"
        named = values[self.keys[0] if self.keys else "p"]
        return plot.chart([points, *self.layers], named, f"{shown} {against}.", height=460)

    def _height(self, p: Floats) -> Floats:
        return np.maximum(-neg_log10(p), self.floor) if self.style.log_y else p
