"""The answer in a sentence, what it promises, and the ways to take it away."""

import streamlit as st

from fdrcore import Study
from fdrcore.phrasing import format_number
from fdrcore.stats.analysis.columns import RESULTS
from fdrcore.study.group_result import GroupResult
from fdrcore.words.answer import build_answer
from fdrcore.words.no_findings import why_nothing
from fdrcore.words.overlaps import overlap_sentence
from fdrcore.words.weakest import weakest_sentence
from pages.components.analyze.copying import show_code, show_copy_menu
from pages.components.analyze.downloads import show_download_menu
from pages.components.analyze.paper import show_paper_menu
from pages.components.analyze.ranking import offer_ranking
from pages.components.frame import link_to
from pages.components.notices import show_fix, show_notices
from pages.components.text import literal
from pages.components.widgets import row, show_figures


def show(study: Study, part: GroupResult) -> None:
    answer = build_answer(study)
    with row(key="answer"):
        st.header(literal(answer.reply), anchor=False)
        with row(width="content"):
            show_copy_menu(study, part)
            show_download_menu(study, part)
            show_paper_menu(study)
    with st.container(key="promise", gap=None):
        st.markdown(literal(answer.guarantee))
        if joint := study.dataset.joint:
            with row():
                st.markdown(literal(overlap_sentence(joint.overlap)), width="content")
                link_to("Learn", "Why not?", lesson="overlaps", ask="no")
        elif weakest := weakest_sentence(study):
            with row():
                st.markdown(literal(weakest), width="content")
                link_to("Learn", "Why?", lesson="list-tail-point", ask="no")
    show_notices(study, study.notices)
    _show_next_steps(study, part)


def _show_next_steps(study: Study, part: GroupResult) -> None:
    """When nothing is significant: what the data do show, and what can honestly be done."""
    if not (diagnosis := why_nothing(study, part)):
        return
    with st.container(border=True, gap="xsmall", key="nothing"):
        st.markdown(f"**{literal(diagnosis[0])}** {literal(' '.join(diagnosis[1:]))}")
        with row():
            for one in study.notices:
                if one.code == "could_weight":
                    show_fix(one.fixes[0], "weight_for_power")
            offer_ranking(study, part, key="ranking_for_nothing")


def show_single_test(study: Study) -> None:
    results = study.parts[0].analysis.by_rank
    st.header(literal(build_answer(study).headline), anchor=False)
    show_notices(study, [one for one in study.notices if one.code != "single_test"])
    show_figures(
        {
            "Lower bound": (
                format_number(results.lower_bound[0], 2),
                RESULTS["lower_bound"].meaning,
            ),
            "Raw p-value": (format_number(results.p[0]), RESULTS["p"].meaning),
            "z": (format_number(results.z[0]), RESULTS["z"].meaning),
        }
    )
    st.markdown(literal(study.parts[0].analysis.notices[0].message))
    st.caption("The prior odds are under More options in the sidebar. For your paper:")
    show_code(build_answer(study).methods().text, "the paragraph")
