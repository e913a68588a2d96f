"""The lower bound for a single p-value."""

import streamlit as st

from fdrcore.charts.lessons.ideas import draw_lower_bound
from fdrcore.phrasing import format_number, format_setting
from fdrcore.stats.analysis.analyze import analyze
from pages.components.bindings import remembered
from pages.components.display import show_chart
from pages.components.learn.parts import formulas, nearest_answer, predict, takeaway
from pages.components.widgets import NumberRange, number_input

_P = 0.051


def show() -> None:
    st.header("Only one p-value", anchor=False)
    st.markdown(
        f"You tested only IL6, and got p = {_P}. With one test there is no histogram and no rank. "
        "But you can ask for the best case: that a real effect is exactly the one you saw."
    )
    answers = {"About 1%": 0.01, "About 5%": 0.05, "About 13%": 0.13}
    question = "if an effect was an even bet, the chance that there is none is now at least…"
    if not predict(question, list(answers), nearest_answer(analyze([_P]).lower_bound[0], answers)):
        return
    left, right = st.columns(2)
    with left:
        p = number_input(
            "Two-sided p-value",
            remembered("lesson_p", _P),
            NumberRange(1e-12, 1.0, 0.001),
            help="The raw p-value of your one test.",
        )
    odds = right.select_slider(
        "Prior odds of a real effect",
        [0.001, 0.01, 0.05, 0.1, 0.25, 0.5, 1.0, 2.0, 4.0, 10.0],
        format_func=format_setting,
        help="What you believed before the experiment. 1 is an even chance; 0.1 is a long shot.",
        **remembered("lesson_odds", 1.0).widget(),
    )
    analysis = analyze([p], odds=odds)
    show_chart(draw_lower_bound(p, odds))
    bound = format_number(analysis.lower_bound[0], 2)
    takeaway(
        f"p = {format_setting(p)} is z = {format_number(analysis.z[0])}. At prior odds of "
        f"{format_setting(odds)}, the chance that the finding is false is at least **{bound}**. A "
        "p-value is not that chance. An FDR estimate can be lower, as it also counts stronger "
        "results."
    )
    formulas(
        r"P(\mathrm{null} \mid z) \ge \frac{1}{1 + e^{z^2/2} \, \pi_1 / \pi_0}",
        note="Equation 7 of the paper, under a Gaussian model. π1/π0 is the prior odds.",
    )
