"""Ways to fool yourself, with the error that each really makes."""

import streamlit as st

from fdrcore.charts.lessons.counted_errors import draw_outcomes
from fdrcore.simulation.mistakes import LEVEL, MISTAKES, count_bound_held, mean_outcomes
from pages.components.bindings import bind
from pages.components.display import show_chart
from pages.components.learn import batch
from pages.components.learn.parts import bullets, predict, run_again, takeaway
from pages.components.state.visitor import current_visitor
from pages.components.widgets import switch

_TOO_FALSE = "Too many false findings"
_LOST = "Real findings lost"
_HARMLESS = "No harm"
_BOUNDS_TRIED = 40


def show() -> None:
    st.header("Ways to fool yourself", anchor=False)
    titles = {name: mistake.title for name, mistake in MISTAKES.items()}
    chosen = bind(current_visitor().learning, "mistake", key="lesson_mistake")
    name = switch("Mistake", titles | {"batch": batch.TITLE}, chosen)
    if name == "batch":
        batch.show()
        return
    mistake = MISTAKES[name]
    st.markdown(f"{mistake.story} The experiment is **simulated**, at an FDR of {LEVEL:.0%}.")
    right = _LOST if mistake.loses_findings else _TOO_FALSE
    if not predict("what does that do?", [_HARMLESS, _TOO_FALSE, _LOST], right, case=name):
        return
    seed = run_again()
    results = mean_outcomes(mistake, seed)
    show_chart(draw_outcomes(results, lost_findings=mistake.loses_findings))
    bullets(
        f"**{route}**: a realised FDR of {outcome.fdr:.1%}, with {outcome.real_found:,.0f} real "
        "effects found."
        for route, outcome in results.items()
    )
    st.caption(f"Means of {mistake.repeats:,} experiments.")
    held = ""
    if name == "fold_change":
        n_held = count_bound_held(seed, _BOUNDS_TRIED)
        held = f" Here that bound held in {n_held} of {_BOUNDS_TRIED} runs."
    takeaway(f"{mistake.why} **The honest route:** {mistake.honest_route}{held}")
