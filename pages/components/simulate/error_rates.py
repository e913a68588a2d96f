"""Many experiments: what each method delivers."""

import math
from typing import NamedTuple

import pandas as pd
import streamlit as st

from fdrcore.charts.lessons.many_experiments import draw_false_shares, draw_rates
from fdrcore.phrasing import format_number, format_percent, format_setting
from fdrcore.simulation.repeats import (
    UNCORRECTED,
    VARIANTS,
    ErrorRates,
    MonteCarlo,
    Progress,
    error_rates,
)
from fdrcore.simulation.scenario import Scenario
from fdrcore.stats.adjustment import METHODS
from pages.components.bindings import remembered
from pages.components.display import show_chart
from pages.components.simulate.runs import run_on_request
from pages.components.widgets import switch

_LABELS = {
    **{name: method.label for name, method in METHODS.items()},
    UNCORRECTED: "No correction",
    **VARIANTS,
}
# By their field in `ErrorRates`.
_MEASURES = {
    "fdr": "False share of the list (FDR)",
    "fwer": "Lists with any false finding (FWER)",
    "power": "Real effects found (power)",
}


class _Results(NamedTuple):
    """The threshold stays with its results, as the sidebar's may change afterwards."""

    threshold: float
    by_method: dict[str, ErrorRates]


def show_error_rates(scenario: Scenario, method: str, threshold: float) -> None:
    def work(repeats: int, progress: Progress) -> _Results:
        rates = error_rates(scenario, repeats=repeats, threshold=threshold, progress=progress)
        return _Results(threshold, rates)

    description = (
        f"{scenario}, true π0 {format_setting(scenario.pi0)}, threshold {format_setting(threshold)}"
    )
    results = run_on_request("error_rates", description, work)
    if results is None:
        return
    st.subheader(_headline(results, method), anchor=False)
    _show_chart_of_rates(results, has_power=not math.isnan(results.by_method[method].power.mean))
    with st.expander("The numbers"):
        _show_table(results)
    _show_spread(results, method)


def _headline(results: _Results, method: str) -> str:
    rates = results.by_method[method]
    text = (
        f"At {format_setting(results.threshold)}, the list of {_LABELS[method]} was "
        f"{format_number(100 * rates.fdr.mean, 2)}% false on average"
    )
    if not math.isnan(rates.power.mean):
        text += f", and it found {format_number(100 * rates.power.mean, 2)}% of the real effects"
    return f"{text}."


def _show_chart_of_rates(results: _Results, *, has_power: bool) -> None:
    measures = {name: title for name, title in _MEASURES.items() if has_power or name != "power"}
    measure = switch("Measure", measures, remembered("sim_measure", "fdr"))
    target = None if measure == "power" else results.threshold
    show_chart(draw_rates(_measure_by_label(results, measure), measures[measure], target))


def _show_table(results: _Results) -> None:
    table = {
        title: {
            label: _with_error(rate) for label, rate in _measure_by_label(results, measure).items()
        }
        for measure, title in _MEASURES.items()
    }
    st.table(pd.DataFrame(table), alt="Error rates and power of every method")
    st.caption("± is one standard error, which shrinks with more experiments.")


def _show_spread(results: _Results, method: str) -> None:
    shares = results.by_method[method].false_discovery_proportions
    st.subheader("The FDR is an average", anchor=False)
    st.markdown(
        f"With {_LABELS[method]}, the false share of the list averaged "
        f"{format_percent(shares.mean())}. It exceeded the threshold in "
        f"{format_percent((shares > results.threshold).mean())} of experiments, and reached "
        f"{format_percent(shares.max())} at worst."
    )
    show_chart(draw_false_shares(shares, results.threshold))


def _measure_by_label(results: _Results, measure: str) -> dict[str, MonteCarlo]:
    return {_LABELS[name]: getattr(rates, measure) for name, rates in results.by_method.items()}


def _with_error(rate: MonteCarlo) -> str:
    if math.isnan(rate.mean):
        return "no real effects"
    return f"{rate.mean:.4f} ± {rate.standard_error:.4f}"
