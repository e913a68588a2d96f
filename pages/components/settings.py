"""The analysis settings: their controls, and their values in the session."""

from dataclasses import asdict
from typing import Any

import streamlit as st

from fdrcore.options import declared_options
from fdrcore.stats.adjustment import BY_CORRELATIONS, METHODS
from fdrcore.stats.pi0.bins import MAX_BINS
from fdrcore.stats.pi0.estimators import ESTIMATORS
from fdrcore.stats.settings import MAX_SEED, MAX_TESTS, Settings
from pages.components import state
from pages.components.widgets import choose, kept, number_field

ALL_NULL, BY_HAND, BIN_COUNT = "all_null", "by_hand", "count"
LOWEST = {"pi0": 0.001, "odds": 1e-9}
METHOD_LABELS = {name: f"{method.label} ({method.controls})" for name, method in METHODS.items()}
_BINS = {"scott": "Automatic", "fd": "Automatic, by the quartiles", "sturges": "Few and wide"}
_TIES = {
    "max": "Share the last rank",
    "min": "Share the first rank",
    "average": "Share the mean rank",
    "first": "In the file's order",
    "last": "In reverse order",
    "random": "In random order",
}
_SIDES = {
    "two-sided": "Two-sided",
    "greater": "One-sided, for a rise",
    "less": "One-sided, for a fall",
}

_SAME_IN_WIDGETS = declared_options(Settings).keys() - {"pi0", "bins", "drop_missing"}


def store_settings(settings: Settings) -> None:
    values: dict[str, Any] = asdict(settings)
    pi0, bins = settings.pi0, settings.bins
    st.session_state.update(
        {name: values[name] for name in _SAME_IN_WIDGETS},
        pi0_source=pi0 if isinstance(pi0, str) else ALL_NULL if pi0 == 1 else BY_HAND,
        pi0_value=0.9 if isinstance(pi0, str) or pi0 == 1 else pi0,
        bins_rule=bins if isinstance(bins, str) else BIN_COUNT,
        bins_count=20 if isinstance(bins, str) else bins,
        count_missing=not settings.drop_missing,
    )


def current_settings(subject: state.Subject | None = None) -> Settings:
    chosen = (subject or state.subject()).chosen
    source, rule = chosen("pi0_source"), chosen("bins_rule")
    return Settings(
        **{name: chosen(name) for name in _SAME_IN_WIDGETS},
        pi0={ALL_NULL: 1.0, BY_HAND: chosen("pi0_value")}.get(source, source),
        bins=chosen("bins_count") if rule == BIN_COUNT else rule,
        drop_missing=not chosen("count_missing"),
    )


def method_controls() -> None:
    choose(
        "Method",
        METHOD_LABELS,
        "method",
        "FDR methods limit the share of false findings in your list; FWER methods limit the chance "
        "of even one. Benjamini–Hochberg is the usual choice for a screen.",
    )
    threshold_control()


def threshold_control() -> None:
    meaning = "The error rate that you accept. Tests with an adjusted p-value up to this are "
    meaning += "significant."
    number_field("Threshold", "threshold", meaning, None, 0.0, 1.0, 0.01)


def pi0_controls() -> None:
    sources = {ALL_NULL: "1 (cautious)", BY_HAND: "Set by hand"}
    sources |= {name: estimator.label for name, estimator in ESTIMATORS.items()}
    source = choose(
        "Null proportion π0",
        sources,
        "pi0_source",
        "The share of tests with no real effect, set or estimated. It scales the FDR estimates, "
        "and never changes the adjusted p-values or which tests are significant.",
    )
    if source == BY_HAND:
        meaning = "Use a value that you know from outside these data."
        number_field("π0", "pi0_value", meaning, None, LOWEST["pi0"], 1.0, 0.05)


def bin_controls() -> None:
    rule = choose(
        "Histogram bins",
        _BINS | {BIN_COUNT: "A fixed number"},
        "bins_rule",
        "The bins of the histogram and of the π0 estimators that are based on it. The first three "
        "are the rules of Scott, of Freedman and Diaconis, and of Sturges.",
    )
    if rule == BIN_COUNT:
        meaning = "More bins give a less biased but noisier estimate."
        number_field("Number of bins", "bins_count", meaning, None, 1, MAX_BINS)


def total_tests_control() -> None:
    meaning = (
        "If the table holds only some of the tests, how many tests were run (in each group, if you "
        "use groups). The unlisted ones count as p = 1."
    )
    listed = "As many as are listed"
    number_field(
        "Total number of tests", "n_tests", meaning, None, 1, MAX_TESTS, placeholder=listed
    )


def remedy_controls() -> None:
    st.checkbox(
        "Count missing p-values as tests",
        help="Makes the correction stricter. Usually a test with no result is not counted.",
        **kept("count_missing"),
    )
    choose(
        "Null distribution",
        {"theoretical": "As the tests assume", "empirical": "Empirical: widened to fit"},
        "null",
        "The empirical null is a worst case, not a repair. It takes all extra width of the "
        "z-values for error, and so drops real findings too. Fix the model first.",
    )
    choose(
        "Sidedness of the tests",
        _SIDES,
        "alternative",
        "How p-values and z-values are converted into each other.",
    )


def further_controls() -> None:
    ties = choose(
        "Equal p-values",
        _TIES,
        "ties",
        "The rank that they get in the FDR estimate. It never changes an adjusted p-value.",
    )
    if ties == "random":
        number_field(
            "Seed", "seed", "The same seed breaks ties in the same way.", None, 0, MAX_SEED
        )
    meaning = "For the lower bound only. 1 is an even chance; 0.1 is one real effect to ten nulls."
    number_field("Prior odds of a real effect", "odds", meaning, None, LOWEST["odds"], None, 0.1)
    if st.session_state["method"] == "by":
        choose(
            "Correlation for Benjamini–Yekutieli",
            {kind: kind for kind in BY_CORRELATIONS},
            "by_correlation",
            "The two give almost the same result, and positive is valid under any dependence.",
        )
