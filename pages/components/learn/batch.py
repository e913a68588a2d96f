"""A real batch effect: hundreds of findings between two sets of samples of one strain."""

import streamlit as st

from fdrcore.charts.views import ChartChoices, draw_view
from fdrcore.examples import YEAST_BATCH
from fdrcore.study.analyze import analyze_table
from fdrcore.study.study import Study
from pages.components.display import show_chart
from pages.components.learn.parts import predict, takeaway
from pages.components.state.visitor import active_table

TITLE = "A batch effect"
_NONE = "None, or nearly none"
_HUNDREDS = "Hundreds"


def show() -> None:
    st.markdown(
        "These are **real** RNA-seq samples of one yeast strain, all grown in the same way. They "
        "were split into two groups by the strongest pattern among them, as a batch would split "
        "them, and the groups were compared with DESeq2."
    )
    question = "how many genes are significant at an FDR of 5%?"
    if not predict(question, [_NONE, _HUNDREDS], _HUNDREDS, case="batch"):
        return
    study = active_table().cached_call(_analyze)
    st.markdown(f"**{study.n_selected:,} genes are significant**, and none is due to a strain.")
    show_chart(draw_view("volcano", study, choices=ChartChoices(top_labels=0)), 340)
    st.caption(YEAST_BATCH.credit)
    takeaway(
        "The groups really do differ, so the p-values are small, and no correction can know that "
        "the cause is not your treatment. The table looks just like that of a strong treatment. "
        "**The honest route:** look at a PCA of your samples. If they group by day, operator or "
        "sequencing run, add that to the model and test again."
    )


def _analyze() -> Study:
    return analyze_table(YEAST_BATCH.read_bytes())
