"""The Learn page."""

import streamlit as st

from pages.components.frame import link_to, start_page
from pages.components.learn import (
    check,
    hundred_tests,
    last_bin,
    many_tests,
    one_test,
    step_up,
    two_groups,
)
from pages.components.widgets import switch

STEPS = [
    ("1 Many tests", many_tests.show),
    ("2 Two numbers", step_up.show),
    ("3 Rank plot", hundred_tests.show),
    ("4 Two groups", two_groups.show),
    ("5 Nulls", last_bin.show),
    ("6 One p-value", one_test.show),
    ("Check yourself", check.show),
]

start_page(
    "Learn",
    "Why is an adjusted p-value not an FDR? The point of Murray and Blume's paper, in ten minutes.",
)

with st.container(width=900):
    step = switch("Step", {at: title for at, (title, _) in enumerate(STEPS)}, "lesson")
    STEPS[step][1]()

    if step + 1 < len(STEPS):
        onward = {"lesson": step + 1, "lesson_begun": True}
        st.button("Next step", type="primary", on_click=st.session_state.update, kwargs=onward)
    else:
        link_to("Simulate", "Try the methods where the truth is known")
    st.caption(
        "After Murray and Blume (2020), “False Discovery Rate Computation: Illustrations and "
        "Modifications”."
    )

if st.session_state.pop("lesson_begun", False):  # or the next step would open at its end
    scroll = f"<script>/* {step} */ document.querySelector('h1').scrollIntoView(false)</script>"
    st.html(scroll, unsafe_allow_javascript=True)
