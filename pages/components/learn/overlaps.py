"""Significant in A and not in B is not a difference between A and B."""

import streamlit as st

from fdrcore.charts.lessons.counted_errors import outcome_plot
from fdrcore.simulation import two_contrasts as two
from fdrcore.simulation.mistakes import LEVEL
from pages.components.frame import link_to
from pages.components.learn.parts import nearest, predict, run_again, takeaway
from pages.components.widgets import show_chart, slider

_SHARED = 80  # per cent


def show() -> None:
    st.header("Significant in A and not in B is not a difference", anchor=False)
    st.markdown(
        f"You test two drugs, A and B, on {two.GENES:,} **simulated** genes. Of the {two.CHANGED} "
        f"that change, {_SHARED}% change by just the same amount under both. You make a list for "
        f"each drug at an FDR of {LEVEL:.0%}, and draw a Venn diagram."
    )
    answers = {"About 5%": 0.05, "About 20%": 0.2, "About 60%": 0.6}
    right = nearest(two.venn_and_tests(_SHARED / 100)[two.ONLY_IN_A].fdr, answers)
    question = "how many of the genes “only in A” do not differ between the drugs?"
    if not predict(question, list(answers), right):
        return
    meaning = "The others change under one drug only."
    shared = slider("Changes that are shared, in %", "lesson_shared", meaning, _SHARED, 0, 100, 10)
    results = two.venn_and_tests(shared / 100, run_again())
    show_chart(outcome_plot(results, lost_findings=False), 220)
    st.markdown(
        "\n".join(
            f"- **{name}**: a realised FDR of {one.fdr:.1%}, with {one.real_found:,.0f} true "
            "findings."
            for name, one in results.items()
        )
    )
    st.caption(f"Means of {two.REPEATS} experiments. Move the slider to 0 to see the overlap fail.")
    takeaway(
        "A gene near the threshold passes in one list and misses in the other by chance alone. "
        "And a gene that changes under one drug gets into the overlap whenever the other list errs "
        "on it. So no part of a Venn diagram has an FDR of its own. **Test the question itself:** "
        "whether the two effects differ, or whether both are real."
    )
    link_to("Compare contrasts", "Do that with your own contrasts")
