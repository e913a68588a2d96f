"""An UpSet plot: how many features are in just which contrasts' lists, with up and down apart.

The bars stand on y = 0 and reach up to 1. The matrix of contrasts hangs below them.
"""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from fdrcore.arrays import Floats, Indices, Mask
from fdrcore.charts.drawing.drawing import Drawing, empty_drawing
from fdrcore.charts.drawing.encodings import (
    REWORDED_LEGEND,
    Axis,
    by_kind,
    number_field,
    text_field,
)
from fdrcore.charts.drawing.layers import Layer, bar_layer, layer
from fdrcore.charts.drawing.style import GREEN, GREY, INK, ChartStyle
from fdrcore.errors import InputError
from fdrcore.phrasing import SHORT_NAME, join_sentences, pluralize
from fdrcore.short_names import shorten_apart
from fdrcore.study.contrasts.overlap import (
    ABSENT,
    DOWN,
    NO_FDR,
    SIGNIFICANT,
    UP,
    Intersections,
    Overlap,
    Term,
)

HOW_TO_READ_UPSET = (
    "Each bar counts the features that are significant in just the contrasts marked under it, each "
    "corrected on its own."
)

_MOST_CONTRASTS = 20
_MANY_CONTRASTS = 12  # from here the marks are drawn smaller
_MOST_BARS = 16
_BARS_ON_SCREEN = 12
_FEWEST_BARS = 4
_FEWEST_SLOTS = 6  # so that a lone bar does not fill the chart
# Of the height, for the matrix: for each contrast, and for all of them.
_SHARE_PER_CONTRAST = 0.075
_MOST_SHARE = 0.62
_TOP = 1.12  # leaves room for the count of the tallest bar
_WIDE_MM = 150
_FOUND = "Significant for your question"
_OTHER = "Not significant for it"
_BARE_AXIS = {"labels": False, "ticks": False, "domain": False, "grid": False}


def draw_upset(
    overlap: Overlap, is_found: Mask, style: ChartStyle, picked: Sequence[Term] = ()
) -> Drawing:
    """`is_found` marks the joint test's findings. The bars that lie within `picked` are shaded."""
    n_contrasts = len(overlap.contrasts)
    intersections = overlap.intersections
    if n_contrasts > _MOST_CONTRASTS:
        raise InputError(f"This chart has room for {_MOST_CONTRASTS} contrasts. Choose fewer.")
    if not intersections.sizes.size:
        message = "Nothing is significant in any one contrast, so there is no overlap."
        return empty_drawing(
            join_sentences(message, *_omissions(intersections, [], is_found)), style
        )
    bars = _bar_data(overlap, is_found, picked, _room_for_bars(style))

    matrix_share = min(_SHARE_PER_CONTRAST * n_contrasts, _MOST_SHARE)
    row_height = _TOP * matrix_share / (1 - matrix_share) / n_contrasts
    row_ys = -row_height * (0.7 + np.arange(n_contrasts))
    x_title = "Significant in only the marked contrasts" + (
        ": ▲ up, ▼ down" if any(overlap.is_signed) else ""
    )
    x_axis = Axis("x", x_title, (-0.55, max(len(bars), _FEWEST_SLOTS) - 0.45), _BARE_AXIS)
    y_look = _BARE_AXIS | {"titleAnchor": "end", "titleX": -4}
    y_axis = Axis("y", "Features", (row_ys[-1] - row_height / 2, _TOP), y_look)
    layers = [
        *_bar_layers(bars, style),
        *_matrix_layers(intersections.states[bars["row"].to_numpy()], row_ys, style),
        _contrast_names(overlap, row_ys, style),
        _clickable_columns(bars, x_axis.titled(style.x_title), y_axis.titled(style.y_title)),
    ]
    omissions = _omissions(intersections, bars["row"].tolist(), is_found)
    return Drawing(
        layers,
        "How the contrasts' own lists of significant features overlap.",
        style=style,
        notes=[NO_FDR, *_count_of_bars(intersections, len(bars)), *omissions],
        omissions=omissions,
        legend=(_FOUND, _OTHER),
    )


