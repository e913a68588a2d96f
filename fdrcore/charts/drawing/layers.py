"""The pieces of a chart. They are plain Vega-Lite, as Altair's classes are slow to build."""

from collections.abc import Mapping, Sequence
from typing import Any

import altair as alt
import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from fdrcore.charts.drawing.encodings import Spec, line_styles, words
from fdrcore.charts.drawing.style import GREY, HEIGHT, ChartStyle
from fdrcore.phrasing import clip_text


class _Encoding(alt.FacetedEncoding):
    _class_is_valid_at_instantiation = False  # checking each layer would slow every redraw


def layer(
    frame: pd.DataFrame, mark: Spec, *, transform: Sequence[Spec] = (), **encoding: Any
) -> Any:
    """An encoding given as a name is that numeric field."""
    fields = {
        channel: {"field": value, "type": "quantitative"} if isinstance(value, str) else value
        for channel, value in encoding.items()
    }
    for channel in ("x2", "y2"):  # these take their type from x and y
        fields.get(channel, {}).pop("type", None)
    parts: Spec = {"mark": mark, "encoding": _Encoding(**fields)}
    if transform:
        parts["transform"] = list(transform)
    return alt.Chart(frame, **parts)


def curves(x: ArrayLike, heights: Mapping[str, ArrayLike]) -> pd.DataFrame:
    """Several series over the same x, told apart by `kind`."""
    frames = (pd.DataFrame({"x": x, "y": y, "kind": name}) for name, y in heights.items())
    return pd.concat(frames, ignore_index=True)


def bars(frame: pd.DataFrame, look: Spec, **encoding: Any) -> Any:
    """Each from `x` to `end`, and from `base` up to `y`."""
    return layer(frame, {"type": "rect"} | look, x2="end", y2="base", **encoding)


def many_lines(frame: pd.DataFrame, x: Spec, y: Spec, tooltip: list[Spec]) -> list[Any]:
    """A line for each `kind`, with unseen points that carry the tooltips."""
    styles = line_styles(list(frame["kind"].unique()))
    unseen = {"type": "point", "opacity": 0, "filled": True, "size": 80}
    return [
        layer(frame, {"type": "line", "strokeWidth": 2}, x=x, y=y, **styles),
        layer(frame, unseen, x=x, y=y, tooltip=tooltip),
    ]


def labelled_rule(
    axis: str,
    at: float,
    text: str,
    color: str = GREY,
    *,
    left: bool = False,
    text_at: float | None = None,
    size: float = 12,
) -> Any:
    """A dashed line across the chart at a value of `axis`, with its label there or at `text_at`."""
    rule = {"type": "rule", "color": color, "strokeDash": [5, 4], "strokeWidth": size / 9}
    look: Spec = {"type": "text", "color": color, "fontSize": size, "fontWeight": 600}
    look |= {"align": "left" if left else "right", "dx": size / 2 if left else -size / 2}
    look |= {"x": 0 if left else "width", "dy": -0.7 * size} if axis == "y" else {"y": 0.7 * size}
    place: Spec = {axis: axis}
    label = pd.DataFrame({axis: [float(text_at or at)], "text": [text]})
    return alt.LayerChart(
        layer=[
            layer(pd.DataFrame({axis: [float(at)]}), rule | {"clip": True}, **place),
            layer(label, look | {"clip": True}, text=words("text"), **place),
        ]
    )


