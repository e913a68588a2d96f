"""How many tests each method calls significant, at each threshold."""

import numpy as np
import pandas as pd
import streamlit as st

from fdrcore.charts.results.method_counts import draw_method_counts
from fdrcore.phrasing import format_percent, format_setting
from fdrcore.stats.adjustment import selection_counts
from fdrcore.stats.analysis.analysis import Analysis
from fdrcore.study.row_nouns import Noun
from pages.components.compare_methods.changes import WEIGHTED_LABEL
from pages.components.display import show_chart
from pages.components.settings import METHOD_LABELS

USUAL_THRESHOLDS = (0.001, 0.01, 0.05, 0.1, 0.2)
_POINTS_ON_A_CURVE = 81
_CHART_HEIGHT = 420


def show_counts(analysis: Analysis, noun: Noun) -> None:
    chosen = analysis.settings.threshold
    tabulated = sorted({*USUAL_THRESHOLDS, chosen})
    evenly_spaced = np.linspace(0, tabulated[-1], _POINTS_ON_A_CURVE).round(12).tolist()
    thresholds = sorted({*evenly_spaced, *tabulated})
    counts = _counts_by_label(analysis, thresholds)
    at_chosen = [curve[thresholds.index(chosen)] for curve in counts.values()]
    st.header(_answer(analysis, noun, at_chosen), anchor=False)
    show_chart(draw_method_counts(thresholds, counts, chosen), _CHART_HEIGHT)
    st.caption("Methods with the same counts lie on top of each other.")

    table = {}
    for threshold in tabulated:
        place = thresholds.index(threshold)
        column = {label: f"{curve[place]:,}" for label, curve in counts.items()}
        table[f"At {format_setting(threshold)}"] = column
    st.table(pd.DataFrame(table), alt="Significant tests by method and threshold")


def _answer(analysis: Analysis, noun: Noun, counts: list[int]) -> str:
    found = noun.count(analysis.by_rank.n_selected)
    opening = f"At {format_percent(analysis.settings.threshold)}, your method finds {found}"
    if min(counts) == max(counts):
        return f"{opening}, and so does every other"
    return f"{opening}. The methods range from {min(counts):,} to {max(counts):,}"


def _counts_by_label(analysis: Analysis, thresholds: list[float]) -> dict[str, list[int]]:
    unweighted = selection_counts(analysis.calibrated.ascending, analysis.family, thresholds)
    counts = {METHOD_LABELS[name]: curve for name, curve in unweighted.items()}
    if analysis.is_weighted:
        weighted = selection_counts(analysis.by_rank.p, analysis.family, thresholds)
        counts[f"{WEIGHTED_LABEL} (FDR)"] = weighted["bh"]
    return counts
