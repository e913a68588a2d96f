"""How many tests each method calls significant, at each threshold."""

import numpy as np
import pandas as pd
import streamlit as st

from fdrcore import Analysis
from fdrcore.charts.results.method_counts import selection_curves
from fdrcore.phrasing import format_setting
from fdrcore.stats.analysis.other_settings import USUAL_THRESHOLDS, counts_by_method
from pages.components.compare_methods.changes import WEIGHTED_LABEL
from pages.components.settings import METHOD_LABELS
from pages.components.widgets import show_chart


def show_counts(analysis: Analysis) -> None:
    threshold, results = analysis.settings.threshold, analysis.by_rank
    cutoffs = sorted({*USUAL_THRESHOLDS, threshold})
    levels = sorted({*np.linspace(0, cutoffs[-1], 81).round(12).tolist(), *cutoffs})

    plain = counts_by_method(results.tested, analysis.family, levels)
    counts = {METHOD_LABELS[name]: values for name, values in plain.items()}
    if analysis.is_weighted:
        weighted = counts_by_method(results.ranked, analysis.family, levels)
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
