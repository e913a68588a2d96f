"""P-values below the smallest float, carried as −log10 p."""

import numpy as np

from fdrcore.arrays import Floats, Indices
from fdrcore.stats.zvalues import neg_log10_from_z

SMALLEST_STORED = float(np.finfo(float).smallest_normal)


def neg_log10(p: Floats) -> Floats:
    with np.errstate(divide="ignore"):
        return 0.0 - np.log10(p)


def with_exact_logs(p: Floats, rows: Indices, logs: Floats) -> Floats | None:
    """−log10 p of all the values, given that of the rows that underflow; None if none does."""
    if not rows.size:
        return None
    complete = neg_log10(p)
    complete[rows] = logs
    return complete


def logs_from_z(p: Floats, z: Floats, alternative: str) -> Floats | None:
    """The same, for zeros that a z-value shows to be underflows."""
    rows = np.flatnonzero((p < SMALLEST_STORED) & np.isfinite(z))
    logs = neg_log10_from_z(z[rows], alternative)
    underflows = logs > -np.log10(SMALLEST_STORED)
    return with_exact_logs(p, rows[underflows], logs[underflows])
