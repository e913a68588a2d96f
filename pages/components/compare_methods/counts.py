"""How many tests each method calls significant, at each threshold."""

import numpy as np
import pandas as pd
import streamlit as st

from fdrcore import Analysis
from fdrcore.charts.results.method_counts import selection_curves
from fdrcore.phrasing import format_setting
from fdrcore.stats.adjustment import selection_counts
from pages.components.compare_methods.changes import WEIGHTED_LABEL
from pages.components.settings import METHOD_LABELS
from pages.components.widgets import show_chart

USUAL_THRESHOLDS = (0.001, 0.01, 0.05, 0.1, 0.2)


def show_counts(analysis: Analysis) -> None:
    threshold, results = analysis.settings.threshold, analysis.by_rank
    cutoffs = sorted({*USUAL_THRESHOLDS, threshold})
    levels = sorted({*np.linspace(0, cutoffs[-1], 81).round(12).tolist(), *cutoffs})

    plain = selection_counts(results.calibrated.ascending, analysis.family, levels)
    counts = {METHOD_LABELS[name]: values for name, values in plain.items()}
    if analysis.is_weighted:
        weighted = selection_counts(results.p, analysis.family, levels)
        counts[f"{WEIGHTED_LABEL} (FDR)"] = weighted["bh"]
    show_chart(selection_curves(levels, counts, threshold))
    at_cutoffs = {
        f"At {format_setting(cutoff)}": {
            name: f"{counts[name][levels.index(cutoff)]:,}" for name in counts
        }
        for cutoff in cutoffs
    }
    st.table(pd.DataFrame(at_cutoffs), alt="Significant tests by method and threshold")
    st.caption("Methods with the same counts lie on top of each other in the chart.")
