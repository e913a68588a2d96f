"""One p-value for each feature from several contrasts. Arrays have a row for each contrast."""

import math

import numpy as np

from fdrcore.arrays import Floats
from fdrcore.stats.student import log_tail

_NULL_LIKE, _STANDARD_ERRORS = math.log(0.2), 3
_FEWEST_NULL = 30  # features


def in_order(values: Floats) -> Floats:
    """A sorted row for each feature, which is several times as quick as sorting down columns."""
    rows = values.T.copy()
    rows.sort()
    return rows


def partial_conjunction(log_p: Floats, at_least: int) -> Floats:
    """ln P(r) of Benjamini and Heller (2008), by Simes' test. A missing p-value counts as 1."""
    tail = in_order(np.fmin(log_p, 0))[:, at_least - 1 :]
    factors = np.log(tail.shape[1] / np.arange(1, tail.shape[1] + 1))
    return np.asarray((tail + factors).min(axis=1))


def same_way(log_p: Floats, signs: Floats, at_least: int) -> tuple[Floats, Floats]:
    """ln p, and the direction. A test with no direction speaks for neither."""
    toward, against = log_p - math.log(2), np.log1p(-np.exp(log_p) / 2)
    rises, falls = signs > 0, signs < 0
    up, down = (
        partial_conjunction(np.where(along, toward, against * across), at_least)
        for along, across in ((rises, falls), (falls, rises))
    )
    return np.minimum(np.minimum(up, down) + math.log(2), 0), 1.0 * (up < down) - (down < up)


def difference(effects: Floats, errors: Floats, df: Floats) -> Floats:
    """ln p of Welch's test of two effects; 0 where either or its standard error is lacking."""
    with np.errstate(all="ignore"):
        variance = (errors**2).sum(axis=0)
        t = np.abs(effects[0] - effects[1]) / np.sqrt(variance)
        freedom = variance**2 / (errors**4 / df).sum(axis=0)
    known, log_p = np.isfinite(t) & np.isfinite(variance), np.zeros(len(t))
    log_p[known] = log_tail(t[known], freedom[known]) + math.log(2)
    return np.minimum(log_p, 0)


def negative_correlation(log_p: Floats, z: Floats) -> float | None:
    """That of two contrasts' errors, among the features that look null, if it is beyond chance."""
    quiet = z[:, (log_p > _NULL_LIKE).all(axis=0) & np.isfinite(z).all(axis=0)]
    if quiet.shape[1] < _FEWEST_NULL or not quiet.std(axis=1).all():
        return None
    link = float(np.corrcoef(quiet[0], quiet[1])[0, 1])
    return link if link < -_STANDARD_ERRORS / math.sqrt(quiet.shape[1]) else None
