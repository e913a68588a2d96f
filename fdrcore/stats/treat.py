"""Is the true effect larger than a cut τ? This is TREAT, of McCarthy and Smyth (2009)."""

import math

import numpy as np

from fdrcore.arrays import Floats, Mask
from fdrcore.stats.ranked import RankedPValues
from fdrcore.stats.standard_errors import StandardErrors
from fdrcore.stats.student import log_tail
from fdrcore.stats.underflow import SMALLEST_STORED


def treat_pvalues(
    effect_size: Floats, cut: float, errors: StandardErrors, original: RankedPValues
) -> RankedPValues:
    """p = T((|b| − τ)/s) + T((|b| + τ)/s), for the upper tail T of Student's t.

    `effect_size` is |b|, and `original` has the p-values of no change. A test with no finite
    effect shows nothing, and gets p = 1.
    """
    is_tested = ~np.isnan(original.p)
    usable = np.flatnonzero(is_tested & np.isfinite(effect_size) & (effect_size > 0))
    t = errors.t[usable]
    df = errors.df[usable]
    with np.errstate(over="ignore"):  # an effect of almost 0 is infinitely far from the cut
        cut_in_errors = t * cut / effect_size[usable]
    log_p = np.logaddexp(log_tail(t - cut_in_errors, df), log_tail(t + cut_in_errors, df))

    neg_log10_p = np.where(is_tested, 0.0, np.nan)
    neg_log10_p[usable] = log_p / -math.log(10)
    # A rounded standard error must not make this test more lenient than that of no change.
    neg_log10_p = np.clip(neg_log10_p, 0, original.neg_log10_in_input_order)
    p = np.maximum(10.0**-neg_log10_p, original.p)
    has_underflow = (p < SMALLEST_STORED).any()
    return RankedPValues(p, neg_log10_p if has_underflow else None)


def two_sided_pvalues(errors: StandardErrors, *, is_tested: Mask) -> RankedPValues:
    """Those of no change, for a table whose own p-values test something else."""
    log_p = np.minimum(log_tail(errors.t, errors.df) + math.log(2), 0)
    log_p[~is_tested] = np.nan
    return RankedPValues(np.exp(log_p), log_p / -math.log(10))
