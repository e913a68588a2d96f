"""The estimators of the null proportion π0. Each returns its formula's value, unclipped."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from fdrcore.arrays import Floats, Indices
from fdrcore.stats.pi0.bins import bin_count, histogram
from fdrcore.stats.pi0.smoothing import SmoothingSpline

LAMBDAS = np.arange(20) / 20  # the grid of Storey and Tibshirani (2003), as qvalue has it
_STOREY_SPLINE = SmoothingSpline(len(LAMBDAS))
_QVALUE_SPLINE = SmoothingSpline(len(LAMBDAS) - 1)  # qvalue leaves out λ = 0
_TARGET_QUANTILE = 0.1  # of π0(λ), which qvalue takes for the truth
_LEAST_TAIL = 0.2  # FDRestimation's floor under 1 − p


@dataclass(frozen=True)
class Pi0Sample:
    """Sorted p-values, with the summaries that the estimators share."""

    ascending: Floats
    bins: str | int = "scott"
    alpha: float = 0.05

    @property
    def m(self) -> int:
        return len(self.ascending)

    @cached_property
    def counts(self) -> Indices:
        """The histogram."""
        return histogram(self.ascending, bin_count(self.ascending, self.bins))

    @cached_property
    def pi0_by_lambda(self) -> Floats:
        """π0(λ) = #{p ≥ λ} / (m(1 − λ)) on `LAMBDAS` (Storey and Tibshirani 2003)."""
        counts = histogram(self.ascending, len(LAMBDAS), closed_left=True)
        return _tail_means(counts) * len(LAMBDAS) / self.m


@dataclass(frozen=True)
class Estimator:
    """A way to estimate π0. `idea` explains it on the page, and `citation` is in `REFERENCES`."""

    label: str
    idea: str
    citation: str
    formula: Callable[[Pi0Sample], float]
    uses_bins: bool = False
    uses_alpha: bool = False


def storey_spline(sample: Pi0Sample) -> Floats:
    """The smoothed π0(λ) on `LAMBDAS` and, last, at λ = 1."""
    return _STOREY_SPLINE.weights @ sample.pi0_by_lambda


def _tail_means(counts: Indices) -> Floats:
    """The mean count of each bin and all later ones."""
    return np.asarray(counts[::-1].cumsum()[::-1] / np.arange(len(counts), 0, -1))


def _last_histogram_height(sample: Pi0Sample) -> float:
    """Murray and Blume (2020), equation 8."""
    return float(sample.counts[-1] * len(sample.counts) / sample.m)


def _storey(sample: Pi0Sample) -> float:
    return float(storey_spline(sample)[-1])


def _pounds(sample: Pi0Sample) -> float:
    return 2 * float(sample.ascending.mean())


def _nettleton(sample: Pi0Sample) -> float:
    """Nettleton et al. (2006): the flat part starts at the first bin no higher than its tail."""
    tail_means = _tail_means(sample.counts)
    first_flat = (sample.counts <= tail_means).argmax()
    return float(tail_means[first_flat] * len(tail_means) / sample.m)


def _jiang(sample: Pi0Sample) -> float:
    """Jiang and Doerge (2008): the mean of π0(λ), from the bin before the flat part on."""
    counts = histogram(sample.ascending, len(sample.counts), closed_left=True)
    tail_means = _tail_means(counts)
    first_flat = int((counts <= tail_means).argmax())
    return float(tail_means[max(first_flat - 1, 0) :].mean() * len(tail_means) / sample.m)


def _meinshausen(sample: Pi0Sample) -> float:
    """Meinshausen and Rice (2006): count the p-values in excess of a bound on the null ones."""
    m = sample.m
    alpha = sample.alpha
    if m <= math.e or not 0 < alpha < 1:  # ln ln m, and so the bounding sequence, is undefined
        return math.nan
    log_log_m = math.log(math.log(m))
    gumbel_quantile = math.log(2) - math.log(-math.log1p(-alpha))
    beta = gumbel_quantile + 2 * log_log_m + (math.log(log_log_m) - math.log(4 * math.pi)) / 2
    beta /= math.sqrt(2 * m * log_log_m)

    p = np.maximum(sample.ascending, alpha / m)
    most_nulls_below = np.floor(m * (p + beta * np.sqrt(p * (1 - p))))
    n_real = np.floor((np.arange(1, m + 1) - most_nulls_below) / np.maximum(_LEAST_TAIL, 1 - p))
    return 1 - max(float(n_real.max()), 0) / m


def _qvalue_smoother(sample: Pi0Sample) -> float:
    weights_at_last_lambda = _QVALUE_SPLINE.weights[-2]
    return float(weights_at_last_lambda @ sample.pi0_by_lambda[1:])


def _qvalue_bootstrap(sample: Pi0Sample) -> float:
    """Storey, Taylor and Siegmund (2004), with the mean squared error in qvalue's closed form."""
    pi0 = sample.pi0_by_lambda[1:]
    n_above_if_all_null = sample.m * (1 - LAMBDAS[1:])
    n_above = pi0 * n_above_if_all_null
    target = np.interp(_TARGET_QUANTILE * (len(pi0) - 1), np.arange(len(pi0)), np.sort(pi0))
    variance = n_above * (1 - n_above / sample.m) / n_above_if_all_null**2
    squared_error = variance + (pi0 - target) ** 2
    return float(pi0[squared_error == squared_error.min()].min())


ESTIMATORS = {
    "last_hist": Estimator(
        label="Last histogram height",
        idea="Takes the histogram's last bar as the level of the nulls.",
        citation="Murray and Blume 2021",
        formula=_last_histogram_height,
        uses_bins=True,
    ),
    "storey": Estimator(
        label="Storey",
        idea="Smooths the share of p-values above each cut-off and follows it to 1.",
        citation="Storey and Tibshirani 2003",
        formula=_storey,
    ),
    "meinshausen": Estimator(
        label="Meinshausen",
        idea="Counts only effects that it is confident about, so it errs high.",
        citation="Meinshausen and Rice 2006",
        formula=_meinshausen,
        uses_alpha=True,
    ),
    "jiang": Estimator(
        label="Jiang",
        idea="Averages the estimates over the flat part of the histogram.",
        citation="Jiang and Doerge 2008",
        formula=_jiang,
        uses_bins=True,
    ),
    "nettleton": Estimator(
        label="Nettleton",
        idea="Takes the mean height of the flat part of the histogram.",
        citation="Nettleton et al. 2006",
        formula=_nettleton,
        uses_bins=True,
    ),
    "pounds": Estimator(
        label="Pounds",
        idea="Twice the mean p-value: steady, but high when effects are weak.",
        citation="Pounds and Cheng 2006",
        formula=_pounds,
    ),
    "qvalue_smoother": Estimator(
        label="qvalue smoother",
        idea="The default of Bioconductor's qvalue: Storey's curve read at 0.95.",
        citation="Storey and Tibshirani 2003",
        formula=_qvalue_smoother,
    ),
    "qvalue_bootstrap": Estimator(
        label="qvalue bootstrap",
        idea="Picks the cut-off with the smallest estimated error.",
        citation="Storey, Taylor and Siegmund 2004",
        formula=_qvalue_bootstrap,
    ),
}
