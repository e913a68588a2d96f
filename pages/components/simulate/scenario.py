"""The controls that define the simulated world."""

import streamlit as st

from fdrcore.simulation.repeats import variants_for
from fdrcore.simulation.scenario import ALTERNATIVE_SHAPES, MAX_SIMULATED_TESTS, Scenario
from fdrcore.stats.settings import MAX_SEED
from pages.components.bindings import bind, remembered
from pages.components.state.preferences import SimulationChoices
from pages.components.state.visitor import current_visitor
from pages.components.widgets import NumberRange, lazy_popover, number_input, row, select, slider

_ENOUGH_TESTS = 5_000


def choose_scenario() -> Scenario:
    simulation = current_visitor().simulation
    n_tests = bind(simulation, "n_tests", key="sim_tests")
    with st.container(border=True):
        first, second, third = st.columns(3)
        with first:
            allowed = NumberRange(3, MAX_SIMULATED_TESTS, 100)
            number_input(
                "Number of tests", n_tests, allowed, help="How many tests each experiment has."
            )
        with second:
            alternative = select(
                "Real effects",
                {name: shape.label for name, shape in ALTERNATIVE_SHAPES.items()},
                remembered("sim_shape", "normal"),
                help="How their p-values are spread.",
            )
        with third:
            pi0 = slider(
                "True π0",
                remembered("sim_pi0", 0.8),
                NumberRange(0.0, 1.0, 0.01),
                help="The share of null tests.",
            )
        first, second, third = st.columns(3)
        with first:
            strength = _choose_strength(alternative)
        with second:
            correlation = slider(
                "Correlation between tests",
                remembered("sim_correlation", 0.0),
                NumberRange(0.0, 0.95, 0.05),
                help="Tests rise and fall together, as in a pathway. Each p-value is still valid.",
            )
        with third:
            confounding = slider(
                "Confounding",
                remembered("sim_confounding", 0.0),
                NumberRange(0.0, 1.5, 0.05),
                help="A batch that goes with the treatment biases each test's z by about this "
                "much, so null p-values are no longer valid.",
            )
        has_covariate = _show_last_row(simulation)
        scenario = Scenario(
            n_tests=simulation.n_tests,
            pi0=pi0,
            alternative=alternative,
            strength=strength,
            correlation=correlation,
            seed=simulation.seed,
            confounding=confounding,
            covariate=has_covariate,
        )
        n_variants_wanted = bool(confounding) + has_covariate
        if len(variants_for(scenario)) < n_variants_wanted:
            label = f"Use {_ENOUGH_TESTS:,} tests: weights and the empirical null need many"
            st.button(label, on_click=n_tests.store, args=(_ENOUGH_TESTS,))
    return scenario


def _choose_strength(alternative: str) -> float:
    shape = ALTERNATIVE_SHAPES[alternative]
    low, high = shape.limits
    return slider(
        shape.parameter,
        remembered(f"sim_strength_{alternative}", shape.default),
        NumberRange(low, high, step=low or 0.1),
        help=shape.meaning,
        number_format="%g",
    )


def _show_last_row(simulation: SimulationChoices) -> bool:
    """Returns whether there is to be a covariate."""

    def run_again() -> None:
        simulation.seed = (simulation.seed + 1) % MAX_SEED
        simulation.must_run_again = True

    with row(gap="small"):
        st.button("Run again", icon=":material/casino:", on_click=run_again)
        has_covariate = st.toggle(
            "Add an informative covariate",
            help="A mean count that runs higher for real effects, to weight the tests by.",
            **remembered("sim_covariate", False).widget(),
        )
        seed_menu = lazy_popover("Seed", "sim_seed_menu", button="tertiary")
    if seed_menu is not None:
        with seed_menu:
            number_input(
                "Seed",
                bind(simulation, "seed", key="sim_seed"),
                NumberRange(0, MAX_SEED),
                help="The same seed gives the same experiments.",
            )
    return has_covariate
