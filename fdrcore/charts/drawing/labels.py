"""The names beside points: their text, and their layers."""

import itertools
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

import numpy as np
import pandas as pd

from fdrcore.arrays import Floats
from fdrcore.charts.drawing.encodings import Axis, text_field
from fdrcore.charts.drawing.geometry import facing_sides
from fdrcore.charts.drawing.layers import Layer, layer
from fdrcore.charts.drawing.placement import LabelArea, place_labels
from fdrcore.charts.drawing.style import GREY, INK
from fdrcore.short_names import shorten_apart

# Of a shortened name, in characters.
_LONGEST = 28
_SHORTEST = 12
_WIDEST = 0.46  # of the chart, so that a name fits on one side
_ANY_WIDTH = 1e6
_FIRST_WIDE_SCRIPT = "\u2e80"  # Chinese, Japanese and Korean start here


class PlacedLabel(NamedTuple):
    """A name and its leader, in shares of the axes, for charts from `least` to `until` wide."""

    text: str
    align: str
    least: float
    until: float
    x: float
    y: float
    text_x: float
    text_y: float
    end_y: float


@dataclass(frozen=True, eq=False)
class LabelRequest:
    """What is to be named, and what is in the way. Coordinates are shares of the axes.

    Attributes:
        names: One for each of the `anchors`.
        anchors: The points to name, as rows of x and y.
        crowd: The other points.
        lines: The height and the text of each horizontal line.
        divide: An x that no label may cross.
        font_size: In pixels or points.
        are_marked: Whether the user asked for these names.
    """

    names: Sequence[str]
    anchors: Floats
    crowd: Floats
    lines: Sequence[tuple[float, str]]
    divide: float | None
    font_size: float
    are_marked: bool


def text_width(text: str, font_size: float) -> float:
    """A little more than common fonts take."""
    return font_size * sum(map(_character_width, text))


def shorten(text: str, width: float, font_size: float) -> str:
    """A term loses its middle, as terms often begin alike. A symbol or an ID at its start stays."""
    is_a_term = text[1:2].islower()
    short = text
    for length in range(min(len(text), _LONGEST), 0, -1):
        if length < len(text):
            n_at_end = (length - 1) // 2 if is_a_term else 0
            start = text[: length - 1 - n_at_end].rstrip()
            end = text[len(text) - n_at_end :].lstrip()
            short = f"{start}…{end}"
        if length <= _SHORTEST or text_width(short, font_size) <= width:
            break
    return short


def lay_out_labels(
    request: LabelRequest, sizes: Mapping[int, tuple[float, float]]
) -> list[list[PlacedLabel]]:
    """One layout for each plotting area in `sizes`, which is by the least width that it is for.

    A label hangs from its edge nearest its point, so a layout that fits an area fits a larger one.
    """
    is_for_print = len(sizes) == 1  # the screen is drawn again at every click, and must be quick
    width_ranges = itertools.pairwise([*sizes, _ANY_WIDTH])
    return [
        _lay_out(request, size, width_range, thorough=is_for_print)
        for size, width_range in zip(sizes.values(), width_ranges, strict=True)
    ]


def label_layers(
    labels: Sequence[PlacedLabel], x_axis: Axis, y_axis: Axis, font_size: float
) -> list[Layer]:
    def numbers(field: str) -> Floats:
        return np.array([getattr(label, field) for label in labels], dtype=float)

    data = pd.DataFrame(
        {
            "text": np.array([label.text for label in labels], dtype=object),
            "align": np.array([label.align for label in labels], dtype=object),
            "least": numbers("least"),
            "until": numbers("until"),
            "x": x_axis.from_shares(numbers("x")),
            "y": y_axis.from_shares(numbers("y")),
            "text_x": x_axis.from_shares(numbers("text_x")),
            "text_y": y_axis.from_shares(numbers("text_y")),
            "end_y": y_axis.from_shares(numbers("end_y")),
        }
    )
    for_this_width = [{"filter": "width >= datum.least && width < datum.until"}]
    leader = {"type": "rule", "color": GREY, "strokeWidth": font_size / 16}
    text = {"type": "text", "color": INK, "fontSize": font_size, "align": {"expr": "datum.align"}}
    leaders = layer(data, leader, x="x", y="y", x2="text_x", y2="end_y")
    texts = layer(data, text, x="text_x", y="text_y", text=text_field("text"))
    return [leaders.transformed(for_this_width), texts.transformed(for_this_width)]


def _character_width(character: str) -> float:
    if character in "MWmw%@" or character > _FIRST_WIDE_SCRIPT:
        return 1.05
    return 0.76 if character.isupper() else 0.62


def _lay_out(
    request: LabelRequest,
    size: tuple[float, float],
    width_range: tuple[float, float],
    *,
    thorough: bool,
) -> list[PlacedLabel]:
    width, height = size
    font_size = request.font_size
    texts_of_lines = [
        (
            0,
            y * height - 1.6 * font_size,
            text_width(text, font_size) + 5,
            y * height + 1.4 * font_size,
        )
        for y, text in request.lines
    ]
    area = LabelArea(
        size,
        font_size,
        anchors=request.anchors * size,
        crowd=request.crowd * size,
        taken=np.reshape(texts_of_lines, (-1, 4)),
        divide=None if request.divide is None else request.divide * width,
        are_marked=request.are_marked,
    )
    to_fit = partial(shorten, width=_WIDEST * width, font_size=font_size)
    room = int(np.clip(_WIDEST * width / text_width("x", font_size), _SHORTEST, _LONGEST))
    texts = shorten_apart(request.names, room, to_fit)
    boxes = place_labels([text_width(text, font_size) for text in texts], area, thorough=thorough)
    labels = []
    for index, box in boxes.items():
        x, y = request.anchors[index]
        box_in_shares = box / (width, height, width, height)
        left, bottom, right, top = box_in_shares
        text_x, end_y = facing_sides(x, y, box_in_shares[None, :])[0]
        align = _alignment(x, left, right)
        text_y = (bottom + top) / 2
        labels.append(PlacedLabel(texts[index], align, *width_range, x, y, text_x, text_y, end_y))
    return labels


def _alignment(x: float, left: float, right: float) -> str:
    """The text starts or ends at the side that faces its point."""
    if x <= left:
        return "left"
    return "right" if x >= right else "center"
