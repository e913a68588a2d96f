"""The axis of −log10 p: its title, its cap for p = 0, and the line of significance."""

import math

import numpy as np

from fdrcore.arrays import Floats
from fdrcore.phrasing import format_setting
from fdrcore.stats.analysis.analysis import Analysis

SMALLEST_DRAWN = 1e-300
ZERO_LABEL = "p = 0 is drawn here"


def log_floor(ascending: Floats, *others: float) -> float:
    """A power of ten just below every positive value, where zeros are drawn on a log scale."""
    first_positive = ascending[np.searchsorted(ascending, 0, side="right") :][:1]
    smallest = min([*first_positive, *(value for value in others if value > 0), 0.1])
    return max(float(10 ** (np.floor(np.log10(smallest)) - 1)), SMALLEST_DRAWN)


def capped(logs: Floats) -> tuple[Floats, float | None]:
    """−log10 p with p = 0 drawn above all the others, and that height if there is such a p."""
    infinite = np.isinf(logs)
    if not infinite.any():
        return logs, None
    cap = math.ceil(1.04 * logs[~infinite].max(initial=1)) + 1.0
    return np.minimum(logs, cap), cap


def evidence_title(analysis: Analysis) -> str:
    if analysis.is_posed:
        return "−log10 p-value of this test"
    return f"−log10 {'raw' if analysis.has_raw_p else 'adjusted'} p-value"


def level_name(analysis: Analysis, *, nominal: bool) -> str:
    if not analysis.has_raw_p:
        return f"Adjusted p ≤ {format_setting(analysis.settings.threshold)}"
    nominal = nominal or any(one.voids_guarantee for one in analysis.notices)
    level = format_setting(100 * analysis.settings.threshold)
    return f"{'Nominal ' if nominal else ''}{analysis.method.controls} {level}%"


def cut_off(analysis: Analysis, *, nominal: bool) -> tuple[float, str] | None:
    """The height and name of the line above which tests are significant, if there is one."""
    results = analysis.by_rank
    last = results.n_selected - 1
    if last < 0 or analysis.is_weighted or np.isinf(height := float(results.neg_log10_raw_p[last])):
        return None
    return height, level_name(analysis, nominal=nominal)
