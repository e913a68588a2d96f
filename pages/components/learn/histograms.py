"""What each shape of a p-value histogram means."""

import numpy as np
import streamlit as st

from fdrcore.charts.drawing.style import ChartStyle
from fdrcore.charts.results.histogram import draw_histogram
from fdrcore.simulation.histogram_shapes import SHAPE_GENES, SHAPE_REPEATS, SHAPES, findings_and_fdr
from fdrcore.stats.analysis.analyze import analyze
from pages.components.bindings import bind
from pages.components.display import show_chart
from pages.components.learn.parts import predict, run_again, takeaway
from pages.components.state.visitor import current_visitor
from pages.components.widgets import row, switch

_TOO_FALSE = 0.2  # well beyond what chance gives a list that keeps its promise


def show() -> None:
    st.header("Reading a histogram", anchor=False)
    st.markdown(
        "Look at your p-values before you correct them. Each picture is a **simulated** run of "
        f"the experiment on {SHAPE_GENES:,} genes, most with something going wrong."
    )
    with row():
        titles = {name: shape.title for name, shape in SHAPES.items()}
        name = switch("Shape", titles, bind(current_visitor().learning, "shape", "lesson_shape"))
        seed = run_again()
    shape = SHAPES[name]
    analysis = analyze(shape.draw(np.random.default_rng(seed)).p, bins=50)
    show_chart(draw_histogram(analysis, style=ChartStyle(threshold_line=False)), 260)
    found, fdr = findings_and_fdr(shape, seed)
    right = "Far more" if fdr > _TOO_FALSE else "5% or less"
    question = "over many such runs, how much of the list at an FDR of 5% is false?"
    if not predict(question, ["5% or less", "Far more"], right, case=name):
        return
    said = " ".join(f"“{notice.title}”." for notice in analysis.notices) or "nothing."
    takeaway(
        f"{shape.cause} Over {SHAPE_REPEATS} runs the list held {found:,.0f} genes on average, "
        f"and its realised FDR was **{fdr:.0%}**. **What to do:** {shape.advice}"
    )
    st.caption(f"On these p-values, Analyze would say: {said}")