def finish(
    layers: Sequence[Any],
    subject: str,
    result: str = "",
    *,
    style: ChartStyle | None = None,
    notes: Sequence[str] = (),
    height: int = HEIGHT,
    canvas: bool = False,
    legend: Sequence[str] = (),
) -> alt.LayerChart:
    """Layer, title and describe a chart. `subject` and `result` are its text alternative."""
    style = style or ChartStyle()
    size, title = style.text_size, clip_text(style.title)
    parts: Spec = {"width": 640, "height": height, "config": _config(style)}
    parts["params"] = [alt.VariableParameter(name="ink", value="black")]
    if style.legend_words:  # as a value, so that the user's text is in no expression
        renamed = {old: clip_text(new, 40) for old, new in style.legend_words.items()}
        parts["params"].append(alt.VariableParameter(name="legend_words", value=renamed))
    if style.print_size:
        parts["width"], parts["height"] = style.print_size
        parts |= {"autosize": {"type": "fit", "contains": "padding"}, "background": "white"}
    heading: Spec = {"anchor": "start", "subtitleColor": GREY, "subtitleFontSize": size}
    if style.print_size:
        heading["limit"] = parts["width"] - 10
    drawn = [] if style.print_size else list(notes)  # in a paper they belong in the caption
    if title:
        parts["title"] = heading | {"text": title} | ({"subtitle": drawn} if drawn else {})
    elif drawn:
        look = {"fontSize": size, "fontWeight": 400, "color": GREY}
        parts["title"] = heading | {"text": drawn} | look
    parts["usermeta"] = {"subject": clip_text(subject), "title": title, "notes": list(notes)}
    parts["usermeta"]["legend"] = list(legend)
    if canvas:
        parts["usermeta"]["embedOptions"] = {"renderer": "canvas"}
    description = clip_text(f"{subject} {result}".strip(), 500)
    chart = alt.LayerChart(description=description, **parts)
    chart.layer = list(layers)  # the constructor would copy every layer several times
    return chart


def specification(chart: alt.LayerChart) -> Spec:
    """Vega-Lite, with the data frames under "datasets", named by their place in the chart.

    This goes around Altair's data transformer, which has a row limit and is shared by threads,
    and around its `to_dict`, which would take a quarter of each redraw.
    """
    datasets: dict[str, pd.DataFrame] = {}

    def plain(part: Any) -> Any:
        if isinstance(part, pd.DataFrame):
            datasets[name := f"table{len(datasets)}"] = part
            return {"name": name}
        if isinstance(part, alt.Chart | alt.LayerChart | _Encoding):
            return {key: plain(one) for key, one in part._kwds.items() if one is not alt.Undefined}
        if isinstance(part, list):
            return [*map(plain, part)]
        return part.to_dict(validate=False) if isinstance(part, alt.SchemaBase) else part

    spec: Spec = plain(chart) | {"$schema": alt.SCHEMA_URL}
    return spec | {"datasets": datasets}


def with_domains_as_data(spec: Spec) -> Spec:
    """The same chart, with the ends of its axes read from a dataset in place of being fixed."""
    layers, ends = [], {}
    for each in spec["layer"]:
        encoding = dict(each.get("encoding", {}))
        for channel in ("x", "y"):
            if "domain" in (scale := encoding.get(channel, {}).get("scale", {})):
                ends[channel] = np.array(scale["domain"], dtype=float)
                read = {"expr": f"length(data('ends')) ? pluck(data('ends'), '{channel}') : [1, 2]"}
                encoding[channel] = encoding[channel] | {"scale": scale | {"domain": read}}
        layers.append(each | {"encoding": encoding} if encoding else each)
    # Vega-Lite drops a dataset that no layer uses.
    unseen = {"data": {"name": "ends"}, "transform": [{"filter": "false"}], "mark": "point"}
    datasets = spec["datasets"] | {"ends": pd.DataFrame(ends)}
    return spec | {"layer": [*layers, unseen], "datasets": datasets}


def _config(style: ChartStyle) -> Spec:
    config: Spec = {
        "axis": {"labelPadding": 5, "titlePadding": 8},
        "axisX": {"tickCount": 8, "grid": False},
        "legend": {"labelFontSize": 12, "offset": 8, "padding": 2},
        "mark": {"aria": False, "tooltip": False},  # or Streamlit would show raw fields
    }
    if style.width_mm:
        size = style.font_size
        lines = {"domainColor": "black", "tickColor": "black", "domainWidth": 0.6, "tickWidth": 0.6}
        text = {"labelFontSize": size, "titleFontSize": size + 1, "titleFontWeight": 400}
        config |= {
            "font": f"{style.font}, Liberation Sans, sans-serif",
            "axis": lines | text | {"grid": False, "tickSize": 3, "titlePadding": 4},
            "legend": {"labelFontSize": size, "offset": 4, "symbolSize": 0.6 * size**2},
            "title": {"fontSize": size + 2},
            "style": {"cell": {"stroke": None}},
        }
    return config
