"""Ranks of sorted values under the six ties rules of R's `rank`."""

import numpy as np

from fdrcore.arrays import Floats

TIES = ("max", "min", "average", "first", "last", "random")


def ranks_of_sorted(ascending: Floats, ties: str, seed: int, unlisted: int = 0) -> Floats:
    """Ranks from 1. `unlisted` further tests have p = 1, so they tie with any listed 1."""
    count = len(ascending)
    position = np.arange(1.0, count + 1)
    tied_with_unlisted = unlisted if ascending[-1] == 1 else 0
    changes = ascending[1:] != ascending[:-1]
    if ties == "first" or (changes.all() and not tied_with_unlisted):
        return position

    run_ends = np.append(np.flatnonzero(changes) + 1, count)
    lengths = np.diff(run_ends, prepend=0)
    lowest = np.repeat(run_ends - lengths + 1.0, lengths)
    if ties == "min":
        return lowest
    if ties == "random":
        shuffled = np.lexsort((np.random.default_rng(seed).random(count), lowest))
        return position[shuffled]
    run_ends[-1] += tied_with_unlisted
    highest = np.repeat(run_ends.astype(float), lengths)
    if ties == "max":
        return highest
    return (lowest + highest) / 2 if ties == "average" else lowest + highest - position


def mean_ranks(values: Floats) -> Floats:
    """Of unsorted values, with the mean rank for ties."""
    ascending = np.sort(values)
    return (
        np.searchsorted(ascending, values) + np.searchsorted(ascending, values, "right") + 1
    ) / 2
