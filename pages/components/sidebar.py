"""The sidebar of the pages that work on the user's data."""

import streamlit as st

from fdrcore.errors import InputError
from pages.components import settings
from pages.components.bindings import bind_option
from pages.components.data import analysed_columns
from pages.components.state.visitor import active_table, current_visitor
from pages.components.widgets import as_options, lazy_expander, select_or_leave


def show_sidebar(*, with_bins: bool = True, for_one_table: bool = True) -> None:
    """A control that the page shows in a more prominent place is left out here."""
    with st.sidebar:
        if active_table().column_options.as_adjusted:  # nothing else applies to such values
            settings.threshold_control()
            return
        settings.method_controls()
        if for_one_table:
            settings.pi0_controls()
        more = lazy_expander("More options", "more_options")
    if more is None:
        return
    with more:
        if for_one_table:
            settings.total_tests_control()
            _design_controls()
            if with_bins:
                settings.bin_controls()
            settings.remedy_controls()
        settings.further_controls()


def _design_controls() -> None:
    if not current_visitor().loaded.tables:
        return
    try:
        columns = as_options(analysed_columns(active_table()))
    except InputError:  # the page itself reports a file that cannot be read
        return
    select_or_leave(
        "Correct within groups",
        columns,
        bind_option("group_by"),
        if_empty="No, all rows together",
        help="For a table that stacks contrasts or clusters: each value of this column gets its "
        "own correction, number of tests and π0.",
    )
    select_or_leave(
        "One test for each",
        columns,
        bind_option("per"),
        if_empty="Row",
        help=settings.PER_GENE_HELP,
    )
    select_or_leave(
        "Weight by a covariate",
        columns,
        bind_option("covariate"),
        if_empty="No weighting",
        help="A column that tells which tests have power but ignores the comparison, such as the "
        "mean count. Those tests get a more lenient cut-off, and the FDR is kept.",
    )
