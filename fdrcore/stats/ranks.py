"""Ranks, under the six rules for ties of R's `rank`, and rank correlation."""

import math

import numpy as np

from fdrcore.arrays import Floats

TIES = ("max", "min", "average", "first", "last", "random")


def ranks_of_sorted(ascending: Floats, ties: str, seed: int, n_unlisted: int = 0) -> Floats:
    """Ranks from 1. `n_unlisted` further tests have p = 1, so they tie with any listed 1."""
    count = len(ascending)
    position = np.arange(1.0, count + 1)
    n_tied_unlisted = n_unlisted if ascending[-1] == 1 else 0
    differs_from_next = ascending[1:] != ascending[:-1]
    if ties == "first" or (differs_from_next.all() and not n_tied_unlisted):
        return position

    run_ends = np.append(np.flatnonzero(differs_from_next) + 1, count)
    run_lengths = np.diff(run_ends, prepend=0)
    lowest: Floats = np.repeat(run_ends - run_lengths + 1.0, run_lengths)
    if ties == "min":
        return lowest
    if ties == "random":
        lots = np.random.default_rng(seed).random(count)
        return position[np.lexsort((lots, lowest))]

    run_ends[-1] += n_tied_unlisted
    highest: Floats = np.repeat(run_ends.astype(float), run_lengths)
    if ties == "max":
        return highest
    if ties == "average":
        return (lowest + highest) / 2
    return lowest + highest - position


def mean_ranks(values: Floats) -> Floats:
    """The ranks of unsorted values, with the mean rank for ties."""
    ascending = np.sort(values)
    n_below = np.searchsorted(ascending, values, side="left")
    n_at_most = np.searchsorted(ascending, values, side="right")
    return (n_below + n_at_most + 1) / 2


def rank_correlation(first: Floats, second: Floats) -> float:
    """Spearman's, in the rows that have both; NaN if either does not vary."""
    has_both = ~np.isnan(first) & ~np.isnan(second)
    first = first[has_both]
    second = second[has_both]
    if len(np.unique(first)) <= 1 or len(np.unique(second)) <= 1:
        return math.nan
    return float(np.corrcoef(mean_ranks(first), mean_ranks(second))[0, 1])
