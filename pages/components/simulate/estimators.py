"""The paper's Figure 6: how well each estimator recovers π0."""

from functools import partial

import pandas as pd
import streamlit as st

from fdrcore.charts.lessons.many_experiments import ACCURACY_MEASURES, accuracy_plot
from fdrcore.simulation import Scenario, pi0_accuracy
from fdrcore.simulation.repeats import overall_accuracy
from fdrcore.stats.pi0.estimators import ESTIMATORS
from pages.components.simulate.runs import run_on_request
from pages.components.widgets import show_chart, switch


def show(scenario: Scenario) -> None:
    st.markdown(
        "The paper's Figure 6: every estimator, repeated at each true π0 from 0 to 1. *Bias* is "
        "how far off it is on average. *RMSE* is how far off it typically is in a single study."
    )
    work = partial(pi0_accuracy, scenario)
    results = run_on_request("estimators", f"{scenario}, at each true π0", work)
    if results is None:
        return
    overall = {ESTIMATORS[name].label: pair for name, pair in overall_accuracy(results).items()}
    fairest = min(overall, key=lambda label: overall[label][0])
    closest = min(overall, key=lambda label: overall[label][1])
    papers = ESTIMATORS["last_hist"].label
    st.markdown(
        f"Here **{fairest}** has the least bias ({overall[fairest][0]:.3f}) and **{closest}** the "
        f"least RMSE ({overall[closest][1]:.3f}). The paper's choice, {papers.lower()}, has a bias "
        f"of {overall[papers][0]:.3f} and an RMSE of {overall[papers][1]:.3f}."
    )
    show_chart(accuracy_plot(results, switch("Measure", ACCURACY_MEASURES, "sim_accuracy")))
    table = pd.DataFrame(overall, index=["Mean absolute bias", "Mean RMSE"]).T.map("{:.3f}".format)
    st.table(table, alt="Bias and RMSE of every estimator, averaged over the true π0")
    st.caption("From the raw estimates: clipped to between 0 and 1, but never replaced by 1.")
