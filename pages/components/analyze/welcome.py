"""What the page shows before there is any data."""

import streamlit as st

from fdrcore.study.glossary import GLOSSARY
from pages.components.frame import link_to


def show_welcome() -> None:
    st.header("You will get two numbers for each finding", anchor=False)
    for column, key in zip(st.columns(2, border=True), ("adjusted_p", "fdr"), strict=True):
        title, meaning = GLOSSARY[key]
        column.subheader(title, anchor=False)
        column.markdown(meaning)
    st.markdown(
        "Give the **raw** p-values of **all** the tests that you ran, not only the hits. The "
        "output of DESeq2, limma, PLINK and similar tools can be dropped in as it is."
    )
    link_to("Learn", "New to this? Learn the difference in ten minutes")
