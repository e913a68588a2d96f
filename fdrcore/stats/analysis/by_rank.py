"""The results of an analysis in order of p-value, where all the arithmetic happens."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from fdrcore.arrays import (
    Floats,
    GroupRows,
    Mask,
    Rank,
    Ranks,
    count_at_most,
    positions_where,
    read_only,
)
from fdrcore.memo import memoize
from fdrcore.stats.adjustment import METHODS, ROUNDING_SLACK, Family, Method
from fdrcore.stats.local_fdr import null_density_ratio
from fdrcore.stats.ranked import RankedPValues
from fdrcore.stats.ranks import ranks_of_sorted
from fdrcore.stats.settings import Settings
from fdrcore.stats.underflow import neg_log10
from fdrcore.stats.zvalues import lower_bound_fdr


class Disagreements(NamedTuple):
    """The ranks at which the verdict and the FDR estimate lie on two sides of the threshold."""

    selected_only: Ranks
    estimate_only: Ranks


@dataclass(frozen=True, eq=False)
class ByRank:
    """Results as arrays without the missing values, the strongest test first.

    Attributes:
        raw: The p-values as they were given.
        calibrated: The same under the chosen null; `raw` itself under the theoretical one.
        corrected: What the method is applied to: `calibrated`, divided by any weights.
        null_sd: The width of the chosen null.
    """

    raw: RankedPValues
    calibrated: RankedPValues
    corrected: RankedPValues
    settings: Settings
    method: Method
    family: Family
    pi0: float
    null_sd: float
    supplied_z: Floats | None

    @property
    def order(self) -> GroupRows:
        """For each rank, its position in the input."""
        return self.corrected.order

    def rows_at(self, ranks: Ranks | list[int]) -> GroupRows:
        return self.order[ranks]

    @property
    def corrects_raw_p(self) -> bool:
        """False with weights or a widened null."""
        return self.corrected is self.raw

    @property
    def p(self) -> Floats:
        """The values that are corrected."""
        return self.corrected.ascending

    @cached_property
    def raw_p(self) -> Floats:
        return self.p if self.corrects_raw_p else self.raw.p[self.order]

    @property
    def neg_log10_raw_p(self) -> Floats:
        return _reordered_logs(self.corrected, self.raw)

    @property
    def neg_log10_calibrated_p(self) -> Floats:
        return self.calibrated.in_order_of(self.corrected, self.calibrated.neg_log10)

    @property
    def rank(self) -> Floats:
        """From 1, under the rule for ties."""
        n_unlisted = self.family.m - len(self.p)
        return _ranks(self.corrected, self.settings.ties, self.settings.seed, n_unlisted)

    @cached_property
    def adjusted_p(self) -> Floats:
        threshold = self.settings.threshold
        return read_only(self.method.adjusted(self.p, self._stepped, threshold, self.family))

    @cached_property
    def neg_log10_adjusted_p(self) -> Floats:
        logs = neg_log10(self.adjusted_p)
        n_tiny = self.corrected.n_tiny
        if n_tiny:
            following = neg_log10(self._stepped[n_tiny : n_tiny + 1]).max(initial=0)
            tiny_logs = self.corrected.neg_log10[:n_tiny]
            stepped_logs = self.method.neg_log10_stepped(tiny_logs, following, self.family)
            logs[:n_tiny] = stepped_logs - np.log10(self.stage_factor)
        return read_only(logs)

    @cached_property
    def fdr(self) -> Floats:
        return self._fdr_estimates(self.method)

    @cached_property
    def bh_fdr(self) -> Floats:
        if self.method is METHODS["bh"]:
            return self.fdr
        return self._fdr_estimates(METHODS["bh"])

    @property
    def false_share_method(self) -> Method:
        """An FWER method's own estimate is no share of false findings, so BH's stands in."""
        return self.method if self.method.controls == "FDR" else METHODS["bh"]

    @property
    def false_share(self) -> Floats:
        """The estimated share of false findings among results at least this strong."""
        return self.fdr if self.false_share_method is self.method else self.bh_fdr

    @cached_property
    def neg_log10_false_share(self) -> Floats:
        logs = neg_log10(self.false_share)
        n_tiny = self.corrected.n_tiny
        if n_tiny:
            multiplier = self.false_share_method.multiplier(self.rank[:n_tiny], self.family)
            logs[:n_tiny] = self.corrected.neg_log10[:n_tiny] - np.log10(self.pi0 * multiplier)
        return logs

    @property
    def n_selected(self) -> int:
        return count_at_most(self.adjusted_p, self.settings.threshold)

    @property
    def selected(self) -> Mask:
        return self.adjusted_p <= self.settings.threshold

    @cached_property
    def z(self) -> Floats:
        if self.supplied_z is not None:
            return self.supplied_z[self.order]
        return _reordered_z(self.corrected, self.raw, self.settings.alternative)

    @property
    def lower_bound(self) -> Floats:
        settings = self.settings
        return _lower_bound(
            self.corrected, self.z, self.null_sd, settings.odds, settings.alternative
        )

    @cached_property
    def q_value(self) -> Floats:
        """Storey and Tibshirani (2003): π0 times the Benjamini–Hochberg adjusted p-value."""
        return read_only(self.pi0 * METHODS["bh"].stepped(self.p, self.family))

    @cached_property
    def local_fdr(self) -> Floats:
        ratio = null_density_ratio(self.calibrated, self.family.m)
        ratio = self.calibrated.in_order_of(self.corrected, ratio)
        return read_only(np.minimum(self.pi0 * ratio, 1))

    @cached_property
    def disagreements(self) -> Disagreements:
        estimate_is_within = self.fdr <= self.settings.threshold
        return Disagreements(
            selected_only=positions_where(Rank, self.selected & ~estimate_is_within),
            estimate_only=positions_where(Rank, estimate_is_within & ~self.selected),
        )

    @property
    def stage_factor(self) -> float:
        return self.method.stage_factor(self._stepped, self.settings.threshold, self.family)

    def rejection_line(self, rank: Floats) -> Floats:
        """The raw p-value that just meets the threshold at each rank."""
        level = self.settings.threshold / self.stage_factor
        return np.minimum(self.method.rejection_line(rank, level, self.family), 1)

    @cached_property
    def before_step(self) -> Floats:
        """v(p(i), i), uncapped: what the step rule is applied to."""
        return self.method.per_rank(self.p, np.arange(1.0, len(self.p) + 1), self.family)

    def source_of_adjusted(self, position: int) -> int:
        """The position, from 0, whose v(p(i), i) the step rule hands to this one."""
        values = self.before_step
        n_tiny = self.corrected.n_tiny
        if position < n_tiny:  # these underflow, so compare their logarithms
            multipliers = self.method.multiplier(np.arange(1.0, n_tiny + 1), self.family)
            values = np.log10(multipliers) - self.corrected.neg_log10[:n_tiny]
        if self.method.step == "up":
            return position + int(values[position:].argmin())
        if self.method.step == "down":
            return position - int(values[position::-1].argmax())
        return position

    @property
    def _stepped(self) -> Floats:
        return _stepped_values(self.corrected, self.method, self.family)

    def _fdr_estimates(self, method: Method) -> Floats:
        """π0·v(p, r), capped at 1 (Murray and Blume 2020, equation 3)."""
        estimates = method.per_rank(self.p, self.rank, self.family)
        estimates *= self.pi0
        threshold = self.settings.threshold
        is_above_by_rounding = (estimates > threshold) & (estimates <= threshold * ROUNDING_SLACK)
        estimates[is_above_by_rounding] = threshold
        return read_only(np.minimum(estimates, 1, out=estimates))


# These are stored on the p-values, which outlive a change of threshold as a `ByRank` does not.


@memoize()
def _reordered_logs(corrected: RankedPValues, raw: RankedPValues) -> Floats:
    return raw.in_order_of(corrected, raw.neg_log10)


@memoize()
def _reordered_z(corrected: RankedPValues, raw: RankedPValues, alternative: str) -> Floats:
    return raw.in_order_of(corrected, raw.z(alternative))


@memoize()
def _ranks(corrected: RankedPValues, ties: str, seed: int, n_unlisted: int) -> Floats:
    return read_only(ranks_of_sorted(corrected.sort_keys, ties, seed, n_unlisted))


@memoize()
def _stepped_values(corrected: RankedPValues, method: Method, family: Family) -> Floats:
    return read_only(method.stepped(corrected.ascending, family))


@memoize()
def _lower_bound(
    corrected: RankedPValues, z: Floats, null_sd: float, odds: float, alternative: str
) -> Floats:
    return read_only(lower_bound_fdr(z / null_sd, odds=odds, alternative=alternative))
