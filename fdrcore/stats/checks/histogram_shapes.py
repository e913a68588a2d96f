"""Shapes of a p-value histogram that valid tests of a whole study do not give.

The limits here are our own, set so that healthy simulated studies raise no notice.
"""

import math
from itertools import combinations
from typing import NamedTuple

import numpy as np

from fdrcore.arrays import Floats, count_at_most

Span = tuple[float, float]

MIN_TESTS_TO_JUDGE = 10  # fewer planned tests can all be small, or all alike
NEARLY_ONE = 0.999  # above this lie the tests that had no data
USUAL_CUT = 0.05  # at which people export their hits

# A list that ends early
_LOOSEST_USUAL_CUT = 0.2  # a list that ends below this is one of hits
_PAST_ANY_CUT = 0.9  # and one that ends above this is not
_BEYOND_CHANCE = 1e-5  # how unlikely an early end must be
_SHORT_LIST_NEARBY_CHANCE = 0.05  # the same for a short list, which must meet this limit
_SHORT_LIST_OVERALL_CHANCE = 0.005  # and this one
_MIN_GAP_BELOW_ONE = 0.002  # rounding to three decimals leaves a smaller one
_MIN_DISTINCT_VALUES = 3  # below this, no spacing can be seen
_LARGEST_TELLING_CUT = 0.5  # above this, a discrete test may have no larger value to give
_MANY_HITS = 50  # no screen has so many hits…
_MIN_MISSES_PER_HIT = 0.2  # …and so few misses for each

# Parts of the histogram
_MIDDLE: Span = (0.4, 0.8)  # clear of real effects, and of the pile at 1
_LAST_TENTH: Span = (0.9, 1.0)
_LAST_BIN: Span = (0.95, 1.0)  # where most estimators read π0
_HILL_TOP: Span = (0.35, 0.65)
_HILL_RIGHT: Span = (0.85, 1.0)
_HILL_LEFTS = ((0, 0.15), (0.02, 0.2))  # the second steps over a peak of real effects
_RIM: Span = (0.99, 0.9999)  # short of the pile at 1
_BELOW_RIM: Span = (0.85, 0.97)
_SLOPE: Span = (0.9, 0.99)

# Ratios of density
_SLIGHTLY = 1.1  # just visible
_CLEARLY = 1.5  # plain to see
_FAR = 1.7  # enough to take two fifths off π0
_STANDARD_ERRORS = 4  # for a difference in density; about 3e-5 by chance, as several are tried


class Rise(NamedTuple):
    """A later part of the histogram that is `ratio` times as high as an earlier one."""

    ratio: float
    earlier: Span
    later: Span


def looks_cut_off(ascending: Floats) -> bool:
    """Whether the large p-values, which null tests always produce, are absent."""
    largest = float(ascending[-1])
    if len(ascending) < MIN_TESTS_TO_JUDGE or largest > _PAST_ANY_CUT:
        return False
    if largest <= _LOOSEST_USUAL_CUT:
        return True
    # If the tail above half the largest value were flat, would all of it stop this early?
    n_others_in_tail = len(ascending) - count_at_most(ascending, largest / 2) - 1
    return (largest / (2 - largest)) ** n_others_in_tail < _BEYOND_CHANCE


def stops_short(ascending: Floats) -> bool:
    """Whether the values end sharply a little below 1, by more than their own steps explain."""
    largest = float(ascending[-1])
    gap = 1 - largest
    if not _MIN_GAP_BELOW_ONE < gap < 1 - _PAST_ANY_CUT:
        return False
    near_the_end = ascending[count_at_most(ascending, largest - 2 * gap) :]
    if len(np.unique(near_the_end)) <= _MIN_DISTINCT_VALUES:
        return False
    # The chance that all these values miss the gap, which is a third of their span.
    nearby_chance = (2 / 3) ** (len(near_the_end) - 1)
    if nearby_chance < _BEYOND_CHANCE:
        return True
    # A short list has too few values near its end, so its whole upper half must bear them out.
    overall_chance = (1 - 2 * gap) ** (len(ascending) - count_at_most(ascending, 0.5))
    return nearby_chance < _SHORT_LIST_NEARBY_CHANCE and overall_chance < _SHORT_LIST_OVERALL_CHANCE


