"""The layers of a chart: a table of data, a mark, and how the one sets the other."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Literal, NamedTuple

import pandas as pd
from numpy.typing import ArrayLike

from fdrcore.charts.drawing.encodings import Axis, Spec, line_styles, text_field
from fdrcore.charts.drawing.style import GREY

CLICKABLE = "points"  # the name of the layer whose marks can be clicked

# What sets a channel such as x or colour. A name stands for that numeric field.
Channel = str | Axis | Spec | list[Spec]


@dataclass(frozen=True, eq=False)
class Layer:
    """One kind of mark for each row of `data`."""

    data: pd.DataFrame
    mark: Spec
    encoding: Spec
    transform: Sequence[Spec] = ()
    name: str | None = None

    @property
    def properties(self) -> Spec:
        """Its Vega-Lite, apart from the data."""
        properties: Spec = {"mark": self.mark, "encoding": self.encoding}
        if self.transform:
            properties["transform"] = list(self.transform)
        if self.name:
            properties["name"] = self.name
        return properties

    def transformed(self, transform: Sequence[Spec]) -> "Layer":
        return replace(self, transform=transform)

    def clickable(self) -> "Layer":
        return replace(self, name=CLICKABLE)


class LayerGroup(NamedTuple):
    """Layers that make one thing, such as a line and its label."""

    layers: Sequence[Layer]


AnyLayer = Layer | LayerGroup


def layer(data: pd.DataFrame, mark: Spec, **channels: Channel) -> Layer:
    """Each keyword is one of Vega-Lite's channels."""
    encoding = {name: _encode(name, channel) for name, channel in channels.items()}
    return Layer(data, mark, encoding)


def bar_layer(data: pd.DataFrame, look: Spec, **channels: Channel) -> Layer:
    """Each bar runs from `x` to `end`, and from `base` up to `y`."""
    return layer(data, {"type": "rect"} | look, x2="end", y2="base", **channels)


def curves(x: ArrayLike, heights: Mapping[str, ArrayLike]) -> pd.DataFrame:
    """Several series over the same x, told apart by `kind`."""
    frames = [pd.DataFrame({"x": x, "y": y, "kind": name}) for name, y in heights.items()]
    return pd.concat(frames, ignore_index=True)


def line_layers(data: pd.DataFrame, x: Channel, y: Channel, tooltip: list[Spec]) -> list[Layer]:
    """A line for each `kind`, with unseen points that carry the tooltips."""
    styles = line_styles(list(data["kind"].unique()))
    unseen = {"type": "point", "opacity": 0, "filled": True, "size": 80}
    return [
        layer(data, {"type": "line", "strokeWidth": 2}, x=x, y=y, **styles),
        layer(data, unseen, x=x, y=y, tooltip=tooltip),
    ]


def labelled_rule(
    axis: Literal["x", "y"],
    value: float,
    text: str,
    color: str = GREY,
    *,
    left: bool = False,
    text_at: float | None = None,
    size: float = 12,
) -> LayerGroup:
    """A dashed line across the chart at a value of `axis`, with its label there or at `text_at`."""
    rule = {
        "type": "rule",
        "color": color,
        "strokeDash": [5, 4],
        "strokeWidth": size / 9,
        "clip": True,
    }
    label: Spec = {
        "type": "text",
        "color": color,
        "fontSize": size,
        "fontWeight": 600,
        "align": "left" if left else "right",
        "dx": size / 2 if left else -size / 2,
        "clip": True,
    }
    if axis == "y":
        label |= {"x": 0 if left else "width", "dy": -0.7 * size}
    else:
        label |= {"y": 0.7 * size}
    place: dict[str, Channel] = {axis: axis}
    rule_data = pd.DataFrame({axis: [float(value)]})
    label_data = pd.DataFrame({axis: [float(text_at or value)], "text": [text]})
    return LayerGroup(
        [
            layer(rule_data, rule, **place),
            layer(label_data, label, text=text_field("text"), **place),
        ]
    )


def _encode(name: str, channel: Channel) -> Spec | list[Spec]:
    if isinstance(channel, Axis):
        return channel.encoding
    if not isinstance(channel, str):
        return channel
    if name in ("x2", "y2"):  # these take their type from x and y
        return {"field": channel}
    return {"field": channel, "type": "quantitative"}
