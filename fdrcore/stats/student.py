"""The tails of Student's t. Infinite degrees of freedom give the normal distribution."""

import numpy as np
from scipy.special import betaln, log_ndtr, ndtri, stdtr, stdtrit

from fdrcore.arrays import Floats
from fdrcore.stats.underflow import SMALLEST_STORED


def log_tail(t: Floats, df: Floats | float) -> Floats:
    """ln P(T > t), also where that is too small to store."""
    logs: Floats = log_ndtr(-t)
    df = np.broadcast_to(df, t.shape)
    is_student = np.isfinite(df)
    t = t[is_student]
    df = df[is_student]
    with np.errstate(all="ignore"):
        tail = stdtr(df, -t)
        # Far out, the tail approaches the density times (ν + t²)/(νt) from below.
        far_out = (1 - df) / 2 * np.log1p(t**2 / df) - np.log(t * np.sqrt(df)) - betaln(df / 2, 0.5)
        logs[is_student] = np.where(tail < SMALLEST_STORED, far_out, np.log(tail))
    return logs


def two_sided_quantile(p: Floats | float, df: Floats | float) -> Floats:
    """The |t| that has this two-sided p-value."""
    return np.where(np.isfinite(df), -stdtrit(df, p / 2), -ndtri(p / 2))
