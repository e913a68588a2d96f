"""FDR Explorer's entry point, and its Analyze page."""

import streamlit as st

from fdrcore.words.answer import SingleTestAnswer, build_answer
from pages.components.analyze.answer import show_answer, show_single_test
from pages.components.analyze.few_values import show_few_values
from pages.components.analyze.narrowing import with_visitors_shortlist
from pages.components.analyze.source import show_data_line, show_refused
from pages.components.analyze.welcome import show_welcome
from pages.components.analyze.workspace import show_workspace
from pages.components.contrasts import show_contrast_counts, show_contrast_tabs
from pages.components.frame import end_page, start_page
from pages.components.links import update_address
from pages.components.saving.packing import warn_if_not_kept
from pages.components.saving.saved_file import show_what_differs
from pages.components.sidebar import show_sidebar
from pages.components.study import study_or_error

visitor = start_page("Analyze")
if not visitor.loaded.tables:
    show_sidebar()
    show_welcome()
    end_page()

page = st.container(gap="xsmall", key="analyze")
with page:
    top = st.container(gap="xsmall")
    with st.container():  # holds the progress spinner
        study, error = study_or_error()
update_address()  # reading the file may have made a choice
show_sidebar()

with top:
    show_data_line(study)
    show_contrast_tabs()
with page:
    if error:
        show_refused(error)
    elif study and isinstance(build_answer(study), SingleTestAnswer):
        show_what_differs(study)
        show_single_test(study)
    elif study:
        study, group = with_visitors_shortlist(study)
        show_what_differs(study)
        show_answer(study, group)
        if not show_few_values(study):
            show_workspace(study, group)
    show_contrast_counts()
with top:
    warn_if_not_kept(visitor, study)

end_page()
