"""How many tests of any list are real: closed testing with Simes tests (Goeman et al. 2019)."""

import numpy as np

from fdrcore.arrays import Floats
from fdrcore.memo import derived_for_each
from fdrcore.stats.ranked import RankedPValues


@derived_for_each
def largest_unrejected(ranked: RankedPValues, m: int, alpha: float) -> int:
    """h: the size of the largest set that Simes' test accepts. Unlisted tests have p = 1."""
    ascending, unlisted = ranked.ascending, m - len(ranked.ascending)
    levels = alpha * np.arange(1.0, len(ascending) + 1)
    low, high = 0, len(ascending)  # how many of the listed tests, from the largest down
    while low < high:
        count = (low + high + 1) // 2
        accepted = ((count + unlisted) * ascending[-count:] > levels[:count]).all()
        low, high = (count, high) if accepted else (low, count - 1)
    return low + unlisted


def true_at_least(p: Floats, h: int, alpha: float) -> int:
    """The bound for the list with these p-values."""
    u = np.arange(1, len(p) + 1)
    within = np.searchsorted(np.sort(h * p), u * alpha, side="right")
    return int((1 - u + within).max(initial=0))
