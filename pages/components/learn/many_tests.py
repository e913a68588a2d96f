"""Why many tests give false findings, and how FWER and FDR differ."""

import streamlit as st

from fdrcore.charts.lessons.ideas import draw_truth
from fdrcore.phrasing import format_percent, pluralize
from fdrcore.simulation import Scenario, simulate
from fdrcore.simulation.two_group import chance_of_any_false_finding
from fdrcore.stats.analysis.analyze import analyze
from pages.components.bindings import remembered
from pages.components.display import show_chart
from pages.components.learn.parts import bullets, formulas, nearest_answer, predict, takeaway

_LEVEL = 0.05
_PI0 = 0.9
_GENES = 200
_NEARLY_CERTAIN = 0.999


def show() -> None:
    st.header("Many tests give false findings", anchor=False)
    st.markdown(
        "You treat cells with a drug and test each gene against untreated controls. In this "
        f"**simulated** experiment the drug leaves {format_percent(_PI0)} of the genes alone. "
        f"Those are the *null* genes. You call every gene with p ≤ {_LEVEL} a finding."
    )
    answers = {f"About {count}": count for count in (1, 9, 90)}
    right = nearest_answer(_GENES * _PI0 * _LEVEL, answers)
    if not predict(f"of {_GENES} genes, how many will be false findings?", list(answers), right):
        return
    count = st.select_slider(
        "Number of genes",
        [10, 20, 50, 100, 200, 500, 1000, 2000],
        help="How many genes the screen measures.",
        **remembered("lesson_tests", _GENES).widget(),
    )
    scenario = Scenario(n_tests=count, pi0=_PI0, seed=2)
    experiment = simulate(scenario)
    lists = {
        "No correction": experiment.p <= _LEVEL,
        "Benjamini–Hochberg (FDR)": analyze(experiment.p, threshold=_LEVEL).selected,
        "Bonferroni (FWER)": analyze(experiment.p, method="bonferroni", threshold=_LEVEL).selected,
    }
    show_chart(draw_truth(experiment.p, experiment.is_null, lists["No correction"], _LEVEL))
    bullets(
        f"**{name}**: {pluralize(int(selected.sum()), 'finding')}, "
        f"{experiment.false_among(selected)} false."
        for name, selected in lists.items()
    )
    chance = chance_of_any_false_finding(scenario.n_null, _LEVEL)
    how_likely = "over 99.9%" if chance > _NEARLY_CERTAIN else format_percent(chance)
    takeaway(
        f"A null gene passes {format_percent(_LEVEL)} of the time. "
        f"With {scenario.n_null:,} of them and no correction, the chance of at least one false "
        f"finding is {how_likely}. That chance is the "
        "**family-wise error rate (FWER)**. The **false discovery rate (FDR)** is the share of "
        "your findings that is false, on average. Limiting the FDR lets a few errors in, and finds "
        "more."
    )
    formulas(
        r"\mathrm{FWER} = P(V \ge 1) = 1 - (1 - \alpha)^{m_0}",
        r"\mathrm{FDR} = E\left[V / \max(R, 1)\right]",
        note="V of the R findings are false; m₀ independent null tests are each run at level α.",
    )
