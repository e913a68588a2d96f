"""Whether the values of a column that is named like an effect behave like one."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from fdrcore.arrays import Floats
from fdrcore.phrasing import quote_short
from fdrcore.reading import vocabulary
from fdrcore.reading.columns.effect_scales import EFFECT_SCALES, guess_effect_scale
from fdrcore.reading.headers import Header
from fdrcore.stats.ranks import mean_ranks, rank_correlation

# In a real table, the tests with strong evidence tend to have larger effects than the weak ones.
_STRONG_P = 0.2
_WEAK_P = 0.5
_MIN_TESTS_OF_EACH = 8
_USUAL_GROWTH = 0.7  # the chance that a strong test has the larger effect
_LEAST_GROWTH = 0.05  # above an even chance

MIN_AGREEING_SIGNS = 0.9  # as a share; rounding and shrinkage change a few
_MIN_OPPOSITE_SIGNS = 3
_A_FUNCTION_OF_P = 0.98  # rank correlation
_MIN_ROWS_FOR_A_FUNCTION = 4
_DESCRIBING_WORDS = {"mean", "avg", "average", "size", "of", "means", "shrunk", "standardized"}


class SignedStatistic(NamedTuple):
    column: str
    values: Floats


class _Growth(NamedTuple):
    """The chance that a strong test's value is above a weak one's."""

    chance: float
    standard_error: float


@dataclass(frozen=True, eq=False)
class EffectCandidate:
    """A sample of one column's values, with the p-values and any statistic of those rows."""

    header: Header
    values: Floats
    p_header: Header
    p: Floats
    statistic: SignedStatistic | None

    @cached_property
    def scale(self) -> str:
        return guess_effect_scale(self.header, self.values, self.p)

    @cached_property
    def centred(self) -> Floats:
        return EFFECT_SCALES[self.scale].centred(self.values)

    @property
    def goes_both_ways(self) -> bool:
        return bool((self.centred < 0).any() and (self.centred > 0).any())

    @cached_property
    def is_clearly_named(self) -> bool:
        """Whether the name is an effect's, and not one that merely has such a word in it."""
        header = self.header
        if header.effect_score == len(vocabulary.EFFECTS) or header.says(vocabulary.FOLD):
            return True
        ignored = {*self.p_header.words, *_DESCRIBING_WORDS}
        telling_words = [word for word in header.words if word not in ignored]
        return Header(" ".join(telling_words[-1:])).says(vocabulary.DIFFERENCE)

    @cached_property
    def grows(self) -> bool | None:
        """Whether it grows with the evidence; None if the table cannot tell."""
        ways = [np.abs(self.centred)]
        if self.is_clearly_named and self.goes_both_ways:  # the test may be one-sided
            ways += [self.centred, -self.centred]
        growths = [_growth(values, self.p) for values in ways]
        best = max((growth for growth in growths if growth), default=None)
        if best is None:
            return None
        if best.chance > 0.5 + max(3 * best.standard_error, _LEAST_GROWTH):
            return True
        return False if best.chance + 2 * best.standard_error < _USUAL_GROWTH else None

    @property
    def is_plausible(self) -> bool:
        """False for a share, a parameter of a fit and the like, of which nothing need be said."""
        if self.is_clearly_named or self.other_scale:
            return True
        if self.goes_both_ways:
            return self.grows is not False and not self._simply_falls_with_p
        is_share = self.scale == "ratio" and not (self.values > 1).any()
        return bool(self.grows and not is_share and not self.doubt)

    @cached_property
    def other_scale(self) -> str | None:
        """The scale that the values bear out, if it is not the one that the name gives."""
        if self.scale == "difference" or (self.values < 0).any() or not (self.values > 1).any():
            return None
        other = "log2" if self.scale == "ratio" else "ratio"
        as_named = _growth(np.abs(self.centred), self.p)
        as_other = _growth(np.abs(EFFECT_SCALES[other].centred(self.values)), self.p)
        if as_named is None or as_other is None or self.grows:
            return None
        needed = max(as_named.chance + 3 * as_named.standard_error, _USUAL_GROWTH)
        return other if as_other.chance > needed else None

    @cached_property
    def doubt(self) -> str:
        """Why the values do not bear the name out; empty if they do, or cannot tell."""
        if self._doubt_about_signs:
            return self._doubt_about_signs
        if self.grows is False:
            return "it does not grow with the evidence"
        n_weak = np.count_nonzero((self.p > _WEAK_P) & ~np.isnan(self.centred))
        may_go_one_way = "enrichment" in self.header.words
        if n_weak >= 2 * _MIN_TESTS_OF_EACH and not self.goes_both_ways and not may_go_one_way:
            return "it goes only one way, even in tests with no evidence"
        return ""

    @property
    def _doubt_about_signs(self) -> str:
        if self.statistic is None:
            return ""
        agreement = np.sign(self.centred) * np.sign(self.statistic.values)
        n_same = int((agreement > 0).sum())
        n_opposite = int((agreement < 0).sum())
        tolerated = 1 - MIN_AGREEING_SIGNS
        if n_opposite < max(_MIN_OPPOSITE_SIGNS, tolerated * (n_same + n_opposite)):
            return ""
        how = "is opposite to" if n_same < tolerated * n_opposite else "often differs from"
        return f"its sign {how} that of {quote_short(self.statistic.column)}"

    @property
    def _simply_falls_with_p(self) -> bool:
        """As a score such as limma's B does, which is no effect."""
        has_enough = len(self.values) >= _MIN_ROWS_FOR_A_FUNCTION
        return has_enough and rank_correlation(self.values, self.p) < -_A_FUNCTION_OF_P


def _growth(values: Floats, p: Floats) -> _Growth | None:
    """Mann and Whitney's U over the number of pairs; None with too few tests."""
    strong = values[(p < _STRONG_P) & ~np.isnan(values)]
    weak = values[(p > _WEAK_P) & ~np.isnan(values)]
    if min(len(strong), len(weak)) < _MIN_TESTS_OF_EACH:
        return None
    n_pairs = len(strong) * len(weak)
    ranks = mean_ranks(np.concatenate([strong, weak]))
    u = ranks[: len(strong)].sum() - len(strong) * (len(strong) + 1) / 2
    return _Growth(float(u / n_pairs), math.sqrt((len(ranks) + 1) / (12 * n_pairs)))
