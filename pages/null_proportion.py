"""The Null proportion page."""

from dataclasses import replace

import streamlit as st

from fdrcore.charts.results.histogram import storey_plot
from fdrcore.phrasing import format_number, format_setting, pluralize
from fdrcore.stats.pi0.estimate import last_bin_interval
from pages.components.frame import start_page
from pages.components.null_proportion.checks import show_checks
from pages.components.null_proportion.estimator_cards import show_estimator_cards
from pages.components.settings import bin_controls
from pages.components.study import require_part
from pages.components.widgets import show_chart

start_page("Null proportion", "Are your p-values healthy, and how many tests are null?")
study, part = require_part(with_bins=False, any_change=True)
analysis = part.analysis
show_checks(study, part)

st.header("How many tests are null?", anchor=False)
st.markdown(
    "The share of tests with no real effect is π0. It scales every **FDR estimate**, and never "
    "changes an **adjusted p-value** or which tests are significant."
)
last_bin = analysis.with_settings(replace(analysis.settings, pi0="last_hist")).pi0
if not last_bin.fell_back:
    low, high = last_bin_interval(analysis.pi0_sample)
    interval = (
        f"95% interval {format_number(low, 2)} to {format_number(high, 2)}" if low < 1 else "capped"
    )
    st.subheader(
        f"The last bin puts an upper bound on π0 at {format_number(last_bin.raw)} ({interval}).",
        anchor=False,
    )
    st.caption(
        "The interval is for that upper bound, not for π0: weak real effects reach the last bin "
        "too, so π0 itself can lie below it. It assumes independent tests. The analysis uses "
        f"π0 = {format_number(analysis.pi0.value)} until you choose otherwise below."
    )
for notice in last_bin.notices:
    if notice not in analysis.notices:
        st.warning(notice.message, icon=":material/warning:")
with st.container(horizontal=True, width=440):
    bin_controls()
curve = st.expander("Storey's curve", key="storey_curve", on_change="rerun")
if curve.open:
    with curve:
        show_chart(storey_plot(analysis))
        st.caption("Each point estimates π0 from the p-values above λ. The curve is followed to 1.")

st.header("Do the estimators agree?", anchor=False)
st.markdown(
    f"Whichever you use, {pluralize(analysis.by_rank.n_selected, 'finding stays', 'findings stay')} "
    f"significant at {format_setting(analysis.settings.threshold)}. Only the FDR estimates move."
)
show_estimator_cards(analysis)

st.header("When to leave π0 at 1", anchor=False)
st.markdown(
    "- Murray and Blume advise keeping 1 when you expect nearly all tests to be null. It can only "
    "make FDR estimates too high.\n"
    "- When π0 is probably below about 0.9 to 0.95, they recommend the last histogram height. The "
    "Simulate page shows its bias and its error beside the others'.\n"
    "- Keep 1 with few tests, a list of top hits, or a histogram that is not flat on the right.\n"
    "- Choose before you look at the counts."
)
