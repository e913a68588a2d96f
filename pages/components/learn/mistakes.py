"""Four ways to fool yourself, with the error that each really makes."""

import streamlit as st

from fdrcore.charts.lessons.counted_errors import outcome_plot
from fdrcore.simulation.mistakes import LEVEL, MISTAKES, bound_held, outcomes
from pages.components.learn.parts import predict, run_again, takeaway
from pages.components.widgets import show_chart, switch

_TOO_FALSE, _LOST, _HARMLESS = "Too many false findings", "Real findings lost", "No harm"
_BOUNDS_TRIED = 40


def show() -> None:
    st.header("Ways to fool yourself", anchor=False)
    name = switch("Mistake", {name: one.title for name, one in MISTAKES.items()}, "lesson_mistake")
    mistake = MISTAKES[name]
    st.markdown(f"{mistake.story} The experiment is **simulated**, at an FDR of {LEVEL:.0%}.")
    right = _LOST if mistake.loses_findings else _TOO_FALSE
    if not predict("what does that do?", [_HARMLESS, _TOO_FALSE, _LOST], right, key=name):
        return
    seed = run_again()
    results = outcomes(mistake, seed)
    show_chart(outcome_plot(results, lost_findings=mistake.loses_findings))
    st.markdown(
        "\n".join(
            f"- **{route}**: a realised FDR of {one.fdr:.1%}, with {one.real_found:,.0f} real "
            "effects found."
            for route, one in results.items()
        )
    )
    st.caption(f"Means of {mistake.repeats:,} experiments.")
    held = ""
    if name == "fold_change":
        held = (
            f" Here that bound held in {bound_held(seed, _BOUNDS_TRIED)} of {_BOUNDS_TRIED} runs."
        )
    takeaway(f"{mistake.why} **The honest route:** {mistake.honest_route}{held}")
