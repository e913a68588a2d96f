"""The answer in a sentence, what it promises, and the ways to take it away."""

import streamlit as st

from fdrcore.phrasing import format_number, join_sentences, lower_first
from fdrcore.stats.analysis.columns import RESULTS
from fdrcore.study.group_result import GroupResult
from fdrcore.study.study import Study
from fdrcore.words.answer import build_answer
from fdrcore.words.assumptions import list_assumptions, list_limits
from fdrcore.words.no_findings import why_no_findings
from fdrcore.words.promise import weakest_sentence
from pages.components.analyze.copying import show_code, show_copy_menu
from pages.components.analyze.downloads import show_download_menu
from pages.components.analyze.paper import show_paper_menu
from pages.components.analyze.ranking import offer_ranking
from pages.components.frame import link_to_lesson
from pages.components.notices import show_fix, show_notices
from pages.components.saving.saved_file import offer_saving
from pages.components.text import literal, with_bold_opening
from pages.components.widgets import row


def show_answer(study: Study, group: GroupResult) -> None:
    answer = build_answer(study)
    with row("answer"):
        st.header(literal(answer.headline_under_question), anchor=False)
        with row(width="content"):
            show_copy_menu(study, group)
            show_download_menu(study, group)
            show_paper_menu(study)
    with st.container(key="promise", gap=None):
        with row():
            st.markdown(literal(answer.guarantee), width="content")
            _show_assumptions(study)
        if study.hypothesis.overlap_sentence:
            _show_with_lesson(study.hypothesis.overlap_sentence, "overlaps", "Why not?")
        else:
            _show_with_lesson(weakest_sentence(study), "list-tail-point", "Why?")
    show_notices(study, study.notices)
    _show_why_no_findings(study, group)


def show_single_test(study: Study) -> None:
    answer = build_answer(study)
    analysis = study.groups[0].analysis
    by_rank = analysis.by_rank
    st.header(literal(answer.headline), anchor=False)
    show_notices(study, [notice for notice in study.notices if notice.code != "single_test"])
    with st.container(horizontal=True, gap="medium"):  # it wraps on a phone
        for label, value, result in (
            ("Lower bound", format_number(by_rank.lower_bound[0], 2), "lower_bound"),
            ("Raw p-value", format_number(by_rank.p[0]), "p"),
            ("z", format_number(by_rank.z[0]), "z"),
        ):
            st.metric(label, value, help=RESULTS[result].meaning, width="content")
    st.markdown(literal(analysis.notices[0].message))
    st.caption("The prior odds are under More options in the sidebar. For your paper:")
    show_code(answer.methods().text, "paragraph")
    offer_saving(study)


def _show_assumptions(study: Study) -> None:
    assumptions = list_assumptions(study)
    if not assumptions:
        return
    with st.popover("What this assumes", type="tertiary"), st.container(width=620, gap="xsmall"):
        for statement, broken_by in assumptions:
            st.markdown(f"**{statement}**  \nWhat would break it: {lower_first(broken_by)}")
        st.caption(literal(join_sentences(*list_limits(study))))


def _show_with_lesson(sentence: str, lesson: str, link_label: str) -> None:
    if sentence:
        with row():
            st.markdown(literal(sentence), width="content")
            link_to_lesson(lesson, link_label)


def _show_why_no_findings(study: Study, group: GroupResult) -> None:
    """When nothing is significant: what the data do show, and what can honestly be done."""
    sentences = why_no_findings(study, group)
    if not sentences:
        return
    with st.container(border=True, gap="xsmall", key="nothing"):
        st.markdown(with_bold_opening(sentences))
        with row():
            for notice in study.notices:
                if notice.code == "could_weight":
                    show_fix(notice.fixes[0], "weight_for_power")
            offer_ranking(study, group, key="ranking_for_nothing")
