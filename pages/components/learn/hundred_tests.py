"""Step 3: the same on 100 tests (the paper's Figures 1 and 2)."""

import streamlit as st

from fdrcore import analyze
from fdrcore.charts import rank_plot
from fdrcore.phrasing import counted, exact
from pages.components.learn.parts import example_table, formulas, takeaway, threshold_slider
from pages.components.widgets import kept, show_chart


def show() -> None:
    table = example_table("simulated")
    st.header(f"The same on {len(table.pvalues)} tests", anchor=False)
    st.markdown(
        "Benjamini–Hochberg finds the *last* raw p-value under the sloping line and selects "
        "everything up to it. Those are exactly the triangles under the dashed threshold. Look for "
        "diamonds above it."
    )
    threshold = threshold_slider("lesson_hundred_threshold", 0.05)
    full_range = st.toggle("All ranks", help="Zooms out.", **kept("lesson_full_range", False))
    analysis = analyze(table.pvalues, threshold=threshold)
    show_chart(rank_plot(analysis, labels=table.labels, full_range=full_range))
    summary = analysis.summary()
    takeaway(
        f"At {exact(threshold)} the list has {counted(summary.n_selected, 'finding')}, "
        f"{summary.n_selected_only} of them with an FDR estimate above the threshold. Adjusted "
        "p-values can only climb with rank, while FDR estimates go up and down. Being on the list "
        "does not give a finding the list's error rate."
    )
    formulas(
        r"k = \max\{\, i : p_{(i)} \le \gamma \, i / m \,\}",
        note="Equation 1 of the paper: the k smallest p-values are selected at threshold γ.",
    )
