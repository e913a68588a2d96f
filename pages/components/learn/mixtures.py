"""Each method as an estimate of the mixture, and why estimating needs no independence."""

from dataclasses import replace

import numpy as np
import streamlit as st

from fdrcore.charts.lessons.counted_errors import draw_mixtures
from fdrcore.phrasing import format_number
from fdrcore.simulation import simulate
from fdrcore.simulation.mixture import MIXTURE_CUT, MIXTURE_REPEATS, MIXTURE_SCREEN, tail_estimates
from pages.components.bindings import remembered
from pages.components.display import show_chart
from pages.components.learn.parts import formulas, predict, run_again, takeaway
from pages.components.widgets import NumberRange, slider


def show() -> None:
    st.header("Each method is an estimate of the mixture", anchor=False)
    st.markdown(
        "An FDR is π0 × p divided by the share of *all* genes that are at least that strong. Each "
        f"method amounts to its own estimate of that share, here for {MIXTURE_SCREEN.n_tests:,} "
        "**simulated** genes."
    )
    answers = ["Benjamini–Hochberg", "Holm", "Bonferroni"]
    if not predict("whose estimate follows the truth?", answers, answers[0]):
        return
    correlation = slider(
        "Correlation between genes",
        remembered("lesson_correlation", 0.0),
        NumberRange(0.0, 0.8, 0.1),
        help="Genes of one pathway rise and fall together.",
    )
    seed = run_again()
    p = simulate(replace(MIXTURE_SCREEN, correlation=correlation, seed=seed)).p
    show_chart(draw_mixtures(np.sort(p)))
    tail = tail_estimates(correlation, seed)
    low, high = (format_number(end, 2) for end in tail.fdr_range)
    takeaway(
        "Benjamini–Hochberg counts the genes: rank / m. The others assume fewer, so their values "
        "are larger; Bonferroni acts as if each gene were the only one that strong. "
        "**Estimating an FDR does not need independence**, because a count is right on average "
        f"however the genes are related. Over {MIXTURE_REPEATS} experiments, "
        f"{tail.mean_share:.1%} of genes had p ≤ {MIXTURE_CUT}, against a true "
        f"{tail.true_share:.1%}. Correlation only adds noise: four in five estimates of the FDR "
        f"there lay between {low} and {high}, around a true {format_number(tail.true_fdr, 2)}."
    )
    formulas(
        r"\mathrm{FDR} = \pi_0 \, p / \hat F, \qquad \hat F_{\mathrm{BH}} = r / m",
        r"\hat F_{\mathrm{BY}} = r / (m\,c(m)), \qquad \hat F_{\mathrm{Bonferroni}} = 1 / m",
        r"\hat F_{\mathrm{Holm}} = \hat F_{\mathrm{Hochberg}} = 1 / (m + 1 - r)",
        r"\hat F_{\mathrm{Sidak}} = p / (1 - (1 - p)^m)",
        note="After equations 11 to 21 of the paper, for rank r among m tests.",
    )
