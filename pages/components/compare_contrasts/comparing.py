"""The visitor's comparison, and what to do while there is none."""

from contextlib import suppress
from dataclasses import replace

import streamlit as st

from fdrcore import InputError, Study
from fdrcore.stats.settings import Settings
from fdrcore.study.contrasts.compare import ContrastSet
from fdrcore.study.contrasts.question import ContrastQuestion
from fdrcore.study.prepared import PreparedTable
from pages.components import data, loaded, state
from pages.components.analyze import source
from pages.components.compare_contrasts import matching
from pages.components.frame import link_to
from pages.components.notices import show_fix, show_refusal
from pages.components.settings import current_settings
from pages.components.widgets import row

comparison_of = state.kept_for_visitor(ContrastSet)


def study_of(comparison: ContrastSet, asked: ContrastQuestion) -> Study:
    subject, settings = state.subject(), replace(current_settings(), pi0=1.0)
    with data.spinner_if_large(comparison.dataset):
        study = subject.kept(_study, comparison, asked, settings)
    subject.kept(data.forget_picks, subject, comparison.aligned(asked).matching)
    return study


def _study(comparison: ContrastSet, asked: ContrastQuestion, settings: Settings) -> Study:
    study = comparison.study(asked, settings)
    _ = study.notices
    return study


def ask_for_contrasts(error: InputError) -> None:
    st.title("Compare contrasts", anchor=False)
    st.markdown("Which changes are shared, and which differ?")
    dataset: PreparedTable | None = None
    with suppress(InputError):
        dataset = data.dataset_of(state.subject())
    if dataset is None or state.chosen("by"):
        show_refusal(error)
    else:
        st.info("This takes two or more contrasts, and there is only one. Add another table.")
    if dataset is None:
        link_to("Analyze", "See how it was read")
    elif not dataset.members:
        with row(vertical_alignment="bottom"):
            for at, fix in enumerate(fix for one in dataset.table.notices for fix in one.fixes):
                if fix.changes.keys() & {"sheets", "p_columns"}:
                    show_fix(fix, f"several_{at}")
            matching.show_column_choice(dataset)
    source.show_picker(adds=len(loaded.current().tables) > 0)
