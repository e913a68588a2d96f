"""The estimators of the null proportion π0. Each returns its formula's value, unclipped."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from fdrcore.arrays import Floats, Indices
from fdrcore.stats.pi0.bins import bin_count, histogram
from fdrcore.stats.pi0.smoothing import spline_weights

LAMBDAS = np.arange(20) / 20  # the grid of Storey and Tibshirani (2003), as qvalue has it
_TARGET_QUANTILE = 0.1  # of π0(λ), which qvalue takes for the truth
_LEAST_TAIL = 0.2  # FDRestimation's floor under 1 − p


@dataclass(frozen=True)
class Pi0Sample:
    """Sorted p-values with the summaries that the estimators share."""

    ascending: Floats
    bins: str | int = "scott"
    alpha: float = 0.05

    @property
    def m(self) -> int:
        return len(self.ascending)

    @cached_property
    def counts(self) -> Indices:
        return histogram(self.ascending, bin_count(self.ascending, self.bins))

    @cached_property
    def pi0_by_lambda(self) -> Floats:
        """π0(λ) = #{p ≥ λ} / (m(1 − λ)) on `LAMBDAS`."""
        counts = histogram(self.ascending, len(LAMBDAS), closed_left=True)
        return _tail_means(counts) * len(LAMBDAS) / self.m


@dataclass(frozen=True)
class Estimator:
    label: str
    idea: str
    citation: str
    formula: Callable[[Pi0Sample], float]
    uses_bins: bool = False
    uses_alpha: bool = False


def storey_spline(sample: Pi0Sample) -> Floats:
    """The smoothed π0(λ) on `LAMBDAS` and, last, at λ = 1."""
    return spline_weights(len(LAMBDAS)) @ sample.pi0_by_lambda


def _tail_means(counts: Indices) -> Floats:
    """The mean count of each bin and all later ones."""
    return counts[::-1].cumsum()[::-1] / np.arange(len(counts), 0, -1)


def _last_histogram_height(sample: Pi0Sample) -> float:
    return float(sample.counts[-1] * len(sample.counts) / sample.m)  # equation 8


def _nettleton(sample: Pi0Sample) -> float:
    means = _tail_means(sample.counts)
    first_flat = (sample.counts <= means).argmax()
    return float(means[first_flat] * len(means) / sample.m)


def _jiang(sample: Pi0Sample) -> float:
    counts = histogram(sample.ascending, len(sample.counts), closed_left=True)
    means = _tail_means(counts)
    first_flat = int((counts <= means).argmax())
    return float(means[max(first_flat - 1, 0) :].mean() * len(means) / sample.m)


def _meinshausen(sample: Pi0Sample) -> float:
    m, alpha = sample.m, sample.alpha
    if m <= math.e or not 0 < alpha < 1:  # ln ln m, and so the bounding sequence, is undefined
        return math.nan
    log_log = math.log(math.log(m))
    quantile = math.log(2) - math.log(-math.log1p(-alpha))
    beta = quantile + 2 * log_log + (math.log(log_log) - math.log(4 * math.pi)) / 2
    beta /= math.sqrt(2 * m * log_log)
    p = np.maximum(sample.ascending, alpha / m)
    bound = np.floor(m * (p + beta * np.sqrt(p * (1 - p))))
    non_nulls = np.floor((np.arange(1, m + 1) - bound) / np.maximum(_LEAST_TAIL, 1 - p))
    return 1 - max(float(non_nulls.max()), 0) / m


def _qvalue_smoother(sample: Pi0Sample) -> float:
    return float(spline_weights(len(LAMBDAS) - 1)[-2] @ sample.pi0_by_lambda[1:])


def _qvalue_bootstrap(sample: Pi0Sample) -> float:
    pi0 = sample.pi0_by_lambda[1:]
    expected = sample.m * (1 - LAMBDAS[1:])
    above = pi0 * expected
    tenth_percentile = np.interp(
        _TARGET_QUANTILE * (len(pi0) - 1), np.arange(len(pi0)), np.sort(pi0)
    )
    error = above * (1 - above / sample.m) / expected**2 + (pi0 - tenth_percentile) ** 2
    return float(pi0[error == error.min()].min())


ESTIMATORS = {
    "last_hist": Estimator(
        label="Last histogram height",
        idea="Takes the histogram's last bar as the level of the nulls.",
        citation="Murray and Blume 2020",
        formula=_last_histogram_height,
        uses_bins=True,
    ),
    "storey": Estimator(
        label="Storey",
        idea="Smooths the share of p-values above each cut-off and follows it to 1.",
        citation="Storey and Tibshirani 2003",
        formula=lambda sample: float(storey_spline(sample)[-1]),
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
        formula=lambda sample: 2 * float(sample.ascending.mean()),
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
