"""Is the null right? Inflation λ, the null's width σ, and the empirical null (Efron 2004)."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy.special import betaincinv

from fdrcore.arrays import Floats
from fdrcore.memo import memoize
from fdrcore.stats.ranked import RankedPValues
from fdrcore.stats.speedups import solve_falling
from fdrcore.stats.underflow import exact_logs_from_z
from fdrcore.stats.zvalues import p_from_z, z_from_p

MIN_TESTS_FOR_EMPIRICAL = 1_000  # with fewer, σ is out by more than a tenth
MIN_TESTS_TO_FIT_NULL = 200  # with fewer, the fit often has no peak
_MIN_TESTS_FOR_A_MEDIAN = 30  # from here on, ln λ is about normal
_CHI_SQUARED_MEDIAN = 0.454936423119573  # with one degree of freedom
_LOG_MEDIAN_ERROR = 2.33  # the standard error of ln λ, times √m
_MOST_OVER_BOUND = 1.1
_LOG_BOUND_ERROR = 3.1  # the standard error of ln σ at the bound, times √m
_BULK_SHARE = 0.75  # fdrtool's default for cutoff.method="pct0"
_HARMLESS_WIDTH = 1.05  # a few real effects give as much
_ERRORS_FOR_WIDE = 3  # standard errors; with the next, under one false alarm in 500
_ERRORS_FOR_NARROW = 3.5
_SAFETY_MARGIN = 0.5  # standard errors of ln σ; without it the FDR is 0.08 at 1,000 tests
_NO_SPREAD = 1e-9  # the bulk is all at p = 1
_MAX_VALUES_FITTED = 100_000  # evenly spaced quantiles stand in for a longer list
_CUT_OVER_SD_RANGE = (0.05, 1e3)  # from a flat bulk to one that is all at 0


@dataclass(frozen=True)
class NullFit:
    """How the bulk of the z-values compares with the standard normal distribution.

    Attributes:
        inflation: λ, the median of z² over its value under the null.
        null_sd: σ, the width of the bulk; NaN when it is narrow and has no bell shape.
        log_error: The standard error of ln σ.
        n_tests: How many tests it rests on.
    """

    inflation: float
    null_sd: float
    log_error: float
    n_tests: int

    @property
    def is_wide(self) -> bool:
        limit = _HARMLESS_WIDTH * math.exp(_ERRORS_FOR_WIDE * self.log_error)
        return self.n_tests >= MIN_TESTS_TO_FIT_NULL and self.null_sd > limit

    @property
    def is_narrow(self) -> bool:
        limit = math.exp(-_ERRORS_FOR_NARROW * _LOG_MEDIAN_ERROR / math.sqrt(self.n_tests))
        return self.n_tests >= _MIN_TESTS_FOR_A_MEDIAN and self.inflation < limit

    @property
    def cautious_sd(self) -> float:
        """σ for dividing by: never below 1, and raised because it is only an estimate."""
        if self.null_sd > 1:
            return self.null_sd * math.exp(_SAFETY_MARGIN * self.log_error)
        return 1.0


def fit_null(ascending: Floats, alternative: str) -> NullFit:
    """By maximum likelihood, for a normal distribution that is cut off where the bulk ends."""
    step = math.ceil(len(ascending) / _MAX_VALUES_FITTED)
    p = ascending[step // 2 :: step].clip(1e-300, 1 - 1e-16)  # so that every z is finite
    z = np.abs(z_from_p(p, alternative))
    inflation = float(np.median(z**2)) / _CHI_SQUARED_MEDIAN
    cut = float(np.quantile(z, _BULK_SHARE))
    bulk = z[z <= cut]
    observed = float(np.mean((bulk / cut) ** 2)) if cut > _NO_SPREAD else math.nan

    def model_minus_observed(cut_over_sd: float) -> float:
        """The likelihood peaks where the model's mean of (z / cut)² equals the observed one."""
        return _truncated_moments(cut_over_sd).mean / cut_over_sd**2 - observed

    # A flat bulk lets the fit run away, but no null is much wider than all the z-values are.
    bound = math.sqrt(min(inflation, float(np.mean(z**2))))
    at_the_bound = NullFit(
        inflation, bound, _LOG_BOUND_ERROR / math.sqrt(len(ascending)), len(ascending)
    )

    low, high = _CUT_OVER_SD_RANGE
    if not model_minus_observed(high) < 0 < model_minus_observed(low):
        return at_the_bound if bound > 1 else NullFit(inflation, math.nan, math.nan, len(ascending))
    cut_over_sd = solve_falling(model_minus_observed, low, high)
    if cut / cut_over_sd > _MOST_OVER_BOUND * bound:
        return at_the_bound
    fisher_information = len(bulk) * step * _truncated_moments(cut_over_sd).variance
    return NullFit(inflation, cut / cut_over_sd, fisher_information**-0.5, len(ascending))


@memoize()
def fitted_null(ranked: RankedPValues, alternative: str) -> NullFit:
    return fit_null(ranked.ascending, alternative)


@memoize()
def recalibrate(ranked: RankedPValues, null_sd: float, alternative: str) -> RankedPValues:
    """The p-values under a null of that width. A one-sided p keeps its side."""
    z = ranked.in_input_order(ranked.z(alternative)) / null_sd
    p = p_from_z(z, alternative)
    return RankedPValues(p, exact_logs_from_z(p, z, alternative))


@memoize()
def well_measured_half(ranked: RankedPValues, covariate: Floats | None) -> RankedPValues | None:
    """The upper half of the tests by a covariate such as the mean count, if they are enough.

    Tests with few reads have a narrow null, which can hide a wide one among the others.
    """
    if covariate is None:
        return None
    values = covariate[ranked.order]
    known = values[~np.isnan(values)]
    if len(known) < 2 * MIN_TESTS_TO_FIT_NULL:
        return None
    upper_half = ranked.ascending[values > np.median(known)]
    return RankedPValues(upper_half) if len(upper_half) >= MIN_TESTS_TO_FIT_NULL else None


def null_band(ranks: Floats, m: int, confidence: float = 0.95) -> tuple[Floats, Floats]:
    """Between which p-values each rank falls when all m tests are null and independent.

    The r-th smallest of m uniform values is Beta(r, m − r + 1).
    """
    tail = (1 - confidence) / 2
    from_the_top = m - ranks + 1
    return betaincinv(ranks, from_the_top, tail), betaincinv(ranks, from_the_top, 1 - tail)


class _Moments(NamedTuple):
    mean: float
    variance: float


def _truncated_moments(cut: float) -> _Moments:
    """Those of u², for a standard half-normal u that is cut off at `cut`."""
    edge_term = cut * math.exp(-(cut**2) / 2) * math.sqrt(2 / math.pi)
    edge_term /= math.erf(cut / math.sqrt(2))
    mean = 1 - edge_term
    return _Moments(mean, variance=3 * mean - cut**2 * edge_term - mean**2)
