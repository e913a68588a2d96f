"""One chart at a time. A click explains a test, and a dragged box narrows the shortlist."""

import math
from typing import Any

import streamlit as st

from fdrcore import Study
from fdrcore.charts import ChartStyle
from fdrcore.charts.drawing.layers import specification, with_domains_as_data
from fdrcore.charts.drawing.scatter import POINTS
from fdrcore.charts.views import VIEWS, ChartChoices, available_views, draw_view, ranges_of_box
from fdrcore.study.group_result import GroupResult
from pages.components import state
from pages.components.analyze import chart_options
from pages.components.analyze.chart_options import LIMITS
from pages.components.text import literal
from pages.components.widgets import errors_shown, folded, row, show_spec, switch


def show(study: Study, part: GroupResult) -> None:
    if not available_views(study):
        st.info("With only adjusted values, a chart needs effect sizes or genome positions.")
        return
    view = st.session_state["view_shown"] = chart_options.current_view(study)
    with row(key="chart_bar"):
        views = {name: VIEWS[name].title for name in available_views(study)}
        switch("Chart", views, "view_shown", on_change=_change_view)
        options = folded("Options", "chart_options", icon=":material/tune:", type="tertiary")
        _zoom_button(view, study)
    if options.open:
        with options:
            how = " Click a point to explain it; drag a box to shortlist or zoom."
            st.caption(VIEWS[view].reading + (how if any(VIEWS[view].sides) else ""))
            chart_options.show_controls(view)
    with errors_shown():
        style, choices = chart_options.chart_style(view), chart_options.chart_choices(study)
        spec = _drawn(view, study, part, style, choices)
        _show_live(spec, view, study, part)
        st.caption(literal(" ".join(spec["usermeta"]["notes"])))


@state.kept_for_visitor
def _drawn(
    view: str, study: Study, part: GroupResult, style: ChartStyle, choices: ChartChoices
) -> Any:
    return specification(draw_view(view, study, part, style, choices))


def _show_live(drawn: dict[str, Any], view: str, study: Study, part: GroupResult) -> None:
    """Whatever changes with the results stays out of the specification, where it can.

    The browser then swaps the data of the chart that it has, which is far quicker than a new one.
    """
    about = drawn["usermeta"]
    spec = {
        key: value for key, value in drawn.items() if key not in ("title", "usermeta", "height")
    }
    spec |= {"description": about["subject"], "padding": {"top": 4, "bottom": 4}}
    spec["usermeta"] = {"embedOptions": about.get("embedOptions", {})}
    if about["title"]:
        spec["title"] = {"text": about["title"], "anchor": "start", "fontSize": 13}
    axes = [axis for axis, side in zip("xy", VIEWS[view].sides, strict=True) if side]
    if not axes and view != "overlaps":
        show_spec(spec, height="stretch")
        return
    selections = [
        {"name": "point", "select": {"type": "point", "fields": ["row"], "toggle": False}},
        {"name": "box", "select": {"type": "interval", "encodings": axes, "zoom": False}},
    ]
    spec["layer"] = [
        layer | {"params": selections if axes else selections[:1]}
        if layer.get("name") == POINTS
        else layer
        for layer in spec["layer"]
    ]
    spec = with_domains_as_data(spec) if axes else spec
    # The page keeps what was picked, so a new key after each pick leaves the chart ready for more.
    key = f"chart_{hash((part.table, part.name, view))}_{state.chosen('picks') or 0}"
    show_spec(spec, height="stretch", key=key, on_select=lambda: _pick(key, view, study, part))


def _pick(key: str, view: str, study: Study, part: GroupResult) -> None:
    picked = st.session_state[key]["selection"]
    box = picked.get("box") or {}
    style, offset = chart_options.chart_style(view), _offset(view, study)
    if view == "overlaps" and (joint := study.dataset.joint) and picked.get("point"):
        st.session_state["intersection"] = joint.overlap.terms_of(int(picked["point"][0]["row"]))
    elif ranges := ranges_of_box(view, part, box.get("x"), box.get("y"), style, offset):
        st.session_state.update(within=ranges, within_for=(part.table, part.name), all_groups=False)
    elif picked.get("point"):
        st.session_state["clicked_row"] = int(part.table_rows([picked["point"][0]["row"]])[0])
    else:
        return
    st.session_state["picks"] = (state.chosen("picks") or 0) + 1


def _change_view() -> None:
    st.session_state["view"] = st.session_state["view_shown"]


def _offset(view: str, study: Study) -> float:
    genome = study.dataset.genome if view == "manhattan" else None
    return genome.offset if genome else 0


def _zoom_button(view: str, study: Study) -> None:
    ranges = {quantity: (low, high) for quantity, low, high in state.chosen("within")}
    if ranges and set(ranges) <= set(VIEWS[view].sides):
        ends = [end for side in VIEWS[view].sides for end in ranges.get(side, (math.inf,) * 2)]
        ends[:2] = (end + _offset(view, study) for end in ends[:2])
        limits = [end if math.isfinite(end) else None for end in ends]
        label, changes = "Zoom to box", dict(zip(LIMITS, limits, strict=True)) | {"within": ()}
    elif any(state.chosen(key) is not None for key in LIMITS):
        label, changes = "Zoom out", dict.fromkeys(LIMITS)
    else:
        return
    st.button(label, on_click=st.session_state.update, kwargs=changes)
