"""An exact, stable sort of p-values that is several times faster than argsort."""

import os
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor

import numpy as np

from fdrcore.arrays import Floats, Indices

_SMALLEST_NORMAL = np.uint64(1 << 52)
_BLOCK = 2**15  # values, which stay in the cache from one step to the next
_FEWEST_FOR_TWO_THREADS = 2**18  # below this, starting a thread costs more than it saves


def sort_with_order(p: Floats) -> tuple[Floats, Indices]:
    """Return (p[order], order) for values in [0, 1]; ties keep their input order.

    Non-negative floats sort as their bit patterns do, and sorting numbers is far faster than
    sorting indices. So each value's lowest bits are replaced by its index, and the few values that
    differed only in those bits are put right afterwards.
    """
    index_bits = np.uint64(max(len(p) - 1, 1).bit_length())
    index_mask = (np.uint64(1) << index_bits) - np.uint64(1)
    floats, ascending = np.empty_like(p), np.empty_like(p)  # floats sort faster than integers
    keys, order = floats.view(np.uint64), np.empty(len(p), np.int64)

    def pack(part: slice) -> None:
        for start in range(part.start, part.stop, _BLOCK):
            block = slice(start, stop := min(start + _BLOCK, part.stop))
            # The offset is there because some libraries make the CPU flush subnormal floats.
            np.add(p[block].view(np.uint64), _SMALLEST_NORMAL, out=keys[block])
            keys[block] &= ~index_mask
            keys[block] |= np.arange(start, stop, dtype=np.uint64)

    def sort_and_gather(part: slice) -> None:
        floats[part].sort()
        np.bitwise_and(keys[part], index_mask, out=order[part].view(np.uint64))
        p.take(order[part], out=ascending[part], mode="clip")  # which skips the check of bounds

    in_parts(pack, len(p))
    if _is_split(len(p)):
        floats.partition(len(p) // 2)
    in_parts(sort_and_gather, len(p))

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


def in_parts(work: Callable[[slice], None], length: int) -> None:
    """The halves of a long range are worked on two threads."""
    if not _is_split(length):
        work(slice(0, length))
        return
    with ThreadPoolExecutor(1) as pool:
        first = pool.submit(work, slice(0, length // 2))
        work(slice(length // 2, length))
        first.result()


def _is_split(length: int) -> bool:
    return length >= _FEWEST_FOR_TWO_THREADS and (os.cpu_count() or 1) > 1
