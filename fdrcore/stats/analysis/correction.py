"""The steps from p-values to results: the null, π0, the weights, the method, and the checks."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Any, ClassVar

import numpy as np

from fdrcore.arrays import Floats, Indices, read_only
from fdrcore.errors import InputError
from fdrcore.memo import derived, derived_for_each
from fdrcore.notices.notice import Notice, build_notice
from fdrcore.stats import local_fdr
from fdrcore.stats.adjustment import METHODS, Family, Method
from fdrcore.stats.analysis.by_rank import ByRank
from fdrcore.stats.checks.diagnostics import about_the_list, about_the_null
from fdrcore.stats.checks.histogram_shapes import looks_cut_off
from fdrcore.stats.checks.null_width import (
    FEWEST_FOR_EMPIRICAL,
    NullFit,
    fitted_null,
    recalibrated,
    well_measured,
)
from fdrcore.stats.local_fdr import Caveat
from fdrcore.stats.pi0.estimate import Pi0Estimate, estimate_from_sample
from fdrcore.stats.pi0.estimators import ESTIMATORS, Pi0Sample
from fdrcore.stats.ranked import RankedPValues
from fdrcore.stats.settings import Settings
from fdrcore.stats.weights.covariate import Covariate
from fdrcore.stats.weights.weighting import FEWEST_TO_WEIGHT, Weighting, refuse_a_copy_of_p, weigh

_FEW_UNLISTED = 0.02  # of the tests; too few to change the shape of the list
_UNEVEN = ("looks_adjusted", "discrete")  # no smooth density describes such p-values


@dataclass(frozen=True, eq=False, repr=False)
class Correction:
    """One list of p-values under one set of settings. Each step is taken when first asked for."""

    ranked: RankedPValues
    settings: Settings
    supplied_z: Floats | None = None
    index: Any = None
    covariate: Covariate | None = None
    is_complete: bool = False
    power: Floats | None = None  # such as the mean count; for the checks, not for weights
    has_raw_p: ClassVar[bool] = True
    is_posed: ClassVar[bool] = False

    def __post_init__(self) -> None:
        if self.m < self._listed:
            raise InputError(
                f"n_tests, the total number of tests, must be at least the {self._listed:,} in "
                f"the list; got {self.m:,}."
            ).offering("Count the listed tests", n_tests=None)
        if self.settings.null == "empirical" and (reason := self.checked._why_no_empirical_null()):
            raise InputError(
                f"The empirical null cannot be used, because {reason}. Use the theoretical null."
            ).offering("Use the theoretical null", null="theoretical")

    @property
    def checked(self) -> Any:
        """The analysis of the p-values that the user's software gave, which the checks read."""
        return self

    @property
    def m(self) -> int:
        """The number of tests corrected for."""
        return self.settings.n_tests or self._listed

    @property
    def is_partial(self) -> bool:
        """Whether `n_tests` says that the list holds only some of the tests."""
        return self.m > self._listed

    @property
    def method(self) -> Method:
        return METHODS[self.settings.method]

    @property
    def family(self) -> Family:
        return Family(self.m, self.settings.by_correlation)

    @cached_property
    def pi0(self) -> Pi0Estimate:
        settings, name = self.settings, self.settings.pi0
        if not isinstance(name, str):
            return Pi0Estimate(name, name)
        alpha = settings.threshold if ESTIMATORS[name].uses_alpha else math.nan
        return _pi0(self.tested, name, settings.bins, alpha, self.is_partial)

    @cached_property
    def notices(self) -> tuple[Notice, ...]:
        checked: Correction = self.checked
        return checked._about_the_data() + self.pi0.notices + checked._about_weights()

    @cached_property
    def weighting(self) -> Weighting | None:
        """None without a covariate, or where weighting does not apply."""
        if self.covariate is None or self.why_no_weights():
            return None
        refuse_a_copy_of_p(self.checked.tested, self.covariate)
        return weigh(self.tested, self.covariate)

    @property
    def weights(self) -> Floats:
        """They average 1 over the tests, and are all 1 without weighting."""
        if self.weighting:
            return self.weighting.weights
        return read_only(np.where(np.isnan(self.ranked.p), np.nan, 1.0))

    @property
    def is_weighted(self) -> bool:
        return self.weighting is not None and not self.weighting.is_flat

    def why_no_weights(self) -> str | None:
        count = len(self.ranked.ascending)
        if self.method is not METHODS["bh"]:
            return f"the weights are made for Benjamini–Hochberg, not {self.method.label}"
        if not self.looks_whole:
            return "the weights are learned from all the tests, and this list lacks some of them"
        if count < FEWEST_TO_WEIGHT:
            return f"learning weights takes {FEWEST_TO_WEIGHT:,} tests, not {count:,}"
        if self.covariate and np.isnan(self.covariate.values + self.ranked.p).all():
            return "it has no value for any of the tests"
        return None

    @property
    def z_is_unsigned(self) -> bool:
        return self.supplied_z is None and self.settings.alternative == "two-sided"

    @property
    def inflation(self) -> float:
        """λ: the median of z² over its value under the null. Real effects raise it too."""
        return self.null_fit.inflation

    @property
    def null_sd(self) -> float:
        """σ: the width of the bulk of the z-values; 1 under the theoretical null."""
        return self.null_fit.null_sd

    @property
    def null_sd_used(self) -> float:
        """The null is never narrowed, as that would invent findings."""
        if self.settings.null != "empirical":
            return 1.0
        lists = filter(None, (self.checked.ranked, self.well_measured))
        return max(fitted_null(one, self.settings.alternative).cautious_sd for one in lists)

    @property
    def well_measured(self) -> RankedPValues | None:
        return well_measured(self.checked.ranked, self.power)

    @property
    def lacks_many(self) -> bool:
        return self.m - self._listed > _FEW_UNLISTED * self.m

    @property
    def looks_whole(self) -> bool:
        """Whether the list can show the shape of the null."""
        return not (self.lacks_many or looks_cut_off(self.checked.ranked.ascending))

    @cached_property
    def sample(self) -> Pi0Sample:
        return Pi0Sample(self.tested.ascending, self.settings.bins, self.settings.threshold)

    @property
    def null_fit(self) -> NullFit:
        return fitted_null(self.checked.ranked, self.settings.alternative)

    @property
    def tested(self) -> RankedPValues:
        """The p-values under the chosen null."""
        width, side = self.null_sd_used, self.settings.alternative
        return self.ranked if width == 1 else recalibrated(self.ranked, width, side)

    @property
    @derived  # and so left out of a pickle, which cannot hold the method's formula
    def by_rank(self) -> ByRank:
        return ByRank(
            ranked=self.weighting.ranked if self.weighting else self.tested,
            settings=self.settings,
            family=self.family,
            pi0=self.pi0.value,
            supplied_z=self.supplied_z,
            raw=self.ranked,
            tested=self.tested,
            null_sd=self.null_sd_used,
            method=self.method,
        )

    @derived_for_each
    def unsorted(self, by_rank: Floats) -> Floats:
        """One of the arrays of `by_rank`, in input order."""
        return read_only(self.by_rank.ranked.in_input_order(by_rank))

    @cached_property
    def local_fdr_caveats(self) -> Indices:
        """A `Caveat` for each row."""
        caveats = np.zeros(len(self.ranked.p), dtype=np.int8)
        if len(self.ranked.ascending) < local_fdr.FEWEST_TESTS:
            caveats[:] = Caveat.FEW_TESTS
        elif any(one.voids_guarantee or one.code in _UNEVEN for one in self.notices):
            caveats[:] = Caveat.NOTICES
        else:
            caveats[self.is_partial | (self.tested.p < local_fdr.CLIP)] = Caveat.UPPER_LIMIT
        caveats[np.isnan(self.ranked.p)] = Caveat.NONE
        return caveats

    def _about_the_data(self) -> tuple[Notice, ...]:
        stated = self.settings.n_tests is not None
        found = about_the_list(self.ranked, self.m, stated, self.is_complete)
        codes = {one.code for one in found}
        if self.m == 1 or not self.looks_whole or "looks_adjusted" in codes:
            return found
        side = self.settings.alternative
        of_null = about_the_null(self.ranked, self.tested, self.well_measured, side)
        if "discrete" in codes:  # steps distort the null's fit
            of_null = tuple(one for one in of_null if one.code == "u_shaped")
        return found + of_null

    def _about_weights(self) -> tuple[Notice, ...]:
        if self.covariate is None:
            return ()
        name = self.covariate.title
        if self.weighting is None:
            return (build_notice("weights_unused", column=name, reason=self.why_no_weights()),)
        if kind := self.covariate.from_comparison:
            return (build_notice("dependent_covariate.compared", column=name, kind=kind),)
        if self.weighting.shapes_large_p:
            return (build_notice("dependent_covariate", column=name),)
        return ()

    def _why_no_empirical_null(self) -> str | None:
        count = len(self.ranked.ascending)
        if not self.looks_whole:
            return "it is fitted to the large p-values, and this list lacks some of them"
        if count < FEWEST_FOR_EMPIRICAL:
            return f"its width takes {FEWEST_FOR_EMPIRICAL:,} tests to measure, not {count:,}"
        if math.isnan(self.null_sd):
            return "the bulk of the z-values has no bell shape to fit it to"
        return None

    @property
    def _listed(self) -> int:
        return len(self.ranked.ascending if self.settings.drop_missing else self.ranked.p)


@derived
def _pi0(
    tested: RankedPValues, estimator: str, bins: str | int, alpha: float, partial: bool
) -> Pi0Estimate:
    return estimate_from_sample(
        Pi0Sample(tested.ascending, bins, alpha), estimator, partial=partial
    )
