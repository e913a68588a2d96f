"""Each method as an estimate of the mixture, and why estimating needs no independence."""

from dataclasses import replace

import numpy as np
import streamlit as st

from fdrcore.charts.lessons.counted_errors import mixture_plot
from fdrcore.phrasing import format_number
from fdrcore.simulation import simulate
from fdrcore.simulation.mixture import CUT, REPEATS, SCREEN, tail_estimates
from pages.components.learn.parts import formulas, predict, run_again, takeaway
from pages.components.widgets import show_chart, slider


def show() -> None:
    st.header("Each method is an estimate of the mixture", anchor=False)
    st.markdown(
        "An FDR is π0 × p divided by the share of *all* genes that are at least that strong. Each "
        f"method amounts to its own estimate of that share, here for {SCREEN.n_tests:,} "
        "**simulated** genes."
    )
    answers = ["Benjamini–Hochberg", "Holm", "Bonferroni"]
    if not predict("whose estimate follows the truth?", answers, answers[0]):
        return
    correlation = slider(
        "Correlation between genes",
        "lesson_correlation",
        "Genes of one pathway rise and fall together.",
        0.0,
        0.0,
        0.8,
        0.1,
    )
    seed = run_again()
    p = simulate(replace(SCREEN, correlation=correlation, seed=seed)).p
    show_chart(mixture_plot(np.sort(p)))
    tail = tail_estimates(correlation, seed)
    low, high = (format_number(end, 2) for end in tail.fdr_range)
    takeaway(
        "Benjamini–Hochberg counts the genes: rank / m. The others assume fewer, so their values "
        "are larger; Bonferroni acts as if each gene were the only one that strong. "
        "**Estimating an FDR does not need independence**, because a count is right on average "
        f"however the genes are related. Over {REPEATS} experiments, {tail.mean_share:.1%} of "
        f"genes had p ≤ {CUT}, against a true {tail.true_share:.1%}. Correlation only adds noise: "
        f"four in five estimates of the FDR there lay between {low} and {high}, around a true "
        f"{format_number(tail.true_fdr, 2)}."
    )
    formulas(
        r"\mathrm{FDR} = \pi_0 \, p / \hat F, \qquad \hat F_{\mathrm{BH}} = r / m",
        r"\hat F_{\mathrm{BY}} = r / (m\,c(m)), \qquad \hat F_{\mathrm{Bonferroni}} = 1 / m",
        r"\hat F_{\mathrm{Holm}} = \hat F_{\mathrm{Hochberg}} = 1 / (m + 1 - r)",
        r"\hat F_{\mathrm{Sidak}} = p / (1 - (1 - p)^m)",
        note="After equations 11 to 21 of the paper, for rank r among m tests.",
    )
