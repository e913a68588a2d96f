"""P-values weighted by a covariate, and the checks that keep that honest."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from fdrcore.arrays import Floats, read_only
from fdrcore.errors import InputError
from fdrcore.memo import derived
from fdrcore.stats.ranked import RankedPValues
from fdrcore.stats.ranks import mean_ranks
from fdrcore.stats.weights.covariate import (
    FEWEST_IN_STRATUM,
    Covariate,
    Strata,
    deal_folds,
    stratify,
)
from fdrcore.stats.weights.learning import learn_weights

FEWEST_TO_WEIGHT = 500  # five strata
WHY_INDEPENDENT = (
    "A covariate must say nothing about the p-value of a test with no real effect, or the weights "
    "favour tests for being lucky and the FDR is not controlled."
)
_BANDS = 4  # as many as a chart can tell apart
_THINNED = 0.44  # of the p-values above 0.5 lie above 0.75, where a flat histogram has half
_BARE, _USUAL = 0.02, 0.3  # shares above 0.5: almost none in a band, while the study has plenty
_MOSTLY_NULL = 0.2  # p-values above this
_COPY = 0.8  # rank correlation with those; a valid covariate has about 0
_FEWEST_P, _FEWEST_VALUES, _MOST_COMPARED = 50, 10, 2000  # for a steady rank correlation


@dataclass(frozen=True, eq=False)
class Weighting:
    """`ranked` holds p/w and `weights` is in input order. `strata` is in the order of `tested`."""

    tested: RankedPValues
    ranked: RankedPValues
    weights: Floats
    strata: Strata
    covariate: Covariate

    @property
    def is_flat(self) -> bool:
        return self.ranked is self.tested

    def bands(self) -> Strata:
        """The strata joined into a few."""
        strata = self.strata
        if strata.ordered <= _BANDS:
            return strata
        band = np.append(np.arange(strata.ordered) * _BANDS // strata.ordered, _BANDS)
        members = (np.flatnonzero(band == at) for at in range(_BANDS))
        spans = [(strata.spans[inside[0]][0], strata.spans[inside[-1]][1]) for inside in members]
        return replace(strata, of=band[strata.of], spans=spans)

    @cached_property
    def shapes_large_p(self) -> bool:
        """Whether the favoured tests lack large p-values, or theirs thin out towards 1.

        Real effects leave the part above 0.5 almost flat. A rise there only costs findings.
        """
        p, favoured = self.tested.ascending, self.weights[self.tested.order] > 1
        halves = np.searchsorted(p, [0.5, 0.75], side="right")
        bands, count = self.bands().of, self.strata.count
        sizes, large, largest = (
            np.bincount(bands[start:][favoured[start:]], minlength=count) for start in (0, *halves)
        )
        thins_out = (largest < _THINNED * large) & (large / 2 - largest > 2 * np.sqrt(large))
        is_bare = (sizes >= FEWEST_IN_STRATUM) & (large < _BARE * sizes)
        is_bare &= len(p) - halves[0] > _USUAL * len(p)
        return bool((thins_out | is_bare).any())


@derived
def weigh(tested: RankedPValues, covariate: Covariate) -> Weighting:
    p, values = tested.ascending, covariate.values[tested.order]
    strata = stratify(covariate, values)
    learned = learn_weights(p, strata, deal_folds(p, values, strata.frequent))
    weights = read_only(tested.in_input_order(learned))
    if (learned == 1).all():
        return Weighting(tested, tested, weights, strata, covariate)
    weighted = np.minimum(tested.p / weights, 1)
    logs = None if tested.logs is None else tested.logs + np.log10(weights)
    return Weighting(tested, RankedPValues(weighted, logs), weights, strata, covariate)


@derived
def refuse_a_copy_of_p(tested: RankedPValues, covariate: Covariate) -> None:
    """Among the large p-values, which are nearly all null, a covariate must not follow p."""
    if covariate.categories:
        return
    ascending, name = tested.ascending, covariate.title
    start = int(np.searchsorted(ascending, _MOSTLY_NULL))
    step = (len(ascending) - start) // _MOST_COMPARED + 1
    p, sample = ascending[start::step], covariate.values[tested.order[start::step]]
    p, sample = p[np.isfinite(sample)], sample[np.isfinite(sample)]
    if len(np.unique(p)) < _FEWEST_P or len(np.unique(np.abs(sample))) < _FEWEST_VALUES:
        return
    sizes = (sample, np.abs(sample))
    if max(abs(np.corrcoef(mean_ranks(p), mean_ranks(one))[0, 1]) for one in sizes) > _COPY:
        raise InputError(
            f"The values of {name} follow the p-values, as an effect, a test statistic or "
            f"another p-value does. {WHY_INDEPENDENT} Choose one such as the mean count."
        ).offering("Do not weight", covariate=None)
