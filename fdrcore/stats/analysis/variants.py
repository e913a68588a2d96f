"""Analyses of values that are not a table's own raw p-values."""

from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from fdrcore.arrays import Indices
from fdrcore.notices.notice import Notice, build_notice
from fdrcore.stats.adjustment import AS_GIVEN, Method
from fdrcore.stats.analysis.analysis import Analysis, needs_raw_p
from fdrcore.stats.analysis.columns import RESULTS, ResultColumn
from fdrcore.stats.checks.null_width import NullFit
from fdrcore.stats.local_fdr import MIN_TESTS_FOR_LOCAL_FDR, Caveat
from fdrcore.stats.pi0.estimate import Pi0Estimate
from fdrcore.stats.ranked import RankedPValues

_COMBINED_P_COLUMN = replace(
    RESULTS["p"],
    meaning="One p-value from all of its rows, by Simes' test, before any correction.",
)
_TESTED_P_COLUMN = replace(
    RESULTS["p"],
    title="Raw p-value of this question",
    short_title="Our raw p",
    meaning="The p-value of the test that you asked for, such as against a cut, before "
    "any correction. Your own p-values test for any change, and keep their own columns.",
)


@dataclass(frozen=True, eq=False, repr=False)
class GivenAnalysis(Analysis):
    """Values that other software has adjusted, used as they are. Only the threshold applies."""

    has_raw_p = False

    @property
    def method(self) -> Method:
        return AS_GIVEN

    @cached_property
    def notices(self) -> tuple[Notice, ...]:
        return ()

    @property
    def null_fit(self) -> NullFit:
        raise needs_raw_p("The check of the null")

    def true_at_least(self, subset: ArrayLike, confidence: float = 0.95) -> int:
        raise needs_raw_p("The bound on real effects")


@dataclass(frozen=True, eq=False, repr=False)
class CompositeNullAnalysis(Analysis):
    """P-values that we worked out for a null with many cases, such as "less than 2-fold".

    They are valid for the worst case, so they pile up near 1, and π0 cannot be read from them.
    """

    has_point_null = False

    @cached_property
    def pi0(self) -> Pi0Estimate:
        if self.settings.pi0 == 1:
            return Pi0Estimate(1.0, 1.0)
        return Pi0Estimate(1.0, 1.0, notices=(build_notice("pi0_fallback.posed"),))

    def _describe_results(self) -> dict[str, ResultColumn]:
        return super()._describe_results() | {"p": _TESTED_P_COLUMN}


@dataclass(frozen=True, eq=False, repr=False)
class RetestedAnalysis(CompositeNullAnalysis):
    """A table's rows, tested again for another null. The checks read the table's own p-values."""

    original_p: RankedPValues = field(kw_only=True)

    @cached_property
    def original(self) -> Analysis:
        return Analysis(self.original_p, self.settings, self.side_data)

    @cached_property
    def local_fdr_caveats(self) -> Indices:
        caveats = self.original.local_fdr_caveats.copy()
        caveats[(caveats == Caveat.NONE) & ~np.isnan(self.p)] = Caveat.UPPER_LIMIT
        return caveats


@dataclass(frozen=True, eq=False, repr=False)
class GeneAnalysis(Analysis):
    """P-values that each combine several tests, which have been checked on their own.

    Where those tests are correlated, the combined p-values err on the large side.
    """

    def _describe_results(self) -> dict[str, ResultColumn]:
        return super()._describe_results() | {"p": _COMBINED_P_COLUMN}

    @cached_property
    def local_fdr_caveats(self) -> Indices:
        has_few_tests = len(self.ranked.ascending) < MIN_TESTS_FOR_LOCAL_FDR
        caveat = Caveat.FEW_TESTS if has_few_tests else Caveat.UPPER_LIMIT
        return np.where(np.isnan(self.p), Caveat.NONE, caveat)

    def _data_notices(self) -> tuple[Notice, ...]:
        return ()


@dataclass(frozen=True, eq=False, repr=False)
class CombinedAnalysis(CompositeNullAnalysis, GeneAnalysis):
    """The same for a null with many cases, such as "changed in at most one contrast"."""

    @property
    def looks_whole(self) -> bool:
        return True
