"""Observed against expected p-values, with the band in which null tests fall."""

import altair as alt
import numpy as np
import pandas as pd

from fdrcore.charts.points import Labels, findings_frame, tooltips
from fdrcore.charts.style import GREY, ChartStyle, domain, finish
from fdrcore.charts.thinning import MAX_POINTS, thin, thinning_note
from fdrcore.phrasing import number
from fdrcore.stats.analysis import Analysis
from fdrcore.stats.null import null_band


def qq_plot(
    analysis: Analysis, *, labels: Labels = None, style: ChartStyle | None = None
) -> alt.LayerChart:
    style, m = style or ChartStyle(), analysis.m
    observed = analysis.by_rank.tested.neg_log10
    observed = np.minimum(observed, observed[np.isfinite(observed)].max(initial=2) + 1)
    expected = -np.log10(np.arange(1, len(observed) + 1) / (m + 1))
    ranks = np.geomspace(1, m, 60)
    low, high = null_band(ranks, m)
    band = pd.DataFrame(
        {"x": -np.log10(ranks / (m + 1)), "y": -np.log10(high), "top": -np.log10(low)}
    )
    x_domain = domain("x", style.x_limits, 0, 1.05 * expected[0])
    y_domain = domain("y", style.y_limits, 0, 1.05 * max(observed[0], band["top"].max()))
    x = alt.X("x:Q", title="Expected −log10 p", scale=alt.Scale(domain=x_domain, nice=False))
    y = alt.Y("y:Q", title="Observed −log10 p", scale=alt.Scale(domain=y_domain, nice=False))
    kept = thin(expected, [observed.clip(*y_domain)], 0, style.max_points or MAX_POINTS)
    frame = findings_frame(analysis, kept, labels).assign(x=expected[kept], y=observed[kept])
    layers = [
        alt.Chart(band).mark_area(color=GREY, opacity=0.25, clip=True).encode(x, y, y2="top:Q"),
        alt.Chart(band.assign(y=band["x"])).mark_line(color=GREY, clip=True).encode(x, y),
        alt.Chart(frame).mark_point(filled=True, clip=True).encode(x, y, tooltip=tooltips()),
    ]
    description = f"Observed against expected p-values. λ = {number(analysis.inflation)}."
    return finish(
        layers, description, title=style.title, notes=thinning_note(len(kept), len(observed))
    )
