"""Pictures for the lessons and for one experiment with its truth shown."""

import numpy as np
import pandas as pd

from fdrcore.arrays import Floats, Mask
from fdrcore.charts.drawing.drawing import Drawing
from fdrcore.charts.drawing.edges import log_floor
from fdrcore.charts.drawing.encodings import Axis, by_kind, fitted_axis, number_field, text_field
from fdrcore.charts.drawing.layers import AnyLayer, bar_layer, curves, labelled_rule, layer
from fdrcore.charts.drawing.style import BLUE, COLORS, GREEN, GREY, MARKERS, ORANGE, SERIES
from fdrcore.charts.drawing.thinning import thin, thinning_note
from fdrcore.phrasing import format_number, format_setting
from fdrcore.simulation.two_group import TwoGroupModel
from fdrcore.stats.analysis.analysis import Analysis
from fdrcore.stats.zvalues import lower_bound_fdr, z_from_p

# In the order of 2 × (not selected) + (is null).
_OUTCOME_COLORS = {
    "True finding": BLUE,
    "False finding": ORANGE,
    "Missed effect": GREEN,
    "Rightly left out": GREY,
}
_OUTCOME_SHAPES = dict(
    zip(_OUTCOME_COLORS, ("circle", "cross", "triangle-down", "square"), strict=True)
)
_MOST_POINTS = 2_000
_MOST_LARGE_POINTS = 300
_Z_RANGE = (-4, 9)


def draw_truth(p: Floats, is_null: Mask, selected: Mask, cut: float | None = None) -> Drawing:
    """Every test of a simulated experiment, marked by what it truly is. `cut` is a raw p."""
    order = np.argsort(p, kind="stable")
    heights = -np.log10(np.maximum(p[order], log_floor(p[order])))
    outcomes = (2 * ~selected + is_null)[order]
    # Thinning each outcome in a band of its own keeps the rare ones visible.
    in_bands = heights + outcomes * heights.max()
    kept = thin(order + 1.0, [in_bands], int(selected.sum()), _MOST_POINTS)
    kept = kept[::-1]  # the strongest are drawn last, on top
    data = pd.DataFrame(
        {
            "x": order[kept] + 1,
            "y": heights[kept],
            "p": p[order[kept]],
            "kind": np.array(list(_OUTCOME_COLORS))[outcomes[kept]],
        }
    )
    size = 70 if len(data) <= _MOST_LARGE_POINTS else 30
    points = layer(
        data,
        {"type": "point", "filled": True, "size": size, "opacity": 0.85},
        x=fitted_axis("x", "Gene number", {"tickMinStep": 1, "format": ",d"}),
        y=fitted_axis("y", "Evidence (−log10 p)"),
        color=by_kind(_OUTCOME_COLORS, legend_look={"columns": 2}),
        shape=by_kind(_OUTCOME_SHAPES, legend_look={"columns": 2}),
        tooltip=[
            number_field("x", "Gene", "d"),
            number_field("p", "Raw p-value", ".3~g"),
            text_field("kind", "Truth"),
        ],
    )
    layers: list[AnyLayer] = [points]
    if cut:
        label = f"Cut-off: p = {format_number(cut, 2)}"
        layers.append(labelled_rule("y", -np.log10(cut), label, left=True))
    n_true, n_false, n_missed, _ = np.bincount(outcomes, minlength=len(_OUTCOME_COLORS))
    subject = f"{n_true} true findings, {n_false} false findings and {n_missed} missed effects."
    notes = [thinning_note(len(kept), len(p), 0)] if len(kept) < len(p) else []
    return Drawing(layers, subject, notes=notes, height=360)


