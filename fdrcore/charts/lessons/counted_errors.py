"""Pictures for the lessons that count errors against the truth."""

from collections.abc import Mapping, Sequence
from itertools import cycle

import numpy as np
import pandas as pd

from fdrcore.arrays import Floats
from fdrcore.charts.drawing.drawing import Drawing
from fdrcore.charts.drawing.encodings import Axis, by_kind, line_styles, number_field, text_field
from fdrcore.charts.drawing.layers import (
    AnyLayer,
    bar_layer,
    curves,
    labelled_rule,
    layer,
    line_layers,
)
from fdrcore.charts.drawing.style import BLUE, COLORS, GREEN, GREY, ORANGE
from fdrcore.simulation.edge import ListAndEdge
from fdrcore.simulation.mistakes import LEVEL, Outcome
from fdrcore.simulation.mixture import implied_mixtures, true_mixture
from fdrcore.stats.adjustment import METHODS


def draw_list_and_edge(edge: ListAndEdge) -> Drawing:
    """The three numbers down one list, over the share of each tenth that is truly false."""
    by_rank = edge.example.by_rank
    sampled = np.linspace(0, by_rank.n_selected - 1, 80).astype(int)
    lines = curves(
        sampled + 1,
        {
            "Adjusted p-value": by_rank.adjusted_p[sampled],
            "FDR estimate": by_rank.fdr[sampled],
            "Local FDR": by_rank.local_fdr[sampled],
        },
    )
    ends = np.linspace(0, by_rank.n_selected, len(edge.false_by_tenth) + 1)
    truth = curves(ends[:-1], {"Truly false": edge.false_by_tenth}).assign(end=ends[1:], base=0.0)
    top = 1.08 * max(lines["y"].max(), truth["y"].max())
    x = Axis("x", "Place on the list, from the strongest gene", (0, ends[-1]), {"format": ",d"})
    y = Axis("y", "Share false", (0, top), {"format": ".0%"})
    colors = {
        "Adjusted p-value": COLORS["adjusted_p"],
        "FDR estimate": COLORS["fdr"],
        "Local FDR": GREEN,
        "Truly false": GREY,
    }
    color = by_kind(colors, legend_look={"columns": 2})
    tooltip = [number_field("y", "Truly false", ".1%")]
    layers = [
        bar_layer(truth, {"opacity": 0.35, "x2Offset": -2}, x=x, y=y, color=color, tooltip=tooltip),
        layer(lines, {"type": "line", "strokeWidth": 2.5}, x=x, y=y, color=color),
    ]
    subject = "The adjusted p-value, the FDR estimate and the local FDR down a list."
    return Drawing(layers, subject, height=340)


def draw_outcomes(outcomes: Mapping[str, Outcome], *, lost_findings: bool) -> Drawing:
    """Each mistaken route before its other, by realised FDR or else by real effects found."""
    if lost_findings:
        title, number_format = "Real effects found", ",.0f"
        values = [outcome.real_found for outcome in outcomes.values()]
    else:
        title, number_format = "Realised FDR", ".0%"
        values = [outcome.fdr for outcome in outcomes.values()]
    end = 1.15 * max(*values, 2 * LEVEL)
    bars = layer(
        pd.DataFrame({"kind": list(outcomes), "x": values}),
        {"type": "bar"},
        x=Axis("x", title, (0, end), {"format": number_format, "tickCount": 5}),
        y=text_field("kind") | {"sort": None, "axis": {"title": None, "labelLimit": 170}},
        color=by_kind(dict(zip(outcomes, cycle((ORANGE, BLUE)))), "none"),
        tooltip=[number_field("x", title, number_format)],
    )
    layers: list[AnyLayer] = [bars]
    if not lost_findings:
        layers.append(labelled_rule("x", LEVEL, "", left=True))
    return Drawing(layers, f"{title} by the mistaken route and by the other.", height=170)


def draw_gene_lists(
    rows_per_gene: Sequence[int], outcomes: Mapping[str, Sequence[Outcome]]
) -> Drawing:
    shares = {name: [outcome.fdr for outcome in means] for name, means in outcomes.items()}
    data = curves(rows_per_gene, shares)
    x = Axis("x", "Rows for each gene", (1, max(rows_per_gene)), {"values": list(rows_per_gene)})
    y = Axis(
        "y", "Share of the genes that are false", (0, 1.1 * data["y"].max()), {"format": ".0%"}
    )
    layers: list[AnyLayer] = [
        *line_layers(data, x, y, [number_field("y", "False", ".1%")]),
        labelled_rule("y", LEVEL, ""),
    ]
    return Drawing(layers, "The false share of a gene list, by the rows for each gene.", height=280)


def draw_mixtures(ascending: Floats) -> Drawing:
    sampled = np.unique(np.geomspace(1, len(ascending), 120).astype(int)) - 1
    p = ascending[sampled]
    estimates = {
        METHODS[name].label: shares[sampled] for name, shares in implied_mixtures(ascending).items()
    }
    data = curves(p, estimates)
    look = {"format": ".6~g", "tickCount": 4}
    x = Axis("x", "Raw p-value", (p[0], 1), look, is_log=True)
    y_ends = (0.7 * data["y"].min(), 1)
    y = Axis("y", "Share of tests at least this strong", y_ends, look, is_log=True)
    wide_grey = {"type": "line", "color": GREY, "strokeWidth": 9, "opacity": 0.3, "clip": True}
    layers = [
        layer(pd.DataFrame({"x": p, "y": true_mixture(p)}), wide_grey, x=x, y=y),
        layer(data, {"type": "line", "strokeWidth": 2}, x=x, y=y, **line_styles(list(estimates))),
    ]
    return Drawing(
        layers,
        "Each method's estimate of the mixture distribution.",
        notes=["The wide grey line is the truth."],
        height=420,
    )
