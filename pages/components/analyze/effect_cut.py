"""The cut on the size of a change. It is typed once, and is either estimated or tested."""

import math
from collections.abc import Callable

import streamlit as st

from fdrcore.errors import InputError
from fdrcore.phrasing import quote_short
from fdrcore.reading.columns.effect_scales import EFFECT_SCALES
from fdrcore.reading.columns.pvalue_table import PValueTable
from fdrcore.short_names import clip_text
from fdrcore.study.study import Study
from fdrcore.words.counts import tested_cut_sentence
from pages.components.actions import ChangeOptions
from pages.components.bindings import Binding, bind, bind_option
from pages.components.data import readable_tables
from pages.components.state.table import TableState
from pages.components.state.visitor import active_table, current_visitor
from pages.components.text import literal, with_bold_count
from pages.components.widgets import NumberRange, lazy_popover, number_or_leave, row

_MOST_DOUBLINGS = 100.0  # far beyond any real effect, and far from overflow


def show_effect_fields(table: PValueTable) -> None:
    """The column's own terms and, where they are a fold change, the other way to say it."""
    cut = _bind_cut(active_table())
    units = table.effect_units
    log2_per_unit = units.log2_per_unit
    if log2_per_unit is None:
        _show_word(f"Least |{clip_text(table.effect_column or '', 22)}|")
        _show_field("Least effect", cut)
        return
    if table.effect_scale == "log" and not cut.value:
        _ask_for_base(table)
        return

    doublings = None
    if cut.value:
        doublings = min(units.centred_size(cut.value) * log2_per_unit, _MOST_DOUBLINGS)
    _show_word("Fold change")
    if units.is_fold:
        _show_field("Fold change", cut)
        _show_word("or log2")
        as_log2 = _bind_converted(cut, doublings, lambda typed: 2**typed)
        _show_field("Least effect", as_log2, _MOST_DOUBLINGS)
    else:
        fold = None if doublings is None else 2**doublings
        as_fold = _bind_converted(cut, fold, lambda typed: abs(math.log2(typed)) / log2_per_unit)
        _show_field("Fold change", as_fold, 2**_MOST_DOUBLINGS)
        _show_word(f"or {'log2' if log2_per_unit == 1 else units.label}")
        _show_field("Least effect", cut)


def offer_fold_change_test(study: Study) -> None:
    """Beside the shortlist, which only estimates: what a test of the same cut would give."""
    size = study.shortlist_filter.min_effect
    if not size or study.design.beyond is not None:
        return
    if study.hypothesis.user_table is None:
        st.caption("Across contrasts a cut is only estimated, and cannot be tested.")
        return
    try:
        tested = study.with_fold_change_test(size)
    except InputError as error:
        st.caption(literal(str(error)))
        return
    with row("shown_beyond"):
        st.markdown(
            with_bold_count(f"{tested_cut_sentence(tested)} Claim the size only for these."),
            width="content",
        )
        test_it = ChangeOptions({"beyond": size, "min_effect": None})
        st.button("Make these my list", on_click=test_it.run)


def _ask_for_base(table: PValueTable) -> None:
    """A fold change means nothing until the base of the logarithm is known."""
    menu = lazy_popover("Fold change", "log_base")
    if menu is None:
        return
    column = quote_short(table.effect_column or "")
    unknown = tuple(
        state.name for state in current_visitor().on_screen.tables if _has_unknown_base(state)
    )
    with menu, st.container(width=380, gap="xsmall"):
        st.markdown(literal(f"Which logarithm is {column}? The table does not tell."))
        st.caption("limma, edgeR and DESeq2 use log2. Some single-cell tools use natural logs.")
        with row():
            for scale in ("log2", "ln", "log10"):
                choose = ChangeOptions({"effect_scale": scale}, unknown)
                st.button(EFFECT_SCALES[scale].label, on_click=choose.run)


def _has_unknown_base(state: TableState) -> bool:
    readable = readable_tables([state]).tables.values()
    return any(prepared.table.effect_scale == "log" for prepared in readable)


def _bind_cut(table: TableState) -> Binding[float | None]:
    if table.design.beyond is None:
        return bind(table.shortlist, "min_effect")
    return bind_option("beyond")


def _bind_converted(
    cut: Binding[float | None], shown: float | None, to_own_terms: Callable[[float], float]
) -> Binding[float | None]:
    def store(typed: float | None) -> None:
        size = to_own_terms(typed) if typed else None
        cut.store(size or None)

    return Binding("other_cut", shown, store)


def _show_field(label: str, binding: Binding[float | None], most: float | None = None) -> None:
    allowed = NumberRange(0.0, most, 0.5)
    number_or_leave(label, binding, allowed, if_empty="", width=72, hide_label=True)


def _show_word(text: str) -> None:
    st.markdown(literal(text), width="content")
