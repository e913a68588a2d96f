"""The same on 100 tests (the paper's Figures 1 and 2)."""

import numpy as np
import streamlit as st

from fdrcore.charts.drawing.points import Presentation
from fdrcore.charts.drawing.style import ChartStyle
from fdrcore.charts.results.series import draw_by_rank, ranks_that_matter
from fdrcore.phrasing import format_setting, pluralize
from fdrcore.stats.analysis.analyze import analyze
from pages.components.bindings import remembered
from pages.components.display import show_chart
from pages.components.learn.parts import (
    example_table,
    formulas,
    predict,
    takeaway,
    threshold_slider,
)
from pages.components.widgets import row, switch


def show() -> None:
    table = example_table("simulated")
    st.header(f"The same on a panel of {len(table.pvalues)} genes", anchor=False)
    st.markdown(
        "Now you measure a whole panel; these are the paper's **simulated** p-values. Sort them. "
        "Benjamini–Hochberg finds the *last* one under a sloping line, and lists every gene up to "
        "it."
    )
    question = "going down the sorted genes, which number can fall as well as rise?"
    if not predict(question, ["The adjusted p-value", "The FDR estimate"], "The FDR estimate"):
        return
    threshold = threshold_slider("lesson_hundred_threshold", 0.05)
    analysis = analyze(table.pvalues, threshold=threshold)
    with row():
        views = {"line": "Raw p and the sloping line", "numbers": "The two numbers"}
        view = switch("Picture", views, remembered("lesson_rank_view", "line"))
        full_range = st.toggle(
            "All ranks", help="Zooms out.", **remembered("lesson_full_range", False).widget()
        )
    style = ChartStyle(series=("adjusted_p", "fdr"), rejection_line=False)
    if view == "line":  # on its own scale, as beside the others it would lie flat
        last = analysis.m if full_range else ranks_that_matter(analysis)
        top = 1.5 * analysis.by_rank.rejection_line(np.array([float(last)]))[0]
        style = ChartStyle(series=("p",), threshold_line=False, y_limits=(-0.03 * top, top))
    genes = [f"gene {number}" for number in range(1, analysis.m + 1)]
    show_chart(draw_by_rank(analysis, Presentation(genes, style), full_range=full_range), 400)
    summary = analysis.summary()
    takeaway(
        f"At {format_setting(threshold)} the list has {pluralize(summary.n_selected, 'finding')}, "
        f"{summary.n_selected_only} of them with an FDR estimate above the threshold. Adjusted "
        "p-values can only climb with rank, while FDR estimates go up and down. Being on the list "
        "does not give a finding the list's error rate."
    )
    formulas(
        r"k = \max\{\, i : p_{(i)} \le \gamma \, i / m \,\}",
        note="Equation 1 of the paper: the k smallest p-values are significant at threshold γ.",
    )
