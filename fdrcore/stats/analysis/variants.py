"""The correction of p-values that we worked out from a table, for another question than its own."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np

from fdrcore.arrays import Indices
from fdrcore.notices.notice import Notice, build_notice
from fdrcore.stats.analysis.analysis import Analysis
from fdrcore.stats.local_fdr import FEWEST_TESTS, Caveat
from fdrcore.stats.pi0.estimate import Pi0Estimate


@dataclass(frozen=True, eq=False, repr=False)
class PosedAnalysis(Analysis):
    """Such p-values pile up near 1 by construction, so the checks read `own`, the table's."""

    own: Any = field(default=None, kw_only=True)
    is_posed = True

    @cached_property
    def checked(self) -> Analysis:
        return Analysis(
            self.own, self.settings, None, self.index, self.covariate, self.is_complete, self.power
        )

    @cached_property
    def pi0(self) -> Pi0Estimate:
        unused = () if self.settings.pi0 == 1 else (build_notice("pi0_fallback.posed"),)
        return Pi0Estimate(1.0, 1.0, notices=unused)

    @cached_property
    def local_fdr_caveats(self) -> Indices:
        caveats = self.checked.local_fdr_caveats.copy()
        caveats[(caveats == Caveat.NONE) & (self.p >= 0)] = Caveat.UPPER_LIMIT
        return caveats


@dataclass(frozen=True, eq=False, repr=False)
class JointAnalysis(PosedAnalysis):
    """Across contrasts, each of which has been checked on its own."""

    @property
    def checked(self) -> Analysis:
        return self

    @property
    def looks_whole(self) -> bool:
        return True

    @cached_property
    def local_fdr_caveats(self) -> Indices:
        few = len(self.ranked.ascending) < FEWEST_TESTS
        return np.where(self.p >= 0, Caveat.FEW_TESTS if few else Caveat.UPPER_LIMIT, Caveat.NONE)

    def _about_the_data(self) -> tuple[Notice, ...]:
        return ()
