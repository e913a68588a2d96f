"""What stands beside the count: warnings, chips for the choices made, and folded notes."""

from collections.abc import Sequence
from typing import Any

import streamlit as st

from fdrcore.errors import InputError
from fdrcore.notices.notice import Notice
from fdrcore.options import Fix
from fdrcore.phrasing import pluralize
from fdrcore.reading.options import MAX_PERMUTATIONS
from fdrcore.stats.settings import MAX_TESTS
from fdrcore.study.study import Study
from fdrcore.words.chips import list_chips
from pages.components.actions import NOTES_MENU, Action, AskForValue, ChangeOptions, action_for
from pages.components.bindings import Binding
from pages.components.data import raw_table_of
from pages.components.frame import link_to, link_to_lesson
from pages.components.remedies import fixes_that_work
from pages.components.state.visitor import active_table, current_visitor
from pages.components.text import literal
from pages.components.widgets import NumberRange, number_or_leave, row, show_error

_LARGEST_NUMBER = {"n_tests": MAX_TESTS, "permutations": MAX_PERMUTATIONS}
_ASKING_WIDTH = 230


def show_notices(study: Study, notices: Sequence[Notice]) -> None:
    """Warnings get a line each. Then come the chips, with the notes folded beside them."""
    warnings = [notice for notice in notices if notice.serious]
    notes = [notice for notice in notices if not notice.serious and not notice.template.quiet]
    offered: list[Action] = []
    with st.container(gap="xxsmall", key="notices"):
        for index, warning in enumerate(warnings):
            with row(f"warning_{index}"):
                popover = st.popover(
                    literal(warning.title), icon=":material/warning:", type="tertiary"
                )
                with popover, st.container(width=520):
                    _show_detail(warning)
                _show_new_fixes(warning, offered)
        with row():
            _show_chips(study)
            if notes:
                _show_notes(notes, offered)


def show_refusal(error: InputError) -> None:
    show_error(error)
    with st.container(horizontal=True):
        for index, fix in enumerate(fixes_that_work(error.fixes)):
            show_fix(fix, f"refusal_{index}")


def show_fix(fix: Fix, key: str) -> None:
    action = action_for(fix)
    if isinstance(action, AskForValue):
        _ask(action, fix.label)
    else:
        st.button(literal(fix.label), key=f"fix_{key}", on_click=action.run)


def _ask(action: AskForValue, label: str) -> None:
    empty: Binding[Any] = Binding(f"ask_{action.option}", None, action.run)
    if action.option in _LARGEST_NUMBER:
        allowed = NumberRange(1, _LARGEST_NUMBER[action.option])
        number_or_leave(label, empty, allowed, if_empty=label, width=_ASKING_WIDTH, hide_label=True)
        return
    table = active_table()
    asks_for_sheet = action.option == "sheet"
    st.selectbox(
        label,
        table.file.sheet_names if asks_for_sheet and table.file else raw_table_of(table).names,
        index=None,
        placeholder=label,
        label_visibility="collapsed",
        width=_ASKING_WIDTH,
        **empty.widget(),
    )


def _show_notes(notes: Sequence[Notice], offered: list[Action]) -> None:
    label = pluralize(len(notes), "note")
    menu = st.popover(
        label, key=NOTES_MENU, on_change="rerun", icon=":material/info:", type="tertiary"
    )
    with menu, st.container(width=680):
        for note in notes:
            with st.container(gap="xsmall"):
                st.markdown(f"**{literal(note.title)}**")
                _show_detail(note)
                if menu.open:  # trying the remedies takes time
                    with row():
                        _show_new_fixes(note, offered)


def _show_chips(study: Study) -> None:
    """One for each choice that shapes the count. A click takes it back."""
    sheets_are_contrasts = current_visitor().on_screen.has_several
    for index, chip in enumerate(list_chips(study)):
        if "sheet" in chip.changes and sheets_are_contrasts:
            continue
        st.button(
            literal(chip.label),
            key=f"chip_{index}",
            on_click=ChangeOptions(chip.changes, chip.tables).run,
            icon=":material/close:",
            icon_position="right",
        )


def _show_detail(notice: Notice) -> None:
    st.markdown(literal(notice.message))
    if notice.code == "inflated":
        link_to(
            "Learn",
            "See a real batch effect",
            {"lesson": "mistakes", "mistake": "batch", "ask": "no"},
        )
    elif notice.template.picture:
        link_to_lesson("histograms", "See what this looks like", shape=notice.template.picture)
    if notice.code == "weighted" and notice.name != "weighted.flat":
        link_to("Compare methods", "See the weights, and what was gained and lost")


def _show_new_fixes(notice: Notice, offered: list[Action]) -> None:
    """Two notices can have the same remedy, which is shown once."""
    for fix in fixes_that_work(notice.fixes):
        action = action_for(fix)
        if action not in offered:
            offered.append(action)
            show_fix(fix, str(len(offered)))
