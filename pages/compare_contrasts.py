"""The Compare contrasts page."""

import streamlit as st

from fdrcore.errors import InputError
from fdrcore.study.contrasts.contrast_set import ContrastSet
from fdrcore.study.study import Study
from pages.components.analyze.answer import show_answer
from pages.components.analyze.narrowing import with_visitors_shortlist
from pages.components.analyze.source import show_change_menu, show_picker
from pages.components.analyze.workspace import show_workspace
from pages.components.compare_contrasts.comparing import (
    ask_for_contrasts,
    compare,
    count_each_at_least,
)
from pages.components.compare_contrasts.matching import (
    matching_summary,
    name_unused_choices,
    show_matching_menu,
)
from pages.components.compare_contrasts.question import settle_question, show_question
from pages.components.contrasts import warn_of_unanswered
from pages.components.data import prepared_table_of, readable_tables
from pages.components.frame import end_page, start_page
from pages.components.notices import show_refusal
from pages.components.saving.packing import warn_if_not_kept
from pages.components.saving.promises import say_data_were_lost
from pages.components.saving.saved_file import show_what_differs
from pages.components.sidebar import show_sidebar
from pages.components.text import literal
from pages.components.widgets import row

visitor = start_page("Compare contrasts")
show_sidebar(for_one_table=False)
loaded = visitor.on_screen
comparison = visitor.active_table
if not loaded.tables:  # they were lost, and an example must not stand in their place
    st.title("Compare contrasts", anchor=False)
    say_data_were_lost()
    show_picker()
    end_page()

try:
    stacked = prepared_table_of(comparison)
    contrast_set = comparison.cached_call(ContrastSet, stacked, comparison.design.per)
    contrasts = contrast_set.contrasts(comparison.question.by)
except InputError as error:
    ask_for_contrasts(error)
    end_page()

question = settle_question(comparison.question, contrasts)
comparison.asked = question
is_stand_in = loaded is visitor.stand_in
study: Study | None = None
with st.container(gap="xsmall", key="analyze"):
    top = row("loaded")
    under_top = st.container()
    warn_of_unanswered(list(readable_tables(loaded.tables).refusals))
    show_question(question, contrasts, count_each_at_least(contrast_set, question))
    try:
        with st.container():  # holds the progress spinner
            study = compare(contrast_set, question)
    except InputError as error:
        show_refusal(error)
    with top:
        st.title("Compare contrasts", anchor=False, width="content")
        badge = ":orange-background[**An example**] " if is_stand_in else ""
        st.caption(badge + literal(matching_summary(study) if study else ""))
        show_matching_menu(contrast_set.prepared, contrasts)
        show_change_menu("Use your own tables" if is_stand_in else "Change data")
    if study:
        study, group = with_visitors_shortlist(study)
        show_what_differs(study)
        show_answer(study, group)
        name_unused_choices(loaded.tables, list(question.contrasts or contrasts))
        show_workspace(study, group)
    if loaded.example:
        st.caption(f"{loaded.example.title}: {loaded.example.credit}")
    with under_top:
        warn_if_not_kept(visitor, study)

end_page()
