"""P-values that are validated and sorted once, for any number of analyses."""

from functools import cached_property
from typing import cast

import numpy as np
from numpy.typing import ArrayLike

from fdrcore.arrays import (
    Floats,
    GroupRow,
    GroupRows,
    Indices,
    count_below,
    positions_where,
    read_only,
)
from fdrcore.memo import HasMemo, memoize
from fdrcore.stats.speedups import scatter, sort_with_order
from fdrcore.stats.underflow import SMALLEST_STORED, neg_log10
from fdrcore.stats.validation import as_pvalues
from fdrcore.stats.zvalues import z_from_neg_log10, z_from_p


class RankedPValues(HasMemo):
    """A list of p-values, in the order in which they came and from the smallest up.

    Attributes:
        p: In input order, with NaN where missing.
        ascending: Sorted, without the missing ones.
        order: For each of `ascending`, its position in `p`.
        exact_logs: −log10 p in input order. It is given only if some p is too small to store.
        n_tiny: How many are that small. They come first, in the order of their logarithms.
    """

    def __init__(self, p: ArrayLike, exact_logs: Floats | None = None) -> None:
        self.p = read_only(as_pvalues(p))
        self.exact_logs = exact_logs
        ascending, order = _sort_without_missing(self.p)
        self.n_tiny = 0
        if exact_logs is not None:
            self.n_tiny = count_below(ascending, SMALLEST_STORED)
            tiny = order[: self.n_tiny]
            order[: self.n_tiny] = tiny[np.argsort(-exact_logs[tiny], kind="stable")]
        self.ascending = read_only(ascending)
        self.order = cast("GroupRows", read_only(order))

    @cached_property
    def neg_log10(self) -> Floats:
        """−log10 of `ascending`, exact where that underflows."""
        if self.exact_logs is None:
            return read_only(neg_log10(self.ascending))
        return read_only(self.exact_logs[self.order])

    @property
    def neg_log10_in_input_order(self) -> Floats:
        return self.in_input_order(self.neg_log10)

    @property
    def order_of_all(self) -> GroupRows:
        """`order`, and then the rows with no p-value."""
        if len(self.order) == len(self.p):
            return self.order
        return np.concatenate([self.order, positions_where(GroupRow, np.isnan(self.p))])

    @property
    def sort_keys(self) -> Floats:
        """Ascending values that are equal only where the p-values truly tie."""
        if not self.n_tiny:
            return self.ascending
        return np.concatenate([-self.neg_log10[: self.n_tiny], self.ascending[self.n_tiny :]])

    @memoize()
    def z(self, alternative: str) -> Floats:
        """The z-values of `ascending`."""
        z = z_from_p(self.ascending, alternative)
        if self.n_tiny:
            z[: self.n_tiny] = z_from_neg_log10(self.neg_log10[: self.n_tiny], alternative)
        return read_only(z)

    def in_order_of(self, other: "RankedPValues", values: Floats) -> Floats:
        """Values in this list's sorted order, put in that of another list of the same tests."""
        if other is self:
            return values
        return self.in_input_order(values)[other.order]

    def in_input_order(self, values: Floats) -> Floats:
        """Values in sorted order, put back in input order with NaN for the missing rows."""
        unsorted = np.empty(len(self.p), dtype=values.dtype)
        if len(values) < len(unsorted):
            unsorted.fill(np.nan)
        scatter(values, self.order, unsorted)
        return unsorted


def _sort_without_missing(p: Floats) -> tuple[Floats, Indices]:
    is_missing = np.isnan(p)
    if not is_missing.any():
        return sort_with_order(p)
    present = np.flatnonzero(~is_missing)
    ascending, order = sort_with_order(p[present])
    return ascending, present[order]
