"""One p-value for each feature from several contrasts.

Arrays have a row for each contrast and a column for each feature. P-values come and go as natural
logarithms, so that none underflows.
"""

import math
from collections.abc import Iterator

import numpy as np

from fdrcore.arrays import Floats
from fdrcore.stats.student import log_tail

_LOOKS_NULL = math.log(0.2)  # a feature with p above this in both contrasts
_MIN_NULL_FEATURES = 30  # for a correlation to be about normal
_BEYOND_CHANCE = 3  # standard errors


def partial_conjunction(log_p: Floats, at_least: int) -> Floats:
    """ln p that a feature changed in at least r contrasts (Benjamini and Heller 2008).

    This is Simes' test of all but the r − 1 smallest p-values. A missing p-value counts as 1.
    """
    return _simes(_sorted_by_feature(log_p)[at_least - 1 :])


def same_way_conjunction(log_p: Floats, signs: Floats, at_least: int) -> tuple[Floats, Floats]:
    """ln p that a feature changed the same way in at least r contrasts, and that way as ±1.

    Up and down are each tested on the one-sided p-values, and the smaller p is doubled. A test
    with no direction speaks for neither.
    """
    log_p_up, log_p_down = (
        partial_conjunction(one_way, at_least) for one_way in one_sided(log_p, signs)
    )
    direction = 1.0 * (log_p_up < log_p_down) - (log_p_down < log_p_up)
    return either_way(log_p_up, log_p_down), direction


def conjunctions_for_each_r(log_p: Floats, signs: Floats | None) -> Iterator[Floats]:
    """Either of the two tests above for r = 1, 2 and so on, with one sort for them all."""
    sides = [log_p] if signs is None else one_sided(log_p, signs)
    ascending = [_sorted_by_feature(side) for side in sides]
    for n_skipped in range(len(log_p)):
        by_side = [_simes(side[n_skipped:]) for side in ascending]
        yield by_side[0] if signs is None else either_way(*by_side)


def welch_difference(effects: Floats, errors: Floats, df: Floats) -> Floats:
    """ln p of Welch's test of two effects; 0 where either or its standard error is lacking."""
    with np.errstate(all="ignore"):
        variance = (errors**2).sum(axis=0)
        t = np.abs(effects[0] - effects[1]) / np.sqrt(variance)
        satterthwaite_df = variance**2 / (errors**4 / df).sum(axis=0)
    is_known = np.isfinite(t) & np.isfinite(variance)
    log_p = np.zeros(len(t))
    log_p[is_known] = log_tail(t[is_known], satterthwaite_df[is_known]) + math.log(2)
    return np.minimum(log_p, 0)


def negative_error_correlation(log_p: Floats, z: Floats) -> float | None:
    """The correlation of two contrasts' z among null-looking features, if clearly negative."""
    looks_null = (log_p > _LOOKS_NULL).all(axis=0) & np.isfinite(z).all(axis=0)
    null_z = z[:, looks_null]
    n_features = null_z.shape[1]
    if n_features < _MIN_NULL_FEATURES or not null_z.std(axis=1).all():
        return None
    correlation = float(np.corrcoef(null_z[0], null_z[1])[0, 1])
    return correlation if correlation < -_BEYOND_CHANCE / math.sqrt(n_features) else None


def _sorted_by_feature(log_p: Floats) -> Floats:
    return np.sort(np.fmin(log_p, 0), axis=0)


def _simes(ascending: Floats) -> Floats:
    log_factors = np.log(len(ascending) / np.arange(1, len(ascending) + 1))
    return np.asarray((ascending + log_factors[:, None]).min(axis=0))


def one_sided(log_p: Floats, signs: Floats) -> list[Floats]:
    """For a rise, and for a fall."""
    along = log_p - math.log(2)
    against = np.log1p(-np.exp(log_p) / 2)
    rises = signs > 0
    falls = signs < 0
    return [np.where(rises, along, against * falls), np.where(falls, along, against * rises)]


def either_way(log_p_up: Floats, log_p_down: Floats) -> Floats:
    return np.asarray(np.minimum(np.minimum(log_p_up, log_p_down) + math.log(2), 0))
