"""Pictures for the lessons and for one experiment with its truth shown."""

import altair as alt
import numpy as np
import pandas as pd

from fdrcore.arrays import Floats, Mask
from fdrcore.charts.drawing.encodings import amount, axis, category, measure, words
from fdrcore.charts.drawing.evidence import log_floor
from fdrcore.charts.drawing.layers import bars, curves, finish, labelled_rule, layer
from fdrcore.charts.drawing.style import BLUE, COLORS, GREEN, GREY, MARKERS, ORANGE
from fdrcore.charts.drawing.thinning import thin, thinning_note
from fdrcore.phrasing import format_number, format_setting
from fdrcore.simulation.two_group import TwoGroupModel
from fdrcore.stats.analysis.analysis import Analysis
from fdrcore.stats.zvalues import lower_bound_fdr, z_from_p

_OUTCOMES = {
    "True finding": (BLUE, "circle"),
    "False finding": (ORANGE, "cross"),
    "Missed effect": (GREEN, "triangle-down"),
    "Rightly left out": (GREY, "square"),
}


def truth_plot(
    p: Floats, is_null: Mask, selected: Mask, cut: float | None = None
) -> alt.LayerChart:
    """Every test of a simulated experiment, marked by what it truly is. `cut` is a raw p."""
    order = np.argsort(p, kind="stable")
    height = -np.log10(np.maximum(p[order], log_floor(p[order])))
    outcome = (2 * ~selected + is_null)[order]
    # Thinning each outcome in a band of its own keeps the rare ones visible.
    kept = thin(order + 1.0, [height + outcome * height.max()], int(selected.sum()), 2_000)[::-1]
    kinds = np.array(list(_OUTCOMES))[outcome[kept]]
    frame = pd.DataFrame(
        {"x": order[kept] + 1, "y": height[kept], "p": p[order[kept]], "kind": kinds}
    )
    points = layer(
        frame,
        {"type": "point", "filled": True, "size": 70 if len(frame) <= 300 else 30, "opacity": 0.85},
        x=measure("x", "Gene number", tickMinStep=1, format=",d"),
        y=measure("y", "Evidence (−log10 p)"),
        color=category({name: look[0] for name, look in _OUTCOMES.items()}, columns=2),
        shape=category({name: look[1] for name, look in _OUTCOMES.items()}, columns=2),
        tooltip=[
            amount("x", "Gene", "d"),
            amount("p", "Raw p-value", ".3~g"),
            words("kind", "Truth"),
        ],
    )
    true, false, missed, _ = np.bincount(outcome, minlength=4)
    description = f"{true} true findings, {false} false findings and {missed} missed effects."
    label = f"Cut-off: p = {format_number(cut or 1, 2)}"
    line = [labelled_rule("y", -np.log10(cut), label, left=True)] if cut else []
    return finish([points, *line], description, notes=thinning_note(len(kept), len(p)), height=360)


def step_plot(analysis: Analysis) -> alt.LayerChart:
    """Each rank's own value, and the adjusted p-value that the step rule turns it into."""
    results, threshold = analysis.by_rank, analysis.settings.threshold
    ranks = np.arange(1, len(results.p) + 1)
    floor = log_floor(results.p, threshold)
    own, adjusted = np.maximum(results.fdr, floor), np.maximum(results.adjusted_p, floor)
    names = {"fdr": "FDR estimate", "adjusted_p": "Adjusted p-value"}
    points = curves(ranks, {names["fdr"]: own, names["adjusted_p"]: adjusted})
    drops = pd.DataFrame({"x": ranks, "y": own, "end": adjusted})
    span = [0.6 * min(adjusted.min(), max(threshold, floor)), 1.2]
    x = axis("x", "Rank", (0.5, len(ranks) + 0.5), tickMinStep=1, format="d")
    y = axis("y", "Probability (log scale)", span, log=True, format="~g")
    steps = {"type": "line", "color": BLUE, "interpolate": "step-before", "opacity": 0.5}
    dots = {"type": "point", "filled": True, "size": 150, "opacity": 0.85}
    color = category({name: COLORS[key] for key, name in names.items()})
    shape = category({name: MARKERS[key] for key, name in names.items()})
    tooltip = [words("kind", "Number"), amount("y", "Value", ".3~g")]
    layers = [
        layer(drops, {"type": "rule", "color": GREY}, x=x, y=y, y2="end"),
        layer(drops.assign(y=adjusted), steps, x=x, y=y),
        layer(points, dots, x=x, y=y, color=color, shape=shape, tooltip=tooltip),
        labelled_rule(
            "y", max(threshold, floor), f"Threshold {format_setting(threshold)}", left=True
        ),
    ]
    description = f"Each FDR estimate pulled down to its adjusted p-value. {analysis.summary()}."
    return finish(layers, description, height=340)


