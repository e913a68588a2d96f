"""The results of one list of p-values, in the order in which they came."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, cast

import numpy as np
from numpy.typing import ArrayLike, NDArray

from fdrcore.arrays import Floats, read_only
from fdrcore.errors import InputError
from fdrcore.memo import derived_for_each
from fdrcore.stats import closed_testing
from fdrcore.stats.analysis.columns import frame_columns, result_named
from fdrcore.stats.analysis.correction import Correction
from fdrcore.stats.analysis.summary import Summary
from fdrcore.stats.validation import as_mask, check_confidence

if TYPE_CHECKING:
    import pandas as pd


class _Result:
    """The column of the same name, as an attribute."""

    def __set_name__(self, _: type, name: str) -> None:
        self._name = name

    def __get__(self, analysis: Analysis | None, _: type) -> NDArray[Any]:
        return cast("Any", self) if analysis is None else analysis.column(self._name)


@dataclass(frozen=True, eq=False, repr=False)
class Analysis(Correction):
    """Results as read-only arrays in input order, each computed when first asked for.

    Attributes:
        p: The raw p-values.
        adjusted_p: They choose the list; `selected` says which are within the threshold.
        fdr: The estimated share of false findings among results at least this strong.
        m: The number of tests corrected for.
        pi0: The null proportion that was used.
        notices: What a reader should know about these results.

    Examples:
        >>> import fdrcore
        >>> result = fdrcore.analyze([0.01, None, 0.5])
        >>> result.m, result.adjusted_p.tolist()
        (2, [0.02, nan, 0.5])
    """

    adjusted_p, fdr, selected, rank, z = _Result(), _Result(), _Result(), _Result(), _Result()
    bh_fdr, lower_bound, q_value, local_fdr = _Result(), _Result(), _Result(), _Result()
    weight, calibrated_p = _Result(), _Result()
    neg_log10_adjusted_p, local_fdr_note = _Result(), _Result()

    def __repr__(self) -> str:
        return f"<Analysis: {self.summary()}>"

    @property
    def p(self) -> Floats:
        return self.ranked.p

    def offers(self, name: str) -> bool:
        """Whether these values can give that result."""
        return result_named(name).is_offered_by(self)

    @derived_for_each
    def column(self, name: str) -> NDArray[Any]:
        """A result, such as "adjusted_p"."""
        if not self.offers(name):
            if self.is_posed:
                raise InputError(f"The result {name!r} is only for the test of no change.")
            raise needs_raw_p(f"The result {name!r}")
        return read_only(result_named(name).values(self))

    def true_at_least(self, subset: ArrayLike, confidence: float = 0.95) -> int:
        """A lower bound on the real effects in a subset, given as a mask or as positions.

        It holds for all subsets at once, however they were picked, under the dependence that
        Benjamini–Hochberg assumes.

        Args:
            subset: A mask, or positions in the input.
            confidence: How sure the bound is to hold.

        Returns:
            The least number of tests in the subset that have a real effect.

        Examples:
            >>> import fdrcore
            >>> fdrcore.analyze([1e-6, 1e-5, 0.04, 0.9]).true_at_least([0, 1, 2])
            2
        """
        alpha = round(1 - check_confidence(confidence), 15)
        p = self.tested.p[as_mask(subset, len(self.p), self.index)]
        h = closed_testing.largest_unrejected(self.tested, self.m, alpha)
        return closed_testing.true_at_least(p[~np.isnan(p)], h, alpha)

    def to_frame(self, sort: bool = False, *, q_values: bool = False) -> pd.DataFrame:
        """The results as a pandas table.

        Args:
            sort: Put the smallest p-value first.
            q_values: Add q-values and local FDRs.

        Returns:
            One row for each input value, under the input's index.

        Examples:
            >>> import fdrcore
            >>> fdrcore.analyze([0.5, 0.01]).to_frame(sort=True)["adjusted_p"].to_dict()
            {1: 0.02, 0: 0.5}
        """
        import pandas as pd  # slow to import, and the command line does without it

        names = frame_columns([self], q_values=q_values)
        frame = pd.DataFrame({name: self.column(name) for name in names}, index=self.index)
        return frame.iloc[self.ranked.order_of_all] if sort else frame

    def summary(self) -> Summary:
        selected_only, fdr_only = self.by_rank.disagreements
        return Summary(
            method=self.settings.method,
            threshold=self.settings.threshold,
            pi0=self.pi0.value,
            m=self.m,
            n_missing=len(self.p) - len(self.ranked.ascending),
            n_selected=self.by_rank.n_selected,
            n_fdr_within=self.by_rank.n_selected - len(selected_only) + len(fdr_only),
            n_selected_only=len(selected_only),
            n_fdr_only=len(fdr_only),
            has_raw_p=self.has_raw_p,
            is_weighted=self.is_weighted,
            n_false_share_within=int((self.by_rank.false_share <= self.settings.threshold).sum()),
        )


def needs_raw_p(what: str) -> InputError:
    return InputError(f"{what} needs raw p-values, and this table has only adjusted ones.")
