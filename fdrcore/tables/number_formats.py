"""One format for all the numbers of a column, so that they can be compared down it."""

import math

import numpy as np

from fdrcore.arrays import Floats

_SMALLEST_FIXED = 1e-3
_LARGEST_FIXED = 1e7
_LARGE_AMONG_THEM = 0.9
_SAMPLE_SIZE = 2000


def _format_for_probabilities(values: Floats, digits: int) -> str:
    """The smallest value decides, as it is the one that people read."""
    smallest = values[values > 0].min(initial=1)
    if smallest < _SMALLEST_FIXED:
        return _scientific(digits)
    return f"%.{max(_decimals_for(smallest, digits), digits)}f"


def format_for_numbers(values: Floats, digits: int = 3) -> str:
    """In the style of printf, with about that many significant digits."""
    known = values[np.isfinite(values) & (values != 0)]
    if known.size and known.min() > 0 and known.max() <= 1:
        return _format_for_probabilities(known, digits)
    sizes = np.abs(known[:: len(known) // _SAMPLE_SIZE + 1])
    typical = float(np.quantile(sizes, _LARGE_AMONG_THEM)) if sizes.size else 1.0
    if not _SMALLEST_FIXED <= typical < _LARGEST_FIXED:
        return _scientific(digits)
    return f"%.{max(_decimals_for(typical, digits), digits) - 1}f"


def _scientific(digits: int) -> str:
    return f"%.{digits - 1}e"


def _decimals_for(size: float, digits: int) -> int:
    return digits - 1 - math.floor(math.log10(size))
