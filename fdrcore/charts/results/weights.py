"""What a covariate says about power, and the weights that follow."""

import numpy as np
import pandas as pd

from fdrcore.charts.drawing.drawing import Drawing
from fdrcore.charts.drawing.encodings import Axis, axis_title, by_kind, number_field, text_field
from fdrcore.charts.drawing.layers import AnyLayer, curves, labelled_rule, layer
from fdrcore.charts.drawing.style import BLUE, GREY, PALETTE, ChartStyle
from fdrcore.phrasing import SHORT_NAME, format_number
from fdrcore.short_names import shorten_apart
from fdrcore.stats.weights.covariate import Strata
from fdrcore.stats.weights.weighting import Weighting

_BINS = 20
_MOST_LINES = 8


def draw_weights(weighting: Weighting, style: ChartStyle | None = None) -> Drawing:
    """Each stratum's mean weight, with the range over the folds."""
    strata = weighting.strata
    weights = pd.Series(weighting.weights[weighting.unweighted.order])
    data = weights.groupby(strata.codes).agg(["mean", "min", "max"])
    labels = _stratum_labels(strata)
    short_labels = [format_number(high) for _, high in strata.spans] + labels[strata.n_ordered :]
    data["stratum"] = [labels[stratum] for stratum in data.index]
    data["name"] = [short_labels[stratum] for stratum in data.index]
    data = data.reset_index(drop=True)

    title = axis_title(weighting.covariate.column or weighting.covariate.title)
    if strata.n_ordered:
        title += ", in strata up to each value"
    look = {"labelAngle": 0, "labelOverlap": True, "labelSeparation": 8}
    x = text_field("name", title) | {"sort": None, "axis": look}
    y = Axis("mean", "Weight", (0, 1.1 * max(data["max"].max(), 1)))
    dot = {"type": "point", "filled": True, "color": BLUE, "opacity": 1}
    tooltip = [text_field("stratum", "Stratum"), number_field("mean", "Weight", ".2f")]
    layers: list[AnyLayer] = [
        layer(data, {"type": "rule", "color": GREY}, x=x, y="min", y2="max"),
        layer(data, dot, x=x, y=y, tooltip=tooltip),
        labelled_rule("y", 1, "No weighting", left=True),
    ]
    subject = "The weight of the tests in each stratum of the covariate."
    return Drawing(layers, subject, style=style or ChartStyle())


def draw_histograms_by_band(weighting: Weighting) -> Drawing:
    """The p-values in each of the largest bands of the covariate."""
    bands = weighting.bands()
    labels = _stratum_labels(bands)
    sizes = np.bincount(bands.codes)
    largest = np.sort(np.argsort(-sizes, kind="stable")[:_MOST_LINES])
    edges = np.linspace(0, 1, _BINS + 1)
    heights = {}
    for band in largest[sizes[largest] > 0]:
        p = weighting.unweighted.ascending[bands.codes == band]
        density, _ = np.histogram(p, edges, density=True)
        heights[labels[band]] = np.append(density, density[-1])  # the last step needs an end
    data = curves(edges, heights)
    colors = dict(zip(heights, PALETTE, strict=False))
    steps = layer(
        data,
        {"type": "line", "interpolate": "step-after", "strokeWidth": 2},
        x=Axis("x", "P-value", (0, 1)),
        y=Axis("y", "Density", (0, 1.05 * data["y"].max())),
        color=by_kind(colors, legend_look={"columns": 2, "symbolType": "stroke"}),
    )
    return Drawing([steps], "Histograms of the p-values in bands of the covariate.")


def _stratum_labels(strata: Strata) -> list[str]:
    spans = [
        format_number(low) if low == high else f"{format_number(low)} to {format_number(high)}"
        for low, high in strata.spans
    ]
    return shorten_apart((*spans, *strata.names), SHORT_NAME)
