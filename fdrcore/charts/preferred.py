"""The style and the marks that the user chose for a chart, on the page or in a saved analysis."""

from dataclasses import replace

from fdrcore.charts.drawing.style import SERIES, ChartStyle
from fdrcore.charts.views import ChartChoices
from fdrcore.saved.display import AxisLimits, ChartPreferences, ViewChoices
from fdrcore.study.contrasts.overlap import Term
from fdrcore.study.study import Study


def preferred_style(chart: str, preferences: ChartPreferences, view: ViewChoices) -> ChartStyle:
    limits = view.limits if view.limits.chart in (chart, None) else AxisLimits()
    words = {name: text for name, text in view.chart_words.get(chart, {}).items() if text}
    return ChartStyle(
        series=tuple(series for series in SERIES if preferences.shows_series.get(series, True)),
        rejection_line=preferences.shows_rejection_line,
        threshold_line=preferences.shows_lines.get(chart, True),
        x_limits=(limits.x_from, limits.x_to),
        y_limits=(limits.y_from, limits.y_to),
        log_y=preferences.is_log.get(chart, False),
        title=view.chart_title,
        legend=preferences.legend,
        x_title=words.get("x", ""),
        y_title=words.get("y", ""),
        legend_words={name: text for name, text in words.items() if name not in ("x", "y")},
    )


def for_print(style: ChartStyle, preferences: ChartPreferences) -> ChartStyle:
    return replace(
        style, width_mm=preferences.width_mm, font=preferences.font, font_size=preferences.font_size
    )


def preferred_choices(
    study: Study, preferences: ChartPreferences, view: ViewChoices, marked: tuple[int, ...]
) -> ChartChoices:
    return ChartChoices(
        marked=marked,
        full_range=preferences.full_range,
        top_labels=preferences.top_labels,
        intersection=terms_on_offer(study, view),
    )


def terms_on_offer(study: Study, view: ViewChoices) -> tuple[Term, ...]:
    """None of them, once one is about a contrast that is no longer compared."""
    overlap = study.hypothesis.overlap
    terms = view.intersection
    return terms if overlap and set(terms) <= set(overlap.possible_terms()) else ()
