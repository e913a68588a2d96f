"""The last histogram height (the paper's Figure 5)."""

import streamlit as st

from fdrcore.charts.results.histogram import draw_histogram
from fdrcore.phrasing import format_number
from fdrcore.simulation import Scenario, simulate
from fdrcore.stats.analysis.analyze import analyze
from pages.components.bindings import remembered
from pages.components.display import show_chart
from pages.components.learn.parts import formulas, predict, takeaway
from pages.components.widgets import NumberRange, slider

_TESTS = 1000


def show() -> None:
    st.header("Counting the nulls", anchor=False)
    st.markdown(
        f"How many of {_TESTS:,} **simulated** genes did the drug leave alone? The histogram of "
        "their p-values can tell."
    )
    question = "where do the p-values of null genes fall?"
    if not predict(question, ["Near 1", "Near 0.5", "Evenly from 0 to 1"], "Evenly from 0 to 1"):
        return
    st.markdown(
        "Real effects crowd near 0. So the last bar is almost all null, and its height shows how "
        "many nulls each bar holds. Weak effects reach it too, so it errs high."
    )
    truth = slider(
        "True π0",
        remembered("lesson_true_pi0", 0.8),
        NumberRange(0.1, 1.0, 0.05),
        help=f"The share of the {_TESTS:,} simulated tests that is null.",
    )
    analysis = analyze(simulate(Scenario(_TESTS, truth, seed=3)).p, pi0="last_hist")
    show_chart(draw_histogram(analysis))
    counts = analysis.pi0_sample.counts
    capped = ", capped at 1" if counts[-1] * len(counts) > _TESTS else ""
    takeaway(
        f"The last bar holds {counts[-1]} tests. Times {len(counts)} bars, over {_TESTS:,} tests"
        f"{capped}, that estimates π0 as **{format_number(analysis.pi0.raw)}**; the truth is "
        f"{format_number(truth)}. Every FDR estimate is multiplied by π0. Adjusted p-values are "
        "not."
    )
    formulas(
        r"\hat\pi_0 = H_B \, B / m",
        note="Equation 8 of the paper, for B bins of which the last has height H.",
    )
