"""FDR Explorer's entry point, and its Analyze page."""

import streamlit as st

from pages.components import state
from pages.components.analyze.answer import show_answer
from pages.components.analyze.charts import show_charts
from pages.components.analyze.downloads import show_downloads
from pages.components.analyze.paper import show_paper_section
from pages.components.analyze.reading import show_reading
from pages.components.analyze.source import show_source_picker
from pages.components.analyze.table import show_table
from pages.components.analyze.welcome import show_welcome
from pages.components.frame import start_page
from pages.components.notices import show_notices
from pages.components.sidebar import show_sidebar
from pages.components.study import study_or_error

start_page(
    "Analyze",
    "Drop in your p-values to see which findings hold up, and take away the list and the figure.",
    heading="FDR Explorer",
)
show_source_picker()
with st.container():  # holds the progress spinner
    study, error = study_or_error()
show_sidebar()

file = state.current_file()
if file is None:
    show_welcome()
    st.stop()

show_reading(file, study.table if study else None, error)
if study is None:
    st.stop()

show_notices([one for one in study.notices if one.code != "single_test"])
part = show_answer(study)
if part.analysis.m > 1:
    show_charts(study, part)
q_values = show_table(study)
table_options = show_downloads(study, q_values)
show_paper_section(file, study, table_options, part.name)
