"""Step 2: the paper's Table 1, and where each adjusted p-value comes from."""

import numpy as np
import pandas as pd
import streamlit as st

from fdrcore import Analysis, analyze
from fdrcore.arrays import Flags
from fdrcore.charts.teaching import step_plot
from fdrcore.phrasing import exact, listed, number
from pages.components.learn.parts import example_table, formulas, takeaway, threshold_slider
from pages.components.widgets import kept, show_chart


def show() -> None:
    st.header("One list, two numbers", anchor=False)
    st.markdown(
        "These are the five p-values of the paper's Table 1; change any of them. Each feature's "
        "**FDR estimate** is p × m / rank, for m tests. Its **adjusted p-value** is the smallest "
        "such value at its own or any later rank: a running minimum from the bottom up."
    )
    original = {f"lesson_p{at}": p for at, p in enumerate(example_table("table1").pvalues.tolist())}
    with st.container(horizontal=True, vertical_alignment="bottom"):
        p = [
            st.number_input(
                f"Feature {at}",
                0.0,
                1.0,
                step=0.001,
                format="%g",
                help="Its raw p-value.",
                width=110,
                **kept(key, value),
            )
            for at, (key, value) in enumerate(original.items(), start=1)
        ]
        st.button("Reset", on_click=st.session_state.update, kwargs=original)
    threshold = threshold_slider("lesson_table_threshold", 0.07)
    analysis = analyze(p, threshold=threshold, ties="first")
    st.table(_steps(analysis), hide_index=False, alt="The step-up rule, rank by rank")
    show_chart(step_plot(analysis))
    takeaway(
        f"At {exact(threshold)}, Benjamini–Hochberg selects {_features(analysis.selected)}. The "
        f"FDR estimate is within the threshold for {_features(analysis.fdr <= threshold)}. A "
        "feature can be carried onto the list by a later one. That is also **why adjusted p-values "
        "are often identical**: several ranks inherit the same minimum."
    )
    formulas(
        r"\mathrm{FDR}_{(i)} = \pi_0 \, p_{(i)} \, m / i",
        r"\tilde p_{(i)} = \min_{j \ge i} \; p_{(j)} \, m / j",
        note="Equations 3 and 2 of the paper, with π0 = 1 here. Ties are ranked in order.",
    )


def _steps(analysis: Analysis) -> pd.DataFrame:
    results = analysis.by_rank
    rows = [
        {
            "Rank": at + 1,
            "Feature": str(index + 1),
            "Raw p-value": number(results.p[at]),
            "FDR estimate: p × m / rank": number(results.fdr[at], 4),
            "Adjusted p-value: running minimum": number(results.adjusted_p[at], 4),
            "Taken from": f"rank {results.source_of_adjusted(at) + 1}",
            "Selected": "yes" if at < results.n_selected else "no",
            "Lower bound": number(results.lower_bound[at]),
        }
        for at, index in enumerate(analysis.ranked.order.tolist())
    ]
    return pd.DataFrame(rows).set_index("Rank")


def _features(chosen: Flags) -> str:
    numbers = [str(index + 1) for index in np.flatnonzero(chosen)]
    return f"feature{'s' * (len(numbers) > 1)} {listed(numbers)}" if numbers else "no feature"
