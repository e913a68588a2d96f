"""The pieces that every lesson shares."""

from collections.abc import Iterable, Mapping, Sequence

import streamlit as st

from fdrcore.examples import EXAMPLES
from fdrcore.reading.columns.pvalue_table import PValueTable
from fdrcore.reading.read import read_pvalues
from pages.components.bindings import Binding, remembered
from pages.components.state.visitor import active_table, current_visitor
from pages.components.widgets import NumberRange, slider

JUST_SHOW = "Just show me"
# The paper's five features, under names that are invented for the story.
GENES = ("FKBP5", "DUSP1", "PER1", "IL6", "ACTB")


def example_table(key: str) -> PValueTable:
    return active_table().cached_call(_read_example, key)


def threshold_slider(key: str, default: float) -> float:
    return slider(
        "Threshold",
        remembered(key, default),
        NumberRange(0.005, 0.2, 0.005),
        help="The error rate that you accept for the list.",
        number_format="%.3f",
    )


def predict(question: str, answers: Sequence[str], right: str, *, case: str = "") -> bool:
    """Ask first. Returns whether to reveal the rest of the lesson.

    `case` tells apart the questions of one lesson.
    """
    learning = current_visitor().learning
    if learning.lesson in learning.revealed:
        return True
    prediction: Binding[str | None] = remembered(f"prediction_{learning.lesson}{case}", None)
    with st.container(border=True, gap="xsmall"):
        answer = st.radio(
            f"**Predict:** {question}",
            [*answers, JUST_SHOW],
            index=None,
            horizontal=True,
            **prediction.widget(),
        )
        if answer == right:
            st.markdown(":green[:material/check:] Right. Here is why.")
        elif answer not in (None, JUST_SHOW):
            st.markdown(f":orange[:material/close:] The answer is “{right}”. Here is why.")
    learning.awaits_prediction = answer is None
    return answer is not None


def nearest_answer(value: float, answers: Mapping[str, float]) -> str:
    """The answer that the simulation bears out."""
    return min(answers, key=lambda answer: abs(answers[answer] - value))


def run_again() -> int:
    """A button for fresh data. Returns the seed."""
    learning = current_visitor().learning

    def next_seed() -> None:
        learning.seed += 1

    st.button("Run again", icon=":material/casino:", on_click=next_seed)
    return learning.seed


def bullets(items: Iterable[str]) -> None:
    st.markdown("\n".join(f"- {item}" for item in items))


def takeaway(text: str) -> None:
    st.info(text, icon=":material/lightbulb:", title="Takeaway")


def formulas(*equations: str, note: str) -> None:
    with st.expander("The formulas"):
        for equation in equations:
            st.latex(equation)
        st.caption(note)


def _read_example(key: str) -> PValueTable:
    return read_pvalues(EXAMPLES[key].read_bytes())
