"""Lists of names and columns of values, one click from the clipboard."""

from collections.abc import Sequence
from functools import partial
from pathlib import Path
from typing import NamedTuple

import streamlit as st
from streamlit.components.v2 import component

from fdrcore import Study
from fdrcore.arrays import Mask
from fdrcore.export import lists
from fdrcore.export.reproduce import output_name
from fdrcore.phrasing import pluralize
from fdrcore.study.group_result import GroupResult
from fdrcore.words.counts import changed_by, direction_words
from pages.components import state
from pages.components.files import offer_file
from pages.components.text import literal
from pages.components.widgets import folded

_SCRIPT = Path(__file__).with_name("copy_buttons.js").read_text("utf-8")
_MOST_COPIED = 200_000  # lines; a longer list is offered as a file
_LISTS = {
    "shortlist": "Shortlist",
    "shortlist_up": "Shortlist, {up}",
    "shortlist_down": "Shortlist, {down}",
    "significant": "All significant",
    "up": "Significant, {up}",
    "down": "Significant, {down}",
    "background": "Background: all tested",
}


class Copy(NamedTuple):
    label: str
    note: str
    text: str


def show_copy_buttons(items: Sequence[Copy], key: str, *, in_a_row: bool = False) -> None:
    buttons = component(
        "copy_buttons", html='<div class="copy-buttons"></div>', js=_SCRIPT, isolate_styles=False
    )
    buttons(data={"items": [item._asdict() for item in items], "inRow": in_a_row}, key=key)


def show_code(text: str, what: str, language: str | None = None) -> None:
    """With our button in place of Streamlit's, which does nothing over plain HTTP."""
    st.code(text, language=language, wrap_lines=language != "python")
    show_copy_buttons([Copy(f"Copy {what}", "", text)], f"copy_{what.split()[-1]}", in_a_row=True)


def show_copy_menu(study: Study, part: GroupResult) -> None:
    menu = folded("Copy", "copy_menu", icon=":material/content_copy:", type="primary")
    if not menu.open:
        return
    one_group = not state.chosen("all_groups")
    chosen = lists.name_lists(study, part if one_group else None)
    up, down = direction_words(study)
    titles = {key: title.format(up=up, down=down) for key, title in _LISTS.items()}
    has_own_rows = not study.dataset.source.members and not study.dataset.joint
    with menu, st.container(width=400, gap="xsmall"):
        scope = f" From {part.title}." if one_group and part.title else ""
        st.caption(literal(f"One name to a line, for an enrichment tool.{scope}"))
        items = []
        for key, rows in chosen.items():
            if rows.sum() <= _MOST_COPIED:
                names = lists.names(study, rows)
                note = pluralize(len(names), "name")
                if key.endswith(("up", "down")) and study.is_promised and names:
                    note += f", at least {study.analyses.true_at_least(rows):,} tests changed"
                items.append(Copy(titles[key], note, "\n".join(names)))
        if has_own_rows and len(study.table.pvalues) <= _MOST_COPIED:
            items.append(adjusted_column(study))
        show_copy_buttons(items, "copy_lists")
        for key, rows in chosen.items():
            if rows.sum() > _MOST_COPIED:
                build = partial(_as_file, study, rows)
                offer_file(literal(titles[key]), build, output_name(study, f"{key}.txt"))
        if "up" in chosen and study.is_promised:
            st.caption(
                "An FDR covers the whole list, not its up or down half. So each half says how "
                f"many changed {literal(changed_by(study))}: a worst case, with 95% confidence."
            )
        pasting = " Adjusted p-values paste beside your rows." if has_own_rows else ""
        st.caption(f"A name that repeats is copied once.{pasting}")


def adjusted_column(study: Study) -> Copy:
    return Copy("Adjusted p-values", "in your rows' order", lists.adjusted_column(study))


def _as_file(study: Study, rows: Mask) -> bytes:
    return "\n".join([*lists.names(study, rows), ""]).encode()
