"""The two-group model of z-values (Murray and Blume 2020, equations 4 to 6), for teaching."""

from dataclasses import dataclass

from scipy.special import ndtr

from fdrcore.arrays import Floats
from fdrcore.stats.zvalues import normal_density


@dataclass(frozen=True)
class TwoGroupModel:
    """A share π0 of z-values is N(0, 1); the rest is N(effect, 1)."""

    pi0: float
    effect: float

    def null_density(self, z: Floats) -> Floats:
        return self.pi0 * normal_density(z)

    def alternative_density(self, z: Floats) -> Floats:
        return (1 - self.pi0) * normal_density(z - self.effect)

    def null_tail(self, cutoff: float) -> float:
        """The share of all tests that are null and lie above the cut-off."""
        return self.pi0 * float(ndtr(-cutoff))

    def mixture_tail(self, cutoff: float) -> float:
        """The share of all tests that lie above the cut-off."""
        return self.null_tail(cutoff) + (1 - self.pi0) * float(ndtr(self.effect - cutoff))

    def fdr(self, cutoff: float) -> float:
        return self.null_tail(cutoff) / self.mixture_tail(cutoff)


def chance_of_any_false_finding(null_tests: int, level: float) -> float:
    """The family-wise error rate of uncorrected, independent tests."""
    return 1 - (1 - level) ** null_tests
