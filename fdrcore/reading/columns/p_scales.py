"""The scales on which a column can hold its evidence."""

import math
from dataclasses import dataclass

import numpy as np

from fdrcore.arrays import Floats
from fdrcore.stats.validation import ROUNDING_ABOVE_ONE
from fdrcore.stats.zvalues import neg_log10_from_z, p_from_z


@dataclass(frozen=True)
class Scale:
    """On a logarithmic scale, a value is `sign` times the logarithm of p to `base`."""

    label: str
    rule: str
    limits: tuple[float, float]
    base: float | None = None
    sign: int = 1

    def pvalues(self, values: Floats, alternative: str) -> Floats:
        if self is SCALES["z"]:
            return p_from_z(values, alternative)
        if self.base is None:
            return values
        with np.errstate(over="ignore", under="ignore"):
            logs = self.sign * values
            return np.exp(logs) if self.base == math.e else self.base**logs

    def neg_log10(self, values: Floats, alternative: str) -> Floats:
        """For the scales other than p, which do not underflow."""
        if self.base is None:
            return neg_log10_from_z(values, alternative)
        return values * (-self.sign * math.log10(self.base))


_POSITIVE = ("a number that is 0 or more", (-ROUNDING_ABOVE_ONE, math.inf))
_NEGATIVE = ("a number that is 0 or less", (-math.inf, 0.0))

SCALES = {
    "p": Scale("p-values", "a number from 0 to 1", (0, 1 + ROUNDING_ABOVE_ONE)),
    "neg_log10": Scale("−log10 p", *_POSITIVE, base=10.0, sign=-1),
    "log10": Scale("log10 p", *_NEGATIVE, base=10.0),
    "neg_ln": Scale("−ln p", *_POSITIVE, base=math.e, sign=-1),
    "ln": Scale("ln p", *_NEGATIVE, base=math.e),
    "z": Scale("z-scores", "a number", (-math.inf, math.inf)),
}
