"""The controls that define the simulated world."""

import streamlit as st

from fdrcore.simulation import Scenario
from fdrcore.simulation.repeats import variants_for
from fdrcore.simulation.scenario import ALTERNATIVE_SHAPES, MAX_SIMULATED_TESTS
from fdrcore.stats.settings import MAX_SEED
from pages.components.widgets import choose, folded, kept, number_field, row, slider

_ENOUGH_TESTS = 5_000


def scenario_controls() -> Scenario:
    with st.container(border=True):
        first, second, third = st.columns(3)
        with first:
            meaning = "How many tests each experiment has."
            n_tests = number_field(
                "Number of tests", "sim_tests", meaning, 100, 3, MAX_SIMULATED_TESTS, 100
            )
        with second:
            shapes = {name: shape.label for name, shape in ALTERNATIVE_SHAPES.items()}
            name = choose("Real effects", shapes, "sim_shape", "How their p-values are spread.")
        with third:
            meaning = "The share of null tests."
            pi0 = slider("True π0", "sim_pi0", meaning, 0.8, 0.0, 1.0, 0.01)
        first, second, third = st.columns(3)
        shape = ALTERNATIVE_SHAPES[name]
        with first:
            meaning = shape.meaning
            strength = slider(
                shape.parameter,
                f"sim_strength_{name}",
                meaning,
                shape.default,
                *shape.limits,
                shape.limits[0] or 0.1,
                format="%g",
            )
        with second:
            meaning = "Tests rise and fall together, as in a pathway. Each p-value is still valid."
            correlation = slider(
                "Correlation between tests", "sim_correlation", meaning, 0.0, 0.0, 0.95, 0.05
            )
        with third:
            meaning = (
                "A batch that goes with the treatment biases each test's z by about this "
                "much, so null p-values are no longer valid."
            )
            confounding = slider("Confounding", "sim_confounding", meaning, 0.0, 0.0, 1.5, 0.05)
        with row(gap="small"):
            again = {
                "sim_seed": (st.session_state.get("sim_seed", 0) + 1) % MAX_SEED,
                "run_again": True,
            }
            st.button(
                "Run again",
                icon=":material/casino:",
                on_click=st.session_state.update,
                kwargs=again,
            )
            covariate = st.toggle(
                "Add an informative covariate",
                help="A mean count that runs higher for real effects, to weight the tests by.",
                **kept("sim_covariate", False),
            )
            seed_menu = folded("Seed", "sim_seed_menu", type="tertiary")
        if seed_menu.open:
            meaning = "The same seed gives the same experiments."
            with seed_menu:
                number_field("Seed", "sim_seed", meaning, 0, 0, MAX_SEED)
        seed = st.session_state.get("sim_seed", 0)
        scenario = Scenario(n_tests, pi0, name, strength, correlation, seed, confounding, covariate)
        if len(variants_for(scenario)) < bool(confounding) + covariate:
            st.button(
                f"Use {_ENOUGH_TESTS:,} tests: weights and the empirical null need many",
                on_click=st.session_state.update,
                kwargs={"sim_tests": _ENOUGH_TESTS},
            )
    return scenario
