"""The histogram of p-values on the estimators' own bins, and Storey's curve."""

import math
from typing import Any

import altair as alt
import numpy as np
import pandas as pd

from fdrcore.charts.drawing.encodings import amount, axis, axis_title, category
from fdrcore.charts.drawing.layers import bars, finish, labelled_rule
from fdrcore.charts.drawing.style import GREEN, GREY, ChartStyle, domain
from fdrcore.phrasing import format_number
from fdrcore.stats.analysis.analysis import Analysis
from fdrcore.stats.pi0.estimate import estimate_from_sample
from fdrcore.stats.pi0.estimators import LAMBDAS, storey_spline

_MOST_BARS = 1_000


def pvalue_histogram(analysis: Analysis, *, style: ChartStyle | None = None) -> alt.LayerChart:
    """The histogram, with a line at the height of its last bin and the π0 that it gives.

    Args:
        analysis: What `fdrcore.analyze` gave.
        style: Its lines, limits, colours and size.

    Returns:
        An Altair chart, which shows in a notebook and has `save`.

    Examples:
        >>> import fdrcore.charts
        >>> result = fdrcore.analyze([0.001, 0.02, 0.8])
        >>> chart = fdrcore.charts.pvalue_histogram(result)
        >>> "layer" in chart.to_dict()
        True
    """
    style = style or ChartStyle()
    sample, counts = analysis.pi0_sample, analysis.pi0_sample.counts
    merged = math.ceil(len(counts) / _MOST_BARS)
    starts = np.union1d(np.arange(0, len(counts), merged), [len(counts) - 1])
    widths = np.diff(starts, append=len(counts))
    frame = pd.DataFrame(
        {
            "x": starts / len(counts),
            "end": (starts + widths) / len(counts),
            "y": np.add.reduceat(counts, starts) / widths,
            "kind": np.where(starts == len(counts) - 1, "Last bin", "Other bins"),
        }
    )
    bottom, headroom = (0.5 / merged, 2) if style.log_y else (0, 1.12)
    y_domain = domain("y", style.y_limits, bottom, headroom * frame["y"].max(), log=style.log_y)
    x = axis(
        "x",
        axis_title(style.x_title) or _value_name(analysis),
        domain("x", style.x_limits, 0, 1),
        format=".6~g",
    )
    y = axis(
        "y",
        axis_title(style.y_title) or "Tests",
        y_domain,
        log=style.log_y,
        tickMinStep=1,
        tickCount=6,
    )
    gap = 1 if len(frame) <= 60 else -0.5  # narrow bars overlap, or a lone one would be invisible
    look = {"clip": True, "x2Offset": -gap if len(frame) <= 300 else 2}
    last = GREEN if style.threshold_line else style.color("p")
    color = category({"Other bins": style.color("p"), "Last bin": last}, "none")
    tooltip = [
        amount("x", "From", ".4~g"),
        amount("end", "To", ".4~g"),
        amount("y", "Tests", ",.6~f"),
    ]
    filled = frame[frame["y"] > 0].assign(base=y_domain[0])
    layers = [bars(filled, look, x=x, y=y, color=color, tooltip=tooltip)]
    estimate = estimate_from_sample(sample, "last_hist", is_partial=analysis.is_partial)
    label = f"Last bin: π0 up to about {format_number(estimate.raw)}"
    if estimate.fell_back:
        label = "The last bin cannot give π0 here"
    elif format_number(estimate.raw) != format_number(analysis.pi0.value):
        label += f" ({format_number(analysis.pi0.value)} is in use)"
    if style.threshold_line:
        clear_of_bars = float(counts[len(counts) // 4 :].max().clip(*y_domain))
        height, size = max(counts[-1], y_domain[0]), style.text_size
        layers.append(labelled_rule("y", height, label, GREEN, text_at=clear_of_bars, size=size))
    notes = [f"Each bar averages {merged} of the {len(counts):,} bins."] if merged > 1 else []
    subject = f"Histogram of {sample.m:,} p-values in {len(counts):,} bins."
    return finish(layers, subject, f"{label}.", style=style, notes=notes)


def _value_name(analysis: Analysis) -> str:
    return "Recalibrated p-value" if analysis.null_sd_used > 1 else "Raw p-value"


def storey_plot(analysis: Analysis) -> alt.LayerChart:
    """π0(λ) at each cut-off, and the spline whose end is Storey's estimate."""
    sample, spline = analysis.pi0_sample, storey_spline(analysis.pi0_sample)
    points = pd.DataFrame({"x": LAMBDAS, "y": sample.pi0_by_lambda, "kind": "π0 at each cut-off"})
    curve = pd.DataFrame({"x": np.append(LAMBDAS, 1), "y": spline, "kind": "Smoothing spline"})
    top = 1.1 * max(1, sample.pi0_by_lambda.max(), spline.max())
    shared: dict[str, Any] = {
        "x": alt.X("x:Q", title="Cut-off λ", scale=alt.Scale(domain=[0, 1])),
        "y": alt.Y("y:Q", title="π0(λ)", scale=alt.Scale(domain=[min(0, spline.min()), top])),
        "color": category({"π0 at each cut-off": GREY, "Smoothing spline": GREEN}),
    }
    tooltip = [alt.Tooltip("x:Q", title="λ"), alt.Tooltip("y:Q", title="π0(λ)", format=".3f")]
    label = f"At λ = 1: {format_number(spline[-1])}"
    layers = [
        alt.Chart(points).mark_point(filled=True, size=55).encode(tooltip=tooltip, **shared),
        alt.Chart(curve).mark_line(interpolate="natural").encode(**shared),
        labelled_rule("y", spline[-1], label, GREEN, left=True),
    ]
    return finish(layers, f"Storey's estimates of π0 by cut-off, with their spline. {label}.")
