"""Points that lie beyond an axis: where they are drawn, and the arrows that say so."""

import numpy as np
import pandas as pd

from fdrcore.arrays import Floats, Mask
from fdrcore.charts.drawing.encodings import Axis
from fdrcore.charts.drawing.layers import Layer, layer
from fdrcore.charts.drawing.style import INK

# Clockwise, as the arrow is turned. NaN is for a point that is in its place.
UP, RIGHT, DOWN, LEFT = 0.0, 90.0, 180.0, 270.0
INSET = 0.035  # of the axis, which leaves room for the arrow
_MOST_ARROWS = 2_000


def pulled_inside(values: Floats, axis: Axis, is_wanted: Mask) -> tuple[Floats, Mask, Mask]:
    """The values with the wanted ones inside the axis, and which were too low and too high."""
    low, high = axis.ends
    inner_low, inner_high = axis.from_shares(np.array([INSET, 1 - INSET]))
    is_too_low = is_wanted & (values < low)
    is_too_high = is_wanted & (values > high)
    if not (is_too_low.any() or is_too_high.any()):
        return values, is_too_low, is_too_high
    pulled = np.select([is_too_low, is_too_high], [inner_low, inner_high], values)
    return pulled, is_too_low, is_too_high


def arrow_layer(
    x: Floats, y: Floats, angles: Floats, axes: tuple[Axis, Axis], size: float
) -> Layer:
    """One arrow stands for all the points that share a place."""
    has_arrow = ~np.isnan(angles)
    data = pd.DataFrame({"x": x[has_arrow], "y": y[has_arrow], "angle": angles[has_arrow]})
    x_axis, y_axis = axes
    places = data.assign(
        x=x_axis.to_shares(x[has_arrow]).round(2), y=y_axis.to_shares(y[has_arrow]).round(2)
    )
    arrow = {
        "type": "point",
        "shape": "arrow",
        "filled": True,
        "color": INK,
        "opacity": 1,
        "size": 0.7 * size**2,
        "angle": {"expr": "datum.angle"},
        "xOffset": {"expr": f"{0.7 * size} * sin(datum.angle * PI / 180)"},
        "yOffset": {"expr": f"{-0.7 * size} * cos(datum.angle * PI / 180)"},
    }
    return layer(data[~places.duplicated()][:_MOST_ARROWS], arrow, x="x", y="y")
