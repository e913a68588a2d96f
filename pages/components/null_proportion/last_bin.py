"""What the last bin of the histogram says about π0."""

from dataclasses import replace

import streamlit as st

from fdrcore.phrasing import format_number
from fdrcore.stats.analysis.analysis import Analysis
from fdrcore.stats.pi0.estimate import last_bin_interval


def show_last_bin_bound(analysis: Analysis) -> None:
    estimate = analysis.with_settings(replace(analysis.settings, pi0="last_hist")).pi0
    if not estimate.fell_back:
        low, high = last_bin_interval(analysis.pi0_sample)
        interval = "capped"
        if low < 1:
            interval = f"95% interval {format_number(low, 2)} to {format_number(high, 2)}"
        bound = format_number(estimate.raw)
        st.subheader(
            f"The last bin puts an upper bound on π0 at {bound} ({interval}).", anchor=False
        )
        st.caption(
            "The interval is for that upper bound, not for π0: weak real effects reach the last "
            "bin too, so π0 itself can lie below it. It assumes independent tests. The analysis "
            f"uses π0 = {format_number(analysis.pi0.value)} until you choose otherwise below."
        )
    for notice in estimate.notices:
        if notice not in analysis.notices:
            st.warning(notice.message, icon=":material/warning:")
