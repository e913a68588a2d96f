"""Notices for signs, in the p-values themselves, that a correction would mislead.

The limits here are our own, set so that healthy simulated studies raise no notice.
"""

import math
from dataclasses import replace

import numpy as np

from fdrcore.arrays import Floats, count_at_most, count_below
from fdrcore.memo import memoize
from fdrcore.notices.notice import Notice, any_voids_guarantee, build_notice
from fdrcore.phrasing import format_number, format_percent, pluralize
from fdrcore.stats.checks import histogram_shapes as shapes
from fdrcore.stats.checks.discreteness import (
    MAX_PERMUTATIONS_RUN,
    MIN_TESTS_FOR_TIES,
    permutation_count,
    strictly_inside,
    tied_share_of_largest,
)
from fdrcore.stats.checks.null_width import MIN_TESTS_FOR_EMPIRICAL, NullFit, fit_null, fitted_null
from fdrcore.stats.ranked import RankedPValues

_MIN_TESTS_TO_ASK = 5  # fewer planned tests often all work
_REACHES_ONE = 0.99  # a list that ends above this lacks too few tests to matter
_MAX_TIED_SHARE = 0.3  # Benjamini–Hochberg output has far more, and raw p-values hardly any
_PILE_AT_ONE = 0.05  # fifty times what even p-values put there
_ARM_WIDTH = 0.1  # of each side of a U
_EVEN_ARM_RATIOS = (0.75, 1.7)  # left over right; real effects add to the left one
_ROUNDS_TO_ZERO = 1e-4  # at four decimals
_SURELY_SELECTED = 1e-3  # a p-value below this over m passes any method
_MAX_DISCRETE_VALUES = 1000  # three decimals are fine enough
_SEEN_IN_ANY_HALF = {"inflated", "u_shaped.wide"}

# Effects that stop sharply at an edge
_MIN_EFFECTS_NEAR_EDGE = 20
_MIN_DISTINCT_EFFECTS = 5  # a coarse grid is no filter
_EDGE_WIDTH = 1.1  # the first tenth of the span from the edge to twice the edge
# The least count and share in that tenth: half of what an even spread gives, or among hits more.
_AT_AN_EDGE = (3, 1 / 20)
_AT_A_SHEER_EDGE = (10, 1 / 9)


@memoize()
def check_the_list(
    ranked: RankedPValues, m: int, *, total_was_given: bool, is_complete: bool
) -> tuple[Notice, ...]:
    """Whether the list is whole, and holds raw p-values."""
    if m == 1:
        return (build_notice("single_test"),)
    ascending = ranked.ascending
    if is_complete:
        about_the_count = None
    elif total_was_given:
        about_the_count = _total_too_low(ascending, m)
    else:
        about_the_count = _cut_off(ascending)
    found = (
        about_the_count,
        _looks_adjusted(ascending),
        _false_zeros(ranked, m) or _discrete(ascending),
    )
    return tuple(notice for notice in found if notice)


@memoize()
def check_the_null(
    raw: RankedPValues,
    calibrated: RankedPValues,
    well_measured: RankedPValues | None,
    alternative: str,
) -> tuple[Notice, ...]:
    """Whether the tests are calibrated. Only a whole list can show that.

    `calibrated` holds the p-values under the chosen null. `well_measured` is the half of `raw`
    that has the most data.
    """
    fit = fitted_null(raw, alternative)
    is_recalibrated = calibrated is not raw
    if is_recalibrated:  # the width has been dealt with
        fit = replace(fit, inflation=1.0, null_sd=1.0)
    notices = _shape_and_width(calibrated.ascending, fit, alternative)
    if well_measured is None:
        return tuple(notices)

    # What only the weak tests show comes from their few reads, and adds no false finding.
    half_fit = fitted_null(well_measured, alternative)
    in_half = _shape_and_width(well_measured.ascending, half_fit, alternative)
    borne_out = {notice.name for notice in in_half} | _SEEN_IN_ANY_HALF
    notices = [notice for notice in notices if notice.name in borne_out]

    # Written with `not`, so that it also holds when the whole list has no σ.
    half_is_wider = half_fit.is_wide and not half_fit.null_sd <= fit.null_sd
    if half_is_wider and not is_recalibrated and not any_voids_guarantee(notices):
        notices = [notice for notice in notices if notice.code != "inflated"]
        notices.append(_width_notice("inflated", replace(half_fit, n_tests=fit.n_tests)))
    return tuple(notices)


@memoize()
def check_one_sided_null(ranked: RankedPValues) -> tuple[Notice, ...]:
    """For tests that are known to be one-sided, whose histogram may well rise towards 1."""
    below_one = ranked.ascending[: count_below(ranked.ascending, 1)]
    if not below_one.size:
        return ()
    fit = fit_null(below_one, "greater")
    # The empirical null is not offered, as it would need the side to be set first.
    return (replace(_width_notice("inflated", fit), fixes=()),) if fit.is_wide else ()


