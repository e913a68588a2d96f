"""P-values weighted by a covariate, and the checks that keep that honest."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from fdrcore.arrays import Floats, Indices, count_at_most, count_below, read_only
from fdrcore.memo import memoize
from fdrcore.stats.ranked import RankedPValues
from fdrcore.stats.ranks import rank_correlation
from fdrcore.stats.weights.covariate import (
    MIN_STRATUM_SIZE,
    Covariate,
    Strata,
    deal_folds,
    stratify,
)
from fdrcore.stats.weights.learning import learn_weights

MIN_TESTS_TO_WEIGHT = 500  # five strata
WHY_INDEPENDENT = (
    "A covariate must say nothing about the p-value of a test with no real effect, or the weights "
    "favour tests for being lucky and the FDR is not controlled."
)
_N_BANDS = 4  # as many as a chart can tell apart
_THINNED_SHARE = 0.44  # of the p-values above 0.5 lie above 0.75, where a flat histogram has half
_BARE_SHARE = 0.02  # of a band's p-values lie above 0.5: almost none…
_USUAL_SHARE = 0.3  # …while the study has plenty
_MOSTLY_NULL_ABOVE = 0.2  # p-values
_COPY_CORRELATION = 0.8  # of ranks, with those p-values; a valid covariate has about 0
_MIN_DISTINCT_P = 50  # with the next two, for a steady rank correlation
_MIN_DISTINCT_VALUES = 10
_MAX_ROWS_COMPARED = 2000


@dataclass(frozen=True, eq=False)
class Weighting:
    """P-values divided by weights (Genovese, Roeder and Wasserman 2006).

    Attributes:
        unweighted: The p-values before.
        weighted: The p-values after.
        weights: In input order.
        strata: In the sorted order of `unweighted`.
        covariate: What the weights were learned from.
    """

    unweighted: RankedPValues
    weighted: RankedPValues
    weights: Floats
    strata: Strata
    covariate: Covariate

    @property
    def is_flat(self) -> bool:
        """Whether all weights are 1."""
        return self.weighted is self.unweighted

    def bands(self) -> Strata:
        """The strata along a numeric covariate, joined into a few."""
        strata = self.strata
        if strata.n_ordered <= _N_BANDS:
            return strata
        band_of_stratum = np.arange(strata.n_ordered) * _N_BANDS // strata.n_ordered
        spans = []
        for band in range(_N_BANDS):
            members = np.flatnonzero(band_of_stratum == band)
            spans.append((strata.spans[members[0]][0], strata.spans[members[-1]][1]))
        codes = np.append(band_of_stratum, _N_BANDS)[strata.codes]  # the last is for missing values
        return replace(strata, codes=codes, spans=spans)

    @cached_property
    def shapes_large_p(self) -> bool:
        """Whether the favoured tests lack large p-values, or theirs thin out towards 1.

        Real effects leave the part above 0.5 almost flat. A rise there only costs findings.
        """
        ascending = self.unweighted.ascending
        is_favoured = self.weights[self.unweighted.order] > 1
        bands = self.bands().codes

        def favoured_from(start: int) -> Indices:
            return np.bincount(bands[start:][is_favoured[start:]], minlength=self.strata.count)

        n_up_to_half = count_at_most(ascending, 0.5)
        sizes = favoured_from(0)
        n_large = favoured_from(n_up_to_half)
        n_largest = favoured_from(count_at_most(ascending, 0.75))

        is_beyond_chance = n_large / 2 - n_largest > 2 * np.sqrt(n_large)  # four standard errors
        thins_out = (n_largest < _THINNED_SHARE * n_large) & is_beyond_chance
        is_bare = (sizes >= MIN_STRATUM_SIZE) & (n_large < _BARE_SHARE * sizes)
        study_has_large_p = len(ascending) - n_up_to_half > _USUAL_SHARE * len(ascending)
        return bool(thins_out.any() or (is_bare.any() and study_has_large_p))


@memoize()
def weigh(unweighted: RankedPValues, covariate: Covariate) -> Weighting:
    values = covariate.values[unweighted.order]
    strata = stratify(covariate, values)
    folds = deal_folds(unweighted.ascending, values, strata.is_frequent)
    sorted_weights = learn_weights(unweighted.ascending, strata, folds)
    weights = read_only(unweighted.in_input_order(sorted_weights))
    if (sorted_weights == 1).all():
        return Weighting(unweighted, unweighted, weights, strata, covariate)

    exact_logs = unweighted.exact_logs
    if exact_logs is not None:
        exact_logs = exact_logs + np.log10(weights)
    weighted = RankedPValues(np.minimum(unweighted.p / weights, 1), exact_logs)
    return Weighting(unweighted, weighted, weights, strata, covariate)


@memoize()
def follows_p(ranked: RankedPValues, covariate: Covariate) -> bool:
    """Whether the covariate, or its size, follows the large p-values, which are nearly all null."""
    if covariate.categories:
        return False
    start = count_below(ranked.ascending, _MOSTLY_NULL_ABOVE)
    step = (len(ranked.ascending) - start) // _MAX_ROWS_COMPARED + 1
    values = covariate.values[ranked.order[start::step]]
    p = ranked.ascending[start::step][np.isfinite(values)]
    values = values[np.isfinite(values)]
    if len(np.unique(p)) < _MIN_DISTINCT_P or len(np.unique(np.abs(values))) < _MIN_DISTINCT_VALUES:
        return False
    correlations = (rank_correlation(p, values), rank_correlation(p, np.abs(values)))
    return max(map(abs, correlations)) > _COPY_CORRELATION
