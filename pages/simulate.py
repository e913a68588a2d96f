"""The Simulate page."""

import streamlit as st

from pages.components.frame import start_page
from pages.components.settings import current_settings, method_controls
from pages.components.simulate import error_rates, estimators, one_experiment
from pages.components.simulate.scenario import scenario_controls
from pages.components.widgets import errors_shown, switch

start_page("Simulate", "What do these methods do when the truth is known?")
with st.sidebar:
    method_controls()
settings = current_settings()

scenario = scenario_controls()
views = {"one": "One experiment", "many": "Many experiments", "pi0": "Estimating π0"}
view = switch("View", views, "sim_view")
with errors_shown():
    if view == "one":
        st.session_state.pop("run_again", None)  # only a long run has to be told
        one_experiment.show(scenario, settings.method, settings.threshold)
    elif view == "many":
        error_rates.show(scenario, settings.method, settings.threshold)
    else:
        estimators.show(scenario)