def needs_more_tests(ascending: Floats, m: int) -> bool:
    """Whether a list that was cut off must lack more tests than a total of m leaves room for."""
    cut = float(ascending[-1])
    if cut > _LARGEST_TELLING_CUT or not looks_cut_off(ascending):
        return False
    n_listed = len(ascending)
    n_unlisted = m - n_listed
    n_near_the_cut = n_listed - count_at_most(ascending, cut / 2)
    fewest_unlisted = n_near_the_cut * min(1, (1 - cut) / cut / 2)
    if n_near_the_cut >= MIN_TESTS_TO_JUDGE and n_unlisted < fewest_unlisted:
        return True
    is_long_list_of_hits = n_listed >= _MANY_HITS and cut <= USUAL_CUT
    return is_long_list_of_hits and n_unlisted < _MIN_MISSES_PER_HIT * n_listed


def steepest_rise(ascending: Floats) -> Rise | None:
    """The greatest ratio of a later tenth to an earlier one, of those that are beyond chance."""
    tenths = [(step / 10, (step + 1) / 10) for step in range(10)]
    counts = np.diff(np.searchsorted(ascending, np.arange(1, 11) / 10, side="right"), prepend=0)
    rises = [
        Rise(float(counts[later] / max(counts[earlier], 1)), tenths[earlier], tenths[later])
        for earlier, later in combinations(range(10), 2)
        if _is_denser(ascending, tenths[later], tenths[earlier], 1)
    ]
    return max(rises, default=None)


def is_hill(ascending: Floats) -> bool:
    """Whether the histogram is lower on both sides than in the middle, a peak at 0 aside."""
    is_lower_left = any(_is_denser(ascending, _HILL_TOP, left, _SLIGHTLY) for left in _HILL_LEFTS)
    return is_lower_left and _is_denser(ascending, _HILL_TOP, _HILL_RIGHT, _SLIGHTLY)


def falls_away(ascending: Floats) -> bool:
    """Whether the right end, from which π0 is read, is far below the rest of the flat part."""
    return any(_is_denser(ascending, _MIDDLE, end, _FAR) for end in (_LAST_TENTH, _LAST_BIN))


def rises_towards_one(ascending: Floats) -> bool:
    return _is_denser(ascending, _LAST_TENTH, _MIDDLE, _CLEARLY)


def rises_smoothly(ascending: Floats) -> bool:
    """Whether it rises ever more steeply towards 1, short of where discrete tests pile up.

    Two-sided tests of genes with few reads give a bump too, but one that is flat at its end.
    """
    steepens = _is_denser(ascending, _RIM, _BELOW_RIM, _CLEARLY)
    return steepens and _is_denser(ascending, _SLOPE, _MIDDLE, _SLIGHTLY)


def share_at_one(ascending: Floats) -> float:
    """0 if they are too few to count as a pile."""
    n_at_one = len(ascending) - count_at_most(ascending, NEARLY_ONE)
    return n_at_one / len(ascending) if n_at_one >= MIN_TESTS_TO_JUDGE else 0.0


def count_in_span(ascending: Floats, span: Span) -> int:
    return count_at_most(ascending, span[1]) - count_at_most(ascending, span[0])


def _is_denser(ascending: Floats, span: Span, other_span: Span, factor: float) -> bool:
    """Whether one span is `factor` times as dense as another, and denser beyond chance."""
    count = count_in_span(ascending, span)
    other_count = count_in_span(ascending, other_span)
    width = span[1] - span[0]
    other_width = other_span[1] - other_span[0]

    # If they were equally dense, `count` would be binomial.
    total = count + other_count
    expected_share = width / (width + other_width)
    standard_error = math.sqrt(total * expected_share * (1 - expected_share))
    is_beyond_chance = count - total * expected_share > _STANDARD_ERRORS * standard_error + 1
    return is_beyond_chance and count / width > factor * other_count / other_width
