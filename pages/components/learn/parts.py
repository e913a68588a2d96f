"""The pieces that every lesson shares."""

from collections.abc import Mapping, Sequence
from functools import cache

import streamlit as st

from fdrcore import PValueTable, read_pvalues
from fdrcore.examples import EXAMPLES
from pages.components.widgets import kept, slider

JUST_SHOW = "Just show me"
# The paper's five features, under names that are invented for the story.
GENES = ("FKBP5", "DUSP1", "PER1", "IL6", "ACTB")


@cache
def example_table(key: str) -> PValueTable:
    return read_pvalues(EXAMPLES[key].read_bytes())


def threshold_slider(key: str, default: float) -> float:
    meaning = "The error rate that you accept for the list."
    return float(slider("Threshold", key, meaning, default, 0.005, 0.2, 0.005, format="%.3f"))


def predict(question: str, answers: Sequence[str], right: str, *, key: str = "") -> bool:
    """Ask first. Returns whether to reveal the rest of the lesson."""
    lesson = st.session_state["lesson"]
    if st.session_state.get(f"revealed_{lesson}"):
        return True
    with st.container(border=True, gap="xsmall"):
        answer = st.radio(
            f"**Predict:** {question}",
            [*answers, JUST_SHOW],
            index=None,
            horizontal=True,
            **kept(f"prediction_{lesson}{key}"),
        )
        if answer == right:
            st.markdown(":green[:material/check:] Right. Here is why.")
        elif answer not in (None, JUST_SHOW):
            st.markdown(f":orange[:material/close:] The answer is “{right}”. Here is why.")
    st.session_state["lesson_waits"] = answer is None
    return answer is not None


def nearest(value: float, options: Mapping[str, float]) -> str:
    """The answer that the simulation bears out."""
    return min(options, key=lambda answer: abs(options[answer] - value))


def run_again() -> int:
    """A button for fresh data. Returns the seed."""
    seed: int = st.session_state.get("lesson_seed", 0)
    again = {"lesson_seed": seed + 1}
    st.button("Run again", icon=":material/casino:", on_click=st.session_state.update, kwargs=again)
    return seed


def takeaway(text: str) -> None:
    st.info(text, icon=":material/lightbulb:", title="Takeaway")


def formulas(*equations: str, note: str) -> None:
    with st.expander("The formulas"):
        for equation in equations:
            st.latex(equation)
        st.caption(note)
