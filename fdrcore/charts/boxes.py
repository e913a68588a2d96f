"""From a box that was dragged on a chart to the ranges of a shortlist."""

import math

import numpy as np

from fdrcore.charts.drawing.edges import cap_infinite, z_cap
from fdrcore.charts.drawing.encodings import Axis
from fdrcore.charts.drawing.off_scale import INSET
from fdrcore.charts.drawing.style import ChartStyle, Limits
from fdrcore.charts.results.volcano import volcano_edges
from fdrcore.charts.views import VIEWS, effects_of_group
from fdrcore.study.group_result import GroupResult
from fdrcore.study.shortlist_filter import Range

Span = tuple[float, float]

_WITH_NOTHING_AT_THE_LIMITS = ("rank", "z")
_DIGITS_KEPT = 3  # after the first that tells the ends apart; a hand is no finer


def ranges_of_box(
    view: str,
    group: GroupResult,
    x: Span | None,
    y: Span | None,
    style: ChartStyle | None = None,
    genome_offset: float = 0,
) -> tuple[Range, ...]:
    """The ranges apply to every test, drawn or not."""
    style = style or ChartStyle()
    edges = _edges(view, group, style)
    ranges = []
    limits = (style.x_limits, style.y_limits)
    for quantity, span, ends in zip(VIEWS[view].box_quantities, (x, y), limits, strict=True):
        if quantity is None or span is None or span[0] == span[1]:
            continue
        offset = genome_offset if quantity == "genome" else 0
        low, high = _rounded(min(span) - offset, max(span) - offset)
        if quantity in edges:
            low, high = _opened_at_edges(low, high, edges[quantity])
        if view not in _WITH_NOTHING_AT_THE_LIMITS:
            is_log = quantity == "effect" and group.table.effect_is_ratio
            reaches_low, reaches_high = _reaches_limits(span, ends, is_log=is_log)
            low = -math.inf if reaches_low else low
            high = math.inf if reaches_high else high
        ranges.append((quantity, low, high))
    return tuple(ranges)


def _reaches_limits(span: Span, limits: Limits, *, is_log: bool) -> tuple[bool, bool]:
    """Whether the box covers each place at which findings beyond the user's limits are drawn."""
    low, high = limits
    ends = [min(span) if low is None else low, max(span) if high is None else high]
    if not ends[0] < ends[1]:
        return False, False
    start, stop = Axis("", None, ends, is_log=is_log).to_shares(np.array(sorted(span)))
    return low is not None and start <= INSET, high is not None and stop >= 1 - INSET


def _rounded(low: float, high: float) -> Span:
    # A logarithmic axis is finest at its start.
    finest = min(high - low, low) if low > 0 else high - low
    decimals = _DIGITS_KEPT - math.floor(math.log10(finest))
    return round(low, decimals), round(high, decimals)


def _opened_at_edges(low: float, high: float, edges: Span) -> Span:
    """What lies beyond an edge is drawn on it, so a box over the edge takes all of that."""
    bottom, top = edges
    return (
        -math.inf if low <= bottom <= high else low,
        math.inf if low <= top <= high else high,
    )


def _edges(view: str, group: GroupResult, style: ChartStyle) -> dict[str, Span]:
    """For each quantity whose outliers are drawn at an edge, both edges."""
    by_rank = group.analysis.by_rank
    caps: dict[str, float | None] = {}
    _, caps["neg_log10_p"] = cap_infinite(by_rank.neg_log10_raw_p)
    _, caps["neg_log10_calibrated_p"] = cap_infinite(by_rank.calibrated.neg_log10)
    if view == "z" and np.isinf(by_rank.z).any():
        caps["z"] = z_cap(by_rank.z)
    if view == "volcano":
        volcano = volcano_edges(group.analysis, effects_of_group(group), style)
        caps["effect"] = volcano.x
        caps["neg_log10_p"] = volcano.y or caps["neg_log10_p"]
    edges = {quantity: (-cap, cap) for quantity, cap in caps.items() if cap}
    if "effect" in edges and group.table.effect_is_ratio:
        low, high = edges["effect"]
        edges["effect"] = (10**low, 10**high)
    return edges
