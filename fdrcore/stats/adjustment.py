"""The adjustment methods. Equation numbers are those of Murray and Blume (2020).

A method is a value v(p, r) for the p-value at rank r, and a step rule. The FDR estimate is
π0·v(p, r). The adjusted p-value is the step rule applied to v.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np

from fdrcore.arrays import Floats, count_at_most

BY_CORRELATIONS = ("positive", "negative")

_ANY_DEPENDENCE = "any dependence between tests"
_INDEPENDENT = "independent tests"
_POSITIVE_DEPENDENCE = "independent or positively dependent tests"
_CONDITIONS = {
    _ANY_DEPENDENCE: "",
    _INDEPENDENT: "independent",
    _POSITIVE_DEPENDENCE: "independent or positively dependent",
}

# p·m/r may land a few units in the last place above a threshold that it equals on paper.
ROUNDING_SLACK = 1 + 8 * float(np.finfo(float).eps)

_LONGEST_SUM = 10_000  # past this, the next term of the series for c(m) is below double precision


@dataclass(frozen=True)
class Family:
    """The set of m tests that is corrected together."""

    m: int
    by_correlation: str = "positive"

    @property
    def c(self) -> float:
        """c(m) = 1 + 1/2 + … + 1/m, of Benjamini and Yekutieli (2001)."""
        approximation = math.log(self.m) + np.euler_gamma + 1 / (2 * self.m)
        if self.by_correlation == "negative":
            return approximation
        if self.m > _LONGEST_SUM:
            return approximation - 1 / (12 * self.m**2)
        return float(np.sum(1 / np.arange(1, self.m + 1)))


@dataclass(frozen=True)
class Method:
    """A way to adjust p-values.

    Attributes:
        label: Its name for readers.
        controls: The error rate that it controls.
        assumes: The dependence under which it does.
        citation: Its key, or keys, in `REFERENCES`.
        multiplier: k, from the rank and the family. v(p, r) is p·k.
        arithmetic: v(p, r) as a reader sees it, with places for the numbers.
        step: "up" takes the least v at this or any later rank, and "down" the greatest so far.
        compound: v(p, r) is 1 − (1 − p)^k instead.
        second_stage: Gives a factor for the stepped values, from them and the threshold.
        aliases: Its names in R, statsmodels and FDRestimation.
        in_paper: Whether Murray and Blume derive its FDR estimate.
    """

    label: str
    controls: Literal["FDR", "FWER"]
    assumes: str
    citation: str | tuple[str, ...]
    multiplier: Callable[[Floats, Family], Floats | float]
    arithmetic: str
    step: Literal["up", "down", "none"]
    compound: bool = False
    second_stage: Callable[[Floats, float, Family], float] | None = None
    aliases: tuple[str, ...] = ()
    in_paper: bool = True

    @property
    def condition(self) -> str:
        """What the tests must be for the guarantee; empty if any dependence is allowed."""
        return _CONDITIONS.get(self.assumes, self.assumes)

    @property
    def citations(self) -> tuple[str, ...]:
        return (self.citation,) if isinstance(self.citation, str) else self.citation

    def per_rank(self, p: Floats, rank: Floats, family: Family) -> Floats:
        """v(p, r), not yet capped at 1."""
        k = self.multiplier(rank, family)
        if not self.compound:
            return np.asarray(p * k)
        with np.errstate(divide="ignore"):  # log(0) at p = 1 gives the right limit
            return np.maximum(-np.expm1(k * np.log1p(-p)), p)

    def stepped(self, ascending: Floats, family: Family) -> Floats:
        """The step rule applied to v(p(i), i), capped at 1."""
        values = self.per_rank(ascending, np.arange(1.0, len(ascending) + 1), family)
        if self.step == "up":
            np.fmin.accumulate(values[::-1], out=values[::-1])
        elif self.step == "down":
            np.fmax.accumulate(values, out=values)
        return np.minimum(values, 1, out=values)

    def neg_log10_stepped(self, neg_log10_p: Floats, following: float, family: Family) -> Floats:
        """−log10 of `stepped` for the smallest p-values, where both forms of v are p·k.

        `following` is −log10 of the stepped value at the next rank.
        """
        ranks = np.arange(1.0, len(neg_log10_p) + 1)
        values: Floats = neg_log10_p - np.log10(self.multiplier(ranks, family))
        if self.step == "up":
            values = np.maximum(np.maximum.accumulate(values[::-1])[::-1], following)
        elif self.step == "down":
            values = np.minimum.accumulate(values)
        return values

    def stage_factor(self, stepped: Floats, threshold: float, family: Family) -> float:
        """What a two-stage method multiplies the stepped values by; 1 for the others."""
        if self.second_stage is None:
            return 1.0
        return self.second_stage(stepped, threshold, family)

    def adjusted(
        self, ascending: Floats, stepped: Floats, threshold: float, family: Family
    ) -> Floats:
        """Adjusted p-values. Those that only rounding puts above the threshold are set to it."""
        factor = self.stage_factor(stepped, threshold, family)
        values = stepped if factor == 1 else np.minimum(stepped * factor, 1)
        just_above = slice(
            count_at_most(values, threshold), count_at_most(values, threshold * ROUNDING_SLACK)
        )
        if values[just_above].size:
            values = values.copy()
            lowest_possible = ascending[just_above] * min(factor, 1)
            values[just_above] = np.clip(lowest_possible, threshold, values[just_above])
        return values

    def rejection_line(self, rank: Floats, level: float, family: Family) -> Floats:
        """The p at which v(p, r) equals `level`."""
        k = np.broadcast_to(self.multiplier(rank, family), rank.shape)
        if not self.compound:
            return np.asarray(level / k)
        with np.errstate(divide="ignore"):
            return np.asarray(-np.expm1(np.log1p(-level) / k))


def _bky_factor(bh_adjusted: Floats, threshold: float, family: Family) -> float:
    """Benjamini, Krieger and Yekutieli (2006): a first pass of BH estimates the share of nulls."""
    first_level = threshold / (1 + threshold)
    n_found = count_at_most(bh_adjusted, first_level * ROUNDING_SLACK)
    null_share = (family.m - n_found) / family.m
    return (1 + threshold) * (null_share or 1)


METHODS = {
    "bh": Method(
        label="Benjamini–Hochberg",
        controls="FDR",
        assumes=_POSITIVE_DEPENDENCE,
        citation="Benjamini and Hochberg 1995",
        multiplier=lambda rank, family: family.m / rank,  # equations 2 and 3
        arithmetic="{p} × {m} / {r}",
        step="up",
        aliases=("fdr", "fdr_bh", "fdr_i"),
    ),
    "by": Method(
        label="Benjamini–Yekutieli",
        controls="FDR",
        assumes=_ANY_DEPENDENCE,
        citation="Benjamini and Yekutieli 2001",
        multiplier=lambda rank, family: family.m * family.c / rank,  # equations 10 and 11
        arithmetic="{p} × {m} × {c} / {r}",
        step="up",
        aliases=("fdr_by", "fdr_n"),
    ),
    "bky": Method(
        label="Two-stage BKY",
        controls="FDR",
        assumes=_INDEPENDENT,
        citation="Benjamini, Krieger and Yekutieli 2006",
        multiplier=lambda rank, family: family.m / rank,
        arithmetic="{p} × {m} / {r}",
        step="up",
        second_stage=_bky_factor,
        aliases=("fdr_tsbky",),
        in_paper=False,
    ),
    "bonferroni": Method(
        label="Bonferroni",
        controls="FWER",
        assumes=_ANY_DEPENDENCE,
        citation="Bonferroni 1936",
        multiplier=lambda rank, family: float(family.m),  # equations 12 and 13
        arithmetic="{p} × {m}",
        step="none",
        aliases=("bon", "bonf"),
    ),
    "sidak": Method(
        label="Šidák",
        controls="FWER",
        assumes=_POSITIVE_DEPENDENCE,
        citation="Šidák 1967",
        multiplier=lambda rank, family: float(family.m),  # equations 14 and 15
        arithmetic="(1 − (1 − {p})^{m})",
        step="none",
        compound=True,
    ),
    "holm": Method(
        label="Holm",
        controls="FWER",
        assumes=_ANY_DEPENDENCE,
        citation="Holm 1979",
        multiplier=lambda rank, family: family.m + 1 - rank,  # equations 17 and 18
        arithmetic="{p} × ({m} + 1 − {r})",
        step="down",
    ),
    "holm_sidak": Method(
        label="Holm–Šidák",
        controls="FWER",
        assumes=_POSITIVE_DEPENDENCE,
        citation=("Holm 1979", "Šidák 1967"),
        multiplier=lambda rank, family: family.m + 1 - rank,
        arithmetic="(1 − (1 − {p})^({m} + 1 − {r}))",
        step="down",
        compound=True,
        aliases=("hs",),
        in_paper=False,
    ),
    "hochberg": Method(
        label="Hochberg",
        controls="FWER",
        assumes=_POSITIVE_DEPENDENCE,
        citation="Hochberg 1988",
        multiplier=lambda rank, family: family.m + 1 - rank,  # equations 20 and 21
        arithmetic="{p} × ({m} + 1 − {r})",
        step="up",
        aliases=("hoch", "simes_hochberg"),
    ),
}

# For values that other software has adjusted: they pass through unchanged.
AS_GIVEN = Method(
    label="The file's own adjustment",
    controls="FDR",
    assumes="",
    citation="",
    multiplier=lambda rank, family: 1.0,
    arithmetic="{p}",
    step="none",
)


def canonical_method_name(spelled: object) -> object:
    """Our name for a method as other software spells it. Anything else comes back as it is."""
    if isinstance(spelled, str):
        plain = spelled.lower().replace("-", "_")
        for name, method in METHODS.items():
            if plain == name or plain in method.aliases:
                return name
    return spelled


def selection_counts(
    ascending: Floats, family: Family, thresholds: Sequence[float]
) -> dict[str, list[int]]:
    """For each method, how many tests it selects at each threshold."""
    counts: dict[str, list[int]] = {name: [] for name in METHODS}
    for name, method in METHODS.items():
        stepped = method.stepped(ascending, family)
        for threshold in thresholds:
            adjusted = method.adjusted(ascending, stepped, threshold, family)
            counts[name].append(count_at_most(adjusted, threshold))
    return counts
