"""Observed against expected p-values, with the band in which null tests fall."""

import altair as alt
import numpy as np
import pandas as pd

from fdrcore.arrays import Rank, all_positions
from fdrcore.charts.drawing.encodings import axis
from fdrcore.charts.drawing.evidence import ZERO_LABEL, capped
from fdrcore.charts.drawing.layers import layer
from fdrcore.charts.drawing.points import Emphasis, Labels
from fdrcore.charts.drawing.scatter import Look, Scatter
from fdrcore.charts.drawing.style import GREY, ChartStyle, domain
from fdrcore.charts.drawing.thinning import MAX_POINTS
from fdrcore.phrasing import format_number
from fdrcore.stats.analysis.analysis import Analysis
from fdrcore.stats.checks.null_width import null_band


def qq_plot(
    analysis: Analysis,
    *,
    labels: Labels = None,
    style: ChartStyle | None = None,
    emphasis: Emphasis | None = None,
) -> alt.LayerChart:
    """The p-values under the chosen null, with a pointwise 95% band for independent null tests.

    Args:
        analysis: What `fdrcore.analyze` gave.
        labels: A name for each p-value.
        style: Its lines, limits, colours and size.
        emphasis: The tests that stand out.

    Returns:
        An Altair chart, which shows in a notebook and has `save`.

    Examples:
        >>> import fdrcore.charts
        >>> result = fdrcore.analyze([0.001, 0.02, 0.8])
        >>> chart = fdrcore.charts.qq_plot(result)
        >>> "layer" in chart.to_dict()
        True
    """
    style, results, m = style or ChartStyle(), analysis.by_rank, analysis.m
    tested, count = results.calibrated, len(results.p)
    observed, cap = capped(tested.in_order_of(results.corrected, tested.neg_log10))
    expected = tested.in_order_of(results.corrected, -np.log10(np.arange(1, count + 1) / (m + 1)))
    ranks = np.geomspace(1, m, 60)
    low, high = null_band(ranks, m)
    band = pd.DataFrame(
        {"x": -np.log10(ranks / (m + 1)), "y": -np.log10(high), "top": -np.log10(low)}
    )
    top = 1.08 * max(observed.max(), band["top"].max())
    title = "Observed −log10 p" + (" (recalibrated)" if analysis.null_sd_used > 1 else "")
    x = axis("x", "Expected −log10 p", domain("x", style.x_limits, 0, 1.05 * expected.max()))
    y = axis("y", title, domain("y", style.y_limits, 0, top))
    positions = all_positions(Rank, count)
    plot = Scatter(analysis, style, labels, emphasis or Emphasis(), x, y, positions, expected)
    if analysis.looks_whole and count > 1:
        when = " before recalibration" if analysis.null_sd_used > 1 else ""
        plot.notes.append(f"λ = {format_number(analysis.inflation)}{when}.")
    if cap:
        plot.line(cap, ZERO_LABEL)
    looks = {
        "Not significant": Look(style.color("p"), style.marker("p")),
        "Significant": Look(style.color("adjusted_p"), style.marker("adjusted_p"), 1.8),
    }
    shade = {"color": GREY, "clip": True}
    layers = [
        layer(band, shade | {"type": "area", "opacity": 0.25}, x="x", y="y", y2="top"),
        layer(band, shade | {"type": "line", "strokeWidth": 1}, x="x", y="x"),
        plot.cloud(observed, (positions < results.n_selected).astype(np.int64), looks, MAX_POINTS),
    ]
    return plot.chart(layers, observed, "Observed against expected p-values.")
