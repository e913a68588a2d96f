"""Getting the visitor's study on any page."""

import streamlit as st

from fdrcore.errors import InputError
from fdrcore.study.group_result import GroupResult
from fdrcore.study.study import Study
from pages.components.bindings import bind
from pages.components.contrasts import show_contrast_tabs
from pages.components.data import study_of
from pages.components.frame import end_page, link_to
from pages.components.notices import show_notices, show_refusal
from pages.components.sidebar import show_sidebar
from pages.components.state.visitor import active_table, current_visitor
from pages.components.widgets import select


def study_or_error() -> tuple[Study | None, InputError | None]:
    """Both are None while there is no data."""
    if not current_visitor().loaded.tables:
        return None, None
    try:
        return study_of(active_table()), None
    except InputError as error:
        return None, error


def require_study(*, with_bins: bool = True, original_p: bool = False) -> tuple[Study, GroupResult]:
    """The sidebar and the data for a page after Analyze. Without data the page ends here.

    With `original_p`, it is about the file's own p-values even while a cut is being tested.
    """
    study, error = study_or_error()
    show_sidebar(with_bins=with_bins)
    show_contrast_tabs()
    if study is None:
        _ask_for_data(error)
        end_page()
    if not study.has_raw_p:
        st.info("This page needs raw p-values, and your table has only adjusted ones.")
        link_to("Analyze", "Back to Analyze")
        end_page()
    if original_p and study.of_rows is not study:
        about_genes = [notice for notice in study.notices if notice.code == "genes"]
        study = study.of_rows.with_notices(about_genes)
        st.caption("This page is about your file's own rows, not the one test for each gene.")
    if original_p and study.hypothesis.original_p_column:
        study = study.with_fold_change_test(None)
        st.caption("This page is about your file's own p-values, not those for the cut.")
    relevant = [notice for notice in study.notices if notice.serious or notice.template.picture]
    show_notices(study, relevant)
    return study, choose_group(study, width=320)


def choose_group(study: Study, *, width: int, hide_label: bool = False) -> GroupResult:
    if study.group_by is None:
        return study.groups[0]
    name = select(
        "Group to show",
        {group.name: group.title for group in study.groups},
        bind(active_table().view, "group", key="shown_group"),
        help="Charts show one group at a time.",
        width=width,
        hide_label=hide_label,
    )
    return study.group(name)


def _ask_for_data(error: InputError | None) -> None:
    if error:
        show_refusal(error)
    with st.container(border=True):
        st.markdown("This page works on your p-values. Load them first, or try an example.")
        link_to("Analyze", "Load data on the Analyze page")
        st.button(
            "Use the airway study",
            type="primary",
            on_click=current_visitor().load_example,
            args=("airway",),
        )
