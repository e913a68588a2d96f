"""The controls that define the simulated world."""

import streamlit as st

from fdrcore.simulation import Scenario
from fdrcore.simulation.repeats import variants_for
from fdrcore.simulation.scenario import ALTERNATIVE_SHAPES, MAX_SIMULATED_TESTS
from fdrcore.stats.settings import MAX_SEED
from pages.components.widgets import choose, folded, kept, row

_ENOUGH_TESTS = 5_000


def scenario_controls() -> Scenario:
    with st.container(border=True):
        first, second, third = st.columns(3)
        n_tests = first.number_input(
            "Number of tests",
            3,
            MAX_SIMULATED_TESTS,
            step=100,
            help="How many tests each experiment has.",
            **kept("sim_tests", 100),
        )
        with second:
            shapes = {name: shape.label for name, shape in ALTERNATIVE_SHAPES.items()}
            name = choose("Real effects", shapes, "sim_shape", "How their p-values are spread.")
        pi0 = third.slider(
            "True π0", 0.0, 1.0, step=0.01, help="The share of null tests.", **kept("sim_pi0", 0.8)
        )
        first, second, third = st.columns(3)
        shape = ALTERNATIVE_SHAPES[name]
        strength = first.slider(
            shape.parameter,
            *shape.limits,
            step=shape.limits[0] or 0.1,
            format="%g",
            help=shape.meaning,
            **kept(f"sim_strength_{name}", shape.default),
        )
        correlation = second.slider(
            "Correlation between tests",
            0.0,
            0.95,
            step=0.05,
            help="Tests rise and fall together, as in a pathway. Each p-value is still valid.",
            **kept("sim_correlation", 0.0),
        )
        confounding = third.slider(
            "Confounding",
            0.0,
            1.5,
            step=0.05,
            help="A batch that goes with the treatment biases each test's z by about this much, so "
            "null p-values are no longer valid.",
            **kept("sim_confounding", 0.0),
        )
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
            seed_menu.number_input("Seed", 0, MAX_SEED, help=meaning, **kept("sim_seed", 0))
        seed = st.session_state.get("sim_seed", 0)
        scenario = Scenario(n_tests, pi0, name, strength, correlation, seed, confounding, covariate)
        if len(variants_for(scenario)) < bool(confounding) + covariate:
            st.button(
                f"Use {_ENOUGH_TESTS:,} tests: weights and the empirical null need many",
                on_click=st.session_state.update,
                kwargs={"sim_tests": _ENOUGH_TESTS},
            )
    return scenario
