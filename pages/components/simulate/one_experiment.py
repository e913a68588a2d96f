"""One experiment, with the truth shown."""

import streamlit as st

from fdrcore.charts.lessons.ideas import draw_truth
from fdrcore.phrasing import format_percent, format_setting, pluralize
from fdrcore.simulation.repeats import VARIANTS, select_with, variants_for
from fdrcore.simulation.scenario import Scenario, simulate
from fdrcore.stats.analysis.analyze import analyze
from pages.components.display import show_chart
from pages.components.files import Download, offer_file
from pages.components.frame import PAGES
from pages.components.state.visitor import current_visitor


def show_one_experiment(scenario: Scenario, method: str, threshold: float) -> None:
    experiment = simulate(scenario)
    analysis = analyze(experiment.p, method=method, threshold=threshold)
    n_selected = analysis.by_rank.n_selected
    n_false = experiment.false_among(analysis.selected)
    n_true = n_selected - n_false
    n_real = scenario.n_tests - scenario.n_null
    st.subheader(
        f"{analysis.method.label} at {format_setting(threshold)} gives "
        f"{pluralize(n_selected, 'finding')}: {n_true:,} true and {n_false:,} false.",
        anchor=False,
    )
    share = f"This list is {format_percent(n_false / n_selected)} false. " if n_selected else ""
    st.markdown(
        f"{share}It misses {n_real - n_true:,} of {pluralize(n_real, 'real effect')}. "
        "Run it again to see how much of that is luck."
    )
    for variant in variants_for(scenario):
        chosen = select_with(variant, experiment, threshold)
        st.markdown(
            f"**{VARIANTS[variant]}** gives {pluralize(int(chosen.sum()), 'finding')}, "
            f"{experiment.false_among(chosen):,} of them false."
        )
    cut = float(analysis.by_rank.p[n_selected - 1]) if n_selected else None
    show_chart(draw_truth(experiment.p, experiment.is_null, analysis.selected, cut))
    file_name = f"simulated_seed_{scenario.seed}.csv"
    with st.container(horizontal=True):
        if st.button("Send to Analyze", help="Replaces the data that are loaded there."):
            current_visitor().load([(experiment.to_csv(), file_name)], "simulation")
            st.switch_page(PAGES["Analyze"].script)
        offer_file(Download("CSV", file_name, experiment.to_csv))
