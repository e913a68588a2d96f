"""The words on an axis of −log10 p, and its line of significance."""

import math

from fdrcore.notices.notice import any_voids_guarantee
from fdrcore.phrasing import format_setting
from fdrcore.stats.analysis.analysis import Analysis

ZERO_LABEL = "p = 0 is drawn here"


def evidence_title(analysis: Analysis) -> str:
    if not analysis.has_point_null:
        return "−log10 p-value of this test"
    return "−log10 raw p-value" if analysis.has_raw_p else "−log10 adjusted p-value"


def level_name(analysis: Analysis, *, nominal: bool) -> str:
    """Such as "FDR 5%". A level is `nominal` when the guarantee is withdrawn."""
    threshold = analysis.settings.threshold
    if not analysis.has_raw_p:
        return f"Adjusted p ≤ {format_setting(threshold)}"
    name = f"{analysis.method.controls} {format_setting(100 * threshold)}%"
    return f"Nominal {name}" if nominal or any_voids_guarantee(analysis.notices) else name


def cut_off_height(analysis: Analysis) -> float | None:
    """The −log10 p above which tests are significant, if one line can show that."""
    by_rank = analysis.by_rank
    if by_rank.n_selected == 0 or analysis.is_weighted:
        return None
    height = float(by_rank.neg_log10_raw_p[by_rank.n_selected - 1])
    return None if math.isinf(height) else height
