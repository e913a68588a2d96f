"""Many experiments: what each method delivers."""

import math
from functools import partial

import pandas as pd
import streamlit as st

from fdrcore.charts.lessons.many_experiments import proportion_histogram, rate_plot
from fdrcore.phrasing import format_number, format_percent, format_setting
from fdrcore.simulation import ErrorRates, Scenario, error_rates
from fdrcore.simulation.repeats import UNCORRECTED, VARIANTS, MonteCarlo, Progress
from fdrcore.stats.adjustment import METHODS
from pages.components.simulate.runs import run_on_request
from pages.components.widgets import show_chart, switch

_LABELS = (
    {name: method.label for name, method in METHODS.items()}
    | {UNCORRECTED: "No correction"}
    | VARIANTS
)
_MEASURES = {
    "fdr": "False share of the list (FDR)",
    "fwer": "Lists with any false finding (FWER)",
    "power": "Real effects found (power)",
}


def show(scenario: Scenario, method: str, threshold: float) -> None:
    description = (
        f"{scenario}, true π0 {format_setting(scenario.pi0)}, threshold {format_setting(threshold)}"
    )
    result = run_on_request("error_rates", description, partial(_work, scenario, threshold))
    if result is None:
        return
    threshold, rates = result
    st.subheader(_in_a_sentence(method, rates[method], threshold), anchor=False)
    has_power = not math.isnan(rates[method].power.mean)
    measures = {key: title for key, title in _MEASURES.items() if has_power or key != "power"}
    key = switch("Measure", measures, "sim_measure")
    values = {_LABELS[name]: getattr(one, key) for name, one in rates.items()}
    show_chart(rate_plot(values, measures[key], None if key == "power" else threshold))

    with st.expander("The numbers"):
        _show_table(rates)

    proportions = rates[method].false_discovery_proportions
    st.subheader("The FDR is an average", anchor=False)
    st.markdown(
        f"With {_LABELS[method]}, the false share of the list averaged "
        f"{format_percent(proportions.mean())}. It exceeded the threshold in "
        f"{format_percent((proportions > threshold).mean())} of experiments, and reached "
        f"{format_percent(proportions.max())} at worst."
    )
    show_chart(proportion_histogram(proportions, threshold))


def _in_a_sentence(method: str, rates: ErrorRates, threshold: float) -> str:
    false, found = (f"{format_number(100 * one.mean, 2)}%" for one in (rates.fdr, rates.power))
    power = "" if math.isnan(rates.power.mean) else f", and it found {found} of the real effects"
    return f"At {format_setting(threshold)}, the list of {_LABELS[method]} was {false} false on average{power}."


def _show_table(rates: dict[str, ErrorRates]) -> None:
    table = {
        title: {_LABELS[name]: _with_error(getattr(one, key)) for name, one in rates.items()}
        for key, title in _MEASURES.items()
    }
    st.table(pd.DataFrame(table), alt="Error rates and power of every method")
    st.caption("± is one standard error, which shrinks with more experiments.")


def _work(
    scenario: Scenario, threshold: float, repeats: int, progress: Progress
) -> tuple[float, dict[str, ErrorRates]]:
    """The threshold stays with its results, as the sidebar's may change afterwards."""
    return threshold, error_rates(scenario, repeats=repeats, threshold=threshold, progress=progress)


def _with_error(rate: MonteCarlo) -> str:
    if math.isnan(rate.mean):
        return "no real effects"
    return f"{rate.mean:.4f} ± {rate.standard_error:.4f}"
