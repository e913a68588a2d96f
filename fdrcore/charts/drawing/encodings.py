"""Axes, tooltips and legends, as plain Vega-Lite."""

import itertools
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from fdrcore.arrays import Floats, Mask
from fdrcore.charts.drawing.style import DASHES, PALETTE
from fdrcore.short_names import clip_text

Spec = dict[str, Any]  # a piece of Vega-Lite

# Looks up each entry in the chart's parameter of that name, so the user's words stay data.
REWORDED_LEGEND = "legend_words[datum.label] || datum.label"
_LONGEST_TITLE = 80


@dataclass(frozen=True, eq=False)
class Axis:
    """An axis with fixed ends. `look` holds Vega-Lite's properties of an axis."""

    field: str
    title: str | None
    ends: Sequence[float]
    look: Spec | None = None
    is_log: bool = False

    @property
    def encoding(self) -> Spec:
        scale: Spec = {"type": "log"} if self.is_log else {"type": "linear", "zero": False}
        return {
            "field": self.field,
            "type": "quantitative",
            "title": self.title,
            "scale": {"domain": list(self.ends), "nice": False} | scale,
            "axis": {"labelOverlap": True, "labelSeparation": 6} | (self.look or {}),
        }

    def titled(self, users_title: str) -> "Axis":
        """With the user's title, if there is one."""
        return replace(self, title=axis_title(users_title) or self.title)

    def contains(self, values: Floats) -> Mask:
        low, high = self.ends
        return (values >= low) & (values <= high)

    def clip(self, values: Sequence[float]) -> Floats:
        low, high = self.ends
        return np.asarray(np.clip(values, low, high), dtype=float)

    def to_shares(self, values: Floats) -> Floats:
        """Values as shares of the axis' length."""
        low, high = self.ends
        if self.is_log:
            values, low, high = np.log(values), np.log(low), np.log(high)
        return np.asarray((values - low) / (high - low))

    def from_shares(self, shares: Floats) -> Floats:
        low, high = self.ends
        if self.is_log:
            return np.asarray(np.exp(np.log(low) + shares * (np.log(high) - np.log(low))))
        return low + shares * (high - low)


def fitted_axis(field: str, title: str, look: Spec | None = None) -> Spec:
    """An axis whose ends fit its data."""
    return {"field": field, "type": "quantitative", "title": title, "axis": look or {}}


def axis_title(text: str) -> str:
    # Vega-Lite pastes an axis title into expressions, where a backslash would be syntax.
    return clip_text(text, _LONGEST_TITLE).replace("\\", "⧵")


def text_field(field: str, title: str | None = None) -> Spec:
    return {"field": field, "type": "nominal"} | ({"title": title} if title else {})


def number_field(field: str, title: str, number_format: str) -> Spec:
    """For a tooltip or a label."""
    return {"field": field, "type": "quantitative", "title": title, "format": number_format}


def legend(position: str = "bottom", look: Spec | None = None) -> Spec | None:
    if position == "none":
        return None
    usual = {
        "title": None,
        "orient": position,
        "labelLimit": 260,
        "symbolOpacity": 1,
        "rowPadding": 3,
        "columnPadding": 12,
    }
    return usual | (look or {})


def by_kind(
    values: Mapping[str, object], position: str = "bottom", legend_look: Spec | None = None
) -> Spec:
    """A colour, shape or dash for each value of the field `kind`, with its legend."""
    scale = {"domain": list(values), "range": list(values.values())}
    return text_field("kind") | {"scale": scale, "legend": legend(position, legend_look)}


def line_styles(names: Sequence[str]) -> dict[str, Spec]:
    """Encodings that tell many lines apart by both colour and dash."""
    look = {"columns": 2, "symbolType": "stroke", "symbolSize": 500}
    return {
        "color": by_kind(dict(zip(names, itertools.cycle(PALETTE))), legend_look=look),
        "strokeDash": by_kind(dict(zip(names, itertools.cycle(DASHES))), legend_look=look),
    }
