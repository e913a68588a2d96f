"""What the visitor chose about the chart: the controls, and their values."""

import streamlit as st

from fdrcore.charts.drawing.scatter import MOST_LABELS
from fdrcore.charts.drawing.style import LEGEND_POSITIONS, SERIES, ChartStyle
from fdrcore.charts.preferred import preferred_choices, preferred_style
from fdrcore.charts.views import ChartChoices, available_views
from fdrcore.saved.display import AxisLimits, ChartPreferences
from fdrcore.saved.marks import marked_rows
from fdrcore.study.study import Study
from pages.components.analyze.narrowing import search_results
from pages.components.bindings import Binding, bind, bind_item
from pages.components.state.visitor import active_table, current_visitor
from pages.components.widgets import NumberRange, number_input, number_or_leave, select

_LIMIT_LABELS = {"x_from": "x from", "x_to": "x to", "y_from": "y from", "y_to": "y to"}
_WITH_SERIES = ("rank", "z")
_WITH_LOG_SCALE = ("rank", "z", "histogram")
_WITH_TOP_LABELS = ("volcano", "effects")
_LINE_LABELS = {"effects": "Guide lines", "histogram": "Last-bin line"}
_WITHOUT_LINES = ("qq", "overlaps", "heatmap", "effect_heatmap")
_WITHOUT_AXES = ("overlaps", "heatmap", "effect_heatmap")


def current_view(study: Study) -> str:
    """The name of the chart on screen, for a study that has at least one."""
    chosen = active_table().view.chart
    views = available_views(study)
    return chosen if chosen is not None and chosen in views else views[0]


def axis_limits(view: str, study: Study) -> AxisLimits:
    """Limits suit the axes of one chart only, so any that were set for another are dropped."""
    table = active_table()
    is_this_chart = table.view.limits.chart in (view, None)
    if not is_this_chart or table.limits_set_on not in (study.hypothesis.plotted_table, None):
        table.view.limits = AxisLimits()
    table.view.limits.chart = view
    table.limits_set_on = study.hypothesis.plotted_table
    return table.view.limits


def chart_style(view: str, study: Study) -> ChartStyle:
    axis_limits(view, study)
    return preferred_style(view, current_visitor().charts, active_table().view)


def chart_choices(study: Study) -> ChartChoices:
    table = active_table()
    marked = marked_rows((*table.picks.ticked, table.picks.clicked), search_results(study))
    return preferred_choices(study, current_visitor().charts, table.view, marked)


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
