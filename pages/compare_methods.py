"""The Compare methods page."""

import numpy as np
import pandas as pd
import streamlit as st

from fdrcore.charts.comparison import selection_curves
from fdrcore.phrasing import exact
from fdrcore.stats.adjustment import METHODS
from fdrcore.stats.comparison import USUAL_THRESHOLDS, selection_counts
from pages.components import state
from pages.components.frame import start_page
from pages.components.method_changes import show_changes
from pages.components.settings import METHOD_LABELS
from pages.components.study import require_part
from pages.components.widgets import show_chart

start_page("Compare methods", "Would another method or threshold change your list?")
_, part = require_part()
analysis, threshold = part.analysis, part.analysis.settings.threshold

cutoffs = sorted({*USUAL_THRESHOLDS, threshold})
levels = sorted({*np.linspace(0, cutoffs[-1], 81).round(12).tolist(), *cutoffs})
counts = state.derived(
    "counts",
    (analysis.ranked, analysis.family, threshold),
    lambda: selection_counts(analysis.by_rank.p, analysis.family, levels),
)

st.header("Findings at each threshold", anchor=False)
show_chart(selection_curves(levels, counts, threshold))
at_cutoffs = {
    f"At {exact(cutoff)}": {
        METHOD_LABELS[name]: f"{counts[name][levels.index(cutoff)]:,}" for name in counts
    }
    for cutoff in cutoffs
}
st.table(pd.DataFrame(at_cutoffs), alt="Selected findings by method and threshold")
st.caption("Methods with the same counts lie on top of each other in the chart.")

st.header("Which features change?", anchor=False)
show_changes(part)

st.header("How to choose", anchor=False)
st.warning(
    "Choose by your goal and by how your tests depend on each other, before you see the counts. "
    "Picking the method that gives the most findings voids its guarantee.",
    icon=":material/warning:",
)
st.markdown(
    "- **A screen, whose hits you will follow up:** control the FDR. Benjamini–Hochberg suits most "
    "omics data. Use Benjamini–Yekutieli if you can assume nothing about dependence.\n"
    "- **A few claims that must all hold:** control the FWER. Holm is always valid and never finds "
    "less than Bonferroni."
)
guide = {
    one.label: {"Controls": one.controls, "Valid for": one.assumes} for one in METHODS.values()
}
st.table(pd.DataFrame(guide).T, alt="What each method controls and assumes")
