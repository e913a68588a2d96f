"""Telling what kind of test the p-values come from. `docs/methods.md` gives the rules."""

import math
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from fdrcore.arrays import Floats, Indices
from fdrcore.reading.columns.effect_scales import EffectScale
from fdrcore.reading.columns.original_test import OriginalTest
from fdrcore.reading.columns.relations import Relations
from fdrcore.reading.columns.sampling import (
    MOSTLY,
    NEARLY_ALL,
    sample_rows,
    sample_values,
    spread_rows,
)
from fdrcore.reading.columns.telling_rows import TellingRows
from fdrcore.reading.files.raw_table import RawTable
from fdrcore.reading.options import ColumnOptions
from fdrcore.stats.ranks import rank_correlation

_SIZE_OF_OVERVIEW = 20_000
_MIN_ROWS_FOR_SHAPE = 200
_MIN_ROWS_OF_EACH_SIGN = 20
_EVEN_P = 0.5

# With only the effects and the p-values
_HARDLY_ANY = 0.02
_SMALLEST_EFFECTS = 0.05  # as a share of the rows
_MAX_SMALL_P_AMONG_THEM = 0.15
_NEAR_ZERO = 0.2  # of the median size
_MIN_SHARE_OF_LARGE_P = 0.1

_FAINTEST_SIGNAL = 0.5  # an FDR that nobody would accept
_MIN_AGREEING_SIGNS = 0.8
_SHRUNK_BELOW = 0.98  # of the statistic
_PLAINLY_SHRUNK_BELOW = 0.9  # of z; a likelihood-ratio test's is a little above Wald's anyway
_SHRUNK_STILL_FOLLOWS = 0.7  # rank correlation
_MIN_ZERO_STATISTICS = 10
_SMALLEST_CUT = 0.15  # standard errors; a statistic can also be 0 by rounding
_CUT_TOLERANCE = 0.004  # as a share, for finding the round number that was typed


class JudgedEffect(NamedTuple):
    """The effect column, with all its values as typed."""

    column: str
    values: Floats
    units: EffectScale

    def centred_at(self, rows: Indices) -> Floats:
        return self.units.centred(self.values[rows])


def judge_test(
    table: RawTable, relations: Relations, p: Floats, effect: JudgedEffect | None
) -> OriginalTest:
    fit = relations.fit
    sample = relations.sample
    statistic = (relations.statistic,) if relations.statistic else ()
    if fit and fit.tails == "omnibus":
        return OriginalTest("omnibus", statistic)
    if effect is None or sample is None:
        return OriginalTest(fit.tails, statistic) if fit else OriginalTest()

    centred = effect.centred_at(sample.rows)
    effect_fit = relations.fit_effect(centred, is_fold=effect.units.is_fold)
    shown_by = (effect.column, effect_fit.error_column) if effect_fit else statistic
    overview_rows = spread_rows(table, _SIZE_OF_OVERVIEW)
    overview = _Overview.from_rows(effect.centred_at(overview_rows), p[overview_rows])

    if effect_fit and effect_fit.cut:
        cut = _as_typed(effect_fit.cut, _CUT_TOLERANCE * effect_fit.cut, effect.units)
        return OriginalTest("cut", shown_by, cut, effect_fit=effect_fit)
    if not effect_fit and relations.signed_statistic:
        cut_from_zeros = _cut_from_zeros(table, relations.signed_statistic, effect)
        if cut_from_zeros:
            return OriginalTest("cut", (effect.column, relations.signed_statistic), cut_from_zeros)

    tails = effect_fit.tails if effect_fit else fit and fit.tails
    if tails == "one-sided" or (tails is None and overview.is_one_sided):
        side = _common_sign(centred)
        return OriginalTest(
            "one-sided",
            shown_by or (effect.column,),
            side=side,
            effect_fit=effect_fit,
            can_be_two_sided=side != 0 and overview.turns_at_no_change(side),
        )
    if effect_fit:
        return OriginalTest("two-sided", shown_by, effect_fit=effect_fit)
    if _is_about_something_else(relations, centred, overview) and _has_signal(overview.p, p):
        return OriginalTest("omnibus", (effect.column,))
    if not effect.units.is_fold and _is_shrunk(relations, sample, centred):
        return OriginalTest("shrunk", (effect.column, relations.error_columns[0]))
    return OriginalTest("two-sided", statistic) if fit else OriginalTest()


def overruled(judged: OriginalTest, options: ColumnOptions) -> OriginalTest:
    """With what the user has said in place of what the values show."""
    kind = "cut" if options.tested_cut else options.test_kind
    if kind is None:
        return judged
    if kind != judged.kind:
        judged = OriginalTest(kind)
    if options.tested_cut and options.tested_cut != judged.cut:
        judged = OriginalTest(kind, cut=options.tested_cut)
    return replace(judged, shown_by=())


def small_effects_have_large_p(effects: Floats, p: Floats) -> bool:
    """As they must if the p-values test these effects. False too if the table cannot tell."""
    share = _Overview.from_rows(effects, p).share_of_small_p_near_no_change
    return share < _MAX_SMALL_P_AMONG_THEM / 3


