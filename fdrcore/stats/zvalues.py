"""Z-values, and the Gaussian lower bound on the FDR."""

import math

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import expit, log_ndtr, ndtr, ndtri, ndtri_exp

from fdrcore.arrays import Floats
from fdrcore.stats.validation import as_numbers, check_choice, check_number

ALTERNATIVES = ("two-sided", "greater", "less")


def z_from_p(p: Floats, alternative: str) -> Floats:
    # Φ⁻¹(1 − p) is taken as −Φ⁻¹(p), because 1 − p loses every digit of a tiny p.
    lower_tail: Floats = ndtri(p / 2 if alternative == "two-sided" else p)
    return lower_tail if alternative == "less" else 0.0 - lower_tail


def p_from_z(z: Floats, alternative: str) -> Floats:
    if alternative == "two-sided":
        return np.asarray(2 * ndtr(-np.abs(z)))
    return np.asarray(ndtr(z if alternative == "less" else -z))


def z_from_neg_log10(logs: Floats, alternative: str) -> Floats:
    log_tail = -math.log(10) * logs - (math.log(2) if alternative == "two-sided" else 0)
    lower_tail: Floats = ndtri_exp(log_tail)
    return lower_tail if alternative == "less" else 0.0 - lower_tail


def neg_log10_from_z(z: Floats, alternative: str) -> Floats:
    log_p = log_ndtr(-toward_alternative(z, alternative))
    return np.asarray(log_p + (math.log(2) if alternative == "two-sided" else 0)) / -math.log(10)


def toward_alternative(z: Floats, alternative: str) -> Floats:
    """z, signed so that larger is stronger evidence."""
    return np.abs(z) if alternative == "two-sided" else -z if alternative == "less" else z


def normal_density(z: Floats) -> Floats:
    return np.asarray(np.exp(-(z**2) / 2) / math.sqrt(2 * math.pi))


def lower_bound_fdr(z: ArrayLike, *, odds: float = 1.0, alternative: str = "two-sided") -> Floats:
    """The least probability that a finding is null under a Gaussian model (equation 7).

    Args:
        z: Z-values.
        odds: π1/π0, the prior odds of a real effect.
        alternative: "two-sided", "greater" or "less". A z on the wrong side is no evidence, so
            it gives the prior probability.

    Returns:
        The bound for each z.

    Examples:
        >>> import fdrcore
        >>> fdrcore.lower_bound_fdr([1.96, 0]).round(2).tolist()
        [0.13, 0.5]
    """
    log_odds = math.log(check_number("odds", odds, 0, above=True))
    check_choice("alternative", alternative, ALTERNATIVES)
    strength = np.maximum(toward_alternative(as_numbers(z, "z"), alternative), 0)
    with np.errstate(over="ignore"):
        return np.asarray(expit(-(strength**2 / 2 + log_odds)))
