"""Where an axis ends when a few values lie far beyond the rest, or are infinite."""

import math

import numpy as np

from fdrcore.arrays import Floats, count_at_most

_FEWEST_VALUES = 30  # to tell an outlier from the rest
_MOST_OUTLIERS = 3
_OUTLIER_SHARE = 0.005
# As multiples of the largest of the rest: what is an outlier, and where it is drawn.
_OUTLIER_BEYOND = 4
_DRAWN_AT = 2
_PAST_THE_LARGEST = 1.1  # where infinite values are drawn if there are no other outliers

SMALLEST_DRAWN = 1e-300
LARGEST_DRAWN = 1e300  # an axis any longer would overflow


def outlier_edge(sizes: Floats, least: float = 0, share: float = _OUTLIER_SHARE) -> float | None:
    """The size at which the larger ones are drawn; None if all can be drawn where they are.

    Up to three, or that `share`, can be outliers. Nothing is one unless it is far above `least`.
    """
    finite = sizes[np.isfinite(sizes)]
    largest = float(finite.max(initial=0))
    if len(finite) >= _FEWEST_VALUES:
        place = -1 - max(_MOST_OUTLIERS, int(share * len(finite)))
        largest_of_rest = max(float(np.partition(finite, place)[place]), least)
        if largest_of_rest > 0 and largest > _OUTLIER_BEYOND * largest_of_rest:
            return _DRAWN_AT * largest_of_rest
    if np.isinf(sizes).any():
        return _PAST_THE_LARGEST * largest or 1.0
    return None


def cap_infinite(neg_log10_p: Floats) -> tuple[Floats, float | None]:
    """With p = 0 drawn above all the others, and that height if there is such a p."""
    is_infinite = np.isinf(neg_log10_p)
    if not is_infinite.any():
        return neg_log10_p, None
    cap = math.ceil(1.04 * neg_log10_p[~is_infinite].max(initial=1)) + 1.0
    return np.minimum(neg_log10_p, cap), cap


def z_cap(z: Floats) -> float:
    """Where an infinite z is drawn."""
    largest = float(np.abs(z[np.isfinite(z)]).max(initial=3))
    return math.ceil(largest) + 1.0


def log_floor(ascending: Floats, *others: float) -> float:
    """A power of ten just below every positive value, where zeros are drawn on a log scale."""
    first_positive = ascending[count_at_most(ascending, 0) :][:1]
    smallest = min([*first_positive, *(value for value in others if value > 0), 0.1])
    exponent = float(np.floor(np.log10(smallest))) - 1
    return max(math.pow(10, exponent), SMALLEST_DRAWN)