def _room_for_bars(style: ChartStyle) -> int:
    """As many as leave their counts apart."""
    if style.print_size is None:
        return _BARS_ON_SCREEN
    width_in_font_sizes = style.print_size[0] / style.font_size
    return int(np.clip((width_in_font_sizes - 10) // 2.4, _FEWEST_BARS, _MOST_BARS))


def _bar_data(overlap: Overlap, is_found: Mask, picked: Sequence[Term], most: int) -> pd.DataFrame:
    """A row for each bar. Its field `row` is the intersection's index."""
    intersections = overlap.intersections
    n_found = _count_by_intersection(intersections, is_found)
    n_picked = _count_by_intersection(intersections, overlap.rows(picked))
    drawn = _intersections_to_draw(n_found, most)
    sizes = intersections.sizes[drawn]
    lists = [
        ", ".join(overlap.label(term) for term in overlap.terms_of(index) if term.state != ABSENT)
        for index in drawn
    ]
    return pd.DataFrame(
        {
            "row": drawn,
            "x": np.arange(len(drawn)),
            "size": sizes,
            "found": n_found[drawn],
            "y": sizes / sizes.max(),
            "lists": lists,
            "is_picked": (n_picked[drawn] > 0) & bool(picked),
        }
    )


def _count_by_intersection(intersections: Intersections, features: Mask) -> Indices:
    of_feature = intersections.of_feature
    return np.bincount(of_feature[features & (of_feature >= 0)], minlength=len(intersections.sizes))


def _intersections_to_draw(n_found: Indices, most: int) -> Indices:
    """The largest, with a third of the room kept for those that hold most of the findings."""
    n_reserved = min(most // 3, int(np.count_nonzero(n_found)))
    with_findings = np.argsort(-n_found, kind="stable")[:n_reserved]
    largest = np.setdiff1d(np.arange(min(most, len(n_found))), with_findings)
    return np.union1d(with_findings, largest[: most - n_reserved])


def _bar_layers(bars: pd.DataFrame, style: ChartStyle) -> list[Layer]:
    top_of_found = bars["y"] * bars["found"] / bars["size"]
    rectangles = bars.assign(x=bars["x"] - 0.33, end=bars["x"] + 0.33)
    found = rectangles.assign(base=0.0, y=top_of_found, kind=_FOUND)
    other = rectangles.assign(base=top_of_found, kind=_OTHER)
    legend_look = {"symbolType": "square"}
    if style.legend_words:
        legend_look["labelExpr"] = REWORDED_LEGEND
    color = by_kind({_FOUND: GREEN, _OTHER: GREY}, style.legend, legend_look)
    size = style.text_size
    count = {"type": "text", "color": INK, "fontSize": size, "dy": -0.6 * size}
    return [
        bar_layer(pd.concat([found, other]), {}, x="x", y="y", color=color),
        layer(bars, count, x="x", y="y", text=number_field("size", "Features", ",")),
    ]


def _matrix_layers(states: Indices, row_ys: Floats, style: ChartStyle) -> list[Layer]:
    """A mark for each bar and contrast, and a line that joins those of a bar."""
    bars, contrasts = np.indices(states.shape).reshape(2, -1)
    cells = pd.DataFrame({"x": bars, "y": row_ys[contrasts], "state": states.ravel()})
    present = cells[cells["state"] != ABSENT]
    spans = present.groupby("x")["y"].agg(y="min", top="max").reset_index()
    layers = [layer(spans, {"type": "rule", "color": GREY}, x="x", y="y", y2="top")]
    scale = 1 if len(row_ys) < _MANY_CONTRASTS else 0.5
    looks = {
        ABSENT: (GREY, "circle", 0.15),
        UP: (style.color("up"), style.marker("up"), 1.2),
        DOWN: (style.color("down"), style.marker("down"), 1.2),
        SIGNIFICANT: (INK, "circle", 0.7),
    }
    for state, (color, shape, area) in looks.items():
        mark = {
            "type": "point",
            "filled": True,
            "color": color,
            "shape": shape,
            "size": scale * area * style.text_size**2,
            "opacity": 0.4 if state == ABSENT else 1,
        }
        layers.append(layer(cells[cells["state"] == state], mark, x="x", y="y"))
    return layers


def _contrast_names(overlap: Overlap, row_ys: Floats, style: ChartStyle) -> Layer:
    longest = 18 if (style.width_mm or 0) < _WIDE_MM else SHORT_NAME
    list_lengths = np.count_nonzero(overlap.states != ABSENT, axis=1)
    names = [
        f"{name} ({length:,})"
        for name, length in zip(
            shorten_apart(overlap.contrasts, longest), list_lengths, strict=True
        )
    ]
    mark = {
        "type": "text",
        "color": INK,
        "fontSize": style.text_size,
        "align": "right",
        "x": 0,
        "dx": -3,
    }
    return layer(pd.DataFrame({"y": row_ys, "text": names}), mark, y="y", text=text_field("text"))


def _clickable_columns(bars: pd.DataFrame, x_axis: Axis, y_axis: Axis) -> Layer:
    """Over each bar and its marks."""
    bottom, top = y_axis.ends
    data = bars.assign(x=bars["x"] - 0.48, end=bars["x"] + 0.48, y=bottom, top=top)
    mark = {
        "type": "rect",
        "color": GREY,
        "cursor": "pointer",
        "opacity": {"expr": "datum.is_picked ? 0.22 : 0.001"},
    }
    tooltip = [
        text_field("lists", "Just"),
        number_field("size", "Features", ","),
        number_field("found", _FOUND, ","),
    ]
    return layer(data, mark, x=x_axis, x2="end", y=y_axis, y2="top", tooltip=tooltip).clickable()


def _count_of_bars(intersections: Intersections, n_bars: int) -> list[str]:
    n_all = len(intersections.sizes)
    return [f"Drawn: {n_bars} of {n_all:,} intersections."] if n_bars < n_all else []


def _omissions(intersections: Intersections, drawn: list[int], is_found: Mask) -> list[str]:
    n_hidden = int((is_found & ~np.isin(intersections.of_feature, drawn)).sum())
    if not n_hidden:
        return []
    return [f"Not drawn: {pluralize(n_hidden, 'finding')} in smaller overlaps, or in no one list."]
