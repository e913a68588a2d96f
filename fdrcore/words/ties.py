"""Why many tests share one adjusted p-value, which people often take for a bug."""

import numpy as np

from fdrcore.phrasing import format_number
from fdrcore.study.group_result import GroupResult

_IN_SIGHT = 20  # rows at the top of the table
_FEWEST = 3


def why_equal(part: GroupResult) -> str:
    """Empty unless one value fills much of the top of the table."""
    analysis, results = part.analysis, part.analysis.by_rank
    values, counts = np.unique(results.adjusted_p[:_IN_SIGHT], return_counts=True)
    value = float(values[counts.argmax()])
    if not analysis.has_raw_p or not value or counts.max() < max(_FEWEST, counts.sum() / 4):
        return ""
    sharing = results.p[results.adjusted_p == value]
    opening = (
        f"{len(sharing):,} tests share the adjusted p-value {format_number(value)}. That is no bug."
    )
    if sharing[0] == sharing[-1]:
        return f"{opening} They have the same p-value before adjustment."
    if value == 1:
        return f"{opening} Adjusted values are capped at 1."
    rule = (
        "smallest value at its own or any later"
        if analysis.method.step == "up"
        else ("largest value at its own or any earlier")
    )
    return (
        f"{opening} Each test takes the {rule} rank, so that a stronger result never gets a "
        "worse adjusted p-value. These tests pass or fail together."
    )
