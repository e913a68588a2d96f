"""What the user chose about the chart: the controls, and their values."""

from typing import Any

import streamlit as st

from fdrcore import Study
from fdrcore.charts import ChartStyle
from fdrcore.charts.drawing.style import LEGEND_POSITIONS, SERIES
from fdrcore.charts.views import ChartChoices, available_views
from pages.components import state
from pages.components.analyze.narrowing import found_rows
from pages.components.analyze.overlaps import picked_terms
from pages.components.widgets import choose, kept, number_field

LIMITS = {"x_from": "x from", "x_to": "x to", "y_from": "y from", "y_to": "y to"}
_WITH_SERIES = ("rank", "z")
_WITH_LOG = (*_WITH_SERIES, "histogram")


def current_view(study: Study) -> str:
    """For a study that has at least one."""
    views = available_views(study)
    view: str = state.chosen("view") if state.chosen("view") in views else views[0]
    if state.chosen("limits_for") != (view, study.table):  # limits suit one chart's axes only
        st.session_state.update(dict.fromkeys(LIMITS), limits_for=(view, study.table))
    return view


def chart_style(view: str) -> ChartStyle:
    value = st.session_state.get
    prefix = f"words_{view}_"
    words = {
        key.removeprefix(prefix): value(key, "")
        for key in state.chart_words()
        if key.startswith(prefix) and value(key)
    }
    return ChartStyle(
        x_title=words.pop("x", ""),
        y_title=words.pop("y", ""),
        legend_words=words,
        series=tuple(key for key in SERIES if value(f"show_{key}", True)),
        rejection_line=value("show_rejection_line", True),
        threshold_line=value(f"show_{view}_line", True),
        x_limits=(value("x_from"), value("x_to")),
        y_limits=(value("y_from"), value("y_to")),
        log_y=value(f"log_{view}", False),
        title=value("chart_title", ""),
        legend=value("legend", "bottom"),
    )


def chart_choices(study: Study) -> ChartChoices:
    found, clicked = found_rows(study), state.chosen("clicked_row")
    marked = {*state.chosen("ticked"), *([] if clicked is None else [clicked])}
    if found is not None:
        marked.update(found.rows.nonzero()[0][:5_000].tolist())
    value = st.session_state.get
    labels, overlap = value("top_labels", 10), picked_terms(study)
    return ChartChoices(tuple(sorted(marked)), value("full_range", False), labels, overlap)


def show_controls(view: str) -> None:
    def tick(
        label: str, key: str, meaning: str = "Untick to hide it.", default: Any = True
    ) -> None:
        st.checkbox(label, help=meaning, **kept(key, default))

    with st.container(horizontal=True):
        for key, label in SERIES.items() if view in _WITH_SERIES else ():
            tick(label, f"show_{key}")
        if view == "rank":
            tick("Rejection line", "show_rejection_line")
            tick(
                "All ranks", "full_range", "The plot opens on the ranks around the cut-off.", False
            )
        if view == "effects":
            tick("Guide lines", "show_effects_line")
        elif view not in ("qq", "overlaps"):
            tick("Last-bin line" if view == "histogram" else "Cut-off lines", f"show_{view}_line")
        if view in _WITH_LOG:
            tick("Log scale", f"log_{view}", "Spreads out the small values.", False)
    with st.container(horizontal=True):
        for key, label in LIMITS.items() if view != "overlaps" else ():
            meaning = "Leave it empty to fit the data."
            number_field(label, key, meaning, None, placeholder="Auto", width=100)
    if view in ("volcano", "effects"):
        meaning = "Tests that you find, tick or click are named in their place."
        number_field("Top tests to name", "top_labels", meaning, 10, 0, 40)
    positions = {position: position.replace("-", " ").capitalize() for position in LEGEND_POSITIONS}
    choose("Legend", positions, "legend", "Where the legend goes.")
