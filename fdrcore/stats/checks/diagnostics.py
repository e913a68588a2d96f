"""Signs in the p-values themselves that a correction would mislead."""

import math
from dataclasses import replace

import numpy as np

from fdrcore.arrays import Floats
from fdrcore.memo import derived
from fdrcore.notices.notice import Notice, build_notice
from fdrcore.phrasing import format_number, format_percent, pluralize
from fdrcore.stats.adjustment import count_at_most
from fdrcore.stats.checks import histogram_shapes as shapes
from fdrcore.stats.checks.null_width import FEWEST_FOR_EMPIRICAL, NullFit, fit_null, fitted_null
from fdrcore.stats.ranked import RankedPValues

_WIDE = {"inflated", "u_shaped.wide"}

# These limits are our own, set so that healthy simulated studies raise no notice.
_FEWEST_TO_ASK = 5  # fewer planned tests often all work
_REACHES_ONE = 0.99  # a list that ends above this lacks too few tests to matter
_TIED_SHARE = 0.3  # Benjamini–Hochberg output has far more, and raw p-values hardly any
_PILE_AT_ONE = 0.05  # fifty times what even p-values put there
_ARM, _ARM_RATIOS = 0.1, (0.75, 1.7)  # of a U, left over right; real effects add to the left one
_ROUNDED_ZERO, _SURELY_SELECTED = 1e-4, 1e-3  # four decimals; and this over m passes any method
_MOST_DISCRETE_VALUES = 1000  # three decimals are fine enough
_FEWEST_BEYOND_A_FILTER, _FEWEST_SIZES = 20, 5  # effects, and distinct ones: a grid is no filter
_EDGE_WIDTH = 1.1  # the first tenth of the span from the edge to twice the edge
# The least count and share in that tenth: half of what an even spread gives, or among hits more.
_AT_AN_EDGE, _AT_A_SHEER_EDGE = (3, 1 / 20), (10, 1 / 9)


@derived
def about_the_list(
    ranked: RankedPValues, m: int, stated: bool, complete: bool
) -> tuple[Notice, ...]:
    """Whether the list is whole, and holds raw p-values. `stated` says that the user gave m."""
    if m == 1:
        return (build_notice("single_test"),)
    ascending = ranked.ascending
    found = (
        None if complete else _too_few_in_all(ascending, m) if stated else _cut_off(ascending),
        _looks_adjusted(ascending),
        _zeros(ranked, m) or _discrete(ascending),
    )
    return tuple(filter(None, found))


@derived
def about_the_null(
    raw: RankedPValues, tested: RankedPValues, upper: RankedPValues | None, side: str
) -> tuple[Notice, ...]:
    """Whether the tests are calibrated. Only a whole list can show that.

    `tested` holds the p-values under the chosen null, and `upper` the well-measured half of `raw`.
    """
    fit = fitted_null(raw, side)
    if tested is not raw:  # the width has been dealt with
        fit = replace(fit, inflation=1.0, null_sd=1.0)
    found = _shape_and_width(tested.ascending, fit, side)
    if upper is None:
        return found
    half = fitted_null(upper, side)
    # What only the weak tests show comes from their few reads, and adds no false finding.
    seen = {one.name for one in _shape_and_width(upper.ascending, half, side)}
    found = tuple(one for one in found if one.name in seen | _WIDE)
    is_wider = tested is raw and half.is_wide and not half.null_sd <= fit.null_sd
    if not is_wider or any(one.voids_guarantee for one in found):
        return found
    facts = _width_facts(replace(half, count=fit.count))
    return (
        *(one for one in found if one.code != "inflated"),
        build_notice("inflated.half", **facts),
    )


def _width_facts(fit: NullFit) -> dict[str, str | None]:
    return {
        "inflation": format_number(fit.inflation),
        "null_sd": format_number(fit.null_sd),
        "null": "empirical" if fit.count >= FEWEST_FOR_EMPIRICAL else None,
    }


def _shape_and_width(ascending: Floats, fit: NullFit, alternative: str) -> tuple[Notice, ...]:
    facts = _width_facts(fit)
    if shapes.rises_smoothly(ascending):
        one_sided = fit_null(ascending[: np.searchsorted(ascending, 1)], "greater")
        if one_sided.is_wide and _is_symmetric(ascending):
            side = "greater" if alternative == "two-sided" else alternative
            facts |= {"null_sd": format_number(one_sided.null_sd), "alternative": side}
            return (build_notice("u_shaped.wide", **facts),)
    if shapes.is_hill(ascending):
        return (build_notice("conservative.hill"),)
    found = [_u_shaped(ascending)]
    if fit.is_wide:
        found.append(build_notice("inflated", **facts))
    elif fit.is_narrow and not found[0]:
        found.append(build_notice("conservative", **facts))
    return tuple(filter(None, found))


