"""How the contrasts' own lists overlap. No part of it has an error rate."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from fdrcore.arrays import Floats, Indices, Mask

# What a feature is in one contrast's list. The last also stands for up or down in a `Term`.
ABSENT, UP, DOWN, SIGNIFICANT = range(4)
STATES = {UP: "up", DOWN: "down", SIGNIFICANT: "significant", ABSENT: "not significant"}
_PER_NUMBER = 31  # contrasts, at two bits each


class Term(NamedTuple):
    contrast: str
    state: int


class Intersections(NamedTuple):
    """The largest first. `states` has a row for each, and `of_feature` indexes them, or is −1."""

    states: Indices
    sizes: Indices
    of_feature: Indices


@dataclass(frozen=True, eq=False)
class Overlap:
    """`verdicts` and `signs` have a row for each contrast and a column for each feature."""

    contrasts: list[str]
    verdicts: Floats
    signs: Floats

    @cached_property
    def states(self) -> Indices:
        ways = np.int8(SIGNIFICANT) - np.int8(2) * (self.signs > 0) - (self.signs < 0)
        return np.asarray(ways * (self.verdicts == 1))

    @cached_property
    def in_all(self) -> Mask:
        return np.asarray(self.states.all(axis=0))

    @cached_property
    def opposed(self) -> Mask:
        """Significantly up in one contrast and down in another."""
        return np.asarray((self.states == UP).any(axis=0) & (self.states == DOWN).any(axis=0))

    @cached_property
    def is_signed(self) -> list[bool]:
        return [not np.isnan(own).all() for own in self.signs]

    @cached_property
    def intersections(self) -> Intersections:
        """Each holds the features that are in just those lists."""
        listed = np.flatnonzero(self.states.any(axis=0))
        states, codes = self.states[:, listed], np.zeros(len(listed), dtype=np.int64)
        for start in range(0, len(states), _PER_NUMBER):
            some = states[start : start + _PER_NUMBER]
            own = np.unique(4 ** np.arange(len(some)) @ some, return_inverse=True)[1]
            codes = np.unique(codes * len(listed) + own, return_inverse=True)[1]
        _, first, sizes = np.unique(codes, return_index=True, return_counts=True)
        order = np.argsort(-sizes, kind="stable")
        of_feature = np.full(self.states.shape[1], -1)
        of_feature[listed] = np.argsort(order)[codes]
        return Intersections(states.T[first[order]], sizes[order], of_feature)

    def terms(self) -> list[Term]:
        """All that an intersection can be made of."""
        return [
            Term(name, state)
            for name, is_signed in zip(self.contrasts, self.is_signed, strict=True)
            for state in STATES
            if is_signed or state not in (UP, DOWN)
        ]

    def terms_of(self, intersection: int) -> list[Term]:
        states = self.intersections.states[intersection].tolist()
        return [*map(Term, self.contrasts, states)]

    def rows(self, terms: Iterable[Term]) -> Mask:
        inside = np.ones(self.states.shape[1], dtype=bool)
        for name, state in terms:
            own = self.states[self.contrasts.index(name)]
            inside &= own != ABSENT if state == SIGNIFICANT else own == state
        return inside
