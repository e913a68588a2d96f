"""Long runs. Each goes on in the background, so that leaving the page loses nothing."""

import threading
from collections.abc import Callable
from concurrent.futures import CancelledError, Future, wait
from typing import Any

import streamlit as st

from fdrcore.simulation.repeats import MAX_REPEATS
from pages.components.widgets import number_field


class _Run:
    def __init__(self, description: str, work: Callable[..., Any], repeats: int) -> None:
        self.description, self.done_share, self.abandoned = description, 0.0, False
        self.outcome: Future[Any] = Future()
        threading.Thread(target=self._work, args=(work, repeats), daemon=True).start()

    def _work(self, work: Callable[..., Any], repeats: int) -> None:
        try:
            self.outcome.set_result(work(repeats=repeats, progress=self._report))
        except Exception as error:  # raised again where the result is asked for
            self.outcome.set_exception(error)

    def _report(self, share: float) -> None:
        if self.abandoned:
            raise CancelledError
        self.done_share = share


def run_on_request(name: str, description: str, work: Callable[..., Any]) -> Any:
    """A button that calls `work(repeats=, progress=)`. Returns the latest result, or None."""
    key = f"run_{name}"
    with st.container(horizontal=True, vertical_alignment="bottom"):
        repeats = number_field(
            "Repeats",
            f"repeats_{name}",
            "More repeats take longer and leave less Monte Carlo error.",
            1000,
            10,
            MAX_REPEATS,
            100,
            width=160,
        )
        description = f"{repeats:,} repeats of {description}"
        pressed = st.button(
            "Run", type="primary", icon=":material/play_arrow:", key=f"start_{name}"
        )
        if pressed or (st.session_state.pop("run_again", False) and key in st.session_state):
            if key in st.session_state:
                st.session_state[key].abandoned = True
            st.session_state[key] = _Run(description, work, repeats)
    run: _Run | None = st.session_state.get(key)
    if run is None:
        return None
    bar = st.empty()
    while not wait([run.outcome], timeout=0.1).done:
        bar.progress(run.done_share, f"Simulating… {run.done_share:.0%}")
    bar.empty()
    result = run.outcome.result()
    st.caption(f"Results for {run.description}.")
    if run.description != description:
        st.warning("The settings have changed since this run. Press Run to update it.")
    return result
