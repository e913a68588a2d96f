"""The local FDR, as Bioconductor's qvalue defines it, from a binned kernel density."""

from enum import IntEnum

import numpy as np
from scipy.special import ndtri

from fdrcore.arrays import Floats
from fdrcore.memo import memoize
from fdrcore.stats.pi0.bins import interquartile_range
from fdrcore.stats.ranked import RankedPValues
from fdrcore.stats.zvalues import normal_density

SMALLEST_RESOLVED_P = 1e-8  # qvalue's `eps`; smaller p-values are taken to be this
MIN_TESTS_FOR_LOCAL_FDR = 200  # with fewer, the tail of the density rests on a handful
_SMOOTHING = 1.5  # qvalue's `adj`, times Silverman's rule
_IQR_PER_SD = 1.34  # of a normal distribution
_NO_SPREAD = 1e-9  # rounding noise
_STEPS_PER_BANDWIDTH = 40  # keeps the binned density within 0.1% of the exact one
_KERNEL_REACH = 6 * _STEPS_PER_BANDWIDTH  # six bandwidths out, the kernel is negligible
_MAX_STEPS = 2**16


class Caveat(IntEnum):
    """Why a local FDR cannot be taken at face value."""

    NONE = 0
    UPPER_LIMIT = 1
    FEW_TESTS = 2
    NOTICES = 3


# What a table says for each `Caveat`.
CAVEAT_NOTES = np.array(
    ["", "upper limit", "unreliable: too few tests", "unreliable: see the notices"], dtype=object
)


@memoize()
def null_density_ratio(ranked: RankedPValues, m: int) -> Floats:
    """φ(x)/f(x) at x = Φ⁻¹(p), made non-decreasing. Times π0, this is the local FDR.

    f integrates to the listed share of the m tests, so a partial list is not flattered.
    """
    x = ndtri(np.clip(ranked.ascending, SMALLEST_RESOLVED_P, 1 - SMALLEST_RESOLVED_P))
    return np.maximum.accumulate(normal_density(x) / _kernel_density(x, m))


def _kernel_density(ascending: Floats, m: int) -> Floats:
    """At each value. Each is shared between the two nearest points of a grid, which is smoothed."""
    bandwidth = _bandwidth(ascending)
    step = max(bandwidth / _STEPS_PER_BANDWIDTH, (ascending[-1] - ascending[0]) / _MAX_STEPS)
    position = (ascending - ascending[0]) / step
    left = position.astype(np.intp)
    right_share = position - left
    size = int(left.max()) + 2
    mass = np.bincount(left, 1 - right_share, size) + np.bincount(left + 1, right_share, size)

    kernel = normal_density(np.arange(-_KERNEL_REACH, _KERNEL_REACH + 1) * step / bandwidth)
    grid = np.convolve(mass, kernel / (kernel.sum() * step * m))[_KERNEL_REACH:-_KERNEL_REACH]
    return np.asarray(grid[left] * (1 - right_share) + grid[left + 1] * right_share)


def _bandwidth(ascending: Floats) -> float:
    """Silverman's rule of thumb, as R's `bw.nrd0` has it."""
    sd = float(ascending.std(ddof=1)) if len(ascending) > 1 else 0.0
    spread = min(sd, interquartile_range(ascending) / _IQR_PER_SD)
    if spread <= _NO_SPREAD:  # ties can leave none
        spread = sd if sd > _NO_SPREAD else 1.0
    return float(_SMOOTHING * 0.9 * spread * len(ascending) ** -0.2)
