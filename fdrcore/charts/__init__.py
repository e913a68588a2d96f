"""Altair charts. Field names are fixed, so a user's text is only ever data."""

from fdrcore.charts.drawing.points import Emphasis
from fdrcore.charts.drawing.style import ChartStyle
from fdrcore.charts.plots import pvalue_histogram, qq_plot, rank_plot, volcano_plot, z_plot

__all__ = [
    "ChartStyle",
    "Emphasis",
    "pvalue_histogram",
    "qq_plot",
    "rank_plot",
    "volcano_plot",
    "z_plot",
]
