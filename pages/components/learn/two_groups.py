"""The two-group model (the paper's Figures 3 and 4)."""

import streamlit as st

from fdrcore.charts.drawing.points import Presentation
from fdrcore.charts.lessons.ideas import draw_two_groups
from fdrcore.charts.results.series import draw_by_z
from fdrcore.phrasing import format_number, format_percent, format_setting
from fdrcore.simulation.scenario import draw_zvalues
from fdrcore.simulation.two_group import TwoGroupModel
from fdrcore.stats.analysis.analyze import analyze
from fdrcore.stats.zvalues import p_from_z
from pages.components.bindings import remembered
from pages.components.display import show_chart
from pages.components.learn.parts import formulas, predict, takeaway
from pages.components.widgets import NumberRange, slider, switch

_TESTS = 1000


def show() -> None:
    st.header("Where an FDR comes from", anchor=False)
    st.markdown(
        f"Put {_TESTS:,} **simulated** genes on the z scale. Null genes scatter around 0, and "
        "those that the drug raises lie further right. You only ever see the mixture, and call "
        "everything beyond a cut-off a finding."
    )
    question = "with the same cut-off, a drug that touches fewer genes gives an FDR that is…"
    if not predict(question, ["Lower", "The same", "Higher"], "Higher"):
        return
    st.markdown("The orange part of the shaded tail is false. Raise π0 and watch its share grow.")
    first, second, third = st.columns(3)
    with first:
        pi0 = slider(
            "Null proportion π0",
            remembered("lesson_pi0", 0.8),
            NumberRange(0.05, 1.0, 0.05),
            help="The share of null tests.",
        )
    with second:
        effect = slider(
            "Effect size",
            remembered("lesson_effect", 2.0),
            NumberRange(0.0, 5.0, 0.25),
            help="The mean z of real effects.",
        )
    with third:
        cutoff = slider(
            "Cut-off",
            remembered("lesson_cutoff", 2.0),
            NumberRange(0.0, 4.0, 0.25),
            help="The least z of a finding.",
        )
    model = TwoGroupModel(pi0, effect)
    z = draw_zvalues(model, _TESTS, seed=1)
    views = {"model": "The model", "estimates": "Estimates from these tests"}
    if switch("Picture", views, remembered("lesson_model_view", "model")) == "model":
        show_chart(draw_two_groups(model, z, cutoff))
    else:
        analysis = analyze(p_from_z(z, "greater"), z=z, pi0=pi0)
        show_chart(draw_by_z(analysis, Presentation()))
    takeaway(
        f"{format_percent(model.mixture_tail(cutoff))} of all tests lie beyond z = "
        f"{format_setting(cutoff)}, and {format_percent(model.null_tail(cutoff))} are null and lie "
        f"there. The ratio of the two areas, **{format_number(model.fdr(cutoff), 2)}**, is the "
        "FDR. With real data, the null tail is π0 × p and the whole tail is rank / m. Their ratio "
        "is the FDR estimate of lesson 2."
    )
    formulas(
        r"\mathrm{FDR}(z) = \frac{\pi_0 F_0(z)}{\pi_0 F_0(z) + (1 - \pi_0) F_1(z)}",
        note="Equations 5 and 6 of the paper. F₀ and F₁ are the null and alternative tail areas.",
    )