def draw_step_rule(analysis: Analysis) -> Drawing:
    """Each rank's own value, and the adjusted p-value that the step rule turns it into."""
    by_rank = analysis.by_rank
    threshold = analysis.settings.threshold
    floor = log_floor(by_rank.p, threshold)
    ranks = np.arange(1, len(by_rank.p) + 1)
    estimates = np.maximum(by_rank.fdr, floor)
    adjusted = np.maximum(by_rank.adjusted_p, floor)
    threshold_height = max(threshold, floor)

    x = Axis("x", "Rank", (0.5, len(ranks) + 0.5), {"tickMinStep": 1, "format": "d"})
    y_ends = (0.6 * min(adjusted.min(), threshold_height), 1.2)
    y = Axis("y", "Probability (log scale)", y_ends, {"format": "~g"}, is_log=True)
    drops = pd.DataFrame({"x": ranks, "y": estimates, "end": adjusted})
    steps = {"type": "line", "color": BLUE, "interpolate": "step-before", "opacity": 0.5}
    series = ("fdr", "adjusted_p")
    points = layer(
        curves(ranks, {SERIES["fdr"]: estimates, SERIES["adjusted_p"]: adjusted}),
        {"type": "point", "filled": True, "size": 150, "opacity": 0.85},
        x=x,
        y=y,
        color=by_kind({SERIES[name]: COLORS[name] for name in series}),
        shape=by_kind({SERIES[name]: MARKERS[name] for name in series}),
        tooltip=[text_field("kind", "Number"), number_field("y", "Value", ".3~g")],
    )
    layers: list[AnyLayer] = [
        layer(drops, {"type": "rule", "color": GREY}, x=x, y=y, y2="end"),
        layer(drops.assign(y=adjusted), steps, x=x, y=y),
        points,
        labelled_rule("y", threshold_height, f"Threshold {format_setting(threshold)}", left=True),
    ]
    subject = f"Each FDR estimate pulled down to its adjusted p-value. {analysis.summary()}."
    return Drawing(layers, subject, height=340)


def draw_two_groups(model: TwoGroupModel, z: Floats, cutoff: float) -> Drawing:
    """The model's densities over a histogram of z, with the two tail areas shaded."""
    edges = np.linspace(*_Z_RANGE, 53)
    counts, _ = np.histogram(z, edges)
    density = counts / (len(z) * (edges[1] - edges[0]))
    histogram = pd.DataFrame({"x": edges[:-1], "end": edges[1:], "y": density, "base": 0.0})

    grid = np.union1d(np.linspace(*_Z_RANGE, 200), [cutoff])
    null = model.null_density(grid)
    real = model.alternative_density(grid)
    lines = curves(grid, {"Null": null, "Real effects": real, "Mixture": null + real})
    tail = pd.DataFrame({"x": grid, "y": null + real, "null": null})[grid >= cutoff]

    x = Axis("x", "z-value", _Z_RANGE)
    y = fitted_axis("y", "Density")
    colors = {"Null": ORANGE, "Real effects": BLUE, "Mixture": GREY}
    color = by_kind(colors, legend_look={"symbolType": "stroke"})
    true_findings = {"type": "area", "color": BLUE, "opacity": 0.3}
    false_findings = {"type": "area", "color": ORANGE, "opacity": 0.7}
    layers: list[AnyLayer] = [
        bar_layer(histogram, {"color": GREY, "opacity": 0.2}, x=x, y=y),
        layer(tail, true_findings, x=x, y=y, y2="null"),
        layer(tail.assign(y=tail["null"]), false_findings, x=x, y=y),
        layer(lines, {"type": "line", "strokeWidth": 2}, x=x, y=y, color=color),
        labelled_rule("x", cutoff, f"Findings: z ≥ {format_setting(cutoff)}", left=True),
    ]
    fdr = format_number(model.fdr(cutoff))
    subject = f"Null, alternative and mixture densities. The FDR is {fdr}."
    return Drawing(layers, subject, height=360)


def draw_lower_bound(p: float, odds: float) -> Drawing:
    """The lower bound for every two-sided p-value, with one of them marked."""
    grid = np.append(np.geomspace(min(p, 1e-4), 1, 120), p)
    bounds = lower_bound_fdr(z_from_p(grid, "two-sided"), odds=odds)
    bound = format_number(bounds[-1], 2)
    lines = curves(grid, {"Lower bound": bounds, "The p-value itself": grid})
    marked = pd.DataFrame({"x": [p], "y": [bounds[-1]], "text": [bound]})

    x = fitted_axis("x", "Raw p-value (log scale)", {"format": "~g", "tickCount": 5})
    x["scale"] = {"type": "log"}
    y = fitted_axis("y", "Probability")
    colors = {"Lower bound": ORANGE, "The p-value itself": GREY}
    color = by_kind(colors, legend_look={"symbolType": "stroke"})
    dot = {"type": "point", "filled": True, "size": 160, "color": ORANGE, "opacity": 1}
    label = {"type": "text", "dx": -8, "dy": -16, "color": ORANGE, "fontSize": 14}
    layers = [
        layer(lines, {"type": "line", "strokeWidth": 2}, x=x, y=y, color=color),
        layer(marked, dot, x=x, y=y),
        layer(marked, label, x=x, y=y, text=text_field("text")),
    ]
    subject = f"The lower bound by p-value; at p = {format_number(p)} it is {bound}."
    return Drawing(layers, subject, height=340)
