"""What stands beside the count: warnings, chips for the choices made, and folded notes."""

from collections.abc import Mapping, Sequence
from dataclasses import fields, replace
from typing import Any

import streamlit as st

from fdrcore import InputError, Notice, Study
from fdrcore.options import Fix, declared_options
from fdrcore.phrasing import pluralize
from fdrcore.reading.options import MAX_PERMUTATIONS, ColumnOptions, FileOptions, ReadingOptions
from fdrcore.reading.several import sheets_with_pvalues
from fdrcore.stats.settings import MAX_TESTS, Settings
from fdrcore.words.chips import list_chips
from pages.components import data, loaded, state
from pages.components.frame import link_to
from pages.components.settings import current_settings, store_settings
from pages.components.text import literal
from pages.components.widgets import errors_shown, folded, row, show_error

_LARGEST = {"n_tests": MAX_TESTS, "permutations": MAX_PERMUTATIONS}


def show_notices(study: Study, notices: Sequence[Notice]) -> None:
    """Warnings get a line each. Then come the chips, with the notes folded beside them."""
    offered: list[Fix] = []
    notes = [one for one in notices if not (one.serious or one.kind.quiet)]
    with st.container(gap="xxsmall", key="notices"):
        for at, one in enumerate(each for each in notices if each.serious):
            with row(key=f"warning_{at}"):
                look: Any = {"icon": ":material/warning:", "type": "tertiary"}
                with st.popover(literal(one.title), **look), st.container(width=520):
                    _show_detail(one)
                _show_fixes(one, offered)
        with row():
            _show_chips(study)
            if notes:
                _show_notes(notes, offered)


def _show_notes(notes: Sequence[Notice], offered: list[Fix]) -> None:
    label = f"{pluralize(len(notes), 'note')} on these data"
    with folded(label, "notes", icon=":material/info:", type="tertiary"), st.container(width=680):
        for one in notes:
            with st.container(gap="xsmall"):
                st.markdown(f"**{literal(one.title)}**")
                _show_detail(one)
                with row():
                    _show_fixes(one, offered)


def _show_chips(study: Study) -> None:
    """One for each choice that shapes the count. A click takes it back."""
    for at, choice in enumerate(list_chips(study)):
        if "sheet" in choice.changes and loaded.on_screen().has_several:  # it is the contrast
            continue
        look: Any = {"icon": ":material/close:", "icon_position": "right", "key": f"chip_{at}"}
        st.button(
            literal(choice.label), on_click=apply, args=(choice.changes, choice.tables), **look
        )


def show_refusal(error: InputError) -> None:
    show_error(error)
    with st.container(horizontal=True):
        for at, fix in enumerate(error.fixes):
            show_fix(fix, f"refusal_{at}")


def show_fix(fix: Fix, key: str) -> None:
    if not fix.asks:
        st.button(
            literal(fix.label), key=f"fix_{key}", on_click=apply, args=(fix.changes, fix.tables)
        )
        return
    (option,) = fix.changes
    key = f"ask_{option}"
    shared: dict[str, Any] = {
        "key": key,
        "placeholder": fix.label,
        "label_visibility": "collapsed",
        "on_change": lambda: apply({option: st.session_state.pop(key)}),
        "width": 230,
    }
    if option in _LARGEST:
        st.number_input(fix.label, 1, _LARGEST[option], value=None, **shared)
    else:
        st.selectbox(fix.label, data.choices_for(option), index=None, **shared)


def apply(changes: Mapping[str, Any], tables: Sequence[str] = ()) -> None:
    """A change of reading goes to the named tables, or to the only one, whatever is on screen."""
    st.session_state["notes"] = False
    subjects, every = [state.subject()], loaded.on_screen().tables
    if subjects[0].file is None and changes.keys() & {
        *declared_options(FileOptions, ColumnOptions),
        "sheets",
    }:
        subjects = [one for one in every if one.name in tables or len(every) == 1]
    names = {each.name for each in fields(Settings)}
    settings = {name: value for name, value in changes.items() if name in names}
    store_settings(replace(current_settings(), **settings))
    for subject in subjects:
        if "sheets" in changes and subject.file:
            with errors_shown():
                sheets = sheets_with_pvalues(subject.file, ReadingOptions())
                loaded.open_sheets(subject, sheets)
            return
        if changes.keys() & {"p_columns", "header_row"}:  # the table's columns change with it
            subject.choose(state.COLUMN_CHOICES)
        if "sheet" in changes:
            state.forget_table_choices()
        subject.choose({name: changes[name] for name in changes if name not in names})


def _show_detail(one: Notice) -> None:
    st.markdown(literal(one.message))
    if shape := one.kind.picture:
        link_to("Learn", "See what this looks like", lesson="histograms", shape=shape, ask="no")
    if one.code == "weighted" and one.name != "weighted.flat":
        link_to("Compare methods", "See the weights, and what was gained and lost")


def _show_fixes(one: Notice, offered: list[Fix]) -> None:
    for fix in one.fixes:
        if all((fix.changes, fix.tables) != (other.changes, other.tables) for other in offered):
            offered.append(fix)
            show_fix(fix, str(len(offered)))
