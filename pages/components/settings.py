"""The controls of the analysis settings."""

from typing import Any

import streamlit as st

from fdrcore.stats.adjustment import BY_CORRELATIONS, METHODS
from fdrcore.stats.pi0.bins import MAX_BINS
from fdrcore.stats.pi0.estimators import ESTIMATORS
from fdrcore.stats.settings import MAX_SEED, MAX_TESTS
from pages.components.bindings import Binding, bind, bind_option
from pages.components.state.preferences import ALL_NULL, BIN_COUNT, BY_HAND
from pages.components.state.visitor import active_table, current_visitor
from pages.components.widgets import NumberRange, as_options, number_input, number_or_leave, select

# The library takes less, but a control cannot show it.
LOWEST_ON_PAGE = {"pi0": 0.001, "odds": 1e-9}
METHOD_LABELS = {name: f"{method.label} ({method.controls})" for name, method in METHODS.items()}
PER_GENE_HELP = (
    "If the rows are probes, transcripts, peptides or variants, choose the column of their genes. "
    "Each gene is then tested once, and the list of genes has an FDR of its own."
)
_BIN_RULES = {
    "scott": "Automatic",
    "fd": "Automatic, by the quartiles",
    "sturges": "Few and wide",
    BIN_COUNT: "A fixed number",
}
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
_NULLS = {"theoretical": "As the tests assume", "empirical": "Empirical: widened to fit"}


def method_controls() -> None:
    select(
        "Method",
        METHOD_LABELS,
        _bind_correction("method"),
        help="FDR methods limit the share of false findings in your list; FWER methods limit the "
        "chance of even one. Benjamini–Hochberg is the usual choice for a screen.",
    )
    threshold_control()


def threshold_control() -> None:
    number_input(
        "Threshold",
        _bind_correction("threshold"),
        NumberRange(0.0, 1.0, 0.01),
        help="The error rate that you accept. Tests with an adjusted p-value up to this are "
        "significant.",
    )


def pi0_controls() -> None:
    estimators = {name: estimator.label for name, estimator in ESTIMATORS.items()}
    source = select(
        "Null proportion π0",
        {ALL_NULL: "1 (cautious)", BY_HAND: "Set by hand"} | estimators,
        _bind_correction("pi0_source"),
        help="The share of tests with no real effect, set or estimated. It scales the FDR "
        "estimates, and never changes the adjusted p-values or which tests are significant.",
    )
    if source == BY_HAND:
        number_input(
            "π0",
            _bind_correction("pi0_value"),
            NumberRange(LOWEST_ON_PAGE["pi0"], 1.0, 0.05),
            help="Use a value that you know from outside these data.",
        )


def bin_controls() -> None:
    rule = select(
        "Histogram bins",
        _BIN_RULES,
        _bind_correction("bins_rule"),
        help="The bins of the histogram and of the π0 estimators that are based on it. The first "
        "three are the rules of Scott, of Freedman and Diaconis, and of Sturges.",
    )
    if rule == BIN_COUNT:
        number_input(
            "Number of bins",
            _bind_correction("bins_count"),
            NumberRange(1, MAX_BINS),
            help="More bins give a less biased but noisier estimate.",
        )


def total_tests_control() -> None:
    number_or_leave(
        "Total number of tests",
        bind_option("n_tests"),
        NumberRange(1, MAX_TESTS),
        if_empty="As many as are listed",
        help="If the table holds only some of the tests, how many tests were run (in each group, "
        "if you use groups). The unlisted ones count as p = 1.",
    )


def remedy_controls() -> None:
    table = active_table()
    counts_missing = Binding(
        "count_missing",
        not table.remedies.drop_missing,
        lambda is_ticked: table.change({"drop_missing": not is_ticked}),
    )
    st.checkbox(
        "Count missing p-values as tests",
        help="Makes the correction stricter. Usually a test with no result is not counted.",
        **counts_missing.widget(),
    )
    select(
        "Null distribution",
        _NULLS,
        bind_option("null"),
        help="The empirical null is a worst case, not a repair. It takes all extra width of the "
        "z-values for error, and so drops real findings too. Fix the model first.",
    )
    select(
        "Sidedness of the tests",
        _SIDES,
        bind_option("alternative"),
        help="How p-values and z-values are converted into each other.",
    )


def further_controls() -> None:
    ties = select(
        "Equal p-values",
        _TIES,
        _bind_correction("ties"),
        help="The rank that they get in the FDR estimate. It never changes an adjusted p-value.",
    )
    if ties == "random":
        number_input(
            "Seed",
            _bind_correction("seed"),
            NumberRange(0, MAX_SEED),
            help="The same seed breaks ties in the same way.",
        )
    number_input(
        "Prior odds of a real effect",
        _bind_correction("odds"),
        NumberRange(LOWEST_ON_PAGE["odds"], step=0.1),
        help="For the lower bound only. 1 is an even chance; 0.1 is one real effect to ten nulls.",
    )
    if current_visitor().correction.method == "by":
        select(
            "Correlation for Benjamini–Yekutieli",
            as_options(BY_CORRELATIONS),
            _bind_correction("by_correlation"),
            help="The two give almost the same result, and positive is valid under any dependence.",
        )


def _bind_correction(field_name: str) -> Binding[Any]:
    return bind(current_visitor().correction, field_name)
