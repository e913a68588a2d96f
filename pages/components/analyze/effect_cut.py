"""The cut on the size of a change. It is typed once, and is either estimated or tested."""

import math
from typing import Any

import streamlit as st

from fdrcore import InputError, PValueTable, Study
from fdrcore.phrasing import clip_text
from fdrcore.study.hypotheses.fold_change import cut_of
from fdrcore.words.counts import shown_beyond
from pages.components import state
from pages.components.text import literal
from pages.components.widgets import number_field, row

_MOST_DOUBLINGS = 100.0
_LOOK: dict[str, Any] = {"label_visibility": "collapsed", "width": 72, "placeholder": ""}


def show_fields(table: PValueTable) -> None:
    """The column's own terms and, where they are a fold change, the other way to say it."""
    key = "min_effect" if state.chosen("beyond") is None else "beyond"
    units, size = table.effect_units, state.chosen(key)

    def own(label: str) -> None:
        number_field(label, key, "", None, 0.0, None, 0.5, **_LOOK)

    if units.log2_per_unit is None:
        _say(f"Least |{clip_text(table.effect_column or '', 22)}|")
        own("Least effect")
        return
    doublings = min(cut_of(table, size) * units.log2_per_unit, _MOST_DOUBLINGS) if size else None
    _say("Fold change")
    if units.is_fold:
        own("Fold change")
        _say("or log2")
        _other_field("Least effect", doublings, _MOST_DOUBLINGS, key, lambda typed: 2**typed)
    else:
        fold, unit = doublings and 2**doublings, units.log2_per_unit
        most = 2**_MOST_DOUBLINGS
        _other_field("Fold change", fold, most, key, lambda typed: abs(math.log2(typed)) / unit)
        _say(f"or {'log2' if unit == 1 else units.label}")
        own("Least effect")


def _other_field(label: str, value: float | None, most: float, key: str, as_own: Any) -> None:
    def take() -> None:
        typed = st.session_state["other_cut"]
        st.session_state[key] = (as_own(typed) or None) if typed else None

    st.session_state["other_cut"] = value
    number_field(label, "other_cut", "", None, 0.0, most, 0.5, on_change=take, **_LOOK)


def _say(text: str) -> None:
    st.markdown(literal(text), width="content")


def show_offer(study: Study) -> None:
    """Beside the shortlist, which only estimates: what a test of the same cut would give."""
    size = study.criteria.min_effect
    if not size or study.beyond:
        return
    if study.dataset.joint:
        st.caption("Across contrasts a cut is only estimated, and cannot be tested.")
        return
    try:
        tested = study.asking(size)
    except InputError as error:
        st.caption(literal(str(error)))
        return
    with row(key="shown_beyond"):
        st.markdown(f"**{literal(shown_beyond(tested))}**", width="content")
        changes: Any = {"beyond": size, "min_effect": None}
        st.button("Make these my list", on_click=st.session_state.update, kwargs=changes)
