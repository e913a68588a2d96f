"""The results table. Ticking a row marks it on the chart."""

from typing import Any

import pyarrow as pa
import streamlit as st

from fdrcore import Study
from fdrcore.arrays import Mask, TableRows
from fdrcore.phrasing import pluralize
from fdrcore.stats.analysis.columns import RESULTS
from fdrcore.study.group_result import GroupResult
from fdrcore.study.prepared import PreparedTable
from fdrcore.tables.screen import (
    Column,
    Listing,
    own_cells,
    screen_columns,
    screen_values,
    sorted_by,
)
from fdrcore.words.answer import build_answer
from fdrcore.words.counts import disagreement
from fdrcore.words.ties import why_equal
from pages.components import state
from pages.components.analyze.narrowing import found_rows
from pages.components.analyze.overlaps import picked_rows
from pages.components.analyze.table_looks import column_looks
from pages.components.frame import link_to
from pages.components.text import literal
from pages.components.widgets import choose_or_leave, folded, kept, row, show_cells, switch

# Past this, rows are fetched as the user scrolls, and Streamlit then cannot report a tick.
_MOST_CELLS_SENT = 400_000
_FEW_ROWS = 12


def show(study: Study, part: GroupResult, height: int | str) -> None:
    with row(key="table_bar"):
        chosen = _row_filter(study, part)
        options = folded("Columns and order", "table_options", type="tertiary")
        if not study.dataset.joint:
            show_why_equal(part)
    columns = shown_columns(study)
    if options.open:
        with options:
            _controls(study, columns)
    rows = study.rows_by_p if state.chosen("all_groups") else part.rows_by_p
    rows = rows if chosen is None else rows[chosen[rows]]
    if by := next((one for one in columns if one.title == state.chosen("sort_by")), None):
        rows = sorted_by(study, rows, by, descending=bool(state.chosen("descending")))
    elif state.chosen("descending"):
        rows = rows[::-1]
    if not rows.size:
        st.info("No row matches. Clear the search, or show all rows.")
        return
    can_tick = show_rows(
        study,
        columns,
        rows,
        height=height if len(rows) > (_FEW_ROWS if height == "stretch" else 3) else "content",
    )
    hint = " Tick rows to mark them." if can_tick else " Use Find to mark rows."
    total = pluralize(len(study.table.pvalues), "row")
    st.caption(f"{len(rows):,} of {total}.{hint}" if len(rows) < len(study.is_tested) else hint)


def has_disagreements(part: GroupResult) -> bool:
    """Between the verdicts and the FDR estimates."""
    analysis = part.analysis
    return analysis.method.controls == "FDR" and any(map(len, analysis.by_rank.disagreements))


def show_why_equal(part: GroupResult) -> None:
    if reason := why_equal(part):
        with st.popover("Why equal?", type="tertiary"), st.container(width=480):
            st.markdown(literal(reason))
            link_to("Learn", "See it step by step", lesson="two-numbers", ask="no")


def shown_columns(study: Study) -> list[Column]:
    everything, q_values = (bool(state.chosen(key)) for key in ("all_columns", "q_values"))
    columns = screen_columns(study, everything=everything, q_values=q_values)
    if study.group_by and state.chosen("all_groups") and not everything:
        columns.insert(0, Column(study.group_by))
    return columns


def show_rows(study: Study, columns: list[Column], rows: TableRows, **size: Any) -> bool:
    """Returns whether rows can be ticked."""
    listing = Listing.of(rows)
    table = _own_cells(study.dataset, [one.title for one in columns if not one.entry], listing)
    for at, one in enumerate(columns, start=1):
        if one.entry:
            title = one.entry.short_title or one.title
            table = table.add_column(at, title, screen_values(study, one, rows))
    looks = column_looks(study, columns, table)
    can_tick = table.num_rows * table.num_columns <= _MOST_CELLS_SENT
    if not can_tick:
        show_cells(table, looks, lazy=True, alt="The results", row_height=28, **size)
        return False
    # Ticks are by position, so they must not outlive the rows that they were made for.
    key = f"results_{hash((study.dataset, listing, *table.column_names))}"

    def note_ticks() -> None:
        here = listing.rows_at(st.session_state[key]["selection"]["rows"])
        before = state.chosen("ticked")
        stay = [at for at in before if at in here or at not in rows]
        st.session_state.update(ticked=(*stay, *(set(here) - set(before))), clicked_row=None)

    # The default only starts the ticks off. Changing it later would send the whole table again.
    if key not in st.session_state or state.chosen("ticks_started")[0] != key:
        st.session_state["ticks_started"] = key, listing.places_of(state.chosen("ticked"))
    start = {"selection": {"rows": state.chosen("ticks_started")[1]}}
    size |= {"selection_mode": "multi-row", "selection_default": start, "on_select": note_ticks}
    show_cells(table, looks, key=key, lazy=False, row_height=28, alt="The results", **size)
    return True


@state.kept_for_visitor
def _own_cells(dataset: PreparedTable, names: list[str], listing: Listing) -> pa.Table:
    """The user's own columns are slow to reorder, and a new threshold leaves them as they are."""
    return own_cells(dataset, names, listing.rows)


def _row_filter(study: Study, part: GroupResult) -> Mask | None:
    """A search or a shortlist, once there is one, is what the table opens on."""
    found, selected = found_rows(study), study.column("selected")
    filters: dict[str, Any] = {"Found": found.rows} if found else {}
    if (overlap := picked_rows(study)) is not None:
        filters["Overlap"] = overlap
    filters |= {"Shortlist": study.shortlist.rows} if study.shortlist else {}
    filters |= {"All": None, "Significant": selected}
    if has_disagreements(part) and not study.dataset.joint:
        filters["Disagreeing"] = (study.column("fdr") <= study.settings.threshold) != selected
    if study.is_weighted:
        filters["Gained"], filters["Lost"] = study.gained_and_lost
    key = "rows_" + next(iter(filters)).lower()
    name = switch("Rows", {name: name for name in filters}, key)
    if name == "Disagreeing":
        with st.popover("Why?", type="tertiary"), st.container(width=480):
            count = build_answer(study).estimate_count
            st.markdown(literal(f"{count} {disagreement(part)}"))
            link_to("Learn", "Why can the two counts differ?", lesson="two-numbers", ask="no")
    rows: Mask | None = filters[name]
    return rows


def _controls(study: Study, columns: list[Column]) -> None:
    st.caption("To copy cells, select them in the table and press Ctrl+C.")
    meaning = "The other results, and the rest of your own columns."
    st.toggle("All columns", help=meaning, **kept("all_columns", False))
    keys = ("adjusted_p", "fdr", "q_value", "local_fdr")
    meaning = "\n\n".join(f"**{RESULTS[key].title}**: {RESULTS[key].meaning}" for key in keys)
    if st.toggle("Add q-value and local FDR", help=meaning, **kept("q_values", False)):
        st.caption("To match Bioconductor's qvalue, set π0 to “qvalue smoother” in the sidebar.")
    if study.group_by:
        meaning = "The table, the shortlist and the copied lists then cover every group."
        st.toggle("All groups", help=meaning, **kept("all_groups", False))
    titles = {one.title: one.title for one in columns}
    if state.chosen("sort_by") not in titles:
        st.session_state["sort_by"] = None
    meaning = "Orders the table on screen, as a click on a heading does."
    choose_or_leave("Sort by", titles, "sort_by", meaning, "Raw p-value")
    st.toggle("Reverse the order", help=meaning, **kept("descending", False))
