"""Getting the visitor's study on any page."""

from typing import Any

import streamlit as st

from fdrcore import InputError, Study
from fdrcore.study.group_result import GroupResult
from pages.components import contrasts, data, loaded, state
from pages.components.frame import link_to
from pages.components.notices import show_notices, show_refusal
from pages.components.sidebar import show_sidebar
from pages.components.widgets import choose


def study_or_error() -> tuple[Study | None, InputError | None]:
    """Both are None while there is no data."""
    try:
        return (data.study_of(state.subject()) if loaded.current().tables else None), None
    except InputError as error:
        return None, error


def require_part(*, with_bins: bool = True, any_change: bool = False) -> tuple[Study, GroupResult]:
    """The sidebar and the data for a page after Analyze; without data the page ends here.

    With `any_change`, it is about the file's own p-values even while a cut is being tested.
    """
    study, error = study_or_error()
    show_sidebar(with_bins=with_bins)
    contrasts.show_tabs()
    if study is None:
        _ask_for_data(error)
        st.stop()
    if not study.has_raw_p:
        st.info("This page needs raw p-values, and your table has only adjusted ones.")
        link_to("Analyze", "Back to Analyze")
        st.stop()
    if any_change and study.beyond:
        study = study.asking(None)
        st.caption("This page is about your file's own p-values, not those for the cut.")
    show_notices(study, [one for one in study.notices if one.serious or one.kind.picture])
    return study, choose_part(study)


def _ask_for_data(error: InputError | None) -> None:
    if error:
        show_refusal(error)
    with st.container(border=True):
        st.markdown("This page works on your p-values. Load them first, or try an example.")
        link_to("Analyze", "Load data on the Analyze page")
        label = "Use the airway study"
        st.button(label, type="primary", on_click=loaded.load_example, args=("airway",))


def choose_part(study: Study, **look: Any) -> GroupResult:
    if study.group_by is None:
        return study.parts[0]
    names = {part.name: part.title for part in study.parts}
    meaning = "Charts show one group at a time."
    return study.part(
        choose("Group to show", names, "shown_group", meaning, **{"width": 320} | look)
    )
