"""The contrasts' own lists and effects, side by side. No part of this has an error rate."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from fdrcore.arrays import Floats, Indices, Mask
from fdrcore.phrasing import SHORT_NAME, join_names, pluralize, quote_names
from fdrcore.short_names import short_names

NO_FDR = "An overlap has no FDR of its own."

# What a feature is in one contrast's list. SIGNIFICANT is for a contrast that has no signs, and in
# a `Term` it stands for either direction.
ABSENT, UP, DOWN, SIGNIFICANT = range(4)
STATES = {UP: "up", DOWN: "down", SIGNIFICANT: "significant", ABSENT: "not significant"}
_CONTRASTS_PER_INTEGER = 31  # at two bits each
_TWO = 2


class Term(NamedTuple):
    """One condition on a feature, such as that it is up in one contrast."""

    contrast: str
    state: int


class Intersections(NamedTuple):
    """The sets of features that are in just the same lists, with the largest first.

    Attributes:
        states: A row for each set, with its state in each contrast.
        sizes: The number of features in each.
        of_feature: Each feature's set, or −1 if it is in no list.
    """

    states: Indices
    sizes: Indices
    of_feature: Indices


class ContrastEffects(NamedTuple):
    """The effects of the matched features.

    Attributes:
        contrasts: Their names.
        values: A row for each contrast and a column for each feature.
        units: What each row measures; empty for a contrast with no effects.
        flipped: The contrasts whose signs were reversed.
    """

    contrasts: list[str]
    values: Floats
    units: list[str]
    flipped: tuple[str, ...]


@dataclass(frozen=True, eq=False)
class Overlap:
    """How the lists overlap that the contrasts give when each is corrected on its own.

    `verdicts` and `signs` have a row for each contrast and a column for each feature.
    """

    contrasts: list[str]
    verdicts: Floats
    signs: Floats

    @cached_property
    def states(self) -> Indices:
        """Shaped like `verdicts`."""
        states = np.full(self.signs.shape, SIGNIFICANT, dtype=np.int8)
        states[self.signs > 0] = UP
        states[self.signs < 0] = DOWN
        states[self.verdicts != 1] = ABSENT
        return states

    @cached_property
    def in_all(self) -> Mask:
        return np.asarray((self.states != ABSENT).all(axis=0))

    @cached_property
    def opposed(self) -> Mask:
        """Significantly up in one contrast and down in another."""
        return np.asarray((self.states == UP).any(axis=0) & (self.states == DOWN).any(axis=0))

    @cached_property
    def is_signed(self) -> list[bool]:
        """For each contrast, whether it tells up from down."""
        return [not np.isnan(signs).all() for signs in self.signs]

    @cached_property
    def intersections(self) -> Intersections:
        listed = np.flatnonzero((self.states != ABSENT).any(axis=0))
        states = self.states[:, listed]
        codes = _number_the_patterns(states)
        _, first_member, sizes = np.unique(codes, return_index=True, return_counts=True)
        largest_first = np.argsort(-sizes, kind="stable")
        of_feature = np.full(self.states.shape[1], -1)
        of_feature[listed] = np.argsort(largest_first)[codes]
        return Intersections(
            states.T[first_member[largest_first]], sizes[largest_first], of_feature
        )

    @cached_property
    def short_names(self) -> dict[str, str]:
        return short_names(self.contrasts, SHORT_NAME)

    def label(self, term: Term) -> str:
        return f"{STATES[term.state]} in {self.short_names[term.contrast]}"

    def possible_terms(self) -> list[Term]:
        return [
            Term(name, state)
            for name, is_signed in zip(self.contrasts, self.is_signed, strict=True)
            for state in STATES
            if is_signed or state not in (UP, DOWN)
        ]

    def terms_of(self, intersection: int) -> list[Term]:
        states = self.intersections.states[intersection].tolist()
        return [Term(name, state) for name, state in zip(self.contrasts, states, strict=True)]

    def rows(self, terms: Iterable[Term]) -> Mask:
        """The features that meet all of the terms."""
        meets_all = np.ones(self.states.shape[1], dtype=bool)
        for term in terms:
            states = self.states[self.contrasts.index(term.contrast)]
            if term.state == SIGNIFICANT:
                meets_all &= states != ABSENT
            else:
                meets_all &= states == term.state
        return meets_all

    @property
    def summary(self) -> str:
        n_lists = len(self.contrasts)
        n_shared = int(self.in_all.sum())
        n_opposed = int(self.opposed.sum())
        lists = "two" if n_lists == _TWO else n_lists
        text = (
            f"A Venn diagram of the {lists} separate lists would share {n_shared:,}, with no FDR."
        )
        if sum(self.is_signed) > 1 and n_opposed:
            text += f" {pluralize(n_opposed, 'is', 'are')} up in one list and down in another."
        return text

    def describe(self, terms: Sequence[Term]) -> str:
        """How many features meet the terms, and what that does not mean."""
        phrases = []
        for state, word in STATES.items():
            names = [self.short_names[term.contrast] for term in terms if term.state == state]
            if names:
                phrases.append(f"{word} in {quote_names(names, most=6, longest=SHORT_NAME)}")
        count = pluralize(int(self.rows(terms).sum()), "is", "are")
        text = f"{count} {join_names(phrases)}. This list has no FDR of its own."
        if any(term.state == ABSENT for term in terms):
            text += " Not significant, or not tested, does not mean unchanged."
        return text


def _number_the_patterns(states: Indices) -> Indices:
    """A number from 0 for each column, which equal columns share."""
    n_features = states.shape[1]
    codes = np.zeros(n_features, dtype=np.int64)
    for start in range(0, len(states), _CONTRASTS_PER_INTEGER):
        block = states[start : start + _CONTRASTS_PER_INTEGER]
        as_digits = len(STATES) ** np.arange(len(block)) @ block
        _, block_codes = np.unique(as_digits, return_inverse=True)
        _, codes = np.unique(codes * n_features + block_codes, return_inverse=True)
    return codes
