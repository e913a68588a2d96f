"""The .fdr file on the page: saving one, opening one, and saying what came out differently."""

from dataclasses import asdict
from functools import partial

import streamlit as st

from fdrcore.export.reproduce import output_name
from fdrcore.phrasing import join_names
from fdrcore.saved.archive import read_archive, write_archive
from fdrcore.saved.description import SavedAnalysis
from fdrcore.saved.opening import recount_notices
from fdrcore.study.study import Study
from pages.components.files import Download, offer_file
from pages.components.saving.describing import describe_study_on_screen
from pages.components.saving.restoring import restore
from pages.components.state.visitor import Visitor, current_visitor
from pages.components.text import literal
from pages.components.widgets import row


def offer_saving(study: Study, key: str = "download_fdr") -> None:
    saved = describe_study_on_screen(current_visitor(), study)
    name = output_name(study, "analysis.fdr")
    offer_file(Download("Save analysis", name, partial(write_archive, saved), key))


def open_saved_file(visitor: Visitor, content: bytes) -> None:
    saved = restore(visitor, read_archive(content))
    if visitor.loaded.origin == "upload":  # whoever opens it may not have the tables themselves
        visitor.loaded.origin = "saved"
    visitor.loaded.to_recount = saved
    visitor.next_page = "Compare contrasts" if saved.recipe.question else "Analyze"


def show_what_differs(study: Study) -> None:
    """Between a file that has been opened and the study that the page has made of it."""
    loaded = current_visitor().loaded
    if loaded.to_recount:
        loaded.differences = _differences(loaded.to_recount, study)
        loaded.to_recount = None

    def dismiss() -> None:
        loaded.differences = ""

    if loaded.differences:
        with row(wrap=False):
            st.warning(literal(loaded.differences), icon=":material/warning:")
            st.button("Dismiss", key="dismiss_differences", on_click=dismiss)


def _differences(saved: SavedAnalysis, study: Study) -> str:
    """The library takes a few choices that the page has no control for."""
    recipe = saved.recipe
    wanted = asdict(recipe.shortlist) | (asdict(recipe.settings) if study.has_raw_p else {})
    used = asdict(study.shortlist_filter) | asdict(study.settings)
    unused = [name for name, value in wanted.items() if value != used[name] and name != "names"]
    if unused:
        return (
            f"This page cannot use the saved choice of {join_names(unused)}, so its results may "
            "differ from those that were saved. The command line can."
        )
    return " ".join(notice.message for notice in recount_notices(saved, study))
