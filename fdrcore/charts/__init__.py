"""Altair charts. Field names are fixed, so a user's text is only ever data."""

from fdrcore.charts.histogram import pvalue_histogram
from fdrcore.charts.points import Emphasis
from fdrcore.charts.qq import qq_plot
from fdrcore.charts.series import rank_plot, z_plot
from fdrcore.charts.style import ChartStyle
from fdrcore.charts.volcano import volcano_plot

__all__ = [
    "ChartStyle",
    "Emphasis",
    "pvalue_histogram",
    "qq_plot",
    "rank_plot",
    "volcano_plot",
    "z_plot",
]
