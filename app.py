"""FDR Explorer's entry point, and its Analyze page."""

import streamlit as st

from fdrcore.words.answer import SingleTest, build_answer
from pages.components import contrasts, loaded
from pages.components.analyze import answer, few_values, source, welcome, workspace
from pages.components.analyze.narrowing import narrowed
from pages.components.frame import start_page
from pages.components.links import update_address
from pages.components.sidebar import show_sidebar
from pages.components.study import study_or_error

start_page("Analyze")
if not loaded.current().tables:
    show_sidebar()
    welcome.show()
    st.stop()

page = st.container(gap="xsmall", key="analyze")
with page:
    top = st.container(gap="xsmall")
    with st.container():  # holds the progress spinner
        study, error = study_or_error()
update_address()  # reading the file may have made a choice
show_sidebar()

with top:
    source.show_loaded(study)
    contrasts.show_tabs()
with page:
    if error:
        source.show_refused(error)
    elif study and isinstance(build_answer(study), SingleTest):
        answer.show_single_test(study)
    elif study:
        study, part = narrowed(study)
        answer.show(study, part)
        if not few_values.show(study):
            workspace.show(study, part)
    contrasts.show_counts()
