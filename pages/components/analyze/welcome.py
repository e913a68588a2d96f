"""What the page shows before there is any data."""

import streamlit as st

from fdrcore.stats.analysis.columns import RESULTS
from pages.components.analyze.source import show_picker
from pages.components.analyze.warm_up import warm_up
from pages.components.frame import link_to
from pages.components.saving.promises import say_data_were_lost
from pages.components.state.visitor import current_visitor


def show_welcome() -> None:
    st.title("FDR Explorer", anchor=False)
    st.markdown(
        "Drop in your p-values to see which findings hold up, and leave with a gene list, a "
        "figure and a sentence for the paper."
    )
    if current_visitor().data_were_lost:
        say_data_were_lost()
    show_picker()
    st.markdown(
        "Give the **raw** p-values of **all** the tests that you ran, not only the hits. The "
        "output of DESeq2, limma, PLINK and similar tools can be dropped in as it is."
    )
    st.header("You will get two numbers for each test", anchor=False)
    for column, key in zip(st.columns(2, border=True), ("adjusted_p", "fdr"), strict=True):
        column.subheader(RESULTS[key].title, anchor=False)
        column.markdown(RESULTS[key].meaning)
    link_to("Learn", "New to this? Learn the difference in ten minutes")
    warm_up()