def filter_edge(effect_sizes: Floats, *, only_hits: bool) -> float | None:
    """The size below which effects were removed, if they stop sharply short of no change."""
    effect_sizes = effect_sizes[np.isfinite(effect_sizes)]
    edge = float(effect_sizes.min(initial=math.inf))
    # A whole study has at least as many effects below the edge as in the same span above it.
    near_edge = effect_sizes[effect_sizes <= 2 * edge]
    if edge == 0 or len(near_edge) < _MIN_EFFECTS_NEAR_EDGE:
        return None
    if len(np.unique(near_edge)) < _MIN_DISTINCT_EFFECTS:
        return None
    n_at_edge = np.count_nonzero(near_edge <= _EDGE_WIDTH * edge)
    # Small effects are rare among hits anyway, so there the edge must be sheer.
    min_count, min_share = _AT_A_SHEER_EDGE if only_hits else _AT_AN_EDGE
    return edge if n_at_edge >= max(min_count, min_share * len(near_edge)) else None


def _shape_and_width(ascending: Floats, fit: NullFit, alternative: str) -> list[Notice]:
    if shapes.rises_smoothly(ascending):
        one_sided_fit = fit_null(ascending[: count_below(ascending, 1)], "greater")
        if one_sided_fit.is_wide and _has_even_arms(ascending):
            side = "greater" if alternative == "two-sided" else alternative
            return [
                _width_notice("u_shaped.wide", replace(fit, null_sd=one_sided_fit.null_sd), side)
            ]
    if shapes.is_hill(ascending):
        return [build_notice("conservative.hill")]
    notices = _rise_towards_one(ascending)
    if fit.is_wide:
        notices.append(_width_notice("inflated", fit))
    elif fit.is_narrow and not notices:
        notices.append(_width_notice("conservative", fit))
    return notices


def _width_notice(name: str, fit: NullFit, alternative: str | None = None) -> Notice:
    can_recalibrate = fit.n_tests >= MIN_TESTS_FOR_EMPIRICAL
    return build_notice(
        name,
        inflation=format_number(fit.inflation),
        null_sd=format_number(fit.null_sd),
        null="empirical" if can_recalibrate else None,
        alternative=alternative,
    )


def _has_even_arms(ascending: Floats) -> bool:
    """Whether the arms of a U are about equally high. Two-sided studies lean far to the left."""
    n_left = shapes.count_in_span(ascending, (1 - shapes.NEARLY_ONE, _ARM_WIDTH))
    n_right = shapes.count_in_span(ascending, (1 - _ARM_WIDTH, shapes.NEARLY_ONE))
    lowest_ratio, highest_ratio = _EVEN_ARM_RATIOS
    return lowest_ratio * n_right < n_left < highest_ratio * n_right


def _rise_towards_one(ascending: Floats) -> list[Notice]:
    share = shapes.share_at_one(ascending)
    if share >= _PILE_AT_ONE:
        return [build_notice("u_shaped.pile", share=format_percent(share))]
    if shapes.rises_towards_one(ascending):
        return [build_notice("u_shaped")]
    return []


def _cut_off(ascending: Floats) -> Notice | None:
    count = len(ascending)
    largest = ascending[-1]
    if shapes.looks_cut_off(ascending):
        return build_notice("truncated", count=count, largest=format_number(largest))
    if largest < _REACHES_ONE and shapes.stops_short(ascending) and not shapes.is_hill(ascending):
        return build_notice("truncated.end", largest=format_number(largest))
    # A short list of hits looks just like a few planned tests that all worked, so only ask.
    if count >= _MIN_TESTS_TO_ASK and largest <= shapes.USUAL_CUT:
        return build_notice("all_small", count=count)
    return None


def _total_too_low(ascending: Floats, m: int) -> Notice | None:
    if not shapes.needs_more_tests(ascending, m):
        return None
    return build_notice(
        "truncated.total",
        largest=format_number(ascending[-1]),
        total=m,
        unlisted=pluralize(m - len(ascending), "test"),
    )


def _looks_adjusted(ascending: Floats) -> Notice | None:
    share = tied_share_of_largest(ascending)
    if share <= _MAX_TIED_SHARE:
        return None
    return build_notice("looks_adjusted", share=f"At least {share:.0%}")


def _false_zeros(ranked: RankedPValues, m: int) -> Notice | None:
    """Zeros beside values that are nearly as small are underflows, and do no harm."""
    n_zeros = count_at_most(ranked.ascending, 0)
    if not n_zeros or ranked.n_tiny:
        return None
    positive = ranked.ascending[n_zeros:]
    smallest = float(positive[0]) if positive.size else 1.0
    n_permutations = permutation_count(positive)
    harmless_below = max(min(_ROUNDS_TO_ZERO, _SURELY_SELECTED / m), 1 / MAX_PERMUTATIONS_RUN)
    if n_permutations is None and smallest < harmless_below:
        return None
    return build_notice(
        "discrete.zeros",
        zeros=pluralize(n_zeros, "p-value"),
        smallest=format_number(smallest) if positive.size else "not known",
        permutations=n_permutations,
    )


def _discrete(ascending: Floats) -> Notice | None:
    inside = strictly_inside(ascending)
    n_distinct = 1 + int(np.count_nonzero(inside[1:] != inside[:-1]))
    is_fine_grained = n_distinct > min(len(inside) / 2, _MAX_DISCRETE_VALUES)
    if is_fine_grained or len(inside) < MIN_TESTS_FOR_TIES:
        return None
    distinct = pluralize(n_distinct, "different value")
    return build_notice("discrete", count=len(inside), distinct=distinct)
