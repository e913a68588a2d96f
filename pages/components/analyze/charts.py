"""One chart at a time. A click explains a test, and a dragged box narrows the shortlist."""

import math
from collections.abc import Sequence
from dataclasses import replace

import streamlit as st

from fdrcore.charts.boxes import ranges_of_box
from fdrcore.charts.drawing.drawing import Drawing, with_domains_as_data
from fdrcore.charts.drawing.encodings import Spec
from fdrcore.charts.drawing.layers import CLICKABLE
from fdrcore.charts.views import VIEWS, available_views, draw_view
from fdrcore.phrasing import join_sentences
from fdrcore.saved.display import AxisLimits
from fdrcore.study.group_result import GroupResult
from fdrcore.study.shortlist_filter import Range
from fdrcore.study.study import Study
from pages.components.analyze.chart_options import (
    axis_limits,
    chart_choices,
    chart_style,
    current_view,
    show_chart_controls,
)
from pages.components.bindings import bind
from pages.components.display import for_the_browser
from pages.components.state.visitor import active_table, current_visitor
from pages.components.text import literal
from pages.components.widgets import errors_shown, lazy_popover, row, switch

_CLICK = {"name": "point", "select": {"type": "point", "fields": ["row"], "toggle": False}}


def show_chart_side(study: Study, group: GroupResult) -> None:
    views = {name: VIEWS[name].title for name in available_views(study)}
    if not views:
        st.info("With only adjusted values, a chart needs effect sizes or genome positions.")
        return
    table = active_table()
    view = current_view(study)
    with row("chart_bar"):
        switch("Chart", views, replace(bind(table.view, "chart", "view_shown"), value=view))
        menu = lazy_popover("Options", "chart_options", icon=":material/tune:", button="tertiary")
        _show_zoom_button(view, study)
    if menu is not None:
        with menu:
            can_drag = any(VIEWS[view].box_quantities)
            how = (
                "Click a point to explain it; drag a box to shortlist or zoom." if can_drag else ""
            )
            st.caption(join_sentences(VIEWS[view].how_to_read, how))
            show_chart_controls(view, study)
    with errors_shown():
        style = chart_style(view, study)
        drawing = table.cached_call(draw_view, view, study, group, style, chart_choices(study))
        _show_live_chart(drawing, view, study, group)
        st.caption(literal(join_sentences(*drawing.notes)))


def _show_live_chart(drawing: Drawing, view: str, study: Study, group: GroupResult) -> None:
    spec = _steady_spec(drawing)
    quantities = VIEWS[view].box_quantities
    box_axes = [axis for axis, quantity in zip("xy", quantities, strict=True) if quantity]
    if not box_axes and view != "overlaps":
        st.vega_lite_chart(spec=for_the_browser(spec), width="stretch", height="stretch")
        return
    spec = _with_selections(spec, box_axes)
    if box_axes:
        spec = with_domains_as_data(spec)
    # The page keeps what was picked, so a new key after each pick leaves the chart ready for more.
    subject = (study.hypothesis.plotted_table, group.name, view)
    key = f"chart_{hash(subject)}_{current_visitor().n_chart_picks}"
    st.vega_lite_chart(
        spec=for_the_browser(spec),
        width="stretch",
        height="stretch",
        key=key,
        on_select=lambda: _take_selection(st.session_state[key]["selection"], view, study, group),
    )


def _steady_spec(drawing: Drawing) -> Spec:
    """Vega-Lite without the words that change with the results.

    The browser then swaps the data of the chart that it has, which is far quicker than a new one.
    """
    spec = drawing.to_vega_lite()
    metadata = spec["usermeta"]
    spec.pop("title", None)
    del spec["height"]
    spec["description"] = metadata["subject"]
    spec["padding"] = {"top": 4, "bottom": 4}
    spec["usermeta"] = {"embedOptions": metadata.get("embedOptions", {})}
    if metadata["title"]:
        spec["title"] = {"text": metadata["title"], "anchor": "start", "fontSize": 13}
    return spec


def _with_selections(spec: Spec, box_axes: list[str]) -> Spec:
    selections = [_CLICK]
    if box_axes:
        box = {"type": "interval", "encodings": box_axes, "zoom": False}
        selections.append({"name": "box", "select": box})
    layers = [
        layer | {"params": selections} if layer.get("name") == CLICKABLE else layer
        for layer in spec["layer"]
    ]
    return spec | {"layer": layers}


def _take_selection(selection: Spec, view: str, study: Study, group: GroupResult) -> None:
    table = active_table()
    box = selection.get("box") or {}
    points = selection.get("point")
    overlap = study.hypothesis.overlap
    ranges = ranges_of_box(
        view, group, box.get("x"), box.get("y"), chart_style(view, study), _x_offset(view, study)
    )
    if view == "overlaps" and overlap and points:
        table.view.intersection = tuple(overlap.terms_of(int(points[0]["row"])))
    elif ranges:
        table.shortlist.box = ranges
        table.shortlist.box_drawn_on = (study.hypothesis.plotted_table, group.name)
        table.view.all_groups = False
    elif points:
        table.picks.clicked = int(group.to_table_rows([points[0]["row"]])[0])
    else:
        return
    current_visitor().n_chart_picks += 1


def _x_offset(view: str, study: Study) -> float:
    """From a shortlist's range to the chart's x."""
    genome = study.prepared.genome if view == "manhattan" else None
    return genome.offset if genome else 0


def _show_zoom_button(view: str, study: Study) -> None:
    table = active_table()
    limits = axis_limits(view, study)
    whole = AxisLimits(view)
    quantities = {quantity for quantity, _, _ in table.shortlist.box}

    def zoom_in() -> None:
        table.view.limits = _limits_of_box(table.shortlist.box, view, study)
        table.shortlist.box = ()

    def zoom_out() -> None:
        table.view.limits = whole

    if quantities and quantities <= set(VIEWS[view].box_quantities):
        st.button("Zoom to box", on_click=zoom_in)
    elif limits != whole:
        st.button("Zoom out", on_click=zoom_out)


def _limits_of_box(box: Sequence[Range], view: str, study: Study) -> AxisLimits:
    """An open side of the box leaves that end of the axis automatic."""
    x_quantity, y_quantity = VIEWS[view].box_quantities
    offset = _x_offset(view, study)
    limits = AxisLimits(view)
    for quantity, low, high in box:
        if quantity == x_quantity:
            limits.x_from = _if_finite(low + offset)
            limits.x_to = _if_finite(high + offset)
        elif quantity == y_quantity:
            limits.y_from = _if_finite(low)
            limits.y_to = _if_finite(high)
    return limits


def _if_finite(value: float) -> float | None:
    return value if math.isfinite(value) else None
