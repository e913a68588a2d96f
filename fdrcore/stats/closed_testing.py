"""How many tests of any list are real: closed testing with Simes tests.

The formulas are those of Goeman, Meijer, Krebs and Solari (2019).
"""

from bisect import bisect_left

import numpy as np

from fdrcore.arrays import Floats
from fdrcore.memo import memoize
from fdrcore.stats.ranked import RankedPValues


@memoize(keep=8)
def largest_unrejected_set(ranked: RankedPValues, m: int, alpha: float) -> int:
    """h: the size of the largest set that Simes' test accepts. Unlisted tests have p = 1."""
    ascending = ranked.ascending
    n_unlisted = m - len(ascending)
    levels = alpha * np.arange(1.0, len(ascending) + 1)

    def is_rejected(n_largest: int) -> bool:
        """Simes' test of the unlisted tests and that many of the largest listed p-values."""
        size = n_largest + n_unlisted
        return bool((size * ascending[-n_largest:] <= levels[:n_largest]).any())

    n_accepted = bisect_left(range(1, len(ascending) + 1), True, key=is_rejected)
    return n_accepted + n_unlisted


def true_at_least(p: Floats, h: int, alpha: float) -> int:
    """Theorem 1: the greatest 1 − u + #{h·p ≤ u·α}, over u from 1 to the length of the list."""
    u = np.arange(1, len(p) + 1)
    n_within = np.searchsorted(np.sort(h * p), u * alpha, side="right")
    return int((1 - u + n_within).max(initial=0))
