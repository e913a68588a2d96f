"""The controls and the progress bar of a long run."""

from collections.abc import Callable
from concurrent.futures import wait
from functools import partial
from typing import TypeVar

import streamlit as st

from fdrcore.simulation.repeats import MAX_REPEATS, Progress
from pages.components.bindings import remembered
from pages.components.state.background import BackgroundRun
from pages.components.state.visitor import current_visitor
from pages.components.widgets import NumberRange, number_input

_Result = TypeVar("_Result")


def run_on_request(
    name: str, description: str, work: Callable[[int, Progress], _Result]
) -> _Result | None:
    """A button that calls `work` with the number of repeats. Returns the latest result, if any."""
    simulation = current_visitor().simulation
    with st.container(horizontal=True, vertical_alignment="bottom"):
        repeats = number_input(
            "Repeats",
            remembered(f"repeats_{name}", 1000),
            NumberRange(10, MAX_REPEATS, 100),
            help="More repeats take longer and leave less Monte Carlo error.",
            width=160,
        )
        was_pressed = st.button(
            "Run", type="primary", icon=":material/play_arrow:", key=f"start_{name}"
        )
    description = f"{repeats:,} repeats of {description}"
    run: BackgroundRun[_Result] | None = simulation.runs.get(name)
    if was_pressed or (run and simulation.must_run_again):
        if run:
            run.abandon()
        run = simulation.runs[name] = BackgroundRun(description, partial(work, repeats))
    simulation.must_run_again = False
    if run is None:
        return None
    result = _wait_for(run)
    st.caption(f"Results for {run.description}.")
    if run.description != description:
        st.warning("The settings have changed since this run. Press Run to update it.")
    return result


def _wait_for(run: BackgroundRun[_Result]) -> _Result:
    bar = st.empty()
    while not wait([run.outcome], timeout=0.1).done:
        bar.progress(run.share_done, f"Simulating… {run.share_done:.0%}")
    bar.empty()
    return run.outcome.result()
