"""Tricks for speed. Each gives the same result as a plainer line, which its docstring names.

`python -m benchmarks tricks` measures what each one buys, and docs/performance.md has the figures.
"""

import math
import os
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from typing import Any

import numpy as np
from numpy.typing import NDArray

from fdrcore.arrays import Floats, Indices

_SMALLEST_NORMAL_BITS = np.uint64(1 << 52)
_BLOCK_SIZE = 2**15  # values, which stay in the processor's cache from one step to the next
_MIN_FOR_TWO_THREADS = 2**18  # below this, starting a thread costs more than it saves
_BISECTIONS = 50  # enough to reach a float's last digits


def sort_with_order(p: Floats) -> tuple[Floats, Indices]:
    """`p[order], order` with `order = np.argsort(p, kind="stable")`, for values in [0, 1].

    Non-negative floats sort as their bit patterns do, and sorting numbers is far faster than
    sorting indices. So each value's lowest bits are replaced by its index, and the few values that
    differed only in those bits are put right afterwards.
    """
    index_bits = np.uint64(max(len(p) - 1, 1).bit_length())
    index_mask = (np.uint64(1) << index_bits) - np.uint64(1)
    keys_as_floats = np.empty_like(p)  # NumPy sorts floats faster than integers
    keys = keys_as_floats.view(np.uint64)
    ascending = np.empty_like(p)
    order = np.empty(len(p), np.int64)

    def pack_keys(half: slice) -> None:
        for block in _blocks(half.start, half.stop):
            # The offset is there because some libraries make the CPU flush subnormal floats.
            np.add(p[block].view(np.uint64), _SMALLEST_NORMAL_BITS, out=keys[block])
            keys[block] &= ~index_mask
            keys[block] |= np.arange(block.start, block.stop, dtype=np.uint64)

    def sort_and_unpack(half: slice) -> None:
        keys_as_floats[half].sort()
        np.bitwise_and(keys[half], index_mask, out=order[half].view(np.uint64))
        p.take(order[half], out=ascending[half], mode="clip")  # "clip" skips the check of bounds

    _on_both_halves(pack_keys, len(p))
    if _uses_two_threads(len(p)):
        keys_as_floats.partition(len(p) // 2)
    _on_both_halves(sort_and_unpack, len(p))

    inversions = np.flatnonzero(ascending[1:] < ascending[:-1])
    if inversions.size:
        near_ties = _runs_around(inversions, keys, index_mask)
        repaired = near_ties[np.argsort(ascending[near_ties], kind="stable")]
        ascending[near_ties] = ascending[repaired]
        order[near_ties] = order[repaired]
    return ascending, order


def scatter(values: NDArray[Any], positions: Indices, target: NDArray[Any]) -> None:
    """`target[positions] = values`, on two threads."""

    def assign(half: slice) -> None:
        target[positions[half]] = values[half]

    _on_both_halves(assign, len(positions))


def solve_falling(function: Callable[[float], float], low: float, high: float) -> float:
    """`scipy.optimize.brentq(function, low, high)`, for a falling function of a positive number.

    Every run checks the null's width, and importing `scipy.optimize` for that would make a small
    run a third slower. Code that runs only on request uses `brentq`.
    """
    for _ in range(_BISECTIONS):
        middle = math.sqrt(low * high)
        if function(middle) > 0:
            low = middle
        else:
            high = middle
    return middle


def _runs_around(inversions: Indices, keys: NDArray[np.uint64], index_mask: np.uint64) -> Indices:
    """The positions of all values that share their key's upper bits with one out of order."""
    prefixes = np.unique(keys[inversions] & ~index_mask)
    starts = np.searchsorted(keys, prefixes, side="left")
    lengths = np.searchsorted(keys, prefixes | index_mask, side="right") - starts
    lengths_before = np.cumsum(lengths) - lengths
    return np.asarray(np.repeat(starts - lengths_before, lengths) + np.arange(lengths.sum()))


def _blocks(start: int, stop: int) -> Iterator[slice]:
    for first in range(start, stop, _BLOCK_SIZE):
        yield slice(first, min(first + _BLOCK_SIZE, stop))


def _on_both_halves(work: Callable[[slice], None], length: int) -> None:
    if not _uses_two_threads(length):
        work(slice(0, length))
        return
    with ThreadPoolExecutor(1) as pool:
        first_half = pool.submit(work, slice(0, length // 2))
        work(slice(length // 2, length))
        first_half.result()


def _uses_two_threads(length: int) -> bool:
    return length >= _MIN_FOR_TWO_THREADS and (os.cpu_count() or 1) > 1
