"""Raw p-value, adjusted p-value and FDR estimate, against rank or against z."""

import math

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from fdrcore.arrays import Floats, Rank, Ranks, all_positions, count_at_most, positions_where
from fdrcore.charts.drawing.drawing import Drawing
from fdrcore.charts.drawing.edges import SMALLEST_DRAWN, cap_infinite, z_cap
from fdrcore.charts.drawing.encodings import Axis, Spec
from fdrcore.charts.drawing.evidence import ZERO_LABEL
from fdrcore.charts.drawing.layers import AnyLayer, labelled_rule, layer
from fdrcore.charts.drawing.points import (
    Presentation,
    in_rank_order,
    series_neg_log10,
    series_titles,
    series_values,
)
from fdrcore.charts.drawing.scatter import FEW_POINTS, PointLook, ScatterPlot
from fdrcore.charts.drawing.style import GREY, axis_ends
from fdrcore.phrasing import format_setting
from fdrcore.stats.analysis.analysis import Analysis
from fdrcore.stats.underflow import neg_log10

_MOST_POINTS = 600
_USUAL_FEWEST_RANKS = 25
_FEWEST_RANKS = 10
_MARGIN = 1.4  # times the number of findings
_FLATTENING = 4  # times the threshold; larger values would squash the findings
# Drawn in this order and ever smaller, so that equal values show as one inside another.
_NESTING = ("adjusted_p", "fdr", "p")
_NESTED_SIZES = {0: (), 1: (1.2,), 2: (5.0, 0.8), 3: (8.0, 1.3, 0.25)}  # by the number of series


def draw_by_rank(analysis: Analysis, presentation: Presentation, *, full_range: bool) -> Drawing:
    style = presentation.style
    by_rank = analysis.by_rank
    n_ranks = len(by_rank.p)
    last = n_ranks if full_range else _last_rank_shown(analysis, presentation)
    low, high = axis_ends("x", style.x_limits, 0, last + max(0.5, last / 100))
    first_in_view = max(math.ceil(min(low, n_ranks)), 1)
    last_in_view = min(math.floor(max(high, 0)), n_ranks)
    # Findings and marked tests outside the limits are still drawn, at the edge.
    ranks = all_positions(Rank, max(last_in_view, last))
    ranked_by = "weighted p-value" if analysis.is_weighted else "p-value"
    title = f"Rank of the {ranked_by} (of {analysis.m:,} tests)"
    x_axis = Axis("x", title, (low, high), {"format": ",d", "tickMinStep": 1})
    plot = _SeriesPlot(analysis, presentation, x_axis, ranks, x=ranks + 1.0)
    if style.rejection_line and first_in_view <= last_in_view and by_rank.corrects_raw_p:
        # Spaced for both a linear and a logarithmic y.
        x = np.union1d(
            np.linspace(first_in_view, last_in_view, 60),
            np.geomspace(first_in_view, last_in_view, 40),
        )
        plot.add_rejection_line(x, by_rank.rejection_line(x))
    return plot.finish("by rank")


def draw_by_z(
    analysis: Analysis, presentation: Presentation, direction: ArrayLike | None = None
) -> Drawing:
    style = presentation.style
    z = analysis.by_rank.z
    title = "z-value"
    if analysis.z_is_unsigned and direction is None:
        title += " (size only: the direction is not known)"
    elif analysis.z_is_unsigned and direction is not None:
        z = np.where(in_rank_order(analysis, direction, "direction") < 0, -z, z)
    is_infinite = np.isinf(z)
    cap = z_cap(z)
    z = z.clip(-cap, cap)
    known = z[~np.isnan(z)]
    ends = axis_ends("x", style.x_limits, known.min(initial=0) - 0.2, known.max(initial=1) + 0.2)
    x_axis = Axis("x", title, ends)
    ranks = positions_where(Rank, ~np.isnan(z))
    plot = _SeriesPlot(analysis, presentation, x_axis, ranks, x=z[ranks])
    plot.scatter.note_undrawn("with no z-value")
    for end in np.unique(z[is_infinite]):
        p_there = 1 if (analysis.by_rank.raw_p[is_infinite & (z == end)] == 1).all() else 0
        text = f"p = {p_there} is drawn here"
        plot.layers.append(labelled_rule("x", end, text, left=end < 0, size=style.text_size))
    return plot.finish("against the z-value")


def ranks_that_matter(analysis: Analysis) -> int:
    """The findings and a margin, which ends before large values can flatten the picture."""
    by_rank = analysis.by_rank
    last_by_estimate = int(by_rank.disagreements.estimate_only.max(initial=-1)) + 1
    n_findings = max(by_rank.n_selected, last_by_estimate)
    last = max(math.ceil(_MARGIN * n_findings), _USUAL_FEWEST_RANKS)
    if n_findings:
        n_nearby = count_at_most(by_rank.adjusted_p, _FLATTENING * analysis.settings.threshold)
        last = min(last, max(n_nearby, n_findings + 1, _FEWEST_RANKS))
    return min(last, len(by_rank.p))


def _last_rank_shown(analysis: Analysis, presentation: Presentation) -> int:
    """Far enough for the marked tests, and for a limit that the user has set."""
    last = ranks_that_matter(analysis)
    marked = presentation.emphasis.marked
    if len(marked):
        marked_ranks = np.flatnonzero(np.isin(analysis.by_rank.order, marked))
        last = max(last, int(marked_ranks.max(initial=0)) + 1)
    start = presentation.style.x_limits[0]
    return len(analysis.by_rank.p) if start is not None and start >= last else last


