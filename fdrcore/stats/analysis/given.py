"""Values that other software has adjusted, used as they are."""

from dataclasses import dataclass
from functools import cached_property

from numpy.typing import ArrayLike

from fdrcore.notices.notice import Notice
from fdrcore.stats.adjustment import AS_GIVEN, Method
from fdrcore.stats.analysis.analysis import Analysis, needs_raw_p
from fdrcore.stats.checks.null_width import NullFit


@dataclass(frozen=True, eq=False, repr=False)
class GivenAnalysis(Analysis):
    """`ranked` holds the adjusted values. Of the settings, only the threshold applies."""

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
