"""Observed against expected p-values, with the band in which null tests fall."""

import numpy as np
import pandas as pd

from fdrcore.arrays import Floats, Rank, all_positions
from fdrcore.charts.drawing.drawing import Drawing
from fdrcore.charts.drawing.edges import cap_infinite
from fdrcore.charts.drawing.encodings import Axis
from fdrcore.charts.drawing.evidence import ZERO_LABEL
from fdrcore.charts.drawing.layers import layer
from fdrcore.charts.drawing.points import Presentation
from fdrcore.charts.drawing.scatter import PointLook, ScatterPlot
from fdrcore.charts.drawing.style import GREY, axis_ends
from fdrcore.charts.drawing.thinning import MAX_POINTS
from fdrcore.phrasing import format_number
from fdrcore.stats.analysis.analysis import Analysis
from fdrcore.stats.checks.null_width import null_band


def draw_qq(analysis: Analysis, presentation: Presentation) -> Drawing:
    style = presentation.style
    by_rank = analysis.by_rank
    n_listed = len(by_rank.p)
    observed, zero_height = cap_infinite(by_rank.neg_log10_calibrated_p)
    # Weights can rank the tests in another order than their p-values, which set what is expected.
    expected = by_rank.calibrated.in_order_of(
        by_rank.corrected, _expected(np.arange(1.0, n_listed + 1), analysis.m)
    )
    band = _null_band(analysis.m)
    is_recalibrated = analysis.null_sd_used > 1

    x_ends = axis_ends("x", style.x_limits, 0, 1.05 * expected.max())
    y_ends = axis_ends("y", style.y_limits, 0, 1.08 * max(observed.max(), band["top"].max()))
    x_axis = Axis("x", "Expected −log10 p", x_ends)
    y_axis = Axis("y", "Observed −log10 p" + (" (recalibrated)" if is_recalibrated else ""), y_ends)
    ranks = all_positions(Rank, n_listed)
    plot = ScatterPlot(analysis, presentation, x_axis, y_axis, ranks, expected)
    observed = plot.pull_to_edges(observed)
    if analysis.looks_whole and n_listed > 1:
        when = " before recalibration" if is_recalibrated else ""
        plot.notes.append(f"λ = {format_number(analysis.inflation)}{when}.")
    if zero_height:
        plot.add_line(zero_height, ZERO_LABEL)

    looks = {
        "Not significant": PointLook(style.color("p"), style.marker("p")),
        "Significant": PointLook(style.color("adjusted_p"), style.marker("adjusted_p"), 1.8),
    }
    grey = {"color": GREY, "clip": True}
    layers = [
        layer(band, grey | {"type": "area", "opacity": 0.25}, x="x", y="y", y2="top"),
        layer(band, grey | {"type": "line", "strokeWidth": 1}, x="x", y="x"),
        plot.cloud(observed, plot.is_significant.astype(np.int64), looks, MAX_POINTS),
    ]
    return plot.finish(layers, observed, "Observed against expected p-values.")


def _expected(ranks: Floats, m: int) -> Floats:
    """−log10 of the mean of the r-th smallest of m uniform values."""
    return -np.log10(ranks / (m + 1))


def _null_band(m: int) -> pd.DataFrame:
    ranks = np.geomspace(1, m, 60)
    low, high = null_band(ranks, m)
    return pd.DataFrame({"x": _expected(ranks, m), "y": -np.log10(high), "top": -np.log10(low)})
