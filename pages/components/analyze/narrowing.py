"""The shortlist and the search: their controls, and what they pick."""

from typing import Any

import streamlit as st

from fdrcore import Study
from fdrcore.phrasing import join_names, pluralize, quote
from fdrcore.study.group_result import GroupResult
from fdrcore.study.hypotheses.fold_change import why_not_beyond
from fdrcore.study.name_search import Found, NameIndex
from fdrcore.words.counts import WHY_STRICTER, direction_words, shortlist_sentence
from pages.components import state
from pages.components.analyze import effect_cut, overlaps
from pages.components.study import choose_part
from pages.components.text import literal
from pages.components.widgets import choose_or_leave, folded, kept, row

_narrowed = state.kept_for_visitor(Study.narrowed)
_search = state.kept_for_visitor(NameIndex.search)
_names_in = state.kept_for_visitor(NameIndex.names_in)


def narrowed(study: Study) -> tuple[Study, GroupResult]:
    """The study with the visitor's shortlist, and the group on screen."""
    name = state.chosen("shown_group")
    part = next((part for part in study.parts if part.name == name), study.parts[0])
    table = study.table
    if state.chosen("within_for") != (table, part.name):  # a box means nothing on other data
        st.session_state["within"] = ()
    criteria: dict[str, Any] = {
        "min_effect": state.chosen("min_effect") or None if table.effect is not None else None,
        "direction": state.chosen("direction") if table.direction is not None else None,
        "names": _pasted_names(study),
        "within": state.chosen("within"),
    }
    if not any(criteria.values()):
        return study, part
    criteria["any_verdict"] = state.chosen("any_verdict")
    criteria["in_group"] = None if state.chosen("all_groups") else part.name
    study = _narrowed(study, **criteria)
    return study, study.part(part.name)


def found_rows(study: Study) -> Found | None:
    query = state.chosen("search").strip()
    return _search(study.dataset.names, query) if query else None


def _pasted_names(study: Study) -> tuple[str, ...]:
    text = state.chosen("pasted_names")
    return tuple(_names_in(study.dataset.names, text)) if text else ()


def show_controls(study: Study) -> None:
    table = study.table
    with row(key="narrowing"):
        choose_part(study, width=170, label_visibility="collapsed")
        st.text_input(
            "Find",
            placeholder="Find names",
            icon=":material/search:",
            label_visibility="collapsed",
            width=250,
            **kept("search", ""),
        )
        if table.effect_column:
            with row(width="content", wrap=False):
                effect_cut.show_fields(table)
        more = folded("Narrow the list", "name_list")
        overlaps.show_menu(study)
    if more.open:
        with more:
            _further_controls(study)
    _show_result(study)


def _further_controls(study: Study) -> None:
    reason = why_not_beyond(study.table, study.settings.alternative)
    if reason and not study.dataset.joint:
        st.caption(f"A change beyond a cut cannot be tested, because {reason}.", width=380)
    if study.table.direction is not None:
        rise, fall = (f"{way[0].upper()}{way[1:]} only" for way in direction_words(study))
        ways = {"up": rise, "down": fall}
        choose_or_leave("Direction", ways, "direction", "", "Up and down", width=380)
    st.text_area(
        "Shortlist only these names",
        placeholder="Paste a pathway's genes, for example",
        help="One to a line, or separated by commas or spaces. Names must match in full.",
        width=380,
        **kept("pasted_names", ""),
    )
    st.button("Apply")
    st.checkbox(
        "Keep tests that are not significant",
        help="The bound holds for any list, so you can ask how many of a whole pathway changed.",
        **kept("any_verdict", False),
    )


def _show_result(study: Study) -> None:
    found, shortlist = found_rows(study), study.shortlist
    with st.container(gap="xxsmall", key="narrowed"):
        if shortlist:
            why = WHY_STRICTER if shortlist.true_at_least else ""
            with row(wrap=False):
                st.markdown(
                    literal(f"{shortlist_sentence(study)} {why}"),
                    help=literal(f"From the {shortlist.description}."),
                )
                clear: Any = {
                    "on_click": st.session_state.update,
                    "kwargs": state.SHORTLIST_CHOICES,
                }
                st.button("Clear shortlist", type="tertiary", icon=":material/close:", **clear)
            effect_cut.show_offer(study)
        overlaps.show_picked(study)
        missing = [
            *(found.missing if found else ()),
            *(shortlist.names_not_found if shortlist else ()),
        ]
        if missing:
            names = join_names([quote(name, 30) for name in missing], 30)
            st.markdown(f":orange[{pluralize(len(missing), 'name')} not found:] {literal(names)}")
