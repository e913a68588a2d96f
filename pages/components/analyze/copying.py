"""Lists of names and columns of values, one click from the clipboard."""

from collections.abc import Sequence
from functools import partial
from pathlib import Path
from typing import NamedTuple

import streamlit as st
from streamlit.components.v2 import component

from fdrcore.arrays import Mask
from fdrcore.export.lists import adjusted_column_text, list_names, name_lists
from fdrcore.export.reproduce import output_name
from fdrcore.phrasing import pluralize
from fdrcore.study.group_result import GroupResult
from fdrcore.study.study import Study
from fdrcore.words.counts import threshold_as_percent
from pages.components.actions import ChangeOptions
from pages.components.files import Download, offer_file
from pages.components.frame import link_to_lesson
from pages.components.remedies import fixes_that_work
from pages.components.state.visitor import active_table
from pages.components.text import literal
from pages.components.widgets import lazy_popover, row

_SCRIPT = Path(__file__).with_name("copy_buttons.js").read_text("utf-8")
_MOST_COPIED = 200_000  # lines; a longer list is offered as a file


class CopyButton(NamedTuple):
    """A button that puts `text` on the clipboard. `note` stands beside its label."""

    label: str
    text: str
    note: str = ""


def show_copy_buttons(buttons: Sequence[CopyButton], key: str, *, in_a_row: bool = False) -> None:
    show = component(
        "copy_buttons", html='<div class="copy-buttons"></div>', js=_SCRIPT, isolate_styles=False
    )
    show(data={"items": [button._asdict() for button in buttons], "inRow": in_a_row}, key=key)


def show_code(text: str, name: str, language: str | None = None) -> None:
    """With our button in place of Streamlit's, which does nothing over plain HTTP."""
    st.code(text, language=language, wrap_lines=language != "python")
    show_copy_buttons([CopyButton(f"Copy the {name}", text)], f"copy_{name}", in_a_row=True)


def show_copy_menu(study: Study, group: GroupResult) -> None:
    menu = lazy_popover("Copy", "copy_menu", icon=":material/content_copy:", button="primary")
    if menu is None:
        return
    scope = None if active_table().view.all_groups else group
    lists = name_lists(study, scope)
    titles = _list_titles(study)
    too_long = [key for key, rows in lists.items() if rows.sum() > _MOST_COPIED]
    buttons = [
        _list_button(study, rows, titles[key], is_half=key.endswith(("up", "down")))
        for key, rows in lists.items()
        if key not in too_long
    ]
    lines_up_with_input = study.hypothesis.keeps_input_rows and not study.table.members
    if lines_up_with_input and study.table.n_rows <= _MOST_COPIED:
        text = adjusted_column_text(study)
        buttons.append(CopyButton("Adjusted p-values", text, "in your rows' order"))

    with menu, st.container(width=400, gap="xsmall"):
        _offer_gene_test(study)
        origin = f" From {scope.title}." if scope and scope.title else ""
        st.caption(literal(f"One name to a line, for an enrichment tool.{origin}"))
        show_copy_buttons(buttons, "copy_lists")
        for key in too_long:
            build = partial(_list_as_file, study, lists[key])
            offer_file(Download(literal(titles[key]), output_name(study, f"{key}.txt"), build))
        if "up" in lists and study.has_guarantee:
            st.caption(
                "An FDR covers the whole list, not its up or down half. So each half says how many "
                f"changed {literal(study.hypothesis.change)}: a worst case, with 95% confidence."
            )
        pasting = " Adjusted p-values paste beside your rows." if lines_up_with_input else ""
        repeats = ""
        if len(list_names(study, lists["significant"])) < lists["significant"].sum():
            repeats = "A name that repeats is copied once"
            rate = f"the {threshold_as_percent(study)} is for the rows, and not for these names"
            repeats += f": {rate}." if study.has_guarantee else "."
        st.caption(f"{repeats}{pasting}")


def _offer_gene_test(study: Study) -> None:
    for notice in study.notices:
        if notice.name == "could_test_genes":
            st.markdown(literal(notice.message))
            with row():
                for fix in fixes_that_work(notice.fixes):
                    st.button(
                        literal(fix.label), key="per_gene", on_click=ChangeOptions(fix.changes).run
                    )
                link_to_lesson("genes", "Why?")


def _list_titles(study: Study) -> dict[str, str]:
    up, down = study.hypothesis.direction_words
    return {
        "shortlist": "Shortlist",
        "shortlist_up": f"Shortlist, {up}",
        "shortlist_down": f"Shortlist, {down}",
        "significant": "All significant",
        "up": f"Significant, {up}",
        "down": f"Significant, {down}",
        "background": "Background: all tested",
    }


def _list_button(study: Study, rows: Mask, title: str, *, is_half: bool) -> CopyButton:
    names = list_names(study, rows)
    note = pluralize(len(names), "name")
    if is_half and study.has_guarantee and names:
        n_changed = study.analyses.true_at_least(rows)
        note += f", at least {study.prepared.row_noun.count(n_changed)} changed"
    return CopyButton(title, "\n".join(names), note)


def _list_as_file(study: Study, rows: Mask) -> bytes:
    return "".join(f"{name}\n" for name in list_names(study, rows)).encode()
