"""The pieces that every lesson shares."""

from functools import cache

import streamlit as st

from fdrcore import PValueTable, read_pvalues
from fdrcore.examples import EXAMPLES
from pages.components.widgets import kept


@cache
def example_table(key: str) -> PValueTable:
    return read_pvalues(EXAMPLES[key].read_bytes())


def threshold_slider(key: str, default: float) -> float:
    meaning = "The error rate that you accept for the selected list."
    return float(
        st.slider(
            "Threshold", 0.005, 0.2, step=0.005, format="%.3f", help=meaning, **kept(key, default)
        )
    )


def takeaway(text: str) -> None:
    st.info(text, icon=":material/lightbulb:", title="Takeaway")


def formulas(*equations: str, note: str) -> None:
    with st.expander("The formulas"):
        for equation in equations:
            st.latex(equation)
        st.caption(note)
