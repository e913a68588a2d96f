"""What the charts with one point for each test have in common."""

from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from fdrcore.arrays import Floats, Indices, Mask, Ranks
from fdrcore.charts.drawing import off_scale
from fdrcore.charts.drawing.drawing import Drawing, lines_in_figure
from fdrcore.charts.drawing.encodings import REWORDED_LEGEND, Axis, Spec, by_kind, text_field
from fdrcore.charts.drawing.evidence import cut_off_height, level_name
from fdrcore.charts.drawing.labels import LabelRequest, label_layers, lay_out_labels
from fdrcore.charts.drawing.layers import AnyLayer, Channel, Layer, layer
from fdrcore.charts.drawing.off_scale import arrow_layer, pulled_inside
from fdrcore.charts.drawing.points import (
    Presentation,
    names_of_tests,
    tooltip_columns,
    tooltip_fields,
)
from fdrcore.charts.drawing.style import GREY, HEIGHT, INK, ChartStyle
from fdrcore.charts.drawing.thinning import thin, thinning_note, visible_points
from fdrcore.phrasing import pluralize
from fdrcore.stats.analysis.analysis import Analysis

MOST_LABELS = 40
FEW_POINTS = 200  # up to here points are drawn large, and as SVG
_VERY_FEW_POINTS = 30
_MOST_RINGS = 2_000
_LONGEST_LABEL = 200  # before it is shortened to fit
_CROWD_SAMPLE = 1500  # the strongest points, and as many of the rest, for labels to keep off
_CROWDED_LINES = 0.08  # of the height; lines closer than this have no room for text between them
_LONGEST_LEGEND_ROW = 46  # characters
_LINE_HEIGHT = 1.5  # of the font's size
_COVERED_WITHIN = 0.45  # of a point's width
# On screen the width is not known here, so labels are laid out for each of these least widths.
_SCREEN_SIZES = {0: (230.0, 300.0), 400: (400.0, 300.0), 700: (700.0, 300.0)}


class PointLook(NamedTuple):
    """How one kind of point is drawn. `size` is relative to the chart's usual point."""

    color: str
    shape: str = "circle"
    size: float = 1.0
    in_legend: bool = True


