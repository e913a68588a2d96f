"""The figure for print: its size and words, a preview of the very file, and its caption."""

from collections.abc import Sequence
from functools import partial

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from fdrcore.charts.drawing.style import (
    COLUMN_WIDTHS_MM,
    FONT_SIZE_LIMITS,
    WIDTH_LIMITS_MM,
    ChartStyle,
)
from fdrcore.charts.preferred import for_print
from fdrcore.charts.views import VIEWS
from fdrcore.export.images import Figure, build_figure
from fdrcore.export.reproduce import output_name
from fdrcore.study.group_result import GroupResult
from fdrcore.study.study import Study
from pages.components.analyze.chart_options import chart_choices, chart_style, current_view
from pages.components.analyze.copying import CopyButton, show_copy_buttons
from pages.components.bindings import bind, bind_item
from pages.components.files import Download, offer_file
from pages.components.state.visitor import active_table, current_visitor
from pages.components.text import literal
from pages.components.widgets import (
    NumberRange,
    as_options,
    errors_shown,
    number_input,
    row,
    select,
)

_FONTS = ("Arial", "Helvetica", "Times New Roman", "Calibri", "DejaVu Sans")
_PIXELS_PER_MM = 4.4
_WIDEST_PREVIEW = 480


def show_figure(study: Study, group: GroupResult, preview: DeltaGenerator) -> None:
    """The controls go where this is called, and the picture goes into `preview`."""
    view = current_view(study)
    st.markdown(f"**Figure**: the {VIEWS[view].title} chart, as marked and zoomed")
    with errors_shown():
        style = _choose_size(chart_style(view, study))
        choices = chart_choices(study)
        figure = active_table().cached_call(build_figure, view, study, group, style, choices)
        if figure.warning:
            st.warning(literal(figure.warning))
        with row():
            for ending in ("pdf", "png", "svg"):
                name = output_name(study, f"{view}.{ending}")
                offer_file(Download(ending.upper(), name, partial(figure.image, ending)))
        _show_word_fields(view, figure.drawing.legend)
        with preview, st.container(gap="xsmall"):
            _show_preview(figure)


def _choose_size(style: ChartStyle) -> ChartStyle:
    preferences = current_visitor().charts
    width = bind(preferences, "width_mm")
    with row():
        for name, preset in COLUMN_WIDTHS_MM.items():
            st.button(f"{name} ({preset:g} mm)", on_click=width.store, args=(preset,))
    with row():
        number_input("Width in mm", width, NumberRange(*WIDTH_LIMITS_MM), width=90)
        font_size = bind(preferences, "font_size")
        number_input("Font size", font_size, NumberRange(*FONT_SIZE_LIMITS), width=90)
        select(
            "Font",
            as_options([*_FONTS, preferences.font]),
            bind(preferences, "font"),
            help="PNG and PDF use it if it is installed, and otherwise Liberation Sans, which has "
            "Arial's measures.",
            width=170,
        )
    return for_print(style, preferences)


def _show_word_fields(view: str, legend: Sequence[str]) -> None:
    """Empty fields leave the chart's own words."""
    choices = active_table().view
    words = choices.chart_words.setdefault(view, {})
    labels = {"x": "x axis", "y": "y axis"} | {entry: f"“{entry}”" for entry in legend}
    with st.expander("Title, axis titles and legend words"), row():
        st.text_input("Title", width=160, **bind(choices, "chart_title").widget())
        if view.endswith("heatmap"):  # its axes and its legend have no words to change
            return
        for name, label in labels.items():
            binding = bind_item(words, name, "", f"words_{view}_{name}")
            st.text_input(label, width=160, **binding.widget())


def _show_preview(figure: Figure) -> None:
    width = min(round(_PIXELS_PER_MM * figure.width_mm), _WIDEST_PREVIEW)
    # At its own size, as Streamlit would resample it; the container shrinks it.
    st.container(width=width).image(figure.image("png"), width="stretch", output_format="PNG")
    st.caption(literal(figure.caption))
    show_copy_buttons([CopyButton("Copy the caption", figure.caption)], "copy_caption")