def filter_edge(sizes: Floats, *, only_hits: bool) -> float | None:
    """The size below which effects were removed, if they stop sharply short of no change."""
    sizes = sizes[np.isfinite(sizes)]
    edge = float(sizes.min(initial=math.inf))
    beyond = sizes[sizes <= 2 * edge]
    # A whole study has at least as many effects below the edge as in the same span above it.
    if edge == 0 or len(beyond) < _FEWEST_BEYOND_A_FILTER or len(np.unique(beyond)) < _FEWEST_SIZES:
        return None
    at_the_edge = np.count_nonzero(beyond <= _EDGE_WIDTH * edge)
    # Small effects are rare among hits anyway, so there the edge must be sheer.
    count, share = _AT_A_SHEER_EDGE if only_hits else _AT_AN_EDGE
    return edge if at_the_edge >= max(count, share * len(beyond)) else None


def _cut_off(ascending: Floats) -> Notice | None:
    count, largest = len(ascending), format_number(ascending[-1])
    if shapes.looks_cut_off(ascending):
        return build_notice("truncated", count=count, largest=largest)
    if (
        ascending[-1] < _REACHES_ONE
        and shapes.stops_short(ascending)
        and not shapes.is_hill(ascending)
    ):
        return build_notice("truncated.end", largest=largest)
    # A short list of hits looks just like a few planned tests that all worked, so only ask.
    if count >= _FEWEST_TO_ASK and ascending[-1] <= shapes.USUAL_CUT:
        return build_notice("all_small", count=count)
    return None


def _too_few_in_all(ascending: Floats, m: int) -> Notice | None:
    if not shapes.needs_more_tests(ascending, m):
        return None
    unlisted = pluralize(m - len(ascending), "test")
    return build_notice(
        "truncated.total", largest=format_number(ascending[-1]), total=m, unlisted=unlisted
    )


def _looks_adjusted(ascending: Floats) -> Notice | None:
    share = shapes.tied_share_of_largest(ascending)
    return (
        build_notice("looks_adjusted", share=f"At least {share:.0%}")
        if share > _TIED_SHARE
        else None
    )


def _is_symmetric(ascending: Floats) -> bool:
    """Whether the arms of a U are about equally high. Two-sided studies lean far to the left."""
    right = count_at_most(ascending, shapes.NEARLY_ONE) - count_at_most(ascending, 1 - _ARM)
    left = count_at_most(ascending, _ARM) - count_at_most(ascending, 1 - shapes.NEARLY_ONE)
    return _ARM_RATIOS[0] * right < left < _ARM_RATIOS[1] * right


def _u_shaped(ascending: Floats) -> Notice | None:
    if (at_one := shapes.share_at_one(ascending)) >= _PILE_AT_ONE:
        return build_notice("u_shaped.pile", share=format_percent(at_one))
    return build_notice("u_shaped") if shapes.rises_towards_one(ascending) else None


def _zeros(ranked: RankedPValues, m: int) -> Notice | None:
    """Zeros beside values that are nearly as small are underflows, and do no harm."""
    zeros = count_at_most(ranked.ascending, 0)
    if not zeros or ranked.n_tiny:
        return None
    positive = ranked.ascending[zeros:]
    smallest = float(positive[:1].min(initial=1))
    count = shapes.permutation_count(positive)
    harmless = max(min(_ROUNDED_ZERO, _SURELY_SELECTED / m), 1 / shapes.MOST_PERMUTATIONS)
    if count is None and smallest < harmless:
        return None
    return build_notice(
        "discrete.zeros",
        zeros=pluralize(zeros, "p-value"),
        smallest=format_number(smallest) if positive.size else "not known",
        permutations=count,
    )


def _discrete(ascending: Floats) -> Notice | None:
    inside = ascending[count_at_most(ascending, 0) : np.searchsorted(ascending, 1)]
    distinct = 1 + int(np.count_nonzero(inside[1:] != inside[:-1]))
    is_fine = distinct > min(len(inside) / 2, _MOST_DISCRETE_VALUES)
    if is_fine or len(inside) < shapes.FEWEST_FOR_TIES:
        return None
    return build_notice(
        "discrete", count=len(inside), distinct=pluralize(distinct, "different value")
    )
