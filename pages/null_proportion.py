"""The Null proportion page."""

import streamlit as st

from fdrcore.charts.results.histogram import draw_storey_curve
from fdrcore.phrasing import format_setting, pluralize
from pages.components.display import show_chart
from pages.components.frame import end_page, start_page
from pages.components.null_proportion.checks import show_checks
from pages.components.null_proportion.estimator_cards import show_estimator_cards
from pages.components.null_proportion.last_bin import show_last_bin_bound
from pages.components.settings import bin_controls
from pages.components.study import require_study
from pages.components.widgets import lazy_expander

start_page(
    "Null proportion", "Are your p-values healthy, and how many of your tests have no real effect?"
)
study, group = require_study(with_bins=False, original_p=True)
analysis = group.analysis
show_checks(study, group)

st.header("How many tests have no real effect?", anchor=False)
st.markdown(
    "Their share is called the null proportion, or π0. It scales every **FDR estimate**, and never "
    "changes an **adjusted p-value** or which tests are significant."
)
show_last_bin_bound(analysis)
with st.container(horizontal=True, width=440):
    bin_controls()
curve = lazy_expander("Storey's curve", "storey_curve")
if curve is not None:
    with curve:
        show_chart(draw_storey_curve(analysis))
        st.caption("Each point estimates π0 from the p-values above λ. The curve is followed to 1.")

st.header("Do the estimators agree?", anchor=False)
findings_stay = pluralize(analysis.by_rank.n_selected, "finding stays", "findings stay")
st.markdown(
    f"Whichever you use, {findings_stay} significant at "
    f"{format_setting(analysis.settings.threshold)}. Only the FDR estimates move."
)
show_estimator_cards(analysis)

st.header("When to leave π0 at 1", anchor=False)
st.markdown(
    "- Murray and Blume advise keeping 1 when you expect very few real effects. It can only "
    "make FDR estimates too high.\n"
    "- When π0 is probably below about 0.9 to 0.95, they recommend the last histogram height. The "
    "Simulate page shows its bias and its error beside the others'.\n"
    "- Keep 1 with few tests, a list of top hits, or a histogram that is not flat on the right.\n"
    "- Choose before you look at the counts."
)

end_page()
