"""An UpSet plot: how many features are in just which contrasts' lists, with up and down apart."""

from collections.abc import Sequence
from typing import Any

import altair as alt
import numpy as np
import pandas as pd

from fdrcore.arrays import Mask
from fdrcore.charts.drawing.encodings import Spec, amount, axis, axis_title, category, words
from fdrcore.charts.drawing.layers import finish, layer
from fdrcore.charts.drawing.scatter import POINTS
from fdrcore.charts.drawing.style import GREEN, GREY, INK, ChartStyle
from fdrcore.errors import InputError
from fdrcore.phrasing import clip_text, pluralize
from fdrcore.study.contrasts.overlap import ABSENT, DOWN, SIGNIFICANT, UP, Overlap, Term
from fdrcore.words.overlaps import NO_FDR, term_label

_MOST_BARS, _MOST_CONTRASTS = 16, 20
_ROW_SHARE, _MOST_SHARE = 0.075, 0.62  # of the height: for each contrast, and for all of them
_WIDE_MM = 150
_FOUND, _OTHER = "Found by the joint test", "Other"
_TOP = 1.12  # of the tallest bar, which leaves room for its count


def upset_plot(
    overlap: Overlap, found: Mask, style: ChartStyle, picked: Sequence[Term] = ()
) -> alt.LayerChart:
    """`found` marks the tested answer. The bars that lie wholly within `picked` are shaded."""
    count, (states, sizes, of_feature) = len(overlap.contrasts), overlap.intersections
    if count > _MOST_CONTRASTS:
        raise InputError(f"This chart has room for {_MOST_CONTRASTS} contrasts. Choose fewer.")
    if not sizes.size:
        raise InputError("Nothing is significant in any one contrast, so there is no overlap.")
    shown = np.bincount(of_feature[found & (of_feature >= 0)], minlength=len(sizes))
    bars = _bars_to_draw(sizes, shown, _room(style))
    frame = pd.DataFrame({"row": bars, "x": np.arange(len(bars)), "size": sizes[bars]})
    frame = frame.assign(found=shown[bars], y=frame["size"] / frame["size"].max())
    frame["lists"] = [
        ", ".join(term_label(one) for one in overlap.terms_of(at) if one.state) for at in bars
    ]
    inside = np.bincount(of_feature[overlap.rows(picked) & (of_feature >= 0)], minlength=len(sizes))
    frame["is_picked"] = (inside[bars] > 0) & bool(picked)

    share = min(_ROW_SHARE * count, _MOST_SHARE)
    step = _TOP * share / (1 - share) / count
    heights = -step * (0.7 + np.arange(count))
    bare = {"labels": False, "ticks": False, "domain": False, "grid": False}
    x_title = axis_title(style.x_title) or "In just these lists: ▲ up, ▼ down"
    x_title = x_title if style.x_title or any(overlap.is_signed) else x_title.partition(":")[0]
    x = axis("x", x_title, (-0.55, max(len(bars), 6) - 0.45), **bare)
    ends = (heights[-1] - step / 2, _TOP)
    y = axis("y", axis_title(style.y_title) or "Features", ends, titleAnchor="end", **bare)
    y["axis"]["titleX"] = -4
    layers = [
        *_bar_layers(frame, style),
        *_matrix(overlap, states[bars], heights, style),
        _columns(frame.assign(y=ends[0], top=ends[1]), x, y),
    ]
    notes = [NO_FDR]
    if len(bars) < len(sizes):
        notes.append(f"Drawn: {len(bars)} of {len(sizes):,} intersections.")
    if outside := int((found & (of_feature < 0)).sum()):
        notes.append(
            f"In no contrast's own list: {pluralize(outside, 'finding')} of the joint test."
        )
    subject = "How the contrasts' own lists of significant features overlap."
    return finish(layers, subject, style=style, notes=notes, legend=(_FOUND, _OTHER))


