"""The paper's Figure 6: how well each estimator recovers π0."""

import pandas as pd
import streamlit as st

from fdrcore.charts.lessons.many_experiments import ACCURACY_MEASURES, draw_accuracy
from fdrcore.simulation.repeats import EstimatorAccuracy, Progress, overall_accuracy, pi0_accuracy
from fdrcore.simulation.scenario import Scenario
from fdrcore.stats.pi0.estimators import ESTIMATORS
from pages.components.bindings import remembered
from pages.components.display import show_chart
from pages.components.simulate.runs import run_on_request
from pages.components.widgets import switch


def show_estimator_accuracy(scenario: Scenario) -> None:
    st.markdown(
        "The paper's Figure 6: every estimator, repeated at each true π0 from 0 to 1. *Bias* is "
        "how far off it is on average. *RMSE* is how far off it typically is in a single study."
    )

    def work(repeats: int, progress: Progress) -> list[EstimatorAccuracy]:
        return pi0_accuracy(scenario, repeats=repeats, progress=progress)

    results = run_on_request("estimators", f"{scenario}, at each true π0", work)
    if results is None:
        return
    overall = overall_accuracy(results)
    bias = {ESTIMATORS[name].label: of_bias for name, (of_bias, _) in overall.items()}
    rmse = {ESTIMATORS[name].label: of_rmse for name, (_, of_rmse) in overall.items()}
    fairest = min(bias, key=bias.__getitem__)
    closest = min(rmse, key=rmse.__getitem__)
    of_paper = ESTIMATORS["last_hist"].label
    st.markdown(
        f"Here **{fairest}** has the least bias ({bias[fairest]:.3f}) and **{closest}** the least "
        f"RMSE ({rmse[closest]:.3f}). The paper's choice, {of_paper.lower()}, has a bias of "
        f"{bias[of_paper]:.3f} and an RMSE of {rmse[of_paper]:.3f}."
    )
    measure = switch("Measure", ACCURACY_MEASURES, remembered("sim_accuracy", "mean"))
    show_chart(draw_accuracy(results, measure))
    table = pd.DataFrame({"Mean absolute bias": bias, "Mean RMSE": rmse}).map("{:.3f}".format)
    st.table(table, alt="Bias and RMSE of every estimator, averaged over the true π0")
    st.caption("From the raw estimates: clipped to between 0 and 1, but never replaced by 1.")
