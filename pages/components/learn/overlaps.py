"""Significant in A and not in B is not a difference between A and B."""

import streamlit as st

from fdrcore.charts.lessons.counted_errors import draw_outcomes
from fdrcore.simulation.mistakes import LEVEL
from fdrcore.simulation.two_contrasts import (
    N_CHANGED,
    N_GENES,
    ONLY_IN_A,
    VENN_REPEATS,
    venn_and_tests,
)
from pages.components.bindings import remembered
from pages.components.display import show_chart
from pages.components.frame import link_to
from pages.components.learn.parts import bullets, nearest_answer, predict, run_again, takeaway
from pages.components.state.visitor import active_table
from pages.components.widgets import NumberRange, slider

_SHARED = 80  # per cent


def show() -> None:
    st.header("Significant in A and not in B is not a difference", anchor=False)
    st.markdown(
        f"You test two drugs, A and B, on {N_GENES:,} **simulated** genes. Of the {N_CHANGED} that "
        f"change, {_SHARED}% change by just the same amount under both. You make a list for each "
        f"drug at an FDR of {LEVEL:.0%}, and draw a Venn diagram."
    )
    answers = {"About 5%": 0.05, "About 20%": 0.2, "About 60%": 0.6}
    right = nearest_answer(active_table().cached_call(_false_among_only_in_a), answers)
    question = "how many of the genes “only in A” do not differ between the drugs?"
    if not predict(question, list(answers), right):
        return
    shared = slider(
        "Changes that are shared, in %",
        remembered("lesson_shared", _SHARED),
        NumberRange(0, 100, 10),
        help="The others change under one drug only.",
    )
    results = active_table().cached_call(venn_and_tests, shared / 100, run_again())
    show_chart(draw_outcomes(results, lost_findings=False), 220)
    bullets(
        f"**{name}**: a realised FDR of {outcome.fdr:.1%}, with {outcome.real_found:,.0f} true "
        "findings."
        for name, outcome in results.items()
    )
    st.caption(
        f"Means of {VENN_REPEATS} experiments. Move the slider to 0 to see the overlap fail."
    )
    takeaway(
        "A gene near the threshold passes in one list and misses in the other by chance alone. "
        "And a gene that changes under one drug gets into the overlap whenever the other list errs "
        "on it. So no part of a Venn diagram has an FDR of its own. **Test the question itself:** "
        "whether the two effects differ, or whether both are real."
    )
    link_to("Compare contrasts", "Do that with your own contrasts")


def _false_among_only_in_a() -> float:
    return venn_and_tests(_SHARED / 100)[ONLY_IN_A].fdr
