"""The paper's Table 1, and where each adjusted p-value comes from."""

import numpy as np
import pandas as pd
import streamlit as st

from fdrcore import Analysis, analyze
from fdrcore.arrays import Mask
from fdrcore.charts.lessons.ideas import step_plot
from fdrcore.phrasing import format_number, format_setting, join_names
from pages.components.learn import parts
from pages.components.widgets import number_field, show_chart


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
    if not parts.predict(question, ["Yes, all four", "No, only some"], "No, only some"):
        return
    st.markdown(
        "Change any p-value. Each gene's **FDR estimate** is p × m / rank, for m tests. Its "
        "**adjusted p-value** is the smallest such value at its own or any later rank: a running "
        "minimum from the bottom up."
    )
    original = {
        f"lesson_p{at}": p for at, p in enumerate(parts.example_table("table1").pvalues.tolist())
    }
    with st.container(horizontal=True, vertical_alignment="bottom"):
        p = [
            number_field(
                parts.GENES[at - 1], key, "Its raw p-value.", value, 0.0, 1.0, 0.001, width=110
            )
            for at, (key, value) in enumerate(original.items(), start=1)
        ]
        st.button("Reset", on_click=st.session_state.update, kwargs=original)
    threshold = parts.threshold_slider("lesson_table_threshold", 0.07)
    analysis = analyze(p, threshold=threshold, ties="first")
    st.table(_steps(analysis), hide_index=False, alt="The step-up rule, rank by rank")
    st.caption("The lower bound answers another question; see the lesson “One p-value”.")
    show_chart(step_plot(analysis))
    parts.takeaway(
        f"At {format_setting(threshold)}, Benjamini–Hochberg lists {_genes(analysis.selected)}. The "
        f"FDR estimate is within the threshold for {_genes(analysis.fdr <= threshold)}. A "
        "gene can be carried onto the list by a later one. That is also **why adjusted p-values "
        "are often identical**: several ranks inherit the same minimum."
    )
    parts.formulas(
        r"\mathrm{FDR}_{(i)} = \pi_0 \, p_{(i)} \, m / i",
        r"\tilde p_{(i)} = \min_{j \ge i} \; p_{(j)} \, m / j",
        note="Equations 3 and 2 of the paper, with π0 = 1 here. Ties are ranked in order.",
    )


def _steps(analysis: Analysis) -> pd.DataFrame:
    results = analysis.by_rank
    rows = [
        {
            "Rank": at + 1,
            "Gene": parts.GENES[index],
            "Raw p-value": format_number(results.p[at]),
            "FDR estimate: p × m / rank": format_number(results.fdr[at], 4),
            "Adjusted p-value: running minimum": format_number(results.adjusted_p[at], 4),
            "Taken from": f"rank {results.source_of_adjusted(at) + 1}",
            "Significant": "yes" if at < results.n_selected else "no",
            "Lower bound": format_number(results.lower_bound[at]),
        }
        for at, index in enumerate(analysis.ranked.order.tolist())
    ]
    return pd.DataFrame(rows).set_index("Rank")


def _genes(chosen: Mask) -> str:
    return join_names([parts.GENES[index] for index in np.flatnonzero(chosen)]) or "no gene"
