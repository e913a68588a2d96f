"""The results table. Ticking a row marks it on the chart."""

from collections.abc import Mapping
from functools import partial
from typing import Any

import pyarrow as pa
import streamlit as st

from fdrcore.arrays import Mask, TableRows
from fdrcore.phrasing import join_sentences, pluralize
from fdrcore.stats.analysis.columns import RESULTS
from fdrcore.study.group_result import GroupResult
from fdrcore.study.study import Study
from fdrcore.tables.screen import (
    Listing,
    ScreenColumn,
    input_cells,
    screen_columns,
    screen_values,
    sorted_by,
)
from fdrcore.words.answer import build_answer
from fdrcore.words.counts import disagreement_sentence
from fdrcore.words.explanation import why_values_are_equal
from pages.components.analyze.narrowing import search_results
from pages.components.analyze.overlaps import rows_of_picked_overlap
from pages.components.analyze.table_looks import column_looks
from pages.components.bindings import bind, remembered, take_change, watch_control
from pages.components.display import COMPACT_ROW, Grid, Height, build_grid
from pages.components.frame import link_to_lesson
from pages.components.state.visitor import active_table, current_visitor
from pages.components.text import literal
from pages.components.widgets import as_options, lazy_popover, row, select_or_leave, switch

# Past this, rows are fetched as the user scrolls, and Streamlit then cannot report a tick.
_MOST_CELLS_SENT = 400_000
# Up to so many rows need less than the height that is on offer.
_FEW_ROWS = 12
_FEW_ROWS_ABOVE_AN_EXPLANATION = 3
_DESCRIPTION = "The results"


def show_results_table(study: Study, group: GroupResult, height: Height) -> None:
    with row("table_bar"):
        is_kept = _choose_row_filter(study, group)
        menu = lazy_popover("Columns and order", "table_options", button="tertiary")
        if study.hypothesis.user_table:
            show_why_equal(group)
    columns = shown_columns(study)
    if menu is not None:
        with menu:
            _show_controls(study, columns)
    rows = _rows_in_order(study, group, columns, is_kept)
    if not rows.size:
        st.info("No row matches. Clear the search, or show all rows.")
        return
    few = _FEW_ROWS if height == "stretch" else _FEW_ROWS_ABOVE_AN_EXPLANATION
    can_tick = show_rows(study, columns, rows, height if len(rows) > few else "content")
    n_rows = study.table.n_rows
    count = f"{len(rows):,} of {pluralize(n_rows, 'row')}." if len(rows) < n_rows else ""
    hint = "Tick rows to mark them." if can_tick else "Use Find to mark rows."
    st.caption(join_sentences(count, hint))


def shown_columns(study: Study) -> list[ScreenColumn]:
    preferences = current_visitor().tables
    everything = preferences.all_columns
    columns = screen_columns(study, everything=everything, q_values=preferences.q_values)
    if study.group_by and active_table().view.all_groups and not everything:
        columns.insert(0, ScreenColumn(study.group_by))
    return columns


def show_rows(study: Study, columns: list[ScreenColumn], rows: TableRows, height: Height) -> bool:
    """Returns whether rows can be ticked."""
    listing = Listing.from_rows(rows)
    cells = _cells(study, columns, listing)
    grid = build_grid(cells, column_looks(study, columns, cells.column(0)))
    if cells.num_rows * cells.num_columns <= _MOST_CELLS_SENT:
        key = _grid_key(listing, hash((study.prepared, listing, *cells.column_names)))
        _show_tickable(grid, listing, key, height)
        return True
    st.dataframe(
        grid.cells,
        column_config=grid.config,
        hide_index=True,
        placeholder="",
        alt=_DESCRIPTION,
        row_height=COMPACT_ROW,
        height=height,
        lazy=True,
    )
    return False


def has_disagreements(group: GroupResult) -> bool:
    """Between the verdicts and the FDR estimates."""
    analysis = group.analysis
    return analysis.method.controls == "FDR" and any(map(len, analysis.by_rank.disagreements))


def show_why_equal(group: GroupResult) -> None:
    reason = why_values_are_equal(group)
    if reason:
        with st.popover("Why equal?", type="tertiary"), st.container(width=480):
            st.markdown(literal(reason))
            link_to_lesson("two-numbers", "See it step by step")


def _cells(study: Study, columns: list[ScreenColumn], listing: Listing) -> pa.Table:
    # The user's own columns are slow to reorder, and a new threshold leaves them as they are.
    input_names = [column.title for column in columns if column.result is None]
    cells = active_table().cached_call(input_cells, study.prepared, input_names, listing)
    for place, column in enumerate(columns, start=1):
        if column.description:
            title = column.description.short_title or column.title
            cells = cells.add_column(place, title, screen_values(study, column, listing.rows))
    return cells


