"""The scales on which a column can hold its evidence."""

import math
from dataclasses import dataclass

import numpy as np

from fdrcore.arrays import Floats
from fdrcore.stats.validation import ROUNDING_ABOVE_ONE
from fdrcore.stats.zvalues import neg_log10_from_z, p_from_z


@dataclass(frozen=True)
class PScale:
    """One way to write p-values.

    Attributes:
        label: Its name for readers.
        rule: What each cell must be, in words.
        limits: The same in numbers.
        log_base: On a logarithmic scale, a value is `sign` times the logarithm of p to this base.
    """

    label: str
    rule: str
    limits: tuple[float, float]
    log_base: float | None = None
    sign: int = 1

    def to_p(self, values: Floats, alternative: str) -> Floats:
        """`alternative` matters only for z-scores."""
        if self is P_SCALES["z"]:
            return p_from_z(values, alternative)
        if self.log_base is None:
            return values
        logs = self.sign * values
        with np.errstate(over="ignore", under="ignore"):
            return np.exp(logs) if self.log_base == math.e else self.log_base**logs

    def to_neg_log10(self, values: Floats, alternative: str = "two-sided") -> Floats:
        """For the scales other than p, which do not underflow."""
        if self.log_base is None:
            return neg_log10_from_z(values, alternative)
        return values * (-self.sign * math.log10(self.log_base))


def _log_scale(label: str, base: float) -> PScale:
    return PScale(label, "a number that is 0 or less", (-math.inf, 0.0), base)


def _negated_log_scale(label: str, base: float) -> PScale:
    limits = (-ROUNDING_ABOVE_ONE, math.inf)
    return PScale(label, "a number that is 0 or more", limits, base, sign=-1)


P_SCALES = {
    "p": PScale("p-values", "a number from 0 to 1", (0, 1 + ROUNDING_ABOVE_ONE)),
    "neg_log10": _negated_log_scale("−log10 p", 10.0),
    "log10": _log_scale("log10 p", 10.0),
    "neg_ln": _negated_log_scale("−ln p", math.e),
    "ln": _log_scale("ln p", math.e),
    "z": PScale("z-scores", "a number", (-math.inf, math.inf)),
}
