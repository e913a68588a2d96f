"""Charts of many simulated experiments."""

from collections.abc import Mapping, Sequence
from dataclasses import asdict

import numpy as np
import pandas as pd

from fdrcore.arrays import Floats
from fdrcore.charts.drawing.drawing import Drawing
from fdrcore.charts.drawing.encodings import Axis, fitted_axis, number_field, text_field
from fdrcore.charts.drawing.layers import AnyLayer, bar_layer, labelled_rule, layer, line_layers
from fdrcore.charts.drawing.style import BLUE, GREY, ORANGE
from fdrcore.phrasing import format_number, format_setting
from fdrcore.simulation.repeats import EstimatorAccuracy, MonteCarlo
from fdrcore.stats.pi0.estimators import ESTIMATORS

ACCURACY_MEASURES = {"mean": "Mean estimate", "bias": "Bias", "rmse": "RMSE"}


def draw_rates(rates: Mapping[str, MonteCarlo], title: str, target: float | None) -> Drawing:
    """One rate for every method, with two Monte Carlo standard errors on either side."""
    data = pd.DataFrame(
        {"y": name, "x": mean, "low": max(mean - 2 * error, 0), "high": mean + 2 * error}
        for name, (mean, error) in rates.items()
    )
    y = text_field("y") | {"sort": None, "axis": {"title": None, "labelLimit": 170}}
    bar = {"type": "bar", "color": BLUE, "opacity": 0.75}
    error_bar = {"type": "rule", "color": ORANGE, "strokeWidth": 3}
    tooltip = [text_field("y", "Method"), number_field("x", title, ".3f")]
    layers: list[AnyLayer] = [
        layer(data, bar, x=fitted_axis("x", title), y=y, tooltip=tooltip),
        layer(data, error_bar, x="low", x2="high", y=y),
    ]
    if target is not None:
        layers.append(labelled_rule("x", target, f"Threshold {format_setting(target)}", left=True))
    values = ", ".join(f"{name} {format_number(rate.mean, 2)}" for name, rate in rates.items())
    return Drawing(layers, f"{title}: {values}.", height=340)


def draw_false_shares(shares: Floats, threshold: float) -> Drawing:
    """How the false share of the list varies from one experiment to the next."""
    largest = min(max(float(shares.max()), 2 * threshold, 0.1), 1)
    counts, edges = np.histogram(shares, bins=25, range=(0, largest))
    bars = bar_layer(
        pd.DataFrame({"x": edges[:-1], "end": edges[1:], "y": counts, "base": 0}),
        {"color": ORANGE, "opacity": 0.75, "xOffset": 1},
        x=fitted_axis("x", "False share of the list", {"format": "~%"}),
        y=Axis("y", "Experiments", (0, 1.15 * counts.max())),
        tooltip=[number_field("y", "Experiments", ",")],
    )
    line = labelled_rule("x", threshold, f"Threshold {format_setting(threshold)}", left=True)
    subject = f"False discovery proportions, with a mean of {format_number(shares.mean())}."
    return Drawing([bars, line], subject, height=340)


def draw_accuracy(results: Sequence[EstimatorAccuracy], measure: str) -> Drawing:
    """The paper's Figure 6 (`mean`), or the error behind it (`bias`, `rmse`)."""
    title = ACCURACY_MEASURES[measure]
    data = pd.DataFrame([asdict(result) for result in results])
    data["kind"] = [ESTIMATORS[result.estimator].label for result in results]
    perfect = pd.DataFrame({"true_pi0": [0, 1], measure: [0, 1] if measure == "mean" else [0, 0]})
    x = fitted_axis("true_pi0", "True π0")
    y = fitted_axis(measure, title)
    wide_grey = {"type": "line", "color": GREY, "strokeWidth": 7, "opacity": 0.25}
    tooltip = [
        text_field("kind", "Estimator"),
        number_field("true_pi0", "True π0", ".2f"),
        number_field(measure, title, ".3f"),
    ]
    return Drawing(
        [layer(perfect, wide_grey, x=x, y=y), *line_layers(data, x, y, tooltip)],
        f"{title} of each estimator against the true π0.",
        notes=["The wide grey line is a perfect estimator."],
        height=520,
    )
