"""Evidence along the genome."""

import math
from dataclasses import replace

import altair as alt
import numpy as np
import pandas as pd

from fdrcore.arrays import Floats, Rank, TableRows, positions_where
from fdrcore.charts.drawing.encodings import Spec, axis, axis_title, words
from fdrcore.charts.drawing.evidence import ZERO_LABEL, capped, evidence_title
from fdrcore.charts.drawing.layers import layer
from fdrcore.charts.drawing.points import Emphasis, Labels
from fdrcore.charts.drawing.scatter import Look, Scatter
from fdrcore.charts.drawing.style import INK, ChartStyle, domain
from fdrcore.errors import InputError
from fdrcore.phrasing import clip_text, pluralize
from fdrcore.stats.analysis.analysis import Analysis
from fdrcore.study.genome import Genome

_GENOME_WIDE = -math.log10(5e-8)
_MOST_POINTS = 3_000
_TOP_LABELS = 5


def manhattan_plot(
    analysis: Analysis,
    genome: Genome,
    rows: TableRows,
    *,
    labels: Labels,
    style: ChartStyle,
    emphasis: Emphasis,
) -> alt.LayerChart:
    """`rows` are the genome's rows in order of rank."""
    results = analysis.by_rank
    positions = positions_where(Rank, np.isfinite(genome.place[rows]))
    if not positions.size:
        raise InputError("No test here has a position, so there is nothing to draw.")
    x, chromosome = (
        genome.place[rows[positions]] + genome.offset,
        genome.chromosome[rows[positions]],
    )
    is_lone = len(genome.names) == 1
    heights, cap = capped(results.neg_log10_raw_p)
    y, length = heights[positions], float(np.nanmax(genome.place))
    ends = domain(
        "x", style.x_limits, genome.offset - 0.01 * length - 1, genome.offset + 1.01 * length + 1
    )
    below: Spec = {"labels": False, "ticks": False, "titlePadding": 2 * style.text_size}
    top = 1.12 * max(y.max(), _GENOME_WIDE)
    y_axis = axis("y", evidence_title(analysis), domain("y", style.y_limits, 0, top))
    x_axis = axis("x", "Chromosome", ends, **below)
    if is_lone:
        title = axis_title(f"Position on chromosome {genome.names[0]}")
        x_axis = axis("x", title, ends, format=",d", tickCount=4)
    if emphasis.box:
        (low, high), heights_in_box = emphasis.box
        emphasis = replace(
            emphasis, box=((low + genome.offset, high + genome.offset), heights_in_box)
        )
    plot = Scatter(analysis, style, labels, emphasis, x_axis, y_axis, positions, x)
    if undrawn := len(rows) - len(positions):
        scaffolds = (
            f" or on {pluralize(genome.scaffolds, 'short scaffold')}" if genome.scaffolds else ""
        )
        plot.notes.append(f"Not drawn: {pluralize(undrawn, 'test')} with no position{scaffolds}.")
    if style.threshold_line:
        plot.add_cut_off()
        if analysis.has_raw_p:
            plot.line(_GENOME_WIDE, "Raw p = 5e-8 (not an FDR level)")
    if cap:
        plot.line(cap, ZERO_LABEL)
    significant = positions < results.n_selected
    looks = {
        "Not significant": Look(style.color("p"), size=0.7),
        "Next chromosome": Look("#b4bac2", size=0.7, in_legend=False),
        "Significant": Look(style.color("adjusted_p"), style.marker("adjusted_p"), 1.8),
    }
    layers = [
        plot.cloud(y, np.where(significant, 2, chromosome % 2), looks, _MOST_POINTS),
        *([] if is_lone else [_chromosome_names(genome, ends, style)]),
    ]
    _, peaks = np.unique(chromosome[significant], return_index=True)
    return plot.chart(
        layers, y, "Evidence along the genome.", top_labels=np.sort(peaks)[:_TOP_LABELS]
    )


def _chromosome_names(genome: Genome, ends: list[float], style: ChartStyle) -> alt.Chart:
    """As data, not as axis labels, which would put the user's text in an expression."""
    size = style.text_size
    width = style.print_size[0] - 7 * size if style.print_size else 300
    centres: Floats = genome.centres
    shown, free_from = [], -math.inf
    for name, centre in zip(genome.names, centres, strict=True):
        half = (0.3 * len(name[:8]) + 0.1) * size * (ends[1] - ends[0]) / width
        if ends[0] <= centre <= ends[1] and centre - half >= free_from:
            shown.append((clip_text(name, 8), centre))
            free_from = centre + half
    mark = {"type": "text", "color": INK, "fontSize": size, "y": "height", "dy": size}
    frame = pd.DataFrame(shown, columns=["text", "x"])
    names: alt.Chart = layer(frame, mark, x="x", text=words("text"))
    return names
