"""The histogram of p-values on the estimators' own bins, and Storey's curve."""

import math

import numpy as np
import pandas as pd

from fdrcore.arrays import Indices
from fdrcore.charts.drawing.drawing import Drawing
from fdrcore.charts.drawing.encodings import Axis, by_kind, fitted_axis, number_field
from fdrcore.charts.drawing.layers import AnyLayer, Layer, bar_layer, labelled_rule, layer
from fdrcore.charts.drawing.style import GREEN, GREY, ChartStyle, axis_ends
from fdrcore.phrasing import format_number
from fdrcore.stats.analysis.analysis import Analysis
from fdrcore.stats.pi0.estimate import estimate_from_sample
from fdrcore.stats.pi0.estimators import LAMBDAS, storey_spline

_MOST_BARS = 1_000
_MOST_BARS_WITH_GAPS = 60
_MOST_BARS_WIDE_ENOUGH = 300  # narrower ones are widened, or a lone one would be invisible


def draw_histogram(analysis: Analysis, style: ChartStyle | None = None) -> Drawing:
    style = style or ChartStyle()
    sample = analysis.pi0_sample
    counts = sample.counts
    bins_per_bar = math.ceil(len(counts) / _MOST_BARS)
    bars = _bar_data(counts, bins_per_bar)
    if style.log_y:
        y_ends = axis_ends("y", style.y_limits, 0.5 / bins_per_bar, 2 * bars["y"].max(), log=True)
    else:
        y_ends = axis_ends("y", style.y_limits, 0, 1.12 * bars["y"].max())
    x_title = "Recalibrated p-value" if analysis.null_sd_used > 1 else "Raw p-value"
    x_axis = Axis("x", x_title, axis_ends("x", style.x_limits, 0, 1), {"format": ".6~g"})
    y_axis = Axis("y", "Tests", y_ends, {"tickMinStep": 1, "tickCount": 6}, is_log=style.log_y)
    layers: list[AnyLayer] = [
        _bars(bars, x_axis.titled(style.x_title), y_axis.titled(style.y_title), style)
    ]

    label = _last_bin_label(analysis)
    if style.threshold_line:
        height = max(counts[-1], y_ends[0])
        above_the_bars = float(counts[len(counts) // 4 :].max().clip(*y_ends))
        layers.append(
            labelled_rule("y", height, label, GREEN, text_at=above_the_bars, size=style.text_size)
        )
    notes = []
    if bins_per_bar > 1:
        notes.append(f"Each bar averages {bins_per_bar} of the {len(counts):,} bins.")
    subject = f"Histogram of {sample.m:,} p-values in {len(counts):,} bins."
    return Drawing(layers, subject, f"{label}.", style=style, notes=notes)


def draw_storey_curve(analysis: Analysis) -> Drawing:
    """π0(λ) at each cut-off, and the spline whose end is Storey's estimate."""
    by_cut_off = analysis.pi0_sample.pi0_by_lambda
    spline = storey_spline(analysis.pi0_sample)
    points = pd.DataFrame({"x": LAMBDAS, "y": by_cut_off, "kind": "π0 at each cut-off"})
    curve = pd.DataFrame({"x": np.append(LAMBDAS, 1), "y": spline, "kind": "Smoothing spline"})
    y_ends = [min(0, spline.min()), 1.1 * max(1, by_cut_off.max(), spline.max())]
    x = fitted_axis("x", "Cut-off λ") | {"scale": {"domain": [0, 1]}}
    y = fitted_axis("y", "π0(λ)") | {"scale": {"domain": y_ends}}
    color = by_kind({"π0 at each cut-off": GREY, "Smoothing spline": GREEN})
    tooltip = [number_field("x", "λ", "~g"), number_field("y", "π0(λ)", ".3f")]
    dot = {"type": "point", "filled": True, "size": 55}
    label = f"At λ = 1: {format_number(spline[-1])}"
    layers: list[AnyLayer] = [
        layer(points, dot, x=x, y=y, color=color, tooltip=tooltip),
        layer(curve, {"type": "line", "interpolate": "natural"}, x=x, y=y, color=color),
        labelled_rule("y", spline[-1], label, GREEN, left=True),
    ]
    return Drawing(layers, f"Storey's estimates of π0 by cut-off, with their spline. {label}.")


def _bar_data(counts: Indices, bins_per_bar: int) -> pd.DataFrame:
    """The last bin is always a bar of its own."""
    n_bins = len(counts)
    starts = np.union1d(np.arange(0, n_bins, bins_per_bar), [n_bins - 1])
    widths = np.diff(starts, append=n_bins)
    return pd.DataFrame(
        {
            "x": starts / n_bins,
            "end": (starts + widths) / n_bins,
            "y": np.add.reduceat(counts, starts) / widths,
            "kind": np.where(starts == n_bins - 1, "Last bin", "Other bins"),
        }
    )


def _bars(bars: pd.DataFrame, x_axis: Axis, y_axis: Axis, style: ChartStyle) -> Layer:
    if len(bars) <= _MOST_BARS_WITH_GAPS:
        extra_pixels = -1.0
    else:
        extra_pixels = 0.5 if len(bars) <= _MOST_BARS_WIDE_ENOUGH else 2
    last_color = GREEN if style.threshold_line else style.color("p")
    return bar_layer(
        bars[bars["y"] > 0].assign(base=y_axis.ends[0]),
        {"clip": True, "x2Offset": extra_pixels},
        x=x_axis,
        y=y_axis,
        color=by_kind({"Other bins": style.color("p"), "Last bin": last_color}, "none"),
        tooltip=[
            number_field("x", "From", ".4~g"),
            number_field("end", "To", ".4~g"),
            number_field("y", "Tests", ",.6~f"),
        ],
    )


def _last_bin_label(analysis: Analysis) -> str:
    estimate = estimate_from_sample(
        analysis.pi0_sample, "last_hist", is_partial=analysis.is_partial
    )
    if estimate.fell_back:
        return "The last bin cannot give π0 here"
    from_last_bin = format_number(estimate.raw)
    in_use = format_number(analysis.pi0.value)
    label = f"Last bin: π0 up to about {from_last_bin}"
    return label if from_last_bin == in_use else f"{label} ({in_use} is in use)"
