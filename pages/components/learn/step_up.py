"""The paper's Table 1, and where each adjusted p-value comes from."""

import numpy as np
import pandas as pd
import streamlit as st

from fdrcore.arrays import Mask
from fdrcore.charts.lessons.ideas import draw_step_rule
from fdrcore.phrasing import format_number, format_setting, join_names
from fdrcore.stats.analysis.analysis import Analysis
from fdrcore.stats.analysis.analyze import analyze
from pages.components.bindings import remembered
from pages.components.display import show_chart
from pages.components.learn.parts import (
    GENES,
    example_table,
    formulas,
    predict,
    takeaway,
    threshold_slider,
)
from pages.components.widgets import NumberRange, number_input


def show() -> None:
    st.header("One list, two numbers", anchor=False)
    st.markdown(
        "You check five genes by qPCR. The p-values are those of the paper's Table 1, under "
        "invented names: 0.005, 0.049, 0.050, 0.051 and 0.7. Each gene gets two numbers. Its "
        "**adjusted p-value** decides whether it is on the list. Its **FDR estimate** is the share "
        "of false findings to expect among the results at least as strong. At a threshold of 0.07, "
        "the first four make the list."
    )
    question = "does each of the four have an FDR estimate of 0.07 or less?"
    if not predict(question, ["Yes, all four", "No, only some"], "No, only some"):
        return
    st.markdown(
        "Change any p-value. Each gene's **FDR estimate** is p × m / rank, for m tests. Its "
        "**adjusted p-value** is the smallest such value at its own or any later rank: a running "
        "minimum from the bottom up."
    )
    p = _edit_p_values()
    threshold = threshold_slider("lesson_table_threshold", 0.07)
    analysis = analyze(p, threshold=threshold, ties="first")
    st.table(_steps(analysis), hide_index=False, alt="The step-up rule, rank by rank")
    st.caption("The lower bound answers another question; see the lesson “One p-value”.")
    show_chart(draw_step_rule(analysis))
    takeaway(
        f"At {format_setting(threshold)}, Benjamini–Hochberg lists {_genes(analysis.selected)}. "
        f"The FDR estimate is within the threshold for {_genes(analysis.fdr <= threshold)}. A gene "
        "can be carried onto the list by a later one. That is also **why adjusted p-values are "
        "often identical**: several ranks inherit the same minimum."
    )
    formulas(
        r"\mathrm{FDR}_{(i)} = \pi_0 \, p_{(i)} \, m / i",
        r"\tilde p_{(i)} = \min_{j \ge i} \; p_{(j)} \, m / j",
        note="Equations 3 and 2 of the paper, with π0 = 1 here. Ties are ranked in order.",
    )


def _edit_p_values() -> list[float]:
    original = example_table("table1").pvalues.tolist()
    fields = [remembered(f"lesson_p{index}", p) for index, p in enumerate(original)]

    def reset() -> None:
        for binding, p in zip(fields, original, strict=True):
            binding.store(p)

    with st.container(horizontal=True, vertical_alignment="bottom"):
        allowed = NumberRange(0.0, 1.0, 0.001)
        for gene, binding in zip(GENES, fields, strict=True):
            number_input(gene, binding, allowed, help="Its raw p-value.", width=110)
        st.button("Reset", on_click=reset)
    return [binding.value for binding in fields]


def _steps(analysis: Analysis) -> pd.DataFrame:
    by_rank = analysis.by_rank
    rows = [
        {
            "Rank": position + 1,
            "Gene": GENES[index],
            "Raw p-value": format_number(by_rank.p[position]),
            "FDR estimate: p × m / rank": format_number(by_rank.fdr[position], 4),
            "Adjusted p-value: running minimum": format_number(by_rank.adjusted_p[position], 4),
            "Taken from": f"rank {by_rank.source_of_adjusted(position) + 1}",
            "Significant": "yes" if position < by_rank.n_selected else "no",
            "Lower bound": format_number(by_rank.lower_bound[position]),
        }
        for position, index in enumerate(analysis.ranked.order.tolist())
    ]
    return pd.DataFrame(rows).set_index("Rank")


def _genes(chosen: Mask) -> str:
    return join_names([GENES[index] for index in np.flatnonzero(chosen)]) or "no gene"
