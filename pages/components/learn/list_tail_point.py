"""Three numbers for one gene: about its list, about its tail, and about itself."""

import pandas as pd
import streamlit as st

from fdrcore.charts.lessons.counted_errors import draw_list_and_edge
from fdrcore.phrasing import format_number
from fdrcore.simulation.edge import EDGE_REPEATS, EDGE_SCREEN, list_and_edge
from fdrcore.stats.analysis.by_rank import ByRank
from pages.components.display import show_chart
from pages.components.learn.parts import (
    nearest_answer,
    predict,
    run_again,
    takeaway,
    threshold_slider,
)
from pages.components.state.visitor import active_table

_THRESHOLD = 0.05


def show() -> None:
    st.header("The list, the tail and the point", anchor=False)
    st.markdown(
        f"You scale up to RNA-seq of {EDGE_SCREEN.n_tests:,} **simulated** genes and take the "
        f"list at an FDR of {_THRESHOLD:.0%}. Your favourite gene only just made it."
    )
    answers = {"About 1%": 0.01, "About 5%": 0.05, "About 20%": 0.2, "About 50%": 0.5}
    right = nearest_answer(active_table().cached_call(_false_at_usual_edge), answers)
    if not predict(
        "of the genes that only just make it, how many are false?", list(answers), right
    ):
        return
    threshold = threshold_slider("lesson_edge_threshold", _THRESHOLD)
    edge = list_and_edge(threshold, run_again())
    show_chart(draw_list_and_edge(edge))
    st.table(_three_numbers(edge.example.by_rank), alt="The three numbers")
    takeaway(
        f"Over {EDGE_REPEATS} experiments, **{edge.false_in_list:.1%}** of the list was false, "
        f"but **{edge.false_at_edge:.0%}** of its weakest tenth. The strong genes carry the weak "
        "ones. Before you spend a month on one gene, read its local FDR: click it on Analyze."
    )


def _three_numbers(by_rank: ByRank) -> pd.DataFrame:
    last = by_rank.n_selected - 1
    values = [by_rank.adjusted_p[last], by_rank.fdr[last], by_rank.local_fdr[last]]
    columns = {
        "Last gene on the list": [format_number(value, 2) for value in values],
        "It is about": [
            "The list: what is the strictest threshold that includes it?",
            "The tail: how many results this strong or stronger are false?",
            "The point: how likely is this very gene to be false?",
        ],
    }
    return pd.DataFrame(columns, index=["Adjusted p-value", "FDR estimate", "Local FDR"])


def _false_at_usual_edge() -> float:
    return list_and_edge(_THRESHOLD).false_at_edge
