"""Findings against threshold, for every method."""

from collections.abc import Mapping, Sequence

from fdrcore.charts.drawing.drawing import Drawing
from fdrcore.charts.drawing.encodings import Axis, fitted_axis, number_field, text_field
from fdrcore.charts.drawing.layers import curves, labelled_rule, line_layers
from fdrcore.phrasing import format_setting


def draw_method_counts(
    thresholds: Sequence[float], counts: Mapping[str, Sequence[int]], chosen: float
) -> Drawing:
    """`counts` is by the name to show. `chosen` is the user's threshold."""
    data = curves(thresholds, counts)
    top = 1.08 * max(data["y"].max(), 1)
    x = fitted_axis("x", "Threshold", {"format": "~g"})
    y = Axis("y", "Significant tests", (0, top), {"tickMinStep": 1, "format": ",d"})
    tooltip = [
        text_field("kind", "Method"),
        number_field("x", "Threshold", ".3~g"),
        number_field("y", "Significant", ","),
    ]
    is_on_the_left = chosen < max(thresholds) / 2
    yours = labelled_rule("x", chosen, f"Yours: {format_setting(chosen)}", left=is_on_the_left)
    return Drawing(
        [*line_layers(data, x, y, tooltip), yours],
        "The number of findings that each method gives as the threshold rises.",
        height=460,
    )