class _SeriesPlot:
    """The y axis, points and lines that the two plots have in common.

    A logarithmic y holds the exponents on a linear scale, which reaches below the smallest float.
    """

    def __init__(
        self, analysis: Analysis, presentation: Presentation, x_axis: Axis, ranks: Ranks, x: Floats
    ) -> None:
        self.analysis = analysis
        self.style = presentation.style
        self.ranks = ranks
        self.is_within_x = x_axis.contains(x)
        self.series = [series for series in _NESTING if series in self.style.series]
        self.layers: list[AnyLayer] = []
        threshold = analysis.settings.threshold
        self.lowest_exponent = 0.0
        has_zeros = False
        if self.style.log_y:
            logs, zero_height = cap_infinite(series_neg_log10(analysis, "p"))
            self.lowest_exponent = -max(logs.max(), -math.log10(threshold or 1), 1.0)
            has_zeros = zero_height is not None
        self.scatter = ScatterPlot(analysis, presentation, x_axis, self._y_axis(), ranks, x)
        if self.style.threshold_line:
            height = self._height_of(np.array(threshold)).item()
            self.scatter.add_line(height, f"Threshold {format_setting(threshold)}")
        if has_zeros:
            self.scatter.add_line(self.lowest_exponent, ZERO_LABEL)

    def add_rejection_line(self, x: Floats, p: Floats) -> None:
        data = pd.DataFrame({"x": x, "y": self._height_of(p)})
        width = self.style.text_size / 8
        mark = {"type": "line", "color": GREY, "strokeWidth": width, "clip": True}
        self.layers.append(layer(data, mark, x="x", y="y"))
        self.scatter.notes.append("The solid line is the raw p that passes at each rank.")

    def finish(self, against: str) -> Drawing:
        titles = series_titles(self.analysis)
        heights = {titles[series]: self._heights(series) for series in self.series}
        # The first series stands for the test: it has the name and, at an edge, the arrow.
        leading = heights[titles[self.series[0]]] if self.series else self._heights("p")
        # Without limits the axes hold every point, and a million of them need not be searched.
        has_limits = any(end is not None for end in (*self.style.x_limits, *self.style.y_limits))
        if self.series and has_limits:
            leading = heights[titles[self.series[0]]] = self.scatter.pull_to_edges(leading)
        n_points = len(self.ranks)
        is_in_view = np.zeros(n_points, dtype=bool)
        for y in heights.values():
            is_in_view |= self.scatter.y_axis.contains(y)
        is_in_view &= self.scatter.x_axis.contains(self.scatter.x)
        points = self.scatter.choose_points(
            list(heights.values()),
            kinds=np.zeros(n_points, dtype=np.int64),
            most=_MOST_POINTS,
            in_view=is_in_view,
        )
        data = self.scatter.point_data(points, {title: y[points] for title, y in heights.items()})
        scale = 0.8 if np.count_nonzero(self.is_within_x) <= FEW_POINTS else 1
        looks = {
            titles[series]: PointLook(
                self.style.color(series), self.style.marker(series), scale * size
            )
            for series, size in zip(self.series, _NESTED_SIZES[len(self.series)], strict=True)
        }
        # The data have a row for each test, and the browser makes one for each series of it.
        one_row_per_series: list[Spec] = [
            {"fold": list(looks), "as": ["kind", "y"]},
            {"calculate": f"indexof({list(looks)}, datum.kind)", "as": "look"},
        ]
        cloud = self.scatter.point_layer(data, looks, order="look").transformed(one_row_per_series)
        subject = f"{', '.join(looks) or 'Nothing'} {against}."
        return self.scatter.finish([cloud, *self.layers], leading, subject, height=460)

    def _heights(self, series: str) -> Floats:
        if not self.style.log_y:
            return series_values(self.analysis, series)[self.ranks]
        exponents = -series_neg_log10(self.analysis, series)[self.ranks]
        return np.maximum(exponents, self.lowest_exponent)

    def _height_of(self, p: Floats) -> Floats:
        return np.maximum(-neg_log10(p), self.lowest_exponent) if self.style.log_y else p

    def _y_axis(self) -> Axis:
        largest = [
            series_values(self.analysis, series)[self.ranks].max(initial=0, where=self.is_within_x)
            for series in self.series
        ]
        top = min(max([1.5 * self.analysis.settings.threshold, 1e-6, *largest]), 1)
        limits = self.style.y_limits
        if not self.style.log_y:
            ends = axis_ends("y", limits, -0.03 * top, 1.05 * top)
            return Axis("y", "Probability", ends, {"format": ".6~g", "tickCount": 6})
        axis_ends("y", limits, SMALLEST_DRAWN, 1.04, log=True)  # refuses in the user's own units
        low, high = (None if limit is None else math.log10(limit) for limit in limits)
        ends = axis_ends(
            "y",
            (low, high),
            1.02 * self.lowest_exponent - 0.2,
            math.log10(top) - 0.03 * self.lowest_exponent,
        )
        as_powers = {"tickMinStep": 1, "labelExpr": "datum.value ? '1e' + datum.value : '1'"}
        return Axis("y", "Probability", ends, as_powers)
