"""The results of an analysis in order of p-value, where all the arithmetic happens."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from fdrcore.arrays import Floats, GroupRows, Mask, Rank, Ranks, positions_where, read_only
from fdrcore.memo import derived
from fdrcore.stats.adjustment import METHODS, ROUNDING, Family, Method, count_at_most
from fdrcore.stats.local_fdr import null_density_ratio
from fdrcore.stats.ranked import RankedPValues
from fdrcore.stats.ranks import ranks_of_sorted
from fdrcore.stats.settings import Settings
from fdrcore.stats.underflow import neg_log10
from fdrcore.stats.zvalues import lower_bound_fdr


@dataclass(frozen=True, eq=False)
class ByRank:
    """Arrays without the missing values, strongest test first. A position indexes them.

    `raw` is the input, `tested` the same under the chosen null, and `ranked` what is corrected.
    """

    ranked: RankedPValues
    settings: Settings
    family: Family
    pi0: float
    supplied_z: Floats | None
    raw: RankedPValues
    tested: RankedPValues
    null_sd: float
    method: Method

    @property
    def order(self) -> GroupRows:
        """Each position's index in the input."""
        return self.ranked.order

    def rows_at(self, ranks: Ranks | list[int]) -> GroupRows:
        return self.order[ranks]

    @property
    def p(self) -> Floats:
        """The values that are corrected, which are the raw p-values unless asked otherwise."""
        return self.ranked.ascending

    @cached_property
    def raw_p(self) -> Floats:
        return self.p if self.raw is self.ranked else self.raw.p[self.order]

    @property
    def neg_log10_raw_p(self) -> Floats:
        return _raw_logs(self.ranked, self.raw)

    @property
    def rank(self) -> Floats:
        unlisted = self.family.m - len(self.p)
        return _ranks(self.ranked, self.settings.ties, self.settings.seed, unlisted)

    @cached_property
    def adjusted_p(self) -> Floats:
        threshold = self.settings.threshold
        return read_only(self.method.adjusted(self.p, self._stepped, threshold, self.family))

    @cached_property
    def neg_log10_adjusted_p(self) -> Floats:
        logs, tiny = neg_log10(self.adjusted_p), self.ranked.n_tiny
        if tiny:
            following = neg_log10(self._stepped[tiny : tiny + 1]).max(initial=0)
            exact = self.method.neg_log10_stepped(
                self.ranked.neg_log10[:tiny], following, self.family
            )
            logs[:tiny] = exact - np.log10(self.stage_factor)
        return read_only(logs)

    @cached_property
    def fdr(self) -> Floats:
        return self._fdr_estimates(self.method)

    @cached_property
    def bh_fdr(self) -> Floats:
        return self.fdr if self.method is METHODS["bh"] else self._fdr_estimates(METHODS["bh"])

    @property
    def false_share(self) -> Floats:
        """The FDR estimate that is a share of false findings, which an FWER method's is not."""
        return self.fdr if self.method.controls == "FDR" else self.bh_fdr

    @cached_property
    def neg_log10_false_share(self) -> Floats:
        logs, tiny = neg_log10(self.false_share), self.ranked.n_tiny
        if tiny:
            method = self.method if self.method.controls == "FDR" else METHODS["bh"]
            factor = self.pi0 * method.multiplier(self.rank[:tiny], self.family)
            logs[:tiny] = self.ranked.neg_log10[:tiny] - np.log10(factor)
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
        return _raw_z(self.ranked, self.raw, self.settings.alternative)

    @property
    def lower_bound(self) -> Floats:
        settings = self.settings
        return _lower_bound(self.ranked, self.z, self.null_sd, settings.odds, settings.alternative)

    @cached_property
    def q_value(self) -> Floats:
        return read_only(self.pi0 * METHODS["bh"].stepped(self.p, self.family))

    @cached_property
    def local_fdr(self) -> Floats:
        ratio = null_density_ratio(self.tested, self.family.m)
        return read_only(np.minimum(self.pi0 * self.tested.reordered(ratio, self.ranked), 1))

    @cached_property
    def disagreements(self) -> tuple[Ranks, Ranks]:
        """Positions selected with an FDR estimate above the threshold, and the reverse."""
        within, selected = self.fdr <= self.settings.threshold, self.selected
        return positions_where(Rank, selected & ~within), positions_where(Rank, within & ~selected)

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
        """The position whose v(p(i), i) the step rule hands to this one."""
        values = self.before_step
        if position < (tiny := self.ranked.n_tiny):
            multipliers = self.method.multiplier(np.arange(1.0, tiny + 1), self.family)
            values = np.log10(multipliers) - self.ranked.neg_log10[:tiny]
        if self.method.step == "up":
            return position + int(values[position:].argmin())
        if self.method.step == "down":
            return position - int(values[position::-1].argmax())
        return position

    @property
    def _stepped(self) -> Floats:
        return _stepped(self.ranked, self.method, self.family)

    def _fdr_estimates(self, method: Method) -> Floats:
        values = method.per_rank(self.p, self.rank, self.family)
        values *= self.pi0
        threshold = self.settings.threshold
        values[(values > threshold) & (values <= threshold * ROUNDING)] = threshold
        return read_only(np.minimum(values, 1, out=values))


@derived
def _raw_logs(ranked: RankedPValues, raw: RankedPValues) -> Floats:
    return raw.reordered(raw.neg_log10, ranked)


@derived
def _raw_z(ranked: RankedPValues, raw: RankedPValues, alternative: str) -> Floats:
    return raw.reordered(raw.z(alternative), ranked)


@derived
def _ranks(ranked: RankedPValues, ties: str, seed: int, unlisted: int) -> Floats:
    return read_only(ranks_of_sorted(ranked.sort_keys, ties, seed, unlisted))


@derived
def _stepped(ranked: RankedPValues, method: Method, family: Family) -> Floats:
    return read_only(method.stepped(ranked.ascending, family))


@derived
def _lower_bound(_: RankedPValues, z: Floats, null_sd: float, odds: float, side: str) -> Floats:
    return read_only(lower_bound_fdr(z / null_sd, odds=odds, alternative=side))
