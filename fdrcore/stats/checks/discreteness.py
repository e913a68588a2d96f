"""P-values that take few values: rounded ones, permutation ones, and ones already adjusted.

The limits here are our own, set so that healthy simulated studies raise no notice.
"""

import math

import numpy as np

from fdrcore.arrays import Floats, count_at_most, count_below
from fdrcore.stats.checks.histogram_shapes import MIN_TESTS_TO_JUDGE

MIN_TESTS_FOR_TIES = 30
MAX_PERMUTATIONS_RUN = 10**9  # nobody runs more

_MAX_LARGEST_COMPARED = 300  # a step-up rule ties the most among the largest values
_LONGEST_CHANCE_TIE = 3  # rounded p-values often give as many
_MIN_DISTINCT_VALUES = 3  # below this, no spacing can be seen
_GRID_SAMPLE = 3000  # values among which the finest step is sought
_OFF_GRID = 0.05  # of a step, which printing can cause
_PERMUTATION_SAMPLE = 40  # distinct values
_MIN_MULTIPLES = 5  # fewer are multiples of a step by chance
_PRINTED_ERROR = 0.005  # of 1/B, in a rounded p
_FLOAT_ERROR = 1e-6  # of 1/B, in an exact one
_THREE_DIGITS = 100  # a smallest count with as many may be rounded to significant digits


def strictly_inside(ascending: Floats) -> Floats:
    """Without the p-values of exactly 0 or 1."""
    return ascending[count_at_most(ascending, 0) : count_below(ascending, 1)]


def tied_share_of_largest(ascending: Floats) -> float:
    """The share of the largest values below 1 that repeat, beyond what even steps explain."""
    inside = strictly_inside(ascending)
    n_largest = min(_MAX_LARGEST_COMPARED, max(len(inside) // 2, MIN_TESTS_FOR_TIES))
    largest = inside[-n_largest:]
    distinct, repeats = np.unique(largest, return_counts=True)
    if len(largest) < MIN_TESTS_FOR_TIES or repeats.max() <= _LONGEST_CHANCE_TIE:
        return 0.0

    # Rounded and permutation p-values fill a grid of even steps, and tie by chance.
    grid = np.unique(inside[-_GRID_SAMPLE:])
    grid = grid[grid >= min(distinct[0], grid[-MIN_TESTS_TO_JUDGE:][0])]
    if len(grid) < _MIN_DISTINCT_VALUES:
        return 0.0
    if len(distinct) < _MIN_DISTINCT_VALUES and not _has_even_steps(grid):
        return 1 - len(distinct) / len(largest)
    n_grid_points = (largest[-1] - largest[0]) / np.diff(grid).min() + 1
    n_distinct_by_chance = -n_grid_points * math.expm1(-len(largest) / n_grid_points)
    return max(float(1 - len(distinct) / n_distinct_by_chance), 0.0)


def permutation_count(positive: Floats) -> int | None:
    """B, if the smallest of these ascending values are all multiples of 1/B."""
    smallest = np.unique(positive[:_GRID_SAMPLE])[:_PERMUTATION_SAMPLE]
    if not smallest.size or smallest[0] < 1 / MAX_PERMUTATIONS_RUN:
        return None
    count = _count_from_finest_step(smallest)
    if count is not None:
        return count
    return _count_from_decimals(np.append(smallest, positive[-_PERMUTATION_SAMPLE:]))


def _count_from_finest_step(smallest: Floats) -> int | None:
    step = float(np.diff(smallest, prepend=0).min())
    if len(smallest) < _MIN_MULTIPLES or step <= 1 / MAX_PERMUTATIONS_RUN:
        return None
    # The last value, which is many steps from 0, gives the step more exactly.
    count: int = round(round(smallest[-1] / step) / smallest[-1])
    return count if _are_whole(smallest * count, _PRINTED_ERROR) else None


def _count_from_decimals(values: Floats) -> int | None:
    """A power of ten, if the values have a fixed number of decimals. The smallest comes first."""
    for decimals in range(2, 10):
        count: int = 10**decimals
        scaled = values * count
        if _are_whole(scaled, _FLOAT_ERROR):
            # Were it a matter of significant digits, the large values would have fewer decimals.
            larger = np.round(scaled[scaled > 10 * scaled[0]])
            has_fixed_decimals = scaled[0] < _THREE_DIGITS or (larger % 10).any()
            return count if has_fixed_decimals else None
    return None


def _has_even_steps(distinct: Floats) -> bool:
    steps = np.diff(distinct)
    return _are_whole(steps / steps.min(), _OFF_GRID)


def _are_whole(values: Floats, tolerance: float) -> bool:
    return bool(np.abs(values - np.round(values)).max() < tolerance)