def two_group_plot(model: TwoGroupModel, z: Floats, cutoff: float) -> alt.LayerChart:
    """The model's densities over a histogram of z, with the two tail areas shaded."""
    edges = np.linspace(-4, 9, 53)
    density = np.histogram(z, edges)[0] / (len(z) * (edges[1] - edges[0]))
    counts = pd.DataFrame({"x": edges[:-1], "end": edges[1:], "y": density, "base": 0.0})
    grid = np.union1d(np.linspace(-4, 9, 200), [cutoff])
    null, alternative = model.null_density(grid), model.alternative_density(grid)
    heights = {"Null": null, "Real effects": alternative, "Mixture": null + alternative}
    tails = pd.DataFrame({"x": grid, "y": null + alternative, "null": null})[grid >= cutoff]
    x = axis("x", "z-value", (-4, 9))
    y = measure("y", "Density")
    shade = {"type": "area", "color": BLUE, "opacity": 0.3}
    color = category({"Null": ORANGE, "Real effects": BLUE, "Mixture": GREY}, symbolType="stroke")
    layers = [
        bars(counts, {"color": GREY, "opacity": 0.2}, x=x, y=y),
        layer(tails, shade, x=x, y=y, y2="null"),
        layer(tails.assign(y=tails["null"]), shade | {"color": ORANGE, "opacity": 0.7}, x=x, y=y),
        alt.Chart(curves(grid, heights)).mark_line(strokeWidth=2).encode(x=x, y=y, color=color),
        labelled_rule("x", cutoff, f"Findings: z ≥ {format_setting(cutoff)}", left=True),
    ]
    description = (
        f"Null, alternative and mixture densities. The FDR is {format_number(model.fdr(cutoff))}."
    )
    return finish(layers, description, height=360)


def lower_bound_plot(p: float, odds: float) -> alt.LayerChart:
    """The lower bound for every two-sided p-value, with one of them marked."""
    grid = np.append(np.geomspace(min(p, 1e-4), 1, 120), p)
    bounds = lower_bound_fdr(z_from_p(grid, "two-sided"), odds=odds)
    lines = curves(grid, {"Lower bound": bounds, "The p-value itself": grid})
    x = measure("x", "Raw p-value (log scale)", format="~g", tickCount=5) | {
        "scale": {"type": "log"}
    }
    y = alt.Y("y:Q", title="Probability")
    color = category({"Lower bound": ORANGE, "The p-value itself": GREY}, symbolType="stroke")
    text = format_number(bounds[-1], 2)
    mark = alt.Chart(pd.DataFrame({"x": [p], "y": [bounds[-1]], "text": [text]})).encode(x=x, y=y)
    layers = [
        alt.Chart(lines).mark_line(strokeWidth=2).encode(x=x, y=y, color=color),
        mark.mark_point(filled=True, size=160, color=ORANGE, opacity=1),
        mark.mark_text(dx=-8, dy=-16, color=ORANGE, fontSize=14).encode(text="text:N"),
    ]
    return finish(
        layers, f"The lower bound by p-value; at p = {format_number(p)} it is {text}.", height=340
    )
