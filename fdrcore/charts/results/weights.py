"""What a covariate says about power, and the weights that follow."""

import altair as alt
import numpy as np
import pandas as pd

from fdrcore.charts.drawing.encodings import amount, axis, axis_title, category, words
from fdrcore.charts.drawing.layers import curves, finish, labelled_rule, layer
from fdrcore.charts.drawing.style import BLUE, GREY, PALETTE, ChartStyle
from fdrcore.phrasing import clip_text, format_number
from fdrcore.stats.weights.covariate import Strata
from fdrcore.stats.weights.weighting import Weighting

_BINS = 20
_MOST_LINES = 8


def weights_plot(weighting: Weighting, style: ChartStyle | None = None) -> alt.LayerChart:
    """Each stratum's mean weight, with the range over the folds."""
    strata, weights = weighting.strata, weighting.weights[weighting.unweighted.order]
    frame = (
        pd.DataFrame({"at": strata.codes, "w": weights})
        .groupby("at")["w"]
        .agg(["mean", "min", "max"])
    )
    labels = np.array(_labels(strata), dtype=object)
    tops = np.array(
        [*(format_number(high) for _, high in strata.spans), *labels[strata.n_ordered :]], object
    )
    frame = frame.assign(stratum=labels[frame.index], name=tops[frame.index])
    name = axis_title(weighting.covariate.column or weighting.covariate.title)
    title = f"{name}, in strata up to each value" if strata.n_ordered else name
    look = {"labelAngle": 0, "labelOverlap": True, "labelSeparation": 8}
    x = words("name", title) | {"sort": None, "axis": look}
    y = axis("mean", "Weight", (0, 1.1 * max(frame["max"].max(), 1)))
    tooltip = [words("stratum", "Stratum"), amount("mean", "Weight", ".2f")]
    frame, dot = (
        frame.reset_index(drop=True),
        {"type": "point", "filled": True, "color": BLUE, "opacity": 1},
    )
    layers = [
        layer(frame, {"type": "rule", "color": GREY}, x=x, y="min", y2="max"),
        layer(frame, dot, x=x, y=y, tooltip=tooltip),
        labelled_rule("y", 1, "No weighting", left=True),
    ]
    return finish(layers, "The weight of the tests in each stratum of the covariate.", style=style)


def stratified_histogram(weighting: Weighting) -> alt.LayerChart:
    bands, labels = (joined := weighting.bands()).codes, _labels(joined)
    edges, p = np.linspace(0, 1, _BINS + 1), weighting.unweighted.ascending
    sizes = np.bincount(bands)
    largest = np.sort(np.argsort(-sizes, kind="stable")[:_MOST_LINES])
    lines = {
        labels[band]: np.histogram(p[bands == band], edges, density=True)[0]
        for band in largest[sizes[largest] > 0]
    }
    frame = curves(edges, {name: np.append(y, y[-1]) for name, y in lines.items()})
    steps = layer(
        frame,
        {"type": "line", "interpolate": "step-after", "strokeWidth": 2},
        x=axis("x", "P-value", (0, 1)),
        y=axis("y", "Density", (0, 1.05 * frame["y"].max())),
        color=category(dict(zip(lines, PALETTE, strict=False)), columns=2, symbolType="stroke"),
    )
    return finish([steps], "Histograms of the p-values in bands of the covariate.")


def _labels(strata: Strata) -> list[str]:
    spans = (
        format_number(a) if a == b else f"{format_number(a)} to {format_number(b)}"
        for a, b in strata.spans
    )
    return [clip_text(label, 30) for label in (*spans, *strata.names)]
