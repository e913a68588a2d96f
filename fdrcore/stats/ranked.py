"""P-values that are validated and sorted once, for any number of analyses."""

from functools import cached_property
from typing import Any, cast

import numpy as np
from numpy.typing import ArrayLike, NDArray

from fdrcore.arrays import Floats, GroupRow, GroupRows, positions_where, read_only
from fdrcore.memo import derived
from fdrcore.stats.speedups import in_parts, sort_with_order
from fdrcore.stats.underflow import SMALLEST_STORED, neg_log10
from fdrcore.stats.validation import as_pvalues
from fdrcore.stats.zvalues import z_from_neg_log10, z_from_p


class RankedPValues:
    """`p` in input order, `ascending` without the missing ones, and `order`, their rows.

    `logs`, if given, is −log10 p in input order. It orders the first `n_tiny` values, which are
    too small to store.
    """

    def __init__(self, p: ArrayLike, logs: Floats | None = None) -> None:
        self.p = read_only(as_pvalues(p))
        missing = np.isnan(self.p)
        if missing.any():
            present = np.flatnonzero(~missing)
            ascending, order = sort_with_order(self.p[present])
            order = present[order]
        else:
            ascending, order = sort_with_order(self.p)
        self.logs, self.n_tiny = logs, 0
        if logs is not None:
            self.n_tiny = int(np.searchsorted(ascending, SMALLEST_STORED))
            head = order[: self.n_tiny]
            head[:] = head[np.argsort(-logs[head], kind="stable")]
        self.ascending = read_only(ascending)
        self.order = cast("GroupRows", read_only(order))

    @cached_property
    def neg_log10(self) -> Floats:
        """−log10 of `ascending`, exact where that underflows."""
        return read_only(neg_log10(self.ascending) if self.logs is None else self.logs[self.order])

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

    @derived
    def z(self, alternative: str) -> Floats:
        z = z_from_p(self.ascending, alternative)
        if self.n_tiny:
            z[: self.n_tiny] = z_from_neg_log10(self.neg_log10[: self.n_tiny], alternative)
        return read_only(z)

    def reordered(self, values: NDArray[Any], like: "RankedPValues") -> NDArray[Any]:
        """Values in this list's order, put in the order of another list of the same tests."""
        return values if like is self else self.in_input_order(values)[like.order]

    def in_input_order(self, values: NDArray[Any], missing: Any = np.nan) -> NDArray[Any]:
        result = np.empty(len(self.p), dtype=values.dtype)
        if len(values) < len(result):
            result.fill(missing)

        def scatter(part: slice) -> None:
            result[self.order[part]] = values[part]

        in_parts(scatter, len(self.order))
        return result
