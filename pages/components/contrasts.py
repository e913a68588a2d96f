"""Several tables on a page about one: which is shown, and what each gives."""

from typing import Any

import pyarrow as pa
import streamlit as st

from fdrcore import InputError, Study
from fdrcore.phrasing import clip_text, join_names, quote
from fdrcore.words.chips import list_chips
from pages.components import data, loaded
from pages.components.frame import link_to
from pages.components.state import Subject
from pages.components.text import literal
from pages.components.widgets import row, show_cells

_MOST_TABS = 10


def show_tabs() -> None:
    tables = loaded.current()
    if not tables.has_several:
        return
    studies = _studies(tables.tables)
    labels = {one: f"{clip_text(one.name, 24)}: {_count(study)}" for one, study in studies.items()}
    if tables.shown is tables.together:
        labels[tables.together] = "All together"
    with row(key="contrast_tabs"):
        if len(labels) > _MOST_TABS:
            _show_menu(labels, tables.shown)
        else:
            for at, (one, label) in enumerate(labels.items()):
                look: Any = {"type": "primary" if one is tables.shown else "secondary"}
                st.button(
                    literal(label), key=f"tab_{at}", on_click=loaded.show, args=(one,), **look
                )
        link_to("Compare contrasts", "What do they share?")
    name_the_unread(
        [one.name for one, study in studies.items() if study is None and one is not tables.shown]
    )


def _show_menu(labels: dict[Subject, str], shown: Subject) -> None:
    subjects = list(labels)
    st.session_state["shown_contrast"] = subjects.index(shown)
    st.selectbox(
        "Contrast to show",
        range(len(subjects)),
        format_func=lambda at: subjects[at].name or labels[subjects[at]],
        key="shown_contrast",
        on_change=lambda: loaded.show(subjects[st.session_state["shown_contrast"]]),
        label_visibility="collapsed",
        width=260,
    )


def name_the_unread(names: list[str]) -> None:
    if names:
        named = join_names([quote(name, 30) for name in names])
        advice = "Open it on Analyze to see why, or remove it under Change data."
        st.warning(literal(f"There is no answer for {named}. {advice}"), icon=":material/warning:")


def show_counts() -> None:
    tables = loaded.current()
    if not tables.has_several:
        return
    st.subheader("Each contrast", anchor=False)
    rows = [_counts(one.name, study) for one, study in _studies(tables.tables).items()]
    show_cells(
        pa.Table.from_pylist(rows), alt="The counts of each contrast", row_height=28, width=760
    )
    with row():
        st.markdown(
            "Each is corrected on its own. Correct them together only if you will report their "
            "findings as one list.",
            width="content",
        )
        if tables.shown is not tables.together:
            st.button("Correct them together", on_click=loaded.show, args=(tables.together,))


def _studies(tables: list[Subject]) -> dict[Subject, Study | None]:
    studies: dict[Subject, Study | None] = {}
    for one in tables:
        try:
            studies[one] = data.study_of(one)
        except InputError:
            studies[one] = None
    return studies


def _count(study: Study | None) -> str:
    return "no answer" if study is None else f"{study.n_selected:,}"


def _counts(name: str, study: Study | None) -> dict[str, Any]:
    counts: dict[str, Any] = dict.fromkeys(("Tests", "Significant", "Up", "Down"))
    if study is None:
        return {"Contrast": name, **counts, "Remark": "Could not be analysed"}
    counts |= {"Tests": study.m, "Significant": study.n_selected}
    if (direction := study.table.direction) is not None:
        signs = direction[study.column("selected")]
        counts |= {"Up": int((signs > 0).sum()), "Down": int((signs < 0).sum())}
    remarks = ["The error rate is not known"] if study.guarantee_is_void else []
    remarks += [one.label for one in list_chips(study)]
    return {"Contrast": name, **counts, "Remark": "; ".join(remarks)}