class ScatterPlot:
    """Builds a chart of tests: add lines and notes, make the layer of points, then `finish`.

    A "point" below is an index into `ranks`, the tests that can be drawn, and into `x`.

    Attributes:
        notes: For the reader, in order.
        omissions: The notes that say which findings are not drawn in their place.
        arrows: For each point at an edge, the way in which it lies beyond; otherwise NaN.
        upright_lines: The x of lines that labels should keep off.
        divide: An x that no label may cross.
    """

    def __init__(
        self,
        analysis: Analysis,
        presentation: Presentation,
        x_axis: Axis,
        y_axis: Axis,
        ranks: Ranks,
        x: Floats,
    ) -> None:
        self.analysis = analysis
        self.labels = presentation.labels
        self.style = presentation.style
        self.emphasis = presentation.emphasis
        self.x_axis = x_axis.titled(self.style.x_title)
        self.y_axis = y_axis.titled(self.style.y_title)
        self.ranks = ranks
        self.x = x
        self.notes: list[str] = []
        self.omissions: list[str] = []
        self.arrows: Floats = np.full(len(ranks), np.nan)
        self.upright_lines: Sequence[float] = ()
        self.divide: float | None = None
        self._lines: list[tuple[float, str]] = []
        self._n_in_view = 0
        self._legend: list[str] = []

    @property
    def is_significant(self) -> Mask:
        return self.ranks < self.analysis.by_rank.n_selected

    @property
    def is_listed(self) -> Mask:
        """On the shortlist or, without one, significant."""
        if self.emphasis.listed is None:
            return self.is_significant
        return self.emphasis.listed[self.analysis.by_rank.rows_at(self.ranks)]

    def note_omission(self, sentence: str) -> None:
        self.notes.append(sentence)
        self.omissions.append(sentence)

    def note_undrawn(self, reason: str) -> None:
        """For the tests that are not among `ranks`. The reason follows "3 tests"."""
        by_rank = self.analysis.by_rank
        n_tests = len(by_rank.p) - len(self.ranks)
        n_findings = by_rank.n_selected - int(self.is_significant.sum())
        sentence = f"Not drawn: {pluralize(n_tests, 'test')} {reason}"
        if n_findings:
            self.note_omission(f"{sentence}, with {pluralize(n_findings, 'finding')} among them.")
        elif n_tests:
            self.notes.append(f"{sentence}.")

    def pull_to_edges(self, y: Floats) -> Floats:
        """Put the points that matter, if they lie beyond the axes, at the edge. Gives the new y."""
        is_wanted = self.is_significant | self.is_listed | np.isinf(self.x) | np.isinf(y)
        is_wanted[self._marked] = True
        self.x, is_left, is_right = pulled_inside(self.x, self.x_axis, is_wanted)
        y, is_below, is_above = pulled_inside(y, self.y_axis, is_wanted)
        self.arrows = np.select(
            [is_left, is_right, is_below, is_above],
            [off_scale.LEFT, off_scale.RIGHT, off_scale.DOWN, off_scale.UP],
            self.arrows,
        )
        self.arrows[~self._is_in_view(y)] = np.nan

        is_at_edge = ~np.isnan(self.arrows)
        sentence = f"Arrows: {pluralize(int(is_at_edge.sum()), 'test')} off the scale or infinite."
        if (is_at_edge & self.is_significant).any():
            self.note_omission(sentence)
        elif is_at_edge.any():
            self.notes.append(sentence)
        return y

    def add_line(self, y: float, text: str) -> None:
        self._lines.append((y, text))

    def add_cut_off(self) -> None:
        height = cut_off_height(self.analysis)
        name = level_name(self.analysis, nominal=self.emphasis.nominal)
        if height is not None:
            self.add_line(height, name)
        elif self.analysis.is_weighted:
            self.notes.append(f"{name}, weighted: each test has its own cut-off.")

    def cloud(self, y: Floats, kinds: Indices, looks: Mapping[str, PointLook], most: int) -> Layer:
        """One point for each test. `kinds` index `looks`, and earlier kinds are drawn first."""
        points = self.choose_points([y], kinds, most, in_view=self._is_in_view(y))
        points = points[np.argsort(kinds[points], kind="stable")]
        columns = {
            "y": y[points],
            "kind": np.array(list(looks), dtype=object)[kinds[points]],
            "look": kinds[points].astype(np.int8),
        }
        return self.point_layer(self.point_data(points, columns), looks)

    def choose_points(
        self, ys: Sequence[Floats], kinds: Indices, most: int, *, in_view: Mask
    ) -> Indices:
        """Those that are worth drawing, and all that are marked. There can be several series."""
        candidates = np.flatnonzero(in_view)
        self._n_in_view = len(candidates)
        x = self.x_axis.to_shares(self.x[candidates])
        heights = [self.y_axis.to_shares(y[candidates]).clip(-0.1, 1.1) for y in ys]
        n_selected = int(self.is_significant[candidates].sum())
        is_thinned = False
        if not candidates.size or not ys:
            kept: Indices = np.arange(0)
        elif self.style.print_size and not self.style.max_points:
            kept = self._visible_in_print(x, heights, kinds[candidates])
        else:
            kept = thin(x, heights, n_selected, self.style.max_points or most)
            is_thinned = len(kept) < len(candidates)
        points = np.union1d(candidates[kept], self._marked[in_view[self._marked]])
        if is_thinned:
            n_left_out = n_selected - int(self.is_significant[points].sum())
            note = thinning_note(len(points), len(candidates), n_left_out)
            (self.note_omission if n_left_out else self.notes.append)(note)
        return points

    def point_data(self, points: Indices, columns: Mapping[str, ArrayLike]) -> pd.DataFrame:
        tooltips = {}
        if not self.style.print_size:
            tooltips = tooltip_columns(self.analysis, self.ranks[points], self.labels)
        return pd.DataFrame({**tooltips, **columns, "x": self.x[points]})

    def point_layer(
        self, data: pd.DataFrame, looks: Mapping[str, PointLook], **channels: Channel
    ) -> Layer:
        """Each row's `kind` names one of `looks`, and its `look` is that one's position."""
        style = self.style
        self._legend = [name for name, look in looks.items() if look.in_legend]
        position = style.legend if self._legend else "none"
        colors = {name: look.color for name, look in looks.items()}
        shapes = {name: look.shape for name, look in looks.items()}
        sizes = [round(self._point_area * look.size, 2) for look in looks.values()]
        size_scale = {"type": "ordinal", "domain": list(range(len(sizes))), "range": sizes}
        if not style.print_size:
            channels["tooltip"] = tooltip_fields(self.analysis)
        opacity = 1 if style.print_size else 0.85
        return layer(
            data,
            {"type": "point", "filled": True, "opacity": opacity, "clip": True},
            x=self.x_axis,
            y=self.y_axis,
            color=by_kind(colors, position, self._legend_look()),
            shape=by_kind(shapes, position, self._legend_look()),
            # On a field of its own, as Vega-Lite would merge this scale into the legend.
            size={"field": "look", "type": "ordinal", "scale": size_scale, "legend": None},
            **channels,
        ).clickable()

    def finish(
        self,
        layers: Sequence[AnyLayer],
        y: Floats,
        subject: str,
        *,
        named: Indices | None = None,
        height: int = HEIGHT,
    ) -> Drawing:
        """Add the box, the lines and the names. Marked tests are named in place of `named`.

        Empty layers stay, so that on screen a new threshold or mark changes only the data.
        """
        in_view = self._is_in_view(y)
        if self._marked.size or named is None:
            named = self._marked
        lines = self._line_data()
        overlays = [
            arrow_layer(self.x, y, self.arrows, (self.x_axis, self.y_axis), self.style.text_size),
            *self._box_layers(),
            *self._line_layers(lines),
            self._ring_layer(self._marked[in_view[self._marked]], y),
            *self._label_layers(named[in_view[named]], y, in_view, lines),
        ]
        return Drawing(
            [*layers, *overlays],
            subject=f"{subject} From {pluralize(self.analysis.m, 'test')}.",
            result=f"{self.analysis.summary()}.",
            style=self.style,
            notes=self.notes,
            omissions=self.omissions,
            height=height,
            uses_canvas=len(self.ranks) > FEW_POINTS,
            legend=self._legend,
        )

    @cached_property
    def _marked(self) -> Indices:
        if len(self.emphasis.marked) == 0:
            return np.arange(0)
        rows = self.analysis.by_rank.rows_at(self.ranks)
        return np.flatnonzero(np.isin(rows, self.emphasis.marked))[:_MOST_RINGS]

    def _is_in_view(self, y: Floats) -> Mask:
        return self.x_axis.contains(self.x) & self.y_axis.contains(y)

    @property
    def _point_area(self) -> float:
        if self._n_in_view <= _VERY_FEW_POINTS:
            area = 80
        else:
            area = 45 if self._n_in_view <= FEW_POINTS else 24
        return 0.4 * area if self.style.print_size else area

    def _visible_in_print(self, x: Floats, heights: Sequence[Floats], kinds: Indices) -> Indices:
        width, height = self.style.plotting_area
        cell_size = _COVERED_WITHIN * self._point_area**0.5
        visible = [visible_points(x * width, y * height, kinds, cell_size) for y in heights]
        return np.unique(np.concatenate(visible))

    def _legend_look(self) -> Spec:
        style = self.style
        look: Spec = {"values": self._legend, "symbolSize": 0.6 * style.text_size**2}
        if style.legend_words:
            look["labelExpr"] = REWORDED_LEGEND
        entries = [style.legend_words.get(name, name) for name in self._legend]
        if sum(len(entry) + 5 for entry in entries) > _LONGEST_LEGEND_ROW:
            look["columns"] = 2
        return look

    def _line_data(self) -> pd.DataFrame:
        """The lines in view, from the top. One just under another has its text below it."""
        low, high = self.y_axis.ends
        lines = sorted(((y, text) for y, text in self._lines if low <= y <= high), reverse=True)
        heights = np.array([y for y, _ in lines], dtype=float)
        texts = pd.array([text for _, text in lines], dtype="string")
        gaps_above = -np.diff(self.y_axis.to_shares(heights), prepend=np.inf)
        return pd.DataFrame({"y": heights, "text": texts, "below": gaps_above < _CROWDED_LINES})

    def _line_layers(self, lines: pd.DataFrame) -> list[Layer]:
        size = self.style.text_size
        text = {
            "type": "text",
            "color": INK,
            "fontSize": size,
            "align": "left",
            "x": 0,
            "dx": 3,
            "dy": {"expr": f"datum.below ? {0.8 * size} : {-0.65 * size}"},
            "clip": True,
        }
        return [
            layer(lines, guide_mark(self.style, opacity=0.6), y="y"),
            layer(lines, text, y="y", text=text_field("text")),
        ]

    def _ring_layer(self, points: Indices, y: Floats) -> Layer:
        size = self.style.text_size
        ring = {
            "type": "point",
            "color": INK,
            "size": 0.6 * size**2,
            "strokeWidth": size / 9,
            "opacity": 1,
        }
        return layer(pd.DataFrame({"x": self.x[points], "y": y[points]}), ring, x="x", y="y")

    def _box_layers(self) -> list[Layer]:
        if self.style.print_size:
            return []
        rows = []
        if self.emphasis.box:
            across, up = self.emphasis.box
            left, right = self.x_axis.clip(across)
            bottom, top = self.y_axis.clip(up)
            rows.append((left, right, bottom, top))
        data = pd.DataFrame(rows, columns=["x", "right", "y", "top"], dtype=float)
        shade = {"type": "rect", "color": GREY, "fillOpacity": 0.12, "stroke": GREY}
        return [layer(data, shade, x="x", x2="right", y="y", y2="top")]

    def _label_layers(
        self, wanted: Indices, y: Floats, in_view: Mask, lines: pd.DataFrame
    ) -> list[Layer]:
        style = self.style
        named = wanted[:MOST_LABELS]
        rows = self.analysis.by_rank.rows_at(self.ranks[named])
        line_heights = self.y_axis.to_shares(lines["y"].to_numpy())
        divide = None if self.divide is None else self.x_axis.to_shares(np.array(self.divide))
        request = LabelRequest(
            names=names_of_tests(self.analysis, rows, self.labels, _LONGEST_LABEL),
            anchors=self._as_shares(named, y),
            crowd=self._crowd(named, y, in_view),
            lines=list(zip(line_heights, lines["text"], strict=True)),
            divide=None if divide is None else float(divide),
            font_size=style.text_size,
            are_marked=bool(self._marked.size),
        )
        sizes = {0: self._area_in_print()} if style.print_size else _SCREEN_SIZES
        layouts = lay_out_labels(request, sizes)
        n_unnamed = len(wanted) - max(map(len, layouts))
        if request.are_marked and n_unnamed:
            self.note_omission(f"No room to name {pluralize(n_unnamed, 'marked test')}.")
        labels = [label for layout in layouts for label in layout]
        return label_layers(labels, self.x_axis, self.y_axis, style.text_size)

    def _area_in_print(self) -> tuple[float, float]:
        width, height = self.style.plotting_area
        n_lines = len(lines_in_figure(self.omissions, self.style))
        return width, max(height - _LINE_HEIGHT * self.style.text_size * n_lines, height / 2)

    def _crowd(self, named: Indices, y: Floats, in_view: Mask) -> Floats:
        """A sample of the unnamed points, and the upright lines as rows of dots."""
        points = np.flatnonzero(in_view)
        sample = np.union1d(points[:_CROWD_SAMPLE], points[:: len(points) // _CROWD_SAMPLE + 1])
        crowd = [self._as_shares(np.setdiff1d(sample, named), y)]
        heights = np.linspace(0, 1, 200)
        for x in self.x_axis.to_shares(np.array(self.upright_lines)):
            crowd.append(np.column_stack([np.full_like(heights, x), heights]))
        return np.vstack(crowd)

    def _as_shares(self, points: Indices, y: Floats) -> Floats:
        across = self.x_axis.to_shares(self.x[points])
        return np.column_stack([across, self.y_axis.to_shares(y[points])])


def guide_mark(style: ChartStyle, opacity: float) -> Spec:
    """A thin dashed line, as for a cut-off."""
    return {
        "type": "rule",
        "color": INK,
        "strokeDash": [4, 3],
        "strokeWidth": style.text_size / 12,
        "opacity": opacity,
    }
