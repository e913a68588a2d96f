"""The local FDR, as Bioconductor's qvalue defines it, from a binned kernel density."""

from enum import IntEnum

import numpy as np
from scipy.special import ndtri

from fdrcore.arrays import Floats
from fdrcore.memo import derived
from fdrcore.stats.pi0.bins import interquartile_range
from fdrcore.stats.ranked import RankedPValues
from fdrcore.stats.zvalues import normal_density

CLIP = 1e-8  # qvalue's `eps`
FEWEST_TESTS = 200  # with fewer, the tail of the density rests on a handful
_SMOOTHING = 1.5  # qvalue's `adj`, times Silverman's rule
_NO_SPREAD = 1e-9  # rounding noise
_STEPS_PER_BANDWIDTH = 40  # keeps the binned density within 0.1% of the exact one
_MAX_STEPS = 2**16


class Caveat(IntEnum):
    """Why a local FDR cannot be taken at face value."""

    NONE = 0
    UPPER_LIMIT = 1
    FEW_TESTS = 2
    NOTICES = 3


@derived
def null_density_ratio(ranked: RankedPValues, m: int) -> Floats:
    """φ(x)/f(x), made non-decreasing. Times π0 and capped at 1, this is the local FDR.

    f integrates to the listed share of the m tests, so a partial list is not flattered.
    """
    x = ndtri(np.clip(ranked.ascending, CLIP, 1 - CLIP))
    bandwidth = _bandwidth(x)
    step = max(bandwidth / _STEPS_PER_BANDWIDTH, (x[-1] - x[0]) / _MAX_STEPS)
    position = (x - x[0]) / step
    left = position.astype(np.intp)
    fraction = position - left
    size = int(left.max()) + 2
    mass = np.bincount(left, 1 - fraction, size) + np.bincount(left + 1, fraction, size)

    reach = 6 * _STEPS_PER_BANDWIDTH
    kernel = normal_density(np.arange(-reach, reach + 1) * step / bandwidth)
    grid = np.convolve(mass, kernel / (kernel.sum() * step * m))[reach:-reach]
    density = grid[left] * (1 - fraction) + grid[left + 1] * fraction
    return np.maximum.accumulate(normal_density(x) / density)


def _bandwidth(x: Floats) -> float:
    sd = float(x.std(ddof=1)) if len(x) > 1 else 0.0
    # Ties can leave no spread; the next measure then stands in.
    spread = next(s for s in (min(sd, interquartile_range(x) / 1.34), sd, 1.0) if s > _NO_SPREAD)
    return float(_SMOOTHING * 0.9 * spread * len(x) ** -0.2)
