"""Charts of many simulated experiments."""

from collections.abc import Mapping, Sequence
from dataclasses import asdict

import altair as alt
import numpy as np
import pandas as pd

from fdrcore.arrays import Floats
from fdrcore.charts.drawing.encodings import amount, axis, measure, words
from fdrcore.charts.drawing.layers import bars, finish, labelled_rule, layer, many_lines
from fdrcore.charts.drawing.style import BLUE, GREY, ORANGE
from fdrcore.phrasing import format_number, format_setting
from fdrcore.simulation.repeats import EstimatorAccuracy, MonteCarlo
from fdrcore.stats.pi0.estimators import ESTIMATORS

ACCURACY_MEASURES = {"mean": "Mean estimate", "bias": "Bias", "rmse": "RMSE"}


def rate_plot(rates: Mapping[str, MonteCarlo], title: str, target: float | None) -> alt.LayerChart:
    """One rate for every method, with two Monte Carlo standard errors on either side."""
    frame = pd.DataFrame(
        {"y": name, "x": mean, "low": max(mean - 2 * error, 0), "high": mean + 2 * error}
        for name, (mean, error) in rates.items()
    )
    y = words("y") | {"sort": None, "axis": {"title": None, "labelLimit": 170}}
    bar = {"type": "bar", "color": BLUE, "opacity": 0.75}
    tooltip = [words("y", "Method"), amount("x", title, ".3f")]
    layers = [
        layer(frame, bar, x=measure("x", title), y=y, tooltip=tooltip),
        layer(frame, {"type": "rule", "color": ORANGE, "strokeWidth": 3}, x="low", x2="high", y=y),
    ]
    if target is not None:
        layers.append(labelled_rule("x", target, f"Threshold {format_setting(target)}", left=True))
    values = ", ".join(f"{name} {format_number(rate.mean, 2)}" for name, rate in rates.items())
    return finish(layers, f"{title}: {values}.", height=340)


def proportion_histogram(proportions: Floats, threshold: float) -> alt.LayerChart:
    """How the false share of the list varies from one experiment to the next."""
    top = min(max(float(proportions.max()), 2 * threshold, 0.1), 1)
    counts, edges = np.histogram(proportions, bins=25, range=(0, top))
    frame = pd.DataFrame({"x": edges[:-1], "end": edges[1:], "y": counts, "base": 0})
    x = measure("x", "False share of the list", format="~%")
    y, tooltip = (
        axis("y", "Experiments", (0, 1.15 * counts.max())),
        [amount("y", "Experiments", ",")],
    )
    layers = [
        bars(frame, {"color": ORANGE, "opacity": 0.75, "xOffset": 1}, x=x, y=y, tooltip=tooltip),
        labelled_rule("x", threshold, f"Threshold {format_setting(threshold)}", left=True),
    ]
    description = (
        f"False discovery proportions, with a mean of {format_number(proportions.mean())}."
    )
    return finish(layers, description, height=340)


def accuracy_plot(results: Sequence[EstimatorAccuracy], shown: str) -> alt.LayerChart:
    """The paper's Figure 6 (`mean`), or the error behind it (`bias`, `rmse`)."""
    title = ACCURACY_MEASURES[shown]
    frame = pd.DataFrame(map(asdict, results))
    frame["kind"] = [ESTIMATORS[each.estimator].label for each in results]
    x, y = measure("true_pi0", "True π0"), measure(shown, title)
    perfect = pd.DataFrame({"true_pi0": [0, 1], shown: [0, int(shown == "mean")]})
    tooltip = [amount("true_pi0", "True π0", ".2f"), amount(shown, title, ".3f")]
    layers = [
        layer(
            perfect, {"type": "line", "color": GREY, "strokeWidth": 7, "opacity": 0.25}, x=x, y=y
        ),
        *many_lines(frame, x, y, [words("kind", "Estimator"), *tooltip]),
    ]
    notes = ["The wide grey line is a perfect estimator."]
    return finish(
        layers, f"{title} of each estimator against the true π0.", notes=notes, height=520
    )
