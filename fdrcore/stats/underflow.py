"""P-values below the smallest float, which are carried as −log10 p."""

import numpy as np

from fdrcore.arrays import Floats, Indices
from fdrcore.stats.zvalues import neg_log10_from_z

SMALLEST_STORED = float(np.finfo(float).smallest_normal)


def neg_log10(p: Floats) -> Floats:
    """Infinite for p = 0, and 0.0 (not −0.0) for p = 1."""
    with np.errstate(divide="ignore"):
        return 0.0 - np.log10(p)


def with_exact_logs(p: Floats, tiny_rows: Indices, tiny_logs: Floats) -> Floats | None:
    """−log10 p of all the values, given that of the rows that underflow; None if none does."""
    if not tiny_rows.size:
        return None
    logs = neg_log10(p)
    logs[tiny_rows] = tiny_logs
    return logs


def exact_logs_from_z(p: Floats, z: Floats, alternative: str) -> Floats | None:
    """The same, for zeros that a z-value shows to be underflows."""
    zero_rows = np.flatnonzero((p < SMALLEST_STORED) & np.isfinite(z))
    logs = neg_log10_from_z(z[zero_rows], alternative)
    is_underflow = logs > -np.log10(SMALLEST_STORED)
    return with_exact_logs(p, zero_rows[is_underflow], logs[is_underflow])
