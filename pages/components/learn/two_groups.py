"""The two-group model (the paper's Figures 3 and 4)."""

import streamlit as st

from fdrcore import analyze
from fdrcore.charts import z_plot
from fdrcore.charts.lessons.ideas import two_group_plot
from fdrcore.phrasing import format_number, format_percent, format_setting
from fdrcore.simulation.scenario import draw_zvalues
from fdrcore.simulation.two_group import TwoGroupModel
from fdrcore.stats.zvalues import p_from_z
from pages.components.learn.parts import formulas, predict, takeaway
from pages.components.widgets import show_chart, slider, switch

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
        meaning = "The share of null tests."
        pi0 = slider("Null proportion π0", "lesson_pi0", meaning, 0.8, 0.05, 1.0, 0.05)
    with second:
        meaning = "The mean z of real effects."
        effect = slider("Effect size", "lesson_effect", meaning, 2.0, 0.0, 5.0, 0.25)
    with third:
        meaning = "The least z of a finding."
        cutoff = slider("Cut-off", "lesson_cutoff", meaning, 2.0, 0.0, 4.0, 0.25)
    model = TwoGroupModel(pi0, effect)
    z = draw_zvalues(model, _TESTS, seed=1)
    views = {"model": "The model", "estimates": "Estimates from these tests"}
    if switch("Picture", views, "lesson_model_view") == "model":
        show_chart(two_group_plot(model, z, cutoff))
    else:
        show_chart(z_plot(analyze(p_from_z(z, "greater"), z=z, pi0=pi0)))
    takeaway(
        f"{format_percent(model.mixture_tail(cutoff))} of all tests lie beyond z = {format_setting(cutoff)}, and "
        f"{format_percent(model.null_tail(cutoff))} are null and lie there. The ratio of the two areas, "
        f"**{format_number(model.fdr(cutoff), 2)}**, is the FDR. With real data, the null tail is π0 × p "
        "and the whole tail is rank / m. Their ratio is the FDR estimate of lesson 2."
    )
    formulas(
        r"\mathrm{FDR}(z) = \frac{\pi_0 F_0(z)}{\pi_0 F_0(z) + (1 - \pi_0) F_1(z)}",
        note="Equations 5 and 6 of the paper. F₀ and F₁ are the null and alternative tail areas.",
    )
