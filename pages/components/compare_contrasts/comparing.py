"""The visitor's comparison, and what to do while there is none."""

from dataclasses import replace

import streamlit as st

from fdrcore.errors import InputError
from fdrcore.study.contrasts.contrast_set import ContrastSet
from fdrcore.study.contrasts.counts import count_for_each_at_least
from fdrcore.study.contrasts.question import ContrastQuestion
from fdrcore.study.prepared import PreparedTable
from fdrcore.study.study import Study
from pages.components.analyze.source import show_picker
from pages.components.compare_contrasts.matching import show_contrast_column_choice
from pages.components.data import prepared_table_of, run_checks, spinner_if_large
from pages.components.frame import link_to
from pages.components.notices import show_fix, show_refusal
from pages.components.remedies import fixes_that_work
from pages.components.state.visitor import current_visitor
from pages.components.widgets import row


def compare(contrast_set: ContrastSet, question: ContrastQuestion) -> Study:
    visitor = current_visitor()
    comparison = visitor.active_table
    # π0 cannot be estimated across contrasts, and this page has no control for it.
    settings = replace(visitor.settings_for(comparison), pi0=1.0)
    with spinner_if_large(contrast_set.prepared):
        study = comparison.cached_call(ContrastSet.study, contrast_set, question, settings)
        run_checks(study)
    comparison.keep_picks_only_for(contrast_set.aligned(question).matching, study.table.n_rows)
    return study


def count_each_at_least(contrast_set: ContrastSet, question: ContrastQuestion) -> dict[int, int]:
    """What a click on each would give. Empty if the contrasts cannot be matched."""
    visitor = current_visitor()
    comparison = visitor.active_table
    settings = replace(visitor.settings_for(comparison), pi0=1.0)
    signs = "any" if comparison.question.signs == "any" or question.signs == "any" else "same"
    try:
        aligned = contrast_set.aligned(question)
    except InputError:
        return {}
    counts = comparison.cached_call(count_for_each_at_least, aligned, signs, settings)
    if comparison.question.signs == "opposite":  # "in both" then asks for that
        return {at_least: count for at_least, count in counts.items() if at_least < len(counts)}
    return counts


def ask_for_contrasts(error: InputError) -> None:
    visitor = current_visitor()
    st.title("Compare contrasts", anchor=False)
    st.markdown("Which changes are shared, and which differ?")
    try:
        prepared = prepared_table_of(visitor.active_table)
    except InputError:
        show_refusal(error)
        link_to("Analyze", "See how it was read")
    else:
        if visitor.active_table.question.by or visitor.active_table.design.per:
            show_refusal(error)
        else:
            st.info("This takes two or more contrasts, and there is only one. Add another table.")
        if not prepared.members:
            _offer_contrasts_within(prepared)
    show_picker(adds=bool(visitor.loaded.tables))


def _offer_contrasts_within(prepared: PreparedTable) -> None:
    """One file can hold several: as sheets, as columns, or stacked in a long table."""
    fixes = [fix for notice in prepared.table.notices for fix in notice.fixes]
    several = [fix for fix in fixes if fix.changes.keys() & {"sheets", "p_columns"}]
    with row(align="bottom"):
        for index, fix in enumerate(fixes_that_work(several)):
            show_fix(fix, f"several_{index}")
        show_contrast_column_choice(prepared)
