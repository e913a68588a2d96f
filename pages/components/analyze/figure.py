"""The figure for print: its size and words, a preview of the very file, and its caption."""

from dataclasses import replace
from functools import partial
from typing import Any

import streamlit as st

from fdrcore import Study
from fdrcore.charts import ChartStyle
from fdrcore.charts.drawing.style import COLUMN_WIDTHS_MM, FONT_SIZE_LIMITS, WIDTH_LIMITS_MM
from fdrcore.charts.views import VIEWS
from fdrcore.export.images import view_figure
from fdrcore.export.reproduce import output_name
from fdrcore.study.group_result import GroupResult
from pages.components import state
from pages.components.analyze.chart_options import chart_choices, chart_style, current_view
from pages.components.analyze.copying import Copy, show_copy_buttons
from pages.components.files import offer_file
from pages.components.text import literal
from pages.components.widgets import choose, errors_shown, kept, number_field, row

_FONTS = ("Arial", "Helvetica", "Times New Roman", "Calibri", "DejaVu Sans")
_ABOUT_FONTS = (
    "PNG and PDF use it if it is installed, and otherwise Liberation Sans, which has "
    "Arial's measures."
)
_PIXELS_PER_MM, _WIDEST_PREVIEW = 4.4, 480
_figure = state.kept_for_visitor(view_figure)


def show_figure(study: Study, part: GroupResult, preview: Any) -> None:
    view = current_view(study)
    st.markdown(f"**Figure**: the {VIEWS[view].title} chart, as marked and zoomed")
    with errors_shown():
        figure = _figure(view, study, part, _sized(chart_style(view)), chart_choices(study))
        if figure.warning:
            st.warning(literal(figure.warning))
        with row():
            for kind in ("pdf", "png", "svg"):
                name = output_name(study, f"{view}.{kind}")
                offer_file(kind.upper(), partial(figure.image, kind), name)
        _word_controls(view, figure.legend)
        with preview, st.container(gap="xsmall"):
            width = min(round(_PIXELS_PER_MM * figure.width_mm), _WIDEST_PREVIEW)
            # At its own size, as Streamlit would resample it; the container shrinks it.
            st.container(width=width).image(
                figure.image("png"), width="stretch", output_format="PNG"
            )
            st.caption(literal(figure.caption))
            show_copy_buttons([Copy("Copy the caption", "", figure.caption)], "copy_caption")


def _sized(style: ChartStyle) -> ChartStyle:
    with row():
        for name, width in COLUMN_WIDTHS_MM.items():
            label, preset = f"{name} ({width:g} mm)", {"width_mm": width}
            st.button(label, on_click=st.session_state.update, kwargs=preset)
    with row():
        default, look = COLUMN_WIDTHS_MM["Two columns"], {"width": 90}
        width = number_field("Width in mm", "width_mm", "", default, *WIDTH_LIMITS_MM, **look)
        size = number_field("Font size", "font_size", "", 8.0, *FONT_SIZE_LIMITS, **look)
        font = choose("Font", {name: name for name in _FONTS}, "font", _ABOUT_FONTS, width=170)
    return replace(style, width_mm=width, font=font, font_size=size)


def _word_controls(view: str, legend: list[str]) -> None:
    """Empty fields leave the chart's own words."""
    fields = {"title": "Title", "x": "x axis", "y": "y axis"} | {one: f"“{one}”" for one in legend}
    fields = {"title": "Title"} if view == "heatmap" else fields
    with st.expander("Title, axis titles and legend words"), row():
        for name, label in fields.items():
            state.chart_words().add(key := f"words_{view}_{name}")
            st.text_input(label, width=160, **kept("chart_title" if name == "title" else key, ""))
