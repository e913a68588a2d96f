"""How the contrasts were put side by side, and a control for each guess."""

from collections.abc import Mapping

import streamlit as st

from fdrcore import Study
from fdrcore.phrasing import join_names, quote
from fdrcore.study.contrasts.contrast import Contrast
from fdrcore.study.contrasts.keys import key_columns
from fdrcore.study.design import Design
from fdrcore.study.prepared import PreparedTable
from fdrcore.words.overlaps import what_up_means
from pages.components import state
from pages.components.text import literal
from pages.components.widgets import choose_or_leave, folded, kept, row

_ON_ANALYZE_ONLY = {**state.REMEDIES, **vars(Design())}


def summary(study: Study) -> str:
    matched = [f"{one.title}." for one in study.notices if one.name == "matched"]
    return " ".join([*matched, what_up_means(study.dataset.joint)] if study.dataset.joint else [])


def show_menu(dataset: PreparedTable, contrasts: Mapping[str, Contrast]) -> None:
    menu = folded("Matching and signs", "how_matched", type="tertiary")
    if menu.open:
        with menu, st.container(width=620):
            show_controls(dataset, contrasts)


def show_controls(dataset: PreparedTable, contrasts: Mapping[str, Contrast]) -> None:
    with row(vertical_alignment="bottom"):
        likely = [name for one in list(contrasts.values())[:20] for name in key_columns(one)]
        every = {name: name for name in (*likely, *dataset.table.text.names)}
        meaning = "An identifier that no contrast repeats. Rows are never matched by position."
        choose_or_leave("Match features by", every, "key", meaning, "Auto", width=220)
        if not dataset.members:
            show_column_choice(dataset)
    st.checkbox("Ignore letter case and Ensembl versions", **kept("loose_keys", False))
    st.checkbox("Leave out names that repeat within a contrast", **kept("skip_repeats", False))
    st.markdown(
        "**Up must mean the same in each.** Flip a contrast that was run the other way round."
    )
    for at, one in enumerate(each for each in contrasts.values() if each.has_signs):
        key, is_flipped = f"flip_{at}", one.name in state.chosen("flip")
        st.session_state[key] = is_flipped
        label = f"Flip {quote(one.name, 30)}: up is now {one.up_means(flipped=is_flipped)}"
        example = one.strongest_rise(flipped=is_flipped)
        label += f", as for {quote(example, 24)}" if example else ""
        st.checkbox(literal(label), key=key, on_change=_flip, args=(one.name,))


def show_column_choice(dataset: PreparedTable) -> None:
    columns = {name: name for name in dataset.table.text.names}
    guess = f"Auto: {dataset.suggested_group or 'none'}"
    meaning = "For a long table: the column that says which contrast a row is from."
    choose_or_leave("Contrasts are named in", columns, "by", meaning, guess, width=220)


def _flip(name: str) -> None:
    st.session_state["flip"] = tuple(sorted({name} ^ set(state.chosen("flip"))))


def name_unused_choices(tables: list[state.Subject], compared: list[str]) -> None:
    """Or a contrast's own list would differ from that on Analyze, with nothing to say why."""
    is_one = len(tables) == 1
    keys = _ON_ANALYZE_ONLY.keys() - ({"group_by", "pooled"} if is_one else set())
    names = [
        quote(one.name, 30)
        for one in tables
        if (is_one or one.name in compared)
        and any(one.chosen(key) != _ON_ANALYZE_ONLY[key] for key in keys)
    ]
    if names:
        st.caption(
            literal(
                f"What you set on Analyze for {join_names(names)} is not used here, apart from how it "
                "is read: no weights, cut, total or empirical null."
            )
        )
