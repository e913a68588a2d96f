"""The shortlist and the search: their controls, and what they pick."""

from dataclasses import replace

import streamlit as st

from fdrcore.errors import InputError
from fdrcore.phrasing import SHORT_NAME, pluralize, quote_names
from fdrcore.study.group_result import GroupResult
from fdrcore.study.hypotheses.fold_change import why_no_fold_change_test
from fdrcore.study.name_search import NameIndex, NameMatches
from fdrcore.study.shortlist_filter import ShortlistFilter
from fdrcore.study.study import Study
from fdrcore.words.counts import shortlist_detail, shortlist_sentence
from pages.components.analyze.effect_cut import offer_fold_change_test, show_effect_fields
from pages.components.analyze.overlaps import show_overlap_menu, show_picked_overlap
from pages.components.bindings import bind
from pages.components.state.table import TableState
from pages.components.state.visitor import active_table
from pages.components.study import choose_group
from pages.components.text import literal, with_bold_count
from pages.components.widgets import lazy_popover, row, select_or_leave, show_error

_MENU_WIDTH = 380


def with_visitors_shortlist(study: Study) -> tuple[Study, GroupResult]:
    """The study with the shortlist that the controls ask for, and the group on screen."""
    table = active_table()
    names = [group.name for group in study.groups]
    group_name = table.view.group if table.view.group in names else names[0]
    chart = (study.hypothesis.plotted_table, group_name)
    if table.shortlist.box_drawn_on not in (None, chart):
        table.shortlist.box = ()
    table.shortlist.box_drawn_on = chart
    wanted = _shortlist_filter(study, table, group_name)
    if wanted:
        try:
            study = table.cached_call(Study.with_shortlist, study, wanted)
        except InputError as error:  # a saved box can be about a column that this study lacks
            show_error(error)
            table.clear_shortlist()
    return study, study.group(group_name)


def search_results(study: Study) -> NameMatches | None:
    table = active_table()
    query = table.view.search.strip()
    return table.cached_call(NameIndex.search, study.prepared.name_index, query) if query else None


def show_narrowing_controls(study: Study) -> None:
    with row("narrowing"):
        choose_group(study, width=170, hide_label=True)
        st.text_input(
            "Find",
            placeholder="Find names",
            icon=":material/search:",
            label_visibility="collapsed",
            width=250,
            **bind(active_table().view, "search").widget(),
        )
        if study.table.effect_column:
            with row(width="content", wrap=False):
                show_effect_fields(study.table)
        menu = lazy_popover("Narrow the list", "name_list")
        show_overlap_menu(study)
    if menu is not None:
        with menu:
            _show_further_controls(study)
    with st.container(gap="xxsmall", key="narrowed"):
        _show_shortlist(study)
        show_picked_overlap(study)
        _show_names_not_found(study)


def _shortlist_filter(study: Study, table: TableState, group_name: str | None) -> ShortlistFilter:
    """A choice for which the study lacks the column is passed over."""
    chosen = table.shortlist
    names = []
    if chosen.pasted_names:
        index = study.prepared.name_index
        names = table.cached_call(NameIndex.split_names, index, chosen.pasted_names)
    conditions = ShortlistFilter(
        min_effect=None if study.table.effect is None else chosen.min_effect or None,
        direction=None if study.table.direction is None else chosen.direction,
        names=names,
        within=chosen.box,
    )
    if not conditions:
        return conditions
    in_group = None if table.view.all_groups else group_name
    return replace(conditions, any_verdict=chosen.any_verdict, in_group=in_group)


def _show_further_controls(study: Study) -> None:
    chosen = active_table().shortlist
    reason = why_no_fold_change_test(study.hypothesis.source, study.settings.alternative)
    if reason and study.hypothesis.user_table:
        st.caption(f"A change beyond a cut cannot be tested, because {reason}.", width=_MENU_WIDTH)
    if study.table.direction is not None:
        up, down = study.hypothesis.direction_words
        select_or_leave(
            "Direction",
            {"up": f"{_upper_first(up)} only", "down": f"{_upper_first(down)} only"},
            bind(chosen, "direction"),
            if_empty="Up and down",
            width=_MENU_WIDTH,
        )
    st.text_area(
        "Shortlist only these names",
        placeholder="Paste a pathway's genes, for example",
        help="One to a line, or separated by commas or spaces. Names must match in full.",
        width=_MENU_WIDTH,
        **bind(chosen, "pasted_names").widget(),
    )
    st.button("Apply")  # a click anywhere sends the text, but people look for a button
    st.checkbox(
        "Keep tests that are not significant",
        help="The bound holds for any list, so you can ask how many of a whole pathway changed.",
        **bind(chosen, "any_verdict").widget(),
    )


def _show_shortlist(study: Study) -> None:
    if study.shortlist is None:
        return
    with row(wrap=False):
        st.markdown(
            with_bold_count(shortlist_sentence(study)), help=literal(shortlist_detail(study))
        )
        st.button(
            "Clear shortlist",
            type="tertiary",
            icon=":material/close:",
            on_click=active_table().clear_shortlist,
        )
    offer_fold_change_test(study)


def _show_names_not_found(study: Study) -> None:
    found = search_results(study)
    missing = list(found.missing) if found else []
    if study.shortlist:
        missing += study.shortlist.names_not_found
    if missing:
        names = quote_names(missing, most=30, longest=SHORT_NAME)
        st.markdown(f":orange[{pluralize(len(missing), 'name')} not found:] {literal(names)}")


def _upper_first(words: str) -> str:
    """The rest can hold a contrast's name, whose case must stay."""
    return words[0].upper() + words[1:]
