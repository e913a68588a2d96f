"""What each shape of a p-value histogram means."""

import numpy as np
import streamlit as st

from fdrcore import analyze
from fdrcore.charts import ChartStyle, pvalue_histogram
from fdrcore.simulation.histogram_shapes import DRAWS, GENES, SHAPES, realised
from pages.components.learn.parts import predict, run_again, takeaway
from pages.components.widgets import row, show_chart, switch

_TOO_FALSE = 0.2  # well beyond what chance gives a list that keeps its promise


def show() -> None:
    st.header("Reading a histogram", anchor=False)
    st.markdown(
        f"Look at your p-values before you correct them. Each picture is a **simulated** run of "
        f"the experiment on {GENES:,} genes, most with something going wrong."
    )
    with row():
        name = switch(
            "Shape", {name: shape.title for name, shape in SHAPES.items()}, "lesson_shape"
        )
        seed = run_again()
    shape = SHAPES[name]
    analysis = analyze(shape.draw(np.random.default_rng(seed)).p, bins=50)
    show_chart(pvalue_histogram(analysis, style=ChartStyle(threshold_line=False)), 260)
    found, fdr = realised(shape, seed)
    right = "Far more" if fdr > _TOO_FALSE else "5% or less"
    question = "over many such runs, how much of the list at an FDR of 5% is false?"
    if not predict(question, ["5% or less", "Far more"], right, key=name):
        return
    said = " ".join(f"“{notice.title}”." for notice in analysis.notices) or "nothing."
    takeaway(
        f"{shape.cause} Over {DRAWS} runs the list held {found:,.0f} genes on average, and its "
        f"realised FDR was **{fdr:.0%}**. **What to do:** {shape.advice}"
    )
    st.caption(f"On these p-values, Analyze would say: {said}")
