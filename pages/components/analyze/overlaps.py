"""Across contrasts: any intersection of their own lists, to look at and to copy."""

import streamlit as st

from fdrcore.arrays import Mask
from fdrcore.charts.preferred import terms_on_offer
from fdrcore.export.lists import list_names
from fdrcore.phrasing import pluralize
from fdrcore.study.contrasts.overlap import Term
from fdrcore.study.study import Study
from pages.components.analyze.copying import CopyButton, show_copy_buttons
from pages.components.bindings import Binding
from pages.components.state.visitor import active_table
from pages.components.text import literal
from pages.components.widgets import lazy_popover, row


def picked_terms(study: Study) -> tuple[Term, ...]:
    return terms_on_offer(study, active_table().view)


def rows_of_picked_overlap(study: Study) -> Mask | None:
    overlap = study.hypothesis.overlap
    terms = picked_terms(study)
    return overlap.rows(terms) if overlap and terms else None


def show_overlap_menu(study: Study) -> None:
    overlap = study.hypothesis.overlap
    if overlap is None:
        return
    menu = lazy_popover("Pick an overlap", "overlap_menu")
    if menu is None:
        return
    terms = overlap.possible_terms()
    view = active_table().view

    def store(indices: list[int]) -> None:
        view.intersection = tuple(terms[index] for index in indices)

    picked = Binding("terms", [terms.index(term) for term in picked_terms(study)], store)
    with menu:
        st.multiselect(
            "Features that are",
            range(len(terms)),
            format_func=lambda index: overlap.label(terms[index]),
            select_all=False,
            width=420,
            **picked.widget(),
        )
        st.caption("All must hold. Or click a bar of the Overlaps chart.")


def show_picked_overlap(study: Study) -> None:
    overlap = study.hypothesis.overlap
    terms = picked_terms(study)
    if overlap is None or not terms:
        return
    names = list_names(study, overlap.rows(terms))
    copy = CopyButton("Copy this overlap", "\n".join(names), pluralize(len(names), "name"))
    with row("picked_overlap"):
        st.markdown(literal(overlap.describe(terms)))
        with st.container(width=230):
            show_copy_buttons([copy], "copy_overlap")
        st.button("Clear", type="tertiary", on_click=_clear_overlap)


def _clear_overlap() -> None:
    active_table().view.intersection = ()
