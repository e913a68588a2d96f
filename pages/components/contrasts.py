"""Several tables on a page about one: which is shown, and what each gives."""

import pyarrow as pa
import streamlit as st

from fdrcore.errors import InputError
from fdrcore.phrasing import SHORT_NAME, quote_names
from fdrcore.short_names import short_names
from fdrcore.study.study import Study
from fdrcore.words.chips import list_chips
from pages.components.bindings import Binding
from pages.components.data import study_of
from pages.components.display import COMPACT_ROW, show_cells
from pages.components.frame import link_to
from pages.components.state.loaded import LoadedTables
from pages.components.state.table import TableState
from pages.components.state.visitor import current_visitor
from pages.components.text import literal
from pages.components.widgets import row, select

_MOST_TABS = 10


def show_contrast_tabs() -> None:
    loaded = current_visitor().loaded
    if not loaded.has_several:
        return
    studies = {table: _study_or_none(table) for table in loaded.tables}
    short = short_names((table.name for table in studies), 24)
    labels = {table: _tab_label(short[table.name], study) for table, study in studies.items()}
    if loaded.shown is loaded.together:
        labels[loaded.together] = "All together"
    with row("contrast_tabs"):
        if len(labels) > _MOST_TABS:
            _show_menu(loaded, labels)
        else:
            _show_buttons(loaded, labels)
        link_to("Compare contrasts", "What do they share?")
    failed = [table for table, study in studies.items() if study is None]
    warn_of_unanswered([table.name for table in failed if table is not loaded.shown])


def warn_of_unanswered(names: list[str]) -> None:
    if names:
        text = (
            f"There is no answer for {quote_names(names, longest=SHORT_NAME)}. Open it on Analyze "
            "to see why, or remove it under Change data."
        )
        st.warning(literal(text), icon=":material/warning:")


def show_contrast_counts() -> None:
    loaded = current_visitor().loaded
    if not loaded.has_several:
        return
    st.subheader("Each contrast", anchor=False)
    counts = pa.Table.from_pylist([_counts(table) for table in loaded.tables])
    show_cells(counts, "The counts of each contrast", row_height=COMPACT_ROW, width=760)
    with row():
        st.markdown(
            "Each is corrected on its own. Correct them together only if you will report their "
            "findings as one list.",
            width="content",
        )
        if loaded.shown is not loaded.together:
            st.button("Correct them together", on_click=loaded.show, args=(loaded.together,))


def _show_buttons(loaded: LoadedTables, labels: dict[TableState, str]) -> None:
    for index, (table, label) in enumerate(labels.items()):
        st.button(
            literal(label),
            key=f"tab_{index}",
            on_click=loaded.show,
            args=(table,),
            type="primary" if table is loaded.shown else "secondary",
        )


def _show_menu(loaded: LoadedTables, labels: dict[TableState, str]) -> None:
    tables = list(labels)
    shown = Binding(
        "shown_contrast", tables.index(loaded.shown), lambda index: loaded.show(tables[index])
    )
    names = {index: table.name or labels[table] for index, table in enumerate(tables)}
    select("Contrast to show", names, shown, width=260, hide_label=True)


def _study_or_none(table: TableState) -> Study | None:
    try:
        return study_of(table)
    except InputError:
        return None


def _tab_label(name: str, study: Study | None) -> str:
    count = "no answer" if study is None else f"{study.n_selected:,}"
    return f"{name}: {count}"


def _counts(table: TableState) -> dict[str, object]:
    counts: dict[str, object] = {
        "Contrast": table.name,
        "Tests": None,
        "Significant": None,
        "Up": None,
        "Down": None,
        "Remark": "Could not be analysed",
    }
    study = _study_or_none(table)
    if study is None:
        return counts
    counts["Tests"] = study.m
    counts["Significant"] = study.n_selected
    if study.table.direction is not None:
        signs = study.table.direction[study.column("selected")]
        counts["Up"] = int((signs > 0).sum())
        counts["Down"] = int((signs < 0).sum())
    remarks = ["The error rate is not known"] if study.guarantee_is_void else []
    counts["Remark"] = "; ".join([*remarks, *(chip.label for chip in list_chips(study))])
    return counts
