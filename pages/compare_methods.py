"""The Compare methods page."""

import pandas as pd
import streamlit as st

from fdrcore.stats.adjustment import METHODS
from pages.components.compare_methods.changes import show_changes
from pages.components.compare_methods.counts import show_counts
from pages.components.compare_methods.weights import show_weighting
from pages.components.frame import start_page
from pages.components.study import require_study

start_page("Compare methods", "Would another method, threshold or weighting change your list?")
study, group = require_study()

st.header("Choose by your goal, not by the count", anchor=False)
st.markdown(
    "- **A screen, whose hits you will follow up:** control the FDR. Benjamini–Hochberg suits most "
    "omics data. Use Benjamini–Yekutieli if you can assume nothing about dependence.\n"
    "- **A few claims that must all hold:** control the FWER. Holm is valid under any dependence "
    "and never finds less than Bonferroni.\n"
    "- **Decide before you see the counts below.** Picking whatever gives the most findings voids "
    "the guarantee."
)
with st.expander("What each method controls and assumes"):
    guide = {
        method.label: {"Controls": method.controls, "Valid for": method.assumes}
        for method in METHODS.values()
    }
    st.table(pd.DataFrame(guide).T, alt="What each method controls and assumes")

show_weighting(study, group)

st.header("Findings at each threshold", anchor=False)
show_counts(group.analysis)

st.header("Which tests change?", anchor=False)
show_changes(group)
