"""What the charts with one point for each test have in common."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, NamedTuple

import altair as alt
import numpy as np
import pandas as pd

from fdrcore.arrays import Floats, Indices, Ranks
from fdrcore.charts.drawing.encodings import Spec, along, axis_title, category, words
from fdrcore.charts.drawing.evidence import cut_off, level_name
from fdrcore.charts.drawing.labels import label_layers, label_rows
from fdrcore.charts.drawing.layers import finish, layer
from fdrcore.charts.drawing.points import Emphasis, Labels, names_of, tooltip_columns, tooltips
from fdrcore.charts.drawing.style import GREY, INK, ChartStyle
from fdrcore.charts.drawing.thinning import MAX_POINTS, thin, thinning_note, uncovered
from fdrcore.phrasing import pluralize
from fdrcore.stats.analysis.analysis import Analysis

POINTS = "points"  # the name of the layer that can be clicked
MOST_LABELS = 40
_MOST_RINGS = 2_000
_LABEL_LENGTH = 200  # before it is shortened to fit
_MOST_AS_SVG = 200  # a canvas redraws more points than this faster
# On screen the width is not known here, so labels are laid out for each of these least widths.
_SCREEN_AREAS = {0: (230.0, 300.0), 400: (400.0, 300.0), 700: (700.0, 300.0)}


class Look(NamedTuple):
    """`size` is relative to the chart's usual point. Earlier kinds are drawn first."""

    color: str
    shape: str = "circle"
    size: float = 1.0
    in_legend: bool = True