def _grid_key(listing: Listing, contents: int) -> str:
    """Ticks are by position, so other rows need another key, which starts the ticks afresh."""
    picks = active_table().picks
    shown = st.session_state.get(f"results_{contents}_{picks.n_restarts}")
    # A tick can arrive from the table that this one has just replaced.
    if shown and sorted(shown["selection"]["rows"]) != listing.places_of(picks.ticked):
        picks.n_restarts += 1
    return f"results_{contents}_{picks.n_restarts}"


def _show_tickable(grid: Grid, listing: Listing, key: str, height: Height) -> None:
    picks = active_table().picks

    def store_ticks(grid_state: Mapping[str, Any]) -> None:
        ticked_here = listing.rows_at(grid_state["selection"]["rows"])
        still_ticked = [
            row for row in picks.ticked if row in ticked_here or row not in listing.rows
        ]
        newly_ticked = set(ticked_here) - set(picks.ticked)
        picks.ticked = (*still_ticked, *newly_ticked)
        picks.clicked = None

    # The default only starts the ticks off. Changing it later would send the whole table again.
    if key not in st.session_state or picks.grid_key != key:
        picks.grid_key = key
        picks.first_ticks = listing.places_of(picks.ticked)
    st.dataframe(
        grid.cells,
        column_config=grid.config,
        hide_index=True,
        placeholder="",
        alt=_DESCRIPTION,
        row_height=COMPACT_ROW,
        height=height,
        lazy=False,
        key=key,
        selection_mode="multi-row",
        selection_default={"selection": {"rows": list(picks.first_ticks)}},
        on_select=partial(take_change, key, store_ticks),
    )
    watch_control(key, store_ticks)


def _rows_in_order(
    study: Study, group: GroupResult, columns: list[ScreenColumn], is_kept: Mask | None
) -> TableRows:
    view = active_table().view
    descending = current_visitor().tables.descending
    rows = study.rows_by_p if view.all_groups else group.rows_by_p
    if is_kept is not None:
        rows = rows[is_kept[rows]]
    for column in columns:
        if column.title == view.sort_by:
            return sorted_by(study, rows, column, descending=descending)
    return rows[::-1] if descending else rows


def _choose_row_filter(study: Study, group: GroupResult) -> Mask | None:
    filters = _row_filters(study, group)
    # A search or a shortlist, once there is one, is what the table opens on.
    first = next(iter(filters))
    name = switch("Rows", as_options(filters), remembered(f"rows_{first.lower()}", first))
    if name == "Disagreeing":
        with st.popover("Why?", type="tertiary"), st.container(width=480):
            count = build_answer(study).estimate_count
            st.markdown(literal(join_sentences(count, disagreement_sentence(group))))
            link_to_lesson("two-numbers", "Why can the two counts differ?")
    return filters[name]


def _row_filters(study: Study, group: GroupResult) -> dict[str, Mask | None]:
    filters: dict[str, Mask | None] = {}
    found = search_results(study)
    if found:
        filters["Found"] = found.rows
    overlap = rows_of_picked_overlap(study)
    if overlap is not None:
        filters["Overlap"] = overlap
    if study.shortlist:
        filters["Shortlist"] = study.shortlist.rows
    filters["All"] = None
    filters["Significant"] = study.column("selected")
    if has_disagreements(group) and study.hypothesis.user_table:
        is_estimate_within = study.column("fdr") <= study.settings.threshold
        filters["Disagreeing"] = is_estimate_within != study.column("selected")
    if study.is_weighted:
        filters["Gained"], filters["Lost"] = study.analyses.gained_and_lost
    return filters


def _show_controls(study: Study, columns: list[ScreenColumn]) -> None:
    preferences = current_visitor().tables
    view = active_table().view
    st.caption("To copy cells, select them in the table and press Ctrl+C.")
    st.toggle(
        "All columns",
        help="The other results, and the rest of your own columns.",
        **bind(preferences, "all_columns").widget(),
    )
    compared = [RESULTS[name] for name in ("adjusted_p", "fdr", "q_value", "local_fdr")]
    st.toggle(
        "Add q-value and local FDR",
        help="\n\n".join(f"**{result.title}**: {result.meaning}" for result in compared),
        **bind(preferences, "q_values").widget(),
    )
    if preferences.q_values:
        st.caption("To match Bioconductor's qvalue, set π0 to “qvalue smoother” in the sidebar.")
    if study.group_by:
        st.toggle(
            "All groups",
            help="The table, the shortlist and the copied lists then cover every group.",
            **bind(view, "all_groups").widget(),
        )
    about_order = "Orders the table on screen, as a click on a heading does."
    titles = as_options(column.title for column in columns)
    select_or_leave(
        "Sort by", titles, bind(view, "sort_by"), if_empty="Raw p-value", help=about_order
    )
    st.toggle("Reverse the order", help=about_order, **bind(preferences, "descending").widget())
