"""Is the null right? Inflation λ, the null's width σ, and the empirical null (Efron 2004)."""

import math
from dataclasses import dataclass

import numpy as np
from scipy.special import betaincinv, ndtri

from fdrcore.arrays import Floats
from fdrcore.memo import derived
from fdrcore.stats.ranked import RankedPValues
from fdrcore.stats.underflow import logs_from_z
from fdrcore.stats.zvalues import p_from_z

FEWEST_FOR_EMPIRICAL = 1_000  # with fewer, σ is out by more than a tenth
FEWEST_TO_FIT = 200  # with fewer, the fit often has no peak
_FEWEST_FOR_A_MEDIAN = 30  # from here on, ln λ is about normal
_CHI_SQUARED_MEDIAN = 0.454936423119573
_LOG_MEDIAN_ERROR = 2.33  # the standard error of ln λ, times √m
_BULK = 0.75  # fdrtool's default share for cutoff.method="pct0"
_HARMLESS_WIDTH = 1.05  # a few real effects give as much
_WIDE_ERRORS, _NARROW_ERRORS = 3, 3.5  # standard errors, for under one false alarm in 500
_MARGIN = 0.5  # standard errors of ln σ; without it the FDR is 0.08 at 1,000 tests
_NO_SPREAD = 1e-9  # the bulk is all at p = 1
_MOST_USED = 100_000  # evenly spaced quantiles stand in for a longer list


@dataclass(frozen=True)
class NullFit:
    """`null_sd` is NaN when the bulk of z has no bell shape. `log_error` is that of ln σ."""

    inflation: float
    null_sd: float
    log_error: float
    count: int

    @property
    def is_wide(self) -> bool:
        limit = _HARMLESS_WIDTH * math.exp(_WIDE_ERRORS * self.log_error)
        return self.count >= FEWEST_TO_FIT and self.null_sd > limit

    @property
    def cautious_sd(self) -> float:
        """σ for dividing by: never below 1, and raised because it is only an estimate."""
        return self.null_sd * math.exp(_MARGIN * self.log_error) if self.null_sd > 1 else 1.0

    @property
    def is_narrow(self) -> bool:
        limit = math.exp(-_NARROW_ERRORS * _LOG_MEDIAN_ERROR / math.sqrt(self.count))
        return self.count >= _FEWEST_FOR_A_MEDIAN and self.inflation < limit


def fit_null(ascending: Floats, alternative: str) -> NullFit:
    step = math.ceil(len(ascending) / _MOST_USED)
    p = ascending[step // 2 :: step].clip(1e-300, 1 - 1e-16)
    z = np.abs(ndtri(p / 2 if alternative == "two-sided" else p))
    inflation = float(np.median(z**2)) / _CHI_SQUARED_MEDIAN
    cut = float(np.quantile(z, _BULK))
    bulk = z[z <= cut]
    # The likelihood peaks where the model's mean of (z / cut)² equals the observed one.
    observed = float(np.mean((bulk / cut) ** 2)) if cut > _NO_SPREAD else math.nan
    low, high = 0.05, 1e3  # limits of cut / σ
    if not _moments(high)[0] / high**2 < observed < _moments(low)[0] / low**2:
        return NullFit(inflation, math.nan, math.nan, len(ascending))
    for _ in range(50):
        edge = math.sqrt(low * high)
        low, high = (edge, high) if _moments(edge)[0] / edge**2 > observed else (low, edge)
    information = len(bulk) * step * _moments(edge)[1]
    return NullFit(inflation, cut / edge, information**-0.5, len(ascending))


@derived
def recalibrated(ranked: RankedPValues, null_sd: float, alternative: str) -> RankedPValues:
    """The p-values under a null of that width. A one-sided p keeps its side."""
    z = ranked.in_input_order(ranked.z(alternative)) / null_sd
    p = p_from_z(z, alternative)
    return RankedPValues(p, logs_from_z(p, z, alternative))


def null_band(ranks: Floats, m: int, confidence: float = 0.95) -> tuple[Floats, Floats]:
    """Between which p-values each rank falls when all m tests are null and independent."""
    tail, others = (1 - confidence) / 2, m - ranks + 1
    return betaincinv(ranks, others, tail), betaincinv(ranks, others, 1 - tail)


def _moments(edge: float) -> tuple[float, float]:
    """The mean and variance of u² for a standard half-normal u that is cut off at `edge`."""
    at_edge = edge * math.exp(-(edge**2) / 2) * math.sqrt(2 / math.pi)
    at_edge /= math.erf(edge / math.sqrt(2))
    second = 1 - at_edge
    return second, 3 * second - edge**2 * at_edge - second**2


@derived
def fitted_null(ranked: RankedPValues, alternative: str) -> NullFit:
    return fit_null(ranked.ascending, alternative)


@derived
def well_measured(ranked: RankedPValues, power: Floats | None) -> RankedPValues | None:
    """The upper half by a covariate such as the mean count.

    Tests with few reads have a narrow null, which can hide a wide one among the others.
    """
    if power is None:
        return None
    values = power[ranked.order]
    known = values[~np.isnan(values)]
    if len(known) < 2 * FEWEST_TO_FIT:
        return None
    upper = ranked.ascending[values > np.median(known)]
    return RankedPValues(upper) if len(upper) >= FEWEST_TO_FIT else None
