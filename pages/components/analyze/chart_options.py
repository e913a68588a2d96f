"""What the visitor chose about the chart: the controls, and their values."""

import numpy as np
import streamlit as st

from fdrcore.charts.drawing.scatter import MOST_LABELS
from fdrcore.charts.drawing.style import LEGEND_POSITIONS, SERIES, ChartStyle
from fdrcore.charts.views import ChartChoices, available_views
from fdrcore.study.study import Study
from pages.components.analyze.narrowing import search_results
from pages.components.analyze.overlaps import picked_terms
from pages.components.bindings import Binding, bind, bind_item
from pages.components.state.preferences import ChartPreferences
from pages.components.state.table import AxisLimits
from pages.components.state.visitor import active_table, current_visitor
from pages.components.widgets import NumberRange, number_input, number_or_leave, select

_LIMIT_LABELS = {"x_from": "x from", "x_to": "x to", "y_from": "y from", "y_to": "y to"}
_WITH_SERIES = ("rank", "z")
_WITH_LOG_SCALE = ("rank", "z", "histogram")
_WITH_TOP_LABELS = ("volcano", "effects")
_LINE_LABELS = {"effects": "Guide lines", "histogram": "Last-bin line"}
_WITHOUT_LINES = ("qq", "overlaps", "heatmap", "effect_heatmap")
_WITHOUT_AXES = ("overlaps", "heatmap", "effect_heatmap")
_MOST_FOUND_MARKED = 5_000


def current_view(study: Study) -> str:
    """The name of the chart on screen, for a study that has at least one."""
    chosen = active_table().view.chart
    views = available_views(study)
    return chosen if chosen is not None and chosen in views else views[0]


def axis_limits(view: str, study: Study) -> AxisLimits:
    """Limits suit the axes of one chart only, so any that were set for another are dropped."""
    choices = active_table().view
    if choices.limits.set_for != (view, study.table):
        choices.limits = AxisLimits(set_for=(view, study.table))
    return choices.limits


def chart_style(view: str, study: Study) -> ChartStyle:
    preferences = current_visitor().charts
    choices = active_table().view
    limits = axis_limits(view, study)
    words = {name: text for name, text in choices.chart_words.get(view, {}).items() if text}
    return ChartStyle(
        series=tuple(series for series in SERIES if preferences.shows_series.get(series, True)),
        rejection_line=preferences.shows_rejection_line,
        threshold_line=preferences.shows_lines.get(view, True),
        x_limits=(limits.x_from, limits.x_to),
        y_limits=(limits.y_from, limits.y_to),
        log_y=preferences.is_log.get(view, False),
        title=choices.chart_title,
        legend=preferences.legend,
        x_title=words.get("x", ""),
        y_title=words.get("y", ""),
        legend_words={name: text for name, text in words.items() if name not in ("x", "y")},
    )


def chart_choices(study: Study) -> ChartChoices:
    """The rows that are ticked, clicked or found are all marked."""
    picks = active_table().picks
    marked = set(picks.ticked)
    if picks.clicked is not None:
        marked.add(picks.clicked)
    found = search_results(study)
    if found is not None:
        marked.update(np.flatnonzero(found.rows)[:_MOST_FOUND_MARKED].tolist())
    preferences = current_visitor().charts
    return ChartChoices(
        marked=tuple(sorted(marked)),
        full_range=preferences.full_range,
        top_labels=preferences.top_labels,
        intersection=picked_terms(study),
    )


def show_chart_controls(view: str, study: Study) -> None:
    preferences = current_visitor().charts
    with st.container(horizontal=True):
        _show_checkboxes(view, preferences)
    with st.container(horizontal=True):
        if view not in _WITHOUT_AXES:
            _show_limit_fields(axis_limits(view, study))
    if view in _WITH_TOP_LABELS:
        number_input(
            "Top tests to name",
            bind(preferences, "top_labels"),
            NumberRange(0, MOST_LABELS),
            help="Tests that you find, tick or click are named in their place.",
        )
    positions = {position: position.replace("-", " ").capitalize() for position in LEGEND_POSITIONS}
    select("Legend", positions, bind(preferences, "legend"), help="Where the legend goes.")


def _show_checkboxes(view: str, preferences: ChartPreferences) -> None:
    def checkbox(label: str, binding: Binding[bool], help: str = "Untick to hide it.") -> None:
        st.checkbox(label, help=help, **binding.widget())

    if view in _WITH_SERIES:
        for series, label in SERIES.items():
            checkbox(label, bind_item(preferences.shows_series, series, True, f"show_{series}"))
    if view == "rank":
        checkbox("Rejection line", bind(preferences, "shows_rejection_line", "show_rejection_line"))
        checkbox(
            "All ranks",
            bind(preferences, "full_range"),
            help="The plot opens on the ranks around the cut-off.",
        )
    if view not in _WITHOUT_LINES:
        label = _LINE_LABELS.get(view, "Cut-off lines")
        checkbox(label, bind_item(preferences.shows_lines, view, True, f"show_{view}_line"))
    if view in _WITH_LOG_SCALE:
        is_log = bind_item(preferences.is_log, view, False, f"log_{view}")
        checkbox("Log scale", is_log, help="Spreads out the small values.")


def _show_limit_fields(limits: AxisLimits) -> None:
    for field_name, label in _LIMIT_LABELS.items():
        number_or_leave(
            label,
            bind(limits, field_name),
            NumberRange[float](),
            if_empty="Auto",
            help="Leave it empty to fit the data.",
            width=100,
        )
