"""Findings against threshold, for every method."""

from collections.abc import Mapping, Sequence

import altair as alt

from fdrcore.charts.drawing.encodings import amount, axis, measure, words
from fdrcore.charts.drawing.layers import curves, finish, labelled_rule, many_lines
from fdrcore.phrasing import format_setting


def selection_curves(
    thresholds: Sequence[float], counts: Mapping[str, Sequence[int]], chosen: float
) -> alt.LayerChart:
    """`counts` is keyed by the names to show."""
    frame = curves(thresholds, counts)
    top = 1.08 * max(frame["y"].max(), 1)
    y = axis("y", "Significant tests", (0, top), tickMinStep=1, format=",d")
    tooltip = [amount("x", "Threshold", ".3~g"), amount("y", "Significant", ",")]
    layers = [
        *many_lines(
            frame, measure("x", "Threshold", format="~g"), y, [words("kind", "Method"), *tooltip]
        ),
        labelled_rule(
            "x", chosen, f"Yours: {format_setting(chosen)}", left=chosen < max(thresholds) / 2
        ),
    ]
    description = "The number of findings that each method gives as the threshold rises."
    return finish(layers, description, height=460)
