"""The Simulate page."""

import streamlit as st

from pages.components.bindings import remembered
from pages.components.frame import end_page, start_page
from pages.components.settings import method_controls
from pages.components.simulate.error_rates import show_error_rates
from pages.components.simulate.estimators import show_estimator_accuracy
from pages.components.simulate.one_experiment import show_one_experiment
from pages.components.simulate.scenario import choose_scenario
from pages.components.widgets import errors_shown, switch

VIEWS = {"one": "One experiment", "many": "Many experiments", "pi0": "Estimating π0"}

visitor = start_page("Simulate", "What do these methods do when the truth is known?")
with st.sidebar:
    method_controls()
method = visitor.correction.method
threshold = visitor.correction.threshold

scenario = choose_scenario()
view = switch("View", VIEWS, remembered("sim_view", "one"))
with errors_shown():
    if view == "one":
        visitor.simulation.must_run_again = False  # only a long run has to be told
        show_one_experiment(scenario, method, threshold)
    elif view == "many":
        show_error_rates(scenario, method, threshold)
    else:
        show_estimator_accuracy(scenario)

end_page()