def _room(style: ChartStyle) -> int:
    """As many bars as leave their counts apart."""
    if style.print_size is None:
        return _MOST_BARS - 4
    return int(np.clip((style.print_size[0] / style.font_size - 10) // 2.4, 4, _MOST_BARS))


def _bars_to_draw(sizes: Any, shown: Any, most: int) -> Any:
    """The largest, with a third of the room kept for those that hold most of the answer."""
    answering = np.argsort(-shown, kind="stable")[: min(most // 3, np.count_nonzero(shown))]
    largest = np.setdiff1d(np.arange(min(most, len(sizes))), answering)
    return np.union1d(answering, largest[: most - len(answering)])


def _columns(frame: pd.DataFrame, x: Spec, y: Spec) -> Any:
    """Over each bar and its marks, to be clicked."""
    frame = frame.assign(x=frame["x"] - 0.48, end=frame["x"] + 0.48)
    tooltip = [
        words("lists", "Just"),
        amount("size", "Features", ","),
        amount("found", _FOUND, ","),
    ]
    look: Spec = {"type": "rect", "color": GREY, "cursor": "pointer"}
    look["opacity"] = {"expr": "datum.is_picked ? 0.22 : 0.001"}
    columns = layer(frame, look, x=x, x2="end", y=y, y2="top", tooltip=tooltip)
    columns.name = POINTS
    return columns


def _bar_layers(frame: pd.DataFrame, style: ChartStyle) -> list[Any]:
    split = frame["y"] * frame["found"] / frame["size"]
    sides = frame.assign(x=frame["x"] - 0.33, end=frame["x"] + 0.33)
    parts = [sides.assign(base=0.0, y=split, kind=_FOUND), sides.assign(base=split, kind=_OTHER)]
    key: Spec = {"symbolType": "square"}
    if style.legend_words:
        key["labelExpr"] = "legend_words[datum.label] || datum.label"
    color = category({_FOUND: GREEN, _OTHER: GREY}, style.legend, **key)
    text = {"type": "text", "color": INK, "fontSize": style.text_size, "dy": -0.6 * style.text_size}
    return [
        layer(pd.concat(parts), {"type": "rect"}, x="x", x2="end", y="y", y2="base", color=color),
        layer(frame, text, x="x", y="y", text=amount("size", "Features", ",")),
    ]


def _matrix(overlap: Overlap, states: Any, heights: Any, style: ChartStyle) -> list[Any]:
    size, (bars, contrasts) = style.text_size, np.indices(states.shape).reshape(2, -1)
    cells = pd.DataFrame({"x": bars, "y": heights[contrasts], "state": states.ravel()})
    spans = cells[cells["state"] != ABSENT].groupby("x")["y"].agg(y="min", top="max").reset_index()
    scale = 1 if len(heights) < 12 else 0.5
    marks = {
        ABSENT: (GREY, "circle", 0.15),
        UP: (style.color("up"), style.marker("up"), 1.2),
        DOWN: (style.color("down"), style.marker("down"), 1.2),
        SIGNIFICANT: (INK, "circle", 0.7),
    }
    layers = [layer(spans, {"type": "rule", "color": GREY}, x="x", y="y", y2="top")]
    for state, (color, shape, area) in marks.items():
        look = {"type": "point", "filled": True, "color": color, "shape": shape}
        look |= {"size": scale * area * size**2, "opacity": 0.4 if state == ABSENT else 1}
        layers.append(layer(cells[cells["state"] == state], look, x="x", y="y"))
    longest = 18 if (style.width_mm or 0) < _WIDE_MM else 30
    totals = np.count_nonzero(overlap.states, axis=1)
    names = [
        f"{clip_text(name, longest)} ({n:,})"
        for name, n in zip(overlap.contrasts, totals, strict=True)
    ]
    text = {"type": "text", "color": INK, "fontSize": size, "align": "right", "x": 0, "dx": -3}
    rows = pd.DataFrame({"y": heights, "text": names})
    return [*layers, layer(rows, text, y="y", text=words("text"))]
