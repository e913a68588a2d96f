"""Across contrasts: any intersection of their own lists, to look at and to copy."""

import streamlit as st

from fdrcore import Study
from fdrcore.arrays import Mask
from fdrcore.export import lists
from fdrcore.phrasing import pluralize
from fdrcore.study.contrasts.overlap import Term
from fdrcore.words.overlaps import intersection_sentence, term_label
from pages.components import state
from pages.components.analyze.copying import Copy, show_copy_buttons
from pages.components.text import literal
from pages.components.widgets import folded, row


def picked_terms(study: Study) -> tuple[Term, ...]:
    """None, once one of them is about a contrast that is no longer compared."""
    joint, terms = study.dataset.joint, tuple(state.chosen("intersection"))
    return terms if joint and set(terms) <= set(joint.overlap.terms()) else ()


def picked_rows(study: Study) -> Mask | None:
    joint, terms = study.dataset.joint, picked_terms(study)
    return joint.overlap.rows(terms) if joint and terms else None


def show_menu(study: Study) -> None:
    if study.dataset.joint is None or not (menu := folded("Pick an overlap", "overlap_menu")).open:
        return
    terms = study.dataset.joint.overlap.terms()

    def take() -> None:
        st.session_state["intersection"] = tuple(terms[at] for at in st.session_state["terms"])

    st.session_state["terms"] = [terms.index(one) for one in picked_terms(study)]
    with menu:
        st.multiselect(
            "Features that are",
            range(len(terms)),
            format_func=lambda at: term_label(terms[at]),
            key="terms",
            on_change=take,
            select_all=False,
            width=420,
        )
        st.caption("All must hold. Or click a bar of the Overlaps chart.")


def show_picked(study: Study) -> None:
    joint, rows = study.dataset.joint, picked_rows(study)
    if joint is None or rows is None:
        return
    with row(key="picked_overlap"):
        st.markdown(literal(intersection_sentence(joint.overlap, picked_terms(study))))
        names = lists.names(study, rows)
        with st.container(width=230):
            item = Copy("Copy this overlap", pluralize(len(names), "name"), "\n".join(names))
            show_copy_buttons([item], "copy_overlap")
        clear = {"intersection": ()}
        st.button("Clear", type="tertiary", on_click=st.session_state.update, kwargs=clear)
