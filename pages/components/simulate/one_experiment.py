"""One experiment, with the truth shown."""

import streamlit as st

from fdrcore import analyze
from fdrcore.charts.lessons.ideas import truth_plot
from fdrcore.phrasing import format_percent, format_setting, pluralize
from fdrcore.simulation import Scenario, simulate
from fdrcore.simulation.repeats import VARIANTS, select_with, variants_for
from pages.components import loaded
from pages.components.files import offer_file
from pages.components.frame import PAGES
from pages.components.widgets import show_chart


def show(scenario: Scenario, method: str, threshold: float) -> None:
    experiment = simulate(scenario)
    analysis = analyze(experiment.p, method=method, threshold=threshold)
    selected, false = int(analysis.selected.sum()), experiment.false_among(analysis.selected)
    real = scenario.n_tests - scenario.n_null
    st.subheader(
        f"{analysis.method.label} at {format_setting(threshold)} gives "
        f"{pluralize(selected, 'finding')}: {selected - false:,} true and {false:,} false.",
        anchor=False,
    )
    share = f"This list is {format_percent(false / selected)} false. " if selected else ""
    st.markdown(
        f"{share}It misses {real - selected + false:,} of {pluralize(real, 'real effect')}. "
        "Run it again to see how much of that is luck."
    )
    for variant in variants_for(scenario):
        chosen = select_with(variant, experiment, threshold)
        st.markdown(
            f"**{VARIANTS[variant]}** gives {pluralize(int(chosen.sum()), 'finding')}, "
            f"{experiment.false_among(chosen):,} of them false."
        )
    cut = float(analysis.by_rank.p[selected - 1]) if selected else None
    show_chart(truth_plot(experiment.p, experiment.is_null, analysis.selected, cut))
    name = f"simulated_seed_{scenario.seed}.csv"
    with st.container(horizontal=True):
        if st.button("Send to Analyze", help="Replaces the data that are loaded there."):
            loaded.load([(experiment.to_csv(), name)], "simulation")
            st.switch_page(PAGES["Analyze"][0])
        offer_file("CSV", experiment.to_csv, name)
