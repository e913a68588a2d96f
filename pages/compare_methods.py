"""The Compare methods page."""

import pandas as pd
import streamlit as st

from fdrcore.stats.adjustment import METHODS
from pages.components.compare_methods.changes import show_changes
from pages.components.compare_methods.counts import show_counts
from pages.components.compare_methods.weights import show_weighting
from pages.components.frame import end_page, start_page
from pages.components.study import require_study

start_page("Compare methods", "Would another method, threshold or weighting change your list?")
study, group = require_study()
show_counts(group.analysis, study.prepared.row_noun)

st.header("Choose by your goal, not by the count", anchor=False)
st.markdown(
    "- **A screen, whose hits you will follow up:** limit the share of false findings (FDR). "
    "Benjamini–Hochberg suits most omics data. Benjamini–Yekutieli is stricter, and holds however "
    "the tests are related.\n"
    "- **A few claims that must all hold:** limit the chance of even one false finding (FWER). "
    "Holm always holds, and never finds less than Bonferroni.\n"
    "- **Stay with the method that you planned.** If you pick the one that finds most, its promise "
    "no longer holds."
)
with st.expander("What each method controls and assumes"):
    guide = {
        method.label: {"Controls": method.controls, "Valid for": method.assumes}
        for method in METHODS.values()
    }
    st.table(pd.DataFrame(guide).T, alt="What each method controls and assumes")

st.header("Which findings depend on the method?", anchor=False)
show_changes(group)
show_weighting(study, group)

end_page()
