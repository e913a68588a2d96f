"""Three numbers for one gene: about its list, about its tail, and about itself."""

from functools import cache

import pandas as pd
import streamlit as st

from fdrcore.charts.lessons.counted_errors import edge_plot
from fdrcore.phrasing import format_number
from fdrcore.simulation.edge import EDGE_SCREEN, RUNS, list_and_edge
from pages.components.learn.parts import nearest, predict, run_again, takeaway, threshold_slider
from pages.components.widgets import show_chart

_THRESHOLD = 0.05


def show() -> None:
    st.header("The list, the tail and the point", anchor=False)
    st.markdown(
        f"You scale up to RNA-seq of {EDGE_SCREEN.n_tests:,} **simulated** genes and take the "
        f"list at an FDR of {_THRESHOLD:.0%}. Your favourite gene only just made it."
    )
    answers = {"About 1%": 0.01, "About 5%": 0.05, "About 20%": 0.2, "About 50%": 0.5}
    right = nearest(_at_the_usual_threshold(), answers)
    if not predict(
        "of the genes that only just make it, how many are false?", list(answers), right
    ):
        return
    threshold = threshold_slider("lesson_edge_threshold", _THRESHOLD)
    edge = list_and_edge(threshold, run_again())
    show_chart(edge_plot(edge))
    results = edge.example.by_rank
    last = results.n_selected - 1
    numbers = {
        "Adjusted p-value": (
            results.adjusted_p,
            "The list: what is the strictest threshold that includes it?",
        ),
        "FDR estimate": (
            results.fdr,
            "The tail: how many results this strong or stronger are false?",
        ),
        "Local FDR": (results.local_fdr, "The point: how likely is this very gene to be false?"),
    }
    table = {
        name: (format_number(values[last], 2), asks) for name, (values, asks) in numbers.items()
    }
    st.table(
        pd.DataFrame(table, ["Last gene on the list", "It is about"]).T, alt="The three numbers"
    )
    takeaway(
        f"Over {RUNS} experiments, **{edge.false_in_list:.1%}** of the list was false, but "
        f"**{edge.false_at_edge:.0%}** of its weakest tenth. The strong genes carry the weak ones. "
        "Before you spend a month on one gene, read its local FDR: click it on Analyze."
    )


@cache
def _at_the_usual_threshold() -> float:
    return list_and_edge(_THRESHOLD).false_at_edge
