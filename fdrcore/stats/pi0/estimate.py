"""Estimating π0, and deciding whether the estimate can be used."""

import math
from dataclasses import dataclass

from numpy.typing import ArrayLike
from scipy.special import betaincinv

from fdrcore.notices.notice import Notice, build_notice
from fdrcore.phrasing import format_number, pluralize
from fdrcore.stats.checks import histogram_shapes as shapes
from fdrcore.stats.pi0.bins import check_bins
from fdrcore.stats.pi0.estimators import ESTIMATORS, Pi0Sample
from fdrcore.stats.ranked import RankedPValues
from fdrcore.stats.validation import check_choice, check_number

MIN_TESTS_FOR_PI0 = 100  # with fewer, the last bin holds about ten tests and π0 is out by a third
_ZERO = 1e-9  # a spline leaves rounding noise


@dataclass(frozen=True)
class Pi0Estimate:
    """The share of tests with no real effect.

    Attributes:
        value: What is used: `raw`, or 1 if that is unsafe.
        raw: The estimate, clipped to between 0 and 1.
        method: The estimator's name, or None for a value set by hand.
        notices: Why it is rough, or was not used.

    Examples:
        >>> import fdrcore
        >>> estimate = fdrcore.estimate_pi0([0.001] * 20, "pounds")  # a list of hits
        >>> estimate.value, estimate.fell_back
        (1.0, True)
    """

    value: float
    raw: float
    method: str | None = None
    notices: tuple[Notice, ...] = ()

    @property
    def fell_back(self) -> bool:
        """Whether the estimate was unsafe, so that 1 is used."""
        return any(notice.code == "pi0_fallback" for notice in self.notices)


def estimate_pi0(
    p: ArrayLike, method: str = "last_hist", *, bins: str | int = "scott", alpha: float = 0.05
) -> Pi0Estimate:
    """Estimate the share of tests in which there is no real effect.

    Args:
        p: The raw p-values of all tests.
        method: "last_hist", "storey", "meinshausen", "jiang", "nettleton", "pounds",
            "qvalue_smoother" or "qvalue_bootstrap".
        bins: "scott", "fd", "sturges" or a count, for the histogram estimators.
        alpha: The level of "meinshausen".

    Returns:
        The estimate, with the value that is safe to use.

    Raises:
        InputError: A value is not a p-value, or there is no such method or rule for the bins.

    Examples:
        >>> import fdrcore
        >>> p = [0.0001] * 200 + [(step + 0.5) / 800 for step in range(800)]
        >>> fdrcore.estimate_pi0(p, bins=10).value
        0.8
    """
    check_choice("method", method, ESTIMATORS)
    bins = check_bins(bins)
    alpha = check_number("alpha", alpha, 0, 1)
    return estimate_from_sample(Pi0Sample(RankedPValues(p).ascending, bins, alpha), method)


def raw_estimate(sample: Pi0Sample, method: str) -> float:
    """The estimator's value clipped to [0, 1], or NaN where it is undefined."""
    estimate = ESTIMATORS[method].formula(sample)
    return estimate if math.isnan(estimate) else min(max(estimate, 0.0), 1.0)


def estimate_from_sample(
    sample: Pi0Sample, method: str, *, is_partial: bool = False
) -> Pi0Estimate:
    """`is_partial` says that the sample holds only some of the tests."""
    raw = raw_estimate(sample, method)
    notices = []
    if sample.m < MIN_TESTS_FOR_PI0:
        notices.append(
            build_notice("few_tests", tests=pluralize(sample.m, "test"), needed=MIN_TESTS_FOR_PI0)
        )
    reason = _reason_to_distrust(sample, raw, is_partial)
    if reason:
        notices.append(
            build_notice("pi0_fallback", estimator=ESTIMATORS[method].label, reason=reason)
        )
    return Pi0Estimate(1.0 if reason else raw, raw, method, tuple(notices))


def last_bin_interval(sample: Pi0Sample, confidence: float = 0.95) -> tuple[float, float]:
    """The Clopper–Pearson interval for the last bin's share, on the π0 scale.

    Weak real effects reach the last bin too, so it covers an upper bound of π0, not π0.
    """
    count = int(sample.counts[-1])
    m = sample.m
    tail = (1 - confidence) / 2
    low = betaincinv(count, m - count + 1, tail) if count else 0.0
    high = betaincinv(count + 1, m - count, 1 - tail) if count < m else 1.0
    n_bins = len(sample.counts)
    return min(float(low) * n_bins, 1.0), min(float(high) * n_bins, 1.0)


def _reason_to_distrust(sample: Pi0Sample, raw: float, is_partial: bool) -> str | None:
    if is_partial:
        return "the list holds only some of the tests"
    if shapes.is_hill(sample.ascending):
        return "the histogram is a hill, with no flat part to read it from"
    if shapes.looks_cut_off(sample.ascending) or shapes.stops_short(sample.ascending):
        return f"the list looks cut off at p = {format_number(sample.ascending[-1])}"
    if shapes.falls_away(sample.ascending):
        return "the histogram falls away towards p = 1, where it should be flat"
    if math.isnan(raw):
        return "it is undefined for these data and settings"
    if raw < _ZERO:
        return "it came out as 0, which would call every finding certain"
    return None
