"""Evidence against effect size, with the selection and the top labels."""

from typing import Any

import altair as alt
import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from fdrcore.arrays import Floats
from fdrcore.charts.points import (
    Labels,
    cap_label,
    findings_frame,
    in_rank_order,
    log_floor,
    tooltips,
)
from fdrcore.charts.style import (
    GREY,
    ChartStyle,
    category_color,
    category_shape,
    domain,
    finish,
    labelled_rule,
    printable,
)
from fdrcore.charts.thinning import thin, thinning_note
from fdrcore.errors import InputError
from fdrcore.phrasing import counted, number
from fdrcore.stats.analysis import Analysis

_MOST_POINTS = 4_000
_LABEL_LENGTH = 18


def volcano_plot(
    analysis: Analysis,
    effect: ArrayLike,
    *,
    labels: Labels = None,
    effect_name: str = "Effect",
    ratio: bool = False,
    top_labels: int = 10,
    style: ChartStyle | None = None,
) -> alt.LayerChart:
    """−log10 p against the effect. A `ratio`, such as an odds ratio, goes on a log axis."""
    style, results = style or ChartStyle(), analysis.by_rank
    effects = in_rank_order(analysis, effect, "effect")
    positions = np.flatnonzero(np.isfinite(effects) & ((effects > 0) | (not ratio)))
    if not positions.size:
        raise InputError("The effect column has no numbers to draw. Choose another effect column.")
    floor = log_floor(results.p)
    height = np.where(np.isinf(logs := results.neg_log10_raw_p[positions]), -np.log10(floor), logs)
    across = np.log10(effects[positions]) if ratio else effects[positions]
    reach = min(1.08 * float(np.abs(across).max()) or 1, 300 if ratio else 1e300)
    ends = (10**-reach, 10**reach) if ratio else (-reach, reach)
    x_domain = domain("x", style.x_limits, *ends, log=ratio)
    y_domain = domain("y", style.y_limits, 0, 1.1 * max(height.max(), 1))

    boundary = int(np.searchsorted(positions, results.n_selected))
    kept = thin(across, [height], boundary, style.max_points or _MOST_POINTS)
    frame = findings_frame(analysis, positions[kept], labels).assign(
        x=effects[positions[kept]],
        y=height[kept],
        kind=np.where(kept < boundary, "Selected", "Not selected"),
    )
    # Vega-Lite pastes an axis title into expressions, where a backslash would be syntax.
    title = printable(effect_name, 80).replace("\\", "⧵") + (" (log scale)" if ratio else "")
    x_scale = alt.Scale(domain=x_domain, type="log" if ratio else "linear", nice=False)
    x = alt.X("x:Q", title=title, scale=x_scale, axis=alt.Axis(format="~g", labelOverlap=True))
    y = alt.Y(
        "y:Q", title="−log10 of the raw p-value", scale=alt.Scale(domain=y_domain, nice=False)
    )
    colors = {"Selected": style.color("adjusted_p"), "Not selected": style.color("p")}
    shapes = {"Selected": style.marker("adjusted_p"), "Not selected": style.marker("p")}
    layers = [
        alt.Chart(frame)
        .mark_point(filled=True, size=80 if len(frame) < 100 else 34, opacity=0.7, clip=True)
        .encode(
            x=x,
            y=y,
            color=category_color(colors, style.legend),
            shape=category_shape(shapes, style.legend),
            tooltip=[*tooltips(), alt.Tooltip("x:Q", title="Effect", format=".4~g")],
        )
    ]
    top = frame[: min(top_labels, boundary)]
    for side, names in _placed_labels(top, across[kept] / reach, y_domain[1]).items():
        look: dict[str, Any] = {
            "align": side,
            "dx": 6 if side == "left" else -6,
            "fontSize": 11,
            "color": GREY,
        }
        text = alt.Chart(names).mark_text(clip=True, fontWeight=600, **look)
        layers.append(text.encode(x=x, y=y, text="text:N"))
    if style.threshold_line and results.n_selected:
        last = results.p[results.n_selected - 1]
        if last > floor:
            label = f"Selected: p ≤ {number(last)}"
            layers.append(labelled_rule("y", -np.log10(last), label, left=True))
    if results.p[0] < floor:
        layers.append(labelled_rule("y", -np.log10(floor), cap_label(floor), left=True))
    notes = thinning_note(len(kept), len(positions))
    if undrawn := len(effects) - len(positions):
        notes.append(f"Not drawn: {counted(undrawn, 'test')} with no usable effect.")
    description = f"Evidence against effect size. {analysis.summary()}."
    return finish(layers, description, title=style.title, notes=notes)


def _placed_labels(top: pd.DataFrame, across: Floats, y_span: float) -> dict[str, pd.DataFrame]:
    """Labels by alignment. One that would cover a stronger finding's label is left out."""
    placed: list[tuple[float, float, float]] = []
    sides: dict[str, list[dict[str, object]]] = {}
    for name, x, y, at in zip(top["tip_feature"], top["x"], top["y"], across, strict=False):
        text = printable(name, _LABEL_LENGTH)
        width = 0.018 * len(text)
        side = "right" if at + width > 1 or -1 + width < at < 0 else "left"
        start = at - width if side == "right" else at
        if all(abs(y - b) > 0.04 * y_span or start > z or start + width < a for a, z, b in placed):
            placed.append((start, start + width, y))
            sides.setdefault(side, []).append({"x": x, "y": y, "text": text})
    return {side: pd.DataFrame(names) for side, names in sides.items()}
