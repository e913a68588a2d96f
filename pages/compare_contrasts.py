"""The Compare contrasts page."""

import streamlit as st

from fdrcore import InputError, Study
from fdrcore.examples import EXAMPLES
from pages.components import data, loaded, state
from pages.components.analyze import answer, source, workspace
from pages.components.analyze.narrowing import narrowed
from pages.components.compare_contrasts import comparing, matching, question
from pages.components.contrasts import name_the_unread
from pages.components.frame import start_page
from pages.components.notices import show_refusal
from pages.components.sidebar import show_sidebar
from pages.components.text import literal
from pages.components.widgets import row

start_page("Compare contrasts")
show_sidebar(for_one_table=False)
tables = loaded.on_screen()
try:
    comparison = comparing.comparison_of(data.dataset_of(state.subject()))
    contrasts = comparison.contrasts(state.chosen("by"))
except InputError as error:
    comparing.ask_for_contrasts(error)
    st.stop()

asked, is_example = question.settled(contrasts), tables is not loaded.current()
study: Study | None = None
with st.container(gap="xsmall", key="analyze"):
    top = row(key="loaded")
    if is_example and state.chosen("data_were_lost"):
        st.info("Your data are not stored, so reloading the page cleared them. Load them again.")
    name_the_unread(list(data.readable(tables.tables)[1]))
    question.show(asked, contrasts)
    try:
        with st.container():  # holds the progress spinner
            study = comparing.study_of(comparison, asked)
    except InputError as error:
        show_refusal(error)
    with top:
        st.title("Compare contrasts", anchor=False, width="content")
        label = ":orange-background[**An example**] " if is_example else ""
        st.caption(label + literal(matching.summary(study) if study else ""))
        matching.show_menu(comparison.dataset, contrasts)
        source.show_change_menu("Use your own tables" if is_example else "Change data")
    if study:
        study, part = narrowed(study)
        answer.show(study, part)
        matching.name_unused_choices(tables.tables, list(asked.contrasts or contrasts))
        workspace.show(study, part)
    if tables.origin in EXAMPLES:
        st.caption(f"{EXAMPLES[tables.origin].title}: {EXAMPLES[tables.origin].credit}")
