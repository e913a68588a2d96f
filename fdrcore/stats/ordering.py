"""An exact, stable sort of p-values that is several times faster than argsort."""

import numpy as np

from fdrcore.arrays import Floats, Indices

_SMALLEST_NORMAL = np.uint64(1 << 52)


def sort_with_order(p: Floats) -> tuple[Floats, Indices]:
    """Return (p[order], order) for values in [0, 1]; ties keep their input order.

    Non-negative floats sort as their bit patterns do, and sorting numbers is far faster than
    sorting indices. So each value's lowest bits are replaced by its index, and the few values that
    differed only in those bits are put right afterwards.
    """
    index_bits = np.uint64(max(len(p) - 1, 1).bit_length())
    index_mask = (np.uint64(1) << index_bits) - np.uint64(1)
    keys = p.view(np.uint64) + _SMALLEST_NORMAL  # some libraries make the CPU flush subnormals
    keys &= ~index_mask
    indices = np.arange(len(p), dtype=np.uint64)
    keys |= indices
    keys.view(np.float64).sort()  # faster than integers on most processors
    order = np.bitwise_and(keys, index_mask, out=indices).view(np.int64)
    ascending = p.take(order, mode="clip")  # which skips the check of bounds

    inversions = np.flatnonzero(ascending[1:] < ascending[:-1])
    if inversions.size:
        prefixes = np.unique(keys[inversions] & ~index_mask)
        starts = np.searchsorted(keys, prefixes, side="left")
        lengths = np.searchsorted(keys, prefixes | index_mask, side="right") - starts
        offsets = np.repeat(starts - (np.cumsum(lengths) - lengths), lengths)
        near_ties = offsets + np.arange(lengths.sum())
        repaired = near_ties[np.argsort(ascending[near_ties], kind="stable")]
        ascending[near_ties] = ascending[repaired]
        order[near_ties] = order[repaired]
    return ascending, order