@dataclass
class Scatter:
    """`positions` are the tests that can be drawn, in order of rank, and `x` is where."""

    analysis: Analysis
    style: ChartStyle
    labels: Labels
    emphasis: Emphasis
    x_axis: Spec
    y_axis: Spec
    positions: Ranks
    x: Floats
    notes: list[str] = field(default_factory=list)
    uprights: Sequence[float] = ()  # the x of lines that labels should keep off
    _lines: list[tuple[float, str]] = field(default_factory=list)
    divide: float | None = None  # the x that no label may cross
    _drawn: int = 0
    _legend: Sequence[str] = ()

    def __post_init__(self) -> None:
        for axis, title in ((self.x_axis, self.style.x_title), (self.y_axis, self.style.y_title)):
            axis["title"] = axis_title(title) or axis["title"]

    def cloud(self, y: Floats, kinds: Indices, looks: Mapping[str, Look], most: int) -> Any:
        """One point for each test. `kinds` index `looks`."""
        kept = self.chosen([y], kinds, most, inside=self._inside(y))
        kept = kept[np.argsort(kinds[kept], kind="stable")]
        names = np.array(list(looks), dtype=object)[kinds[kept]]
        return self.points(
            self.frame(kept, y=y[kept], kind=names, look=kinds[kept].astype(np.int8)), looks
        )

    def chosen(
        self, ys: Sequence[Floats], kinds: Indices | None, most: int = MAX_POINTS, *, inside: Any
    ) -> Indices:
        """Which tests to draw, as indices of `positions`."""
        shown = np.flatnonzero(inside)
        x = along(self.x_axis, self.x[shown])
        heights = [along(self.y_axis, y[shown]).clip(-0.1, 1.1) for y in ys]
        if not shown.size or not ys:
            kept: Indices = shown[:0]
        elif self.style.print_size and not self.style.max_points:
            width, height = self._print_area()
            kinds = np.zeros(len(x), dtype=np.int64) if kinds is None else kinds[shown]
            cell = 0.45 * self._point_size(len(shown)) ** 0.5
            seen = [uncovered(x * width, y * height, kinds, cell) for y in heights]
            kept = np.unique(np.concatenate(seen))
        else:
            boundary = int(np.searchsorted(self.positions[shown], self.analysis.by_rank.n_selected))
            kept = thin(x, heights, boundary, self.style.max_points or most)
            self.notes += thinning_note(len(kept), len(shown))
        self._drawn = len(shown)
        return np.union1d(shown[kept], self._marked[inside[self._marked]])

    def frame(self, kept: Indices, **columns: Any) -> pd.DataFrame:
        if not self.style.print_size:  # paper has no tooltips
            columns = tooltip_columns(self.analysis, self.positions[kept], self.labels) | columns
        return pd.DataFrame(columns | {"x": self.x[kept]})

    def points(
        self,
        frame: pd.DataFrame,
        looks: Mapping[str, Look],
        transform: Sequence[Spec] = (),
        **more: Any,
    ) -> Any:
        """Each row's `kind` names one of `looks`, and its `look` is that one's position."""
        style, size = self.style, self._point_size(self._drawn)
        named = self._legend = [name for name, look in looks.items() if look.in_legend]
        place = style.legend if named else "none"
        key: Spec = {"values": named, "symbolSize": 0.6 * style.text_size**2}
        if style.legend_words:
            key["labelExpr"] = "legend_words[datum.label] || datum.label"
        if sum(len(style.legend_words.get(name, name)) + 5 for name in named) > 46:
            key["columns"] = 2
        if not style.print_size:
            more["tooltip"] = [*tooltips(self.analysis), *more.get("tooltip", ())]
        else:
            more.pop("tooltip", None)
        sizes = [round(size * look.size, 2) for look in looks.values()]
        by_look = {"type": "ordinal", "domain": list(range(len(sizes))), "range": sizes}
        opacity = 1 if style.print_size else 0.85
        points = layer(
            frame,
            {"type": "point", "filled": True, "opacity": opacity, "clip": True},
            transform=transform,
            x=self.x_axis,
            y=self.y_axis,
            color=category({name: look.color for name, look in looks.items()}, place, **key),
            shape=category({name: look.shape for name, look in looks.items()}, place, **key),
            # On a field of its own, as Vega-Lite would merge this scale into the legend.
            size={"field": "look", "type": "ordinal", "scale": by_look, "legend": None},
            **more,
        )
        points.name = POINTS
        return points

    def line(self, y: float, text: str) -> None:
        self._lines.append((y, text))

    def add_cut_off(self) -> None:
        analysis, nominal = self.analysis, self.emphasis.nominal
        if line := cut_off(analysis, nominal=nominal):
            self.line(*line)
        elif analysis.is_weighted:
            name = level_name(analysis, nominal=nominal)
            self.notes.append(f"{name}, weighted: each test has its own cut-off.")

    def chart(
        self,
        layers: Sequence[Any],
        y: Floats,
        subject: str,
        *,
        top_labels: Indices | None = None,
        height: int = 440,
    ) -> alt.LayerChart:
        """Add the lines, the box and the marks. Marked tests are named in place of the top ones.

        Empty layers stay, so that on screen a new threshold or mark changes only the data.
        """
        inside = self._inside(y)
        marked = self._marked[inside[self._marked]]
        named = self._marked if self._marked.size or top_labels is None else top_labels
        named = named[inside[named]]
        size = self.style.text_size
        rings = pd.DataFrame({"x": self.x[marked], "y": y[marked]})
        ring = {"type": "point", "color": INK, "size": 0.6 * size**2, "strokeWidth": size / 9}
        lines = self._line_frame()
        over = [
            *self._box(),
            *self._line_layers(lines),
            layer(rings, ring | {"opacity": 1}, x="x", y="y"),
            *self._label_layers(named, y, inside, lines),
        ]
        return finish(
            [*layers, *over],
            f"{subject} From {pluralize(self.analysis.m, 'test')}.",
            f"{self.analysis.summary()}.",
            style=self.style,
            notes=self.notes,
            height=height,
            legend=self._legend,
            canvas=len(self.positions) > _MOST_AS_SVG,
        )

    @cached_property
    def _marked(self) -> Indices:
        """As indices of `positions`."""
        if not len(self.emphasis.marked):
            return np.arange(0)
        indices = self.analysis.by_rank.rows_at(self.positions)
        return np.flatnonzero(np.isin(indices, self.emphasis.marked))[:_MOST_RINGS]

    def _inside(self, y: Floats) -> Any:
        (left, right), (low, high) = (one["scale"]["domain"] for one in (self.x_axis, self.y_axis))
        return (self.x >= left) & (self.x <= right) & (y >= low) & (y <= high)

    def _point_size(self, count: int) -> float:
        size = 80 if count <= 30 else 45 if count <= 200 else 24
        return size * (0.4 if self.style.print_size else 1)

    def _print_area(self) -> tuple[float, float]:
        """No more than what the axes, the legend and the title leave."""
        (width, height), size = self.style.print_size or (0, 0), self.style.font_size
        beside = 16 * size * (self.style.legend == "right")
        above = 3.2 * size * bool(self.style.title)
        return max(width - 5.5 * size - 14 - beside, 30), max(height - 8 * size - 18 - above, 30)

    def _line_frame(self) -> pd.DataFrame:
        """Lines in view. One just under another has its text below it."""
        low, high = self.y_axis["scale"]["domain"]
        lines = sorted((line for line in self._lines if low <= line[0] <= high), reverse=True)
        y, texts = np.array([at for at, _ in lines], dtype=float), [text for _, text in lines]
        crowded = -np.diff(along(self.y_axis, y), prepend=9) < 0.08
        return pd.DataFrame({"y": y, "text": pd.array(texts, dtype="string"), "below": crowded})

    def _line_layers(self, lines: pd.DataFrame) -> list[Any]:
        size = self.style.text_size
        rule = {"type": "rule", "color": INK, "strokeDash": [4, 3], "strokeWidth": size / 12}
        text = {"type": "text", "color": INK, "fontSize": size, "align": "left", "x": 0, "dx": 3}
        text["dy"] = {"expr": f"datum.below ? {0.8 * size} : {-0.65 * size}"}
        return [
            layer(lines, rule | {"opacity": 0.6}, y="y"),
            layer(lines, text | {"clip": True}, y="y", text=words("text")),
        ]

    def _box(self) -> list[Any]:
        if self.style.print_size:
            return []
        rows = []
        if self.emphasis.box:
            ends = (one["scale"]["domain"] for one in (self.x_axis, self.y_axis))
            sides = zip(self.emphasis.box, ends, strict=True)
            rows = [np.concatenate([np.clip(side, *limits) for side, limits in sides])]
        frame = pd.DataFrame(rows, columns=["x", "right", "y", "top"], dtype=float)
        look = {"type": "rect", "color": GREY, "fillOpacity": 0.12, "stroke": GREY}
        return [layer(frame, look, x="x", x2="right", y="y", y2="top")]

    def _label_layers(
        self, named: Indices, y: Floats, inside: Any, lines: pd.DataFrame
    ) -> list[Any]:
        indices = self.analysis.by_rank.rows_at(self.positions[named[:MOST_LABELS]])
        crowd = np.flatnonzero(inside)
        crowd = np.union1d(crowd[:1500], crowd[:: len(crowd) // 1500 + 1])
        crowd = np.setdiff1d(crowd, named[:MOST_LABELS])  # a label may stand close to its own point
        anchors, others = (
            np.column_stack([along(self.x_axis, self.x[at]), along(self.y_axis, y[at])])
            for at in (named[:MOST_LABELS], crowd)
        )
        heights = np.linspace(0, 1, 200)
        for x in along(self.x_axis, np.array(self.uprights)):
            others = np.vstack([others, np.column_stack([np.full_like(heights, x), heights])])
        rows, placed = label_rows(
            names_of(self.analysis, indices, self.labels, _LABEL_LENGTH),
            anchors,
            others,
            list(zip(along(self.y_axis, lines["y"].to_numpy()), lines["text"], strict=True)),
            {0: self._print_area()} if self.style.print_size else _SCREEN_AREAS,
            self.style.text_size,
            None if self.divide is None else float(along(self.x_axis, np.array(self.divide))),
            are_marked=bool(self._marked.size),
        )
        if self._marked.size and placed < len(named):
            self.notes.append(f"No room to name {pluralize(len(named) - placed, 'marked test')}.")
        return label_layers(rows, self.x_axis, self.y_axis, self.style.text_size)
