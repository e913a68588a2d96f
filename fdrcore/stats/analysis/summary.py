"""The counts that answer 'which findings hold up?'."""

from dataclasses import dataclass

from fdrcore.phrasing import format_number, format_setting, pluralize
from fdrcore.stats.adjustment import METHODS


@dataclass(frozen=True)
class Summary:
    """The counts of one analysis.

    Attributes:
        m: The number of tests corrected for.
        n_missing: Rows with no p-value.
        n_selected: Significant tests.
        n_fdr_within: Tests whose FDR estimate is within the threshold.
        n_selected_only: Significant, though their FDR estimate is above the threshold.
        n_fdr_only: Not significant, though their FDR estimate is within it.
        n_false_share_within: `n_fdr_within`, but by the BH FDR under an FWER method.
    """

    method: str
    threshold: float
    pi0: float
    m: int
    n_missing: int
    n_selected: int
    n_fdr_within: int
    n_selected_only: int
    n_fdr_only: int
    n_false_share_within: int
    is_weighted: bool = False
    has_raw_p: bool = True

    def __str__(self) -> str:
        threshold = format_setting(self.threshold)
        if not self.has_raw_p:
            return f"{self.n_selected:,} of {self.m:,} given values are at most {threshold}"
        method = METHODS[self.method].label
        if self.is_weighted:
            method = f"Weighted {method}"
        return (
            f"{method} at {threshold} selects {self.n_selected:,} of {pluralize(self.m, 'test')}; "
            f"{self.n_false_share_within:,} with an FDR estimate within the threshold "
            f"(π0 = {format_number(self.pi0)})"
        )
