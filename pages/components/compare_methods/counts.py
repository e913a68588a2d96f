"""How many tests each method calls significant, at each threshold."""

import numpy as np
import pandas as pd
import streamlit as st

from fdrcore.charts.results.method_counts import draw_method_counts
from fdrcore.phrasing import format_setting
from fdrcore.stats.adjustment import selection_counts
from fdrcore.stats.analysis.analysis import Analysis
from pages.components.compare_methods.changes import WEIGHTED_LABEL
from pages.components.display import show_chart
from pages.components.settings import METHOD_LABELS

USUAL_THRESHOLDS = (0.001, 0.01, 0.05, 0.1, 0.2)
_POINTS_ON_A_CURVE = 81


def show_counts(analysis: Analysis) -> None:
    chosen = analysis.settings.threshold
    tabulated = sorted({*USUAL_THRESHOLDS, chosen})
    evenly_spaced = np.linspace(0, tabulated[-1], _POINTS_ON_A_CURVE).round(12).tolist()
    thresholds = sorted({*evenly_spaced, *tabulated})
    counts = _counts_by_label(analysis, thresholds)
    show_chart(draw_method_counts(thresholds, counts, chosen))

    table = {}
    for threshold in tabulated:
        place = thresholds.index(threshold)
        column = {label: f"{curve[place]:,}" for label, curve in counts.items()}
        table[f"At {format_setting(threshold)}"] = column
    st.table(pd.DataFrame(table), alt="Significant tests by method and threshold")
    st.caption("Methods with the same counts lie on top of each other in the chart.")


def _counts_by_label(analysis: Analysis, thresholds: list[float]) -> dict[str, list[int]]:
    unweighted = selection_counts(analysis.calibrated.ascending, analysis.family, thresholds)
    counts = {METHOD_LABELS[name]: curve for name, curve in unweighted.items()}
    if analysis.is_weighted:
        weighted = selection_counts(analysis.by_rank.p, analysis.family, thresholds)
        counts[f"{WEIGHTED_LABEL} (FDR)"] = weighted["bh"]
    return counts
