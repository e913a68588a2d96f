"""Is the true effect larger than τ? TREAT (McCarthy and Smyth 2009)."""

import math

import numpy as np

from fdrcore.arrays import Floats
from fdrcore.stats.ranked import RankedPValues
from fdrcore.stats.standard_errors import StandardErrors
from fdrcore.stats.student import log_tail
from fdrcore.stats.underflow import SMALLEST_STORED


def beyond_pvalues(
    size: Floats, cut: float, errors: StandardErrors, own: RankedPValues
) -> RankedPValues:
    """p = T((|b| − τ)/s) + T((|b| + τ)/s). A test with no finite effect shows nothing: p = 1."""
    rows = np.flatnonzero(np.isfinite(size) & (size > 0) & ~np.isnan(own.p))
    t, df = errors.t[rows], errors.df[rows]
    shift = t * cut / size[rows]
    logs = np.where(np.isnan(own.p), np.nan, 0.0)
    logs[rows] = np.logaddexp(log_tail(t - shift, df), log_tail(t + shift, df)) / -math.log(10)
    # A rounded standard error must not make this test more lenient than that of no change.
    logs = np.clip(logs, 0, own.in_input_order(own.neg_log10))
    p = np.maximum(10.0**-logs, own.p)
    return RankedPValues(p, logs if (p < SMALLEST_STORED).any() else None)
