"""The Learn page."""

import streamlit as st

from pages.components.frame import end_page, start_page
from pages.components.learn.contents import LESSONS, follow_lesson_link, show_contents, show_way_on

visitor = start_page(
    "Learn",
    "Why is an adjusted p-value not an FDR? Follow one experiment: cells treated with a drug, "
    "against controls. The core takes ten minutes.",
    own_address=follow_lesson_link,
)
learning = visitor.learning

with st.container(width=900):
    show_contents()
    learning.awaits_prediction = False
    LESSONS[learning.lesson].show()
    show_way_on()
    st.caption(
        "This page's address is a link to this lesson. After Murray and Blume (2020), “False "
        "Discovery Rate Computation: Illustrations and Modifications”."
    )

if learning.was_just_opened:  # or the next lesson would open at its end
    learning.was_just_opened = False
    # The comment makes each lesson's script a new one, which the browser runs again.
    scroll = f"/* {learning.lesson} */ document.querySelector('h1').scrollIntoView(false)"
    st.html(f"<script>{scroll}</script>", unsafe_allow_javascript=True)

end_page()
