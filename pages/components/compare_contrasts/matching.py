"""How the contrasts were put side by side, and a control for each guess."""

from collections.abc import Mapping
from dataclasses import replace
from functools import partial

import streamlit as st

from fdrcore.phrasing import SHORT_NAME, join_sentences, quote, quote_names
from fdrcore.short_names import short_names
from fdrcore.study.contrasts.contrast import Contrast
from fdrcore.study.contrasts.keys import possible_key_columns
from fdrcore.study.design import Design
from fdrcore.study.prepared import PreparedTable
from fdrcore.study.study import Study
from pages.components.bindings import Binding, bind_option
from pages.components.settings import PER_GENE_HELP
from pages.components.state.table import Remedies, TableState
from pages.components.state.visitor import active_table
from pages.components.text import literal
from pages.components.widgets import as_options, lazy_popover, row, select_or_leave

_CONTRASTS_SEARCHED_FOR_KEYS = 20


def matching_summary(study: Study) -> str:
    matched = [f"{notice.title}." for notice in study.notices if notice.name == "matched"]
    return join_sentences(*matched, study.hypothesis.what_up_means)


def show_matching_menu(prepared: PreparedTable, contrasts: Mapping[str, Contrast]) -> None:
    menu = lazy_popover("Matching and signs", "how_matched", button="tertiary")
    if menu is not None:
        with menu, st.container(width=620):
            _show_key_controls(prepared, list(contrasts.values()))
            _show_flip_controls([contrast for contrast in contrasts.values() if contrast.has_signs])


def show_contrast_column_choice(prepared: PreparedTable) -> None:
    select_or_leave(
        "Contrasts are named in",
        as_options(prepared.table.raw.names),
        bind_option("by"),
        if_empty=f"Auto: {prepared.suggested_group or 'none'}",
        help="For a long table: the column that says which contrast a row is from.",
        width=220,
    )


def name_unused_choices(tables: list[TableState], compared: list[str]) -> None:
    """Or a contrast's own list would differ from that on Analyze, with nothing to say why."""
    is_long_table = len(tables) == 1
    names = [
        table.name
        for table in tables
        if (is_long_table or table.name in compared) and _has_unused_choices(table, is_long_table)
    ]
    if names:
        text = (
            f"What you set on Analyze for {quote_names(names, longest=SHORT_NAME)} is not used "
            "here, apart from how it is read: no weights, cut, total, empirical null or test "
            "for each gene."
        )
        st.caption(literal(text))


def _has_unused_choices(table: TableState, is_long_table: bool) -> bool:
    design = table.design
    if design.per == active_table().design.per:
        design = replace(design, per=None)
    if is_long_table:  # its groups are the contrasts, which are corrected apart here too
        design = replace(design, group_by=None, pooled=False)
    return design != Design() or table.remedies != Remedies()


def _show_key_controls(prepared: PreparedTable, contrasts: list[Contrast]) -> None:
    likely_keys = [
        column
        for contrast in contrasts[:_CONTRASTS_SEARCHED_FOR_KEYS]
        for column in possible_key_columns(contrast)
    ]
    with row(align="bottom"):
        select_or_leave(
            "Match features by",
            as_options([*likely_keys, *prepared.table.raw.names]),
            bind_option("key"),
            if_empty="Auto",
            help="An identifier that no contrast repeats. Rows are never matched by position.",
            width=220,
        )
        select_or_leave(
            "One test for each",
            as_options([*likely_keys, *prepared.table.raw.names]),
            bind_option("per"),
            if_empty="Row",
            help=PER_GENE_HELP,
            width=160,
        )
        if not prepared.members:
            show_contrast_column_choice(prepared)
    st.checkbox("Ignore letter case and Ensembl versions", **bind_option("loose_keys").widget())
    st.checkbox(
        "Leave out names that repeat within a contrast", **bind_option("skip_repeats").widget()
    )


def _show_flip_controls(contrasts: list[Contrast]) -> None:
    st.markdown(
        "**Up must mean the same in each.** Flip a contrast that was run the other way round."
    )
    short = short_names((contrast.name for contrast in contrasts), SHORT_NAME)
    for index, contrast in enumerate(contrasts):
        is_flipped = contrast.name in active_table().question.flip
        label = f"Flip {quote(short[contrast.name])}: up is now "
        label += contrast.up_means(flipped=is_flipped)
        example = contrast.strongest_rise(flipped=is_flipped)
        if example:
            label += f", as for {quote(example, 24)}"
        flip = Binding(f"flip_{index}", is_flipped, partial(_set_flipped, contrast.name))
        st.checkbox(literal(label), **flip.widget())


def _set_flipped(name: str, is_flipped: bool) -> None:
    question = active_table().question
    others = set(question.flip) - {name}
    question.flip = tuple(sorted(others | {name} if is_flipped else others))