class _Overview(NamedTuple):
    """Effects, with 0 for no change, and their p-values, from all over the table."""

    effects: Floats
    p: Floats

    @classmethod
    def from_rows(cls, effects: Floats, p: Floats) -> "_Overview":
        has_both = np.isfinite(effects) & ~np.isnan(p)
        return cls(effects[has_both], p[has_both])

    @property
    def is_one_sided(self) -> bool:
        """Hardly any effect of one sign has a small p-value, and most of the other sign have."""
        by_sign = [self.p[self.effects > 0], self.p[self.effects < 0]]
        if len(self.p) < _MIN_ROWS_FOR_SHAPE or min(map(len, by_sign)) < _MIN_ROWS_OF_EACH_SIGN:
            return False
        fewer, more = sorted(float(np.mean(p < _EVEN_P)) for p in by_sign)
        return fewer < _HARDLY_ANY and more > MOSTLY

    def turns_at_no_change(self, side: int) -> bool:
        """Whether a one-sided p is 0.5 at no change. Against a cut it is larger there."""
        is_along = side * self.effects > 0
        is_decided = (self.effects != 0) & (np.abs(self.p - _EVEN_P) > _HARDLY_ANY)
        is_against = side * self.effects < 0
        if not (is_against & is_decided).any():
            return False
        is_misplaced = is_along != (self.p < _EVEN_P)
        return bool(np.mean(is_misplaced[is_decided]) < _HARDLY_ANY)

    @property
    def share_of_small_p_near_no_change(self) -> float:
        """Among the smallest effects; NaN unless the list is whole and those are near 0."""
        if len(self.p) < _MIN_ROWS_FOR_SHAPE or np.mean(self.p > _EVEN_P) < _MIN_SHARE_OF_LARGE_P:
            return math.nan
        sizes = np.abs(self.effects)
        smallest, median = np.quantile(sizes, [_SMALLEST_EFFECTS, 0.5])
        if not smallest < _NEAR_ZERO * median:
            return math.nan
        return float(np.mean(self.p[sizes <= smallest] < _EVEN_P))


def _is_about_something_else(relations: Relations, centred: Floats, overview: _Overview) -> bool:
    if relations.signed_statistic and relations.sample is not None:
        # Some programs turn the statistic round, so it may as well be opposite throughout.
        products = np.sign(centred) * np.sign(relations.sample.values[relations.signed_statistic])
        products = products[np.abs(products) > 0]
        has_enough = len(products) >= _MIN_ROWS_OF_EACH_SIGN
        return has_enough and (1 + abs(products.mean())) / 2 < _MIN_AGREEING_SIGNS
    if relations.sample is not None and _is_shrunk(relations, relations.sample, centred):
        return False
    return overview.share_of_small_p_near_no_change >= _MAX_SMALL_P_AMONG_THEM


def _has_signal(sampled_p: Floats, all_p: Floats) -> bool:
    """Where nothing is real, every claim is equally false, whatever the p-values are about."""
    ascending = np.sort(sampled_p)
    simes = (ascending * len(ascending) / np.arange(1, len(ascending) + 1)).min(initial=1)
    return bool(simes < _FAINTEST_SIGNAL or np.nanmin(all_p) * len(all_p) < _FAINTEST_SIGNAL)


def _is_shrunk(relations: Relations, sample: TellingRows, centred: Floats) -> bool:
    """Whether the effect over its standard error falls short of the statistic, but follows it."""
    if not relations.error_columns or not len(sample):
        return False
    with np.errstate(all="ignore"):
        ratio = np.abs(centred / sample.values[relations.error_columns[0]])
        statistic = sample.values.get(relations.signed_statistic or "")
        shares = ratio / (sample.evidence.z if statistic is None else np.abs(statistic))
    shares = shares[np.isfinite(shares)]
    if not shares.size:
        return False
    if statistic is not None:
        return bool(np.median(shares) < _SHRUNK_BELOW)
    follows = rank_correlation(ratio, sample.evidence.z) > _SHRUNK_STILL_FOLLOWS
    is_smaller = np.median(shares) < _PLAINLY_SHRUNK_BELOW and np.quantile(shares, 0.8) < 1
    return bool(follows and is_smaller)


def _cut_from_zeros(table: RawTable, statistic: str, effect: JudgedEffect) -> float | None:
    """The statistic of a test against a cut is 0 just where the effect is within the cut."""
    values = np.abs(sample_values(table, statistic))
    sizes = np.abs(effect.centred_at(sample_rows(table)))
    is_known = np.isfinite(sizes) & np.isfinite(values)
    within = sizes[is_known & (values == 0)]
    is_beyond = is_known & (values > 0)
    if len(within) < _MIN_ZERO_STATISTICS or not is_beyond.any():
        return None

    low = float(within.max())
    high = float(sizes[is_beyond].min())
    strongest = values[is_beyond].argmax()
    standard_error = sizes[is_beyond][strongest] / values[is_beyond][strongest]
    if high < (1 - _HARDLY_ANY) * low or low < _SMALLEST_CUT * standard_error:
        return None
    return _as_typed((low + high) / 2, abs(high - low) / 2 + _CUT_TOLERANCE * low, effect.units)


def _as_typed(centred_cut: float, tolerance: float, units: EffectScale) -> float:
    """In the column's terms: the roundest cut, or fold change, within the tolerance."""
    log2_per_unit = units.log2_per_unit or 1
    fold = 2 ** min(centred_cut * log2_per_unit, 100)
    roundest = centred_cut
    for digits in (4, 3, 2, 1):
        candidates = [float(f"{centred_cut:.{digits}g}")]
        if units.log2_per_unit:  # a fold change's first digit is nearly always 1
            candidates.insert(0, math.log2(float(f"{fold:.{digits + 1}g}")) / log2_per_unit)
        for candidate in candidates:
            if abs(candidate - centred_cut) <= tolerance:
                roundest = candidate
    return 2**roundest if units.is_fold else roundest


def _common_sign(values: Floats) -> int:
    """1 or −1 if nearly all have that sign, and else 0."""
    signs = np.sign(values[np.abs(values) > 0])
    is_common = signs.size and abs(signs.mean()) > NEARLY_ALL
    return int(np.sign(signs.mean())) if is_common else 0
