"""Evidence along the genome."""

import math
from dataclasses import replace

import numpy as np
import pandas as pd

from fdrcore.arrays import Rank, TableRows, positions_where
from fdrcore.charts.drawing.drawing import Drawing
from fdrcore.charts.drawing.edges import cap_infinite
from fdrcore.charts.drawing.encodings import Axis, axis_title, text_field
from fdrcore.charts.drawing.evidence import ZERO_LABEL, evidence_title
from fdrcore.charts.drawing.layers import Layer, layer
from fdrcore.charts.drawing.points import Presentation
from fdrcore.charts.drawing.scatter import PointLook, ScatterPlot
from fdrcore.charts.drawing.style import INK, ChartStyle, axis_ends
from fdrcore.errors import InputError
from fdrcore.phrasing import pluralize
from fdrcore.short_names import shorten_apart
from fdrcore.stats.analysis.analysis import Analysis
from fdrcore.study.genome import GATHERED, Genome

_GENOME_WIDE_HEIGHT = -math.log10(5e-8)  # the field's usual cut on the raw p-value
_MOST_POINTS = 3_000
_PEAKS_NAMED = 5
_PALE_GREY = "#b4bac2"
_LONGEST_NAME = 8
_NARROWEST_SCREEN = 300  # pixels
_SIGNIFICANT = 2  # the kinds 0 and 1 are for alternate chromosomes


def draw_manhattan(
    analysis: Analysis, genome: Genome, rows_by_rank: TableRows, presentation: Presentation
) -> Drawing:
    style = presentation.style
    ranks = positions_where(Rank, np.isfinite(genome.place[rows_by_rank]))
    if not ranks.size:
        raise InputError("No test here has a position, so there is nothing to draw.")
    rows = rows_by_rank[ranks]
    x = genome.place[rows] + genome.offset
    heights, zero_height = cap_infinite(analysis.by_rank.neg_log10_raw_p)
    y = heights[ranks]
    x_axis = _genome_axis(genome, style)
    y_ends = axis_ends("y", style.y_limits, 0, 1.12 * max(y.max(), _GENOME_WIDE_HEIGHT))
    y_axis = Axis("y", evidence_title(analysis), y_ends)
    presentation = _with_box_moved(presentation, genome.offset)
    plot = ScatterPlot(analysis, presentation, x_axis, y_axis, ranks, x)

    plot.note_undrawn("with no position")
    y = plot.pull_to_edges(y)
    if genome.n_scaffolds:
        scaffolds = pluralize(genome.n_scaffolds, "short scaffold")
        plot.notes.append(f"“{GATHERED}” holds {scaffolds}, end to end.")
    if style.threshold_line:
        plot.add_cut_off()
        if analysis.has_raw_p:
            plot.add_line(_GENOME_WIDE_HEIGHT, "Raw p = 5e-8 (not an FDR level)")
    if zero_height:
        plot.add_line(zero_height, ZERO_LABEL)

    chromosome = genome.chromosome[rows]
    kinds = np.where(plot.is_significant, _SIGNIFICANT, chromosome % 2)
    looks = {
        "Not significant": PointLook(style.color("p"), size=0.7),
        "Next chromosome": PointLook(_PALE_GREY, size=0.7, in_legend=False),
        "Significant": PointLook(style.color("adjusted_p"), style.marker("adjusted_p"), 1.8),
    }
    layers = [plot.cloud(y, kinds, looks, _MOST_POINTS)]
    if len(genome.names) > 1:
        layers.append(_chromosome_names(genome, x_axis, style))
    # The significant tests come first, so these are indices of points too.
    _, best_of_each_chromosome = np.unique(chromosome[plot.is_significant], return_index=True)
    peaks = np.sort(best_of_each_chromosome)[:_PEAKS_NAMED]
    return plot.finish(layers, y, "Evidence along the genome.", named=peaks)


def _genome_axis(genome: Genome, style: ChartStyle) -> Axis:
    length = float(np.nanmax(genome.place))
    start = genome.offset - 0.01 * length - 1
    end = genome.offset + 1.01 * length + 1
    ends = axis_ends("x", style.x_limits, start, end)
    if len(genome.names) == 1:
        title = axis_title(f"Position on chromosome {genome.names[0]}")
        return Axis("x", title, ends, {"format": ",d", "tickCount": 4})
    room_for_names = {"labels": False, "ticks": False, "titlePadding": 2 * style.text_size}
    return Axis("x", "Chromosome", ends, room_for_names)


def _with_box_moved(presentation: Presentation, offset: float) -> Presentation:
    """A shortlist's box is in places, and a lone chromosome is drawn in positions."""
    if presentation.emphasis.box is None:
        return presentation
    (left, right), heights = presentation.emphasis.box
    emphasis = replace(presentation.emphasis, box=((left + offset, right + offset), heights))
    return replace(presentation, emphasis=emphasis)


def _chromosome_names(genome: Genome, x_axis: Axis, style: ChartStyle) -> Layer:
    """Those that fit. They are data, as axis labels would put the user's text in an expression."""
    size = style.text_size
    width = style.print_size[0] - 7 * size if style.print_size else _NARROWEST_SCREEN
    start, end = x_axis.ends
    shown = []
    free_from = -math.inf
    names = shorten_apart(genome.names, _LONGEST_NAME)
    for name, centre in zip(names, genome.centres, strict=True):
        half_width = (0.3 * len(name) + 0.1) * size * (end - start) / width
        if start <= centre <= end and centre - half_width >= free_from:
            shown.append((name, centre))
            free_from = centre + half_width
    mark = {"type": "text", "color": INK, "fontSize": size, "y": "height", "dy": size}
    return layer(pd.DataFrame(shown, columns=["text", "x"]), mark, x="x", text=text_field("text"))
