"""Z-values, and the Gaussian lower bound on the FDR."""

import math

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import expit, log_ndtr, ndtr, ndtri, ndtri_exp

from fdrcore.arrays import Floats
from fdrcore.stats.validation import as_numbers, check_choice, check_number

ALTERNATIVES = ("two-sided", "greater", "less")


def z_from_p(p: Floats, alternative: str) -> Floats:
    """A two-sided p-value gives |z|."""
    # Φ⁻¹(1 − p) is taken as −Φ⁻¹(p), because 1 − p loses every digit of a tiny p.
    one_tail = p / 2 if alternative == "two-sided" else p
    return _from_lower_tail(ndtri(one_tail), alternative)


def p_from_z(z: Floats, alternative: str) -> Floats:
    one_tail: Floats = ndtr(-toward_alternative(z, alternative))
    return 2 * one_tail if alternative == "two-sided" else one_tail


def z_from_neg_log10(neg_log10_p: Floats, alternative: str) -> Floats:
    """`z_from_p`, for p-values that are too small to store."""
    log_one_tail = -math.log(10) * neg_log10_p - _log_tail_count(alternative)
    return _from_lower_tail(ndtri_exp(log_one_tail), alternative)


def neg_log10_from_z(z: Floats, alternative: str) -> Floats:
    """−log10 of `p_from_z`, also where p is too small to store."""
    log_p: Floats = log_ndtr(-toward_alternative(z, alternative)) + _log_tail_count(alternative)
    return log_p / -math.log(10)


def toward_alternative(z: Floats, alternative: str) -> Floats:
    """z, signed so that larger is stronger evidence."""
    if alternative == "two-sided":
        return np.abs(z)
    return -z if alternative == "less" else z


def normal_density(z: Floats) -> Floats:
    return np.asarray(np.exp(-(z**2) / 2) / math.sqrt(2 * math.pi))


def lower_bound_fdr(z: ArrayLike, *, odds: float = 1.0, alternative: str = "two-sided") -> Floats:
    """The least probability that a finding is null, under a Gaussian model.

    This is 1 / (1 + odds · exp(z²/2)), equation 7 of Murray and Blume (2020).

    Args:
        z: Z-values.
        odds: π1/π0, the prior odds of a real effect.
        alternative: "two-sided", "greater" or "less". A z on the wrong side is no evidence, so
            it gives the prior probability.

    Returns:
        The bound for each z.

    Raises:
        InputError: `z` is not a list of numbers, or `odds` is not above 0.

    Examples:
        >>> import fdrcore
        >>> fdrcore.lower_bound_fdr([1.96, 0]).round(2).tolist()
        [0.13, 0.5]
    """
    log_odds = math.log(check_number("odds", odds, 0, exclude_low=True))
    check_choice("alternative", alternative, ALTERNATIVES)
    strength = np.maximum(toward_alternative(as_numbers(z, "z"), alternative), 0)
    with np.errstate(over="ignore"):
        return np.asarray(expit(-(strength**2 / 2 + log_odds)))


def _from_lower_tail(quantile: Floats, alternative: str) -> Floats:
    # Subtracting from 0.0 gives 0.0 where negating would give −0.0.
    return quantile if alternative == "less" else 0.0 - quantile


def _log_tail_count(alternative: str) -> float:
    return math.log(2) if alternative == "two-sided" else 0
