"""Axes, tooltips and legends, as plain Vega-Lite."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from fdrcore.arrays import Floats
from fdrcore.charts.drawing.style import DASHES, PALETTE
from fdrcore.phrasing import clip_text

Spec = dict[str, Any]


def axis(
    field: str, title: str | None, ends: Sequence[float], *, log: bool = False, **look: Any
) -> Spec:
    kind: Spec = {"type": "log"} if log else {"type": "linear", "zero": False}
    scale = {"domain": list(ends), "nice": False} | kind
    look = {"labelOverlap": True, "labelSeparation": 6} | look
    return {"field": field, "type": "quantitative", "title": title, "scale": scale, "axis": look}


def measure(field: str, title: str, **look: Any) -> Spec:
    """An axis that fits its data."""
    return {"field": field, "type": "quantitative", "title": title, "axis": look}


def along(axis: Spec, values: Floats) -> Floats:
    """Values as shares of the axis' length."""
    low, high = axis["scale"]["domain"]
    if axis["scale"]["type"] == "log":
        values, low, high = np.log(values), np.log(low), np.log(high)
    return np.asarray((values - low) / (high - low))


def from_along(axis: Spec, shares: Any) -> Any:
    low, high = axis["scale"]["domain"]
    if axis["scale"]["type"] == "log":
        return np.exp(np.log(low) + shares * (np.log(high) - np.log(low)))
    return low + shares * (high - low)


def words(field: str, title: str | None = None) -> Spec:
    return {"field": field, "type": "nominal"} | ({"title": title} if title else {})


def amount(field: str, title: str, format: str) -> Spec:
    """A number in a tooltip."""
    return {"field": field, "type": "quantitative", "title": title, "format": format}


def legend(position: str = "bottom", **options: Any) -> Spec | None:
    if position == "none":
        return None
    look = {"labelLimit": 260, "symbolOpacity": 1, "rowPadding": 3, "columnPadding": 12}
    return {"title": None, "orient": position} | look | options


def category(looks: Mapping[str, Any], position: str = "bottom", **options: Any) -> Any:
    """A colour, shape or dash for each value of the field `kind`."""
    scale = {"domain": list(looks), "range": list(looks.values())}
    return words("kind") | {"scale": scale, "legend": legend(position, **options)}


def line_styles(names: Sequence[str]) -> dict[str, Any]:
    """Encodings that tell many lines apart by both colour and dash."""
    options: dict[str, Any] = {"columns": 2, "symbolType": "stroke", "symbolSize": 500}
    return {
        channel: category({n: looks[at % len(looks)] for at, n in enumerate(names)}, **options)
        for channel, looks in (("color", PALETTE), ("strokeDash", DASHES))
    }


def axis_title(text: str) -> str:
    # Vega-Lite pastes an axis title into expressions, where a backslash would be syntax.
    return clip_text(text, 80).replace("\\", "⧵")
