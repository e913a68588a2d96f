"""Which distribution, if any, turns a column of test statistics into the table's p-values.

Every model is the tail of an F distribution: t² is F with one numerator degree of freedom, and χ²/k
is F with an endless denominator. So all are compared as |t|, or as the root of the statistic.
The p-values that come in are between 0 and 0.4, with the smallest first.
"""

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import Literal, NamedTuple

import numpy as np
from scipy.special import betaincinv, chdtri, ndtr, ndtri

from fdrcore.arrays import Floats, Indices, Mask
from fdrcore.stats.rounding import rounding_error
from fdrcore.stats.student import two_sided_quantile

Tails = Literal["two-sided", "one-sided", "omnibus"]

# A model fits if it gives back most rows within 2% + 0.005, and any rounding.
_RELATIVE_TOLERANCE = 0.02
_ABSOLUTE_TOLERANCE = 0.005
MOST_ROWS = 0.8
_PLAINLY_BETTER = 2  # times; the ordinary two-sided test wins over any model that is not
_EXACT = 0.01  # as the median misfit, for a model that could mimic another

MIN_ROWS = 4
_MIN_ROWS_TO_FIT_DF = 8  # one ν can be bent to suit fewer
_MIN_ROWS_FOR_UNUSUAL_TEST = 10

_LOG_DF_RANGE = (0.0, math.log(1e5))
_BISECTIONS = 14  # these find ν within a thousandth
_ROWS_THAT_TELL_DF = 5
_ROWS_THAT_TELL_NUMERATOR = 9
_F_NUMERATORS = np.arange(2.0, 25)
_CHI_SQUARED_DFS = np.arange(2.0, 101)
_SMALLEST_CUT = 0.2  # standard errors; a smaller shift could be a correction of some other kind


class StatisticFit(NamedTuple):
    """A distribution that gives back the p-values.

    Attributes:
        tails: "omnibus" is the upper tail of a χ² or F that compares several things at once.
        df: Those of t, or of F's denominator. Infinite for z and χ²; NaN if it differs by row.
        misfit: The median relative gap to the statistic.
        is_squared: The statistic is a χ² or an F, and so has no sign.
    """

    tails: Tails
    df: float
    misfit: float
    is_squared: bool = False


class CutFit(NamedTuple):
    """A test of whether effects are larger than `cut`, with the degrees of freedom of its t."""

    cut: float
    df: float


@dataclass(frozen=True, eq=False)
class SampledP:
    """P-values to compare with, how far rounding may have moved each, and any stated df."""

    p: Floats
    p_error: Floats
    stated_df: Floats | None = None

    def take_rows(self, rows: Mask) -> "SampledP":
        stated_df = None if self.stated_df is None else self.stated_df[rows]
        return SampledP(self.p[rows], self.p_error[rows], stated_df)

    @cached_property
    def z(self) -> Floats:
        return two_sided_quantile(self.p, math.inf)

    @cached_property
    def relative_z_error(self) -> Floats:
        lowest_p = np.maximum(self.p - self.p_error, self.p / 2)
        return two_sided_quantile(lowest_p, math.inf) / self.z - 1


def fit_statistic(values: Floats, sample: SampledP, *, may_be_squared: bool) -> StatisticFit | None:
    """The best of the models that fit. `values` is a statistic for each of the sampled p-values."""
    return fit_with_errors(values, rounding_error(values), sample, may_be_squared=may_be_squared)


def fit_with_errors(
    values: Floats, errors: Floats, sample: SampledP, *, may_be_squared: bool
) -> StatisticFit | None:
    """`fit_statistic` for values that were worked out, and are off by up to `errors`."""
    is_known = np.isfinite(values) & (values != 0)
    if is_known.sum() < max(MIN_ROWS, MOST_ROWS * len(values)):
        return None
    values = values[is_known]
    errors = errors[is_known]
    sample = sample.take_rows(is_known)

    sizes = _Observed(np.abs(values), errors, sample)
    ordinary = [sizes.fit_t("two-sided")]
    roots = None
    if may_be_squared and (values > 0).all():
        roots = _Observed(np.sqrt(values), errors / (2 * np.sqrt(values)), sample, is_squared=True)
        ordinary.append(roots.fit_t("two-sided"))
    best_ordinary = _best(ordinary)
    is_settled = best_ordinary is not None and best_ordinary.misfit < _EXACT / 10
    if is_settled or len(values) < _MIN_ROWS_FOR_UNUSUAL_TEST:
        return best_ordinary

    one_sided = sizes.fit_t("one-sided")
    goes_both_ways = (values > 0).any() and (values < 0).any()
    if one_sided and goes_both_ways and one_sided.misfit > _EXACT:
        one_sided = None
    best_unusual = _best([one_sided, *(roots.fit_omnibus() if roots else [])])
    if best_ordinary is None or best_unusual is None:
        return best_ordinary or best_unusual
    is_plainly_better = _PLAINLY_BETTER * best_unusual.misfit < best_ordinary.misfit
    return best_unusual if is_plainly_better else best_ordinary


def fit_cut(
    sizes: Floats, errors: Floats, sample: SampledP, statistic: Floats | None, df: float
) -> CutFit | None:
    """Whether the p-values test the sizes of the effects against one cut τ.

    Programs take either twice the tail of (|b| − τ)/s, or TREAT's sum of that tail and the tail of
    (|b| + τ)/s. Any `statistic` beside them is (|b| − τ)/s, with `df` degrees of freedom.
    """
    is_known = np.isfinite(sizes) & np.isfinite(errors) & (errors > 0)
    if is_known.sum() < max(_MIN_ROWS_FOR_UNUSUAL_TEST, MOST_ROWS * len(sizes)):
        return None
    sizes = sizes[is_known]
    errors = errors[is_known]
    sample = sample.take_rows(is_known)
    rounding = (rounding_error(sizes) + sample.z * rounding_error(errors)) / errors

    def gaps(ratios: Floats) -> Floats:
        """From 1, less what rounding explains on average."""
        return np.abs(ratios - 1) - rounding / sample.z / 2

    def cut_if_it_fits(distances: Floats, implied: Callable[[float], Floats]) -> float | None:
        """`distances` are from the cut, in standard errors. The strongest half tells τ best."""
        cut = float(np.median((sizes - distances * errors)[: len(sizes) // 2]))
        if not cut > _SMALLEST_CUT * np.median(errors):
            return None
        return cut if np.median(gaps(implied(cut))) < _EXACT else None

    def beyond(cut: float) -> Floats:
        return (sizes - cut) / errors

    def treat_over_observed(cut: float) -> Floats:
        treat_p = ndtr(-beyond(cut)) + ndtr(-beyond(-cut))
        return two_sided_quantile(treat_p, math.inf) / sample.z

    cut = cut_if_it_fits(sample.z, lambda cut: beyond(cut) / sample.z)
    cut = cut or cut_if_it_fits(-ndtri(sample.p), treat_over_observed)
    if cut:
        return CutFit(cut, math.inf)
    if statistic is None:
        return None
    distances = np.abs(statistic[is_known])
    with np.errstate(all="ignore"):
        cut = cut_if_it_fits(distances, lambda cut: beyond(cut) / distances)
    return CutFit(cut, df) if cut else None


def mostly_agree(observed: Floats, expected: Floats, errors: Floats | float) -> bool:
    """Whether most are within the tolerance, which `errors` widens."""
    tolerance = _RELATIVE_TOLERANCE * np.abs(expected) + _ABSOLUTE_TOLERANCE + errors
    with np.errstate(invalid="ignore"):
        is_close = np.isfinite(expected) & (np.abs(observed - expected) <= tolerance)
    return bool(is_close.size and is_close.mean() >= MOST_ROWS)


@dataclass(frozen=True, eq=False)
class _Observed:
    """A statistic as |t|, or as the root of a χ² or F, beside its p-values."""

    sizes: Floats
    errors: Floats
    sample: SampledP
    is_squared: bool = False

    def fit_t(self, tails: Tails) -> StatisticFit | None:
        p = self.sample.p * (2 if tails == "one-sided" else 1)
        fits = [self._judge(two_sided_quantile(p, math.inf), tails, math.inf)]
        if fits[0] and fits[0].misfit < _EXACT / 10:
            return fits[0]
        if self.sample.stated_df is not None:
            fits.append(self._judge(two_sided_quantile(p, self.sample.stated_df), tails, math.nan))
        if len(p) >= _MIN_ROWS_TO_FIT_DF:
            (df,) = self._solve_for_df(p, np.ones(1))
            fits.append(self._judge(two_sided_quantile(p, df), tails, float(df)))
        return _best(fits)

    def fit_omnibus(self) -> list[StatisticFit | None]:
        p = self.sample.p
        probes = _spread(len(p), _ROWS_THAT_TELL_NUMERATOR)

        def closest(implied_by_model: Floats) -> int:
            with np.errstate(all="ignore"):
                gaps = np.abs(np.log(implied_by_model / self.sizes[probes]))
            return int(np.median(np.nan_to_num(gaps, nan=np.inf, posinf=np.inf), axis=1).argmin())

        degrees = _CHI_SQUARED_DFS[closest(np.sqrt(chdtri(_CHI_SQUARED_DFS[:, None], p[probes])))]
        fits = [self._judge(np.sqrt(chdtri(degrees, p)), "omnibus", math.inf)]
        stated_df = self.sample.stated_df
        if stated_df is not None and np.nanmax(stated_df, initial=0) > 1:
            fits.append(self._judge(np.sqrt(chdtri(stated_df, p)), "omnibus", math.nan))

        dfs = self._solve_for_df(p, _F_NUMERATORS)
        best = closest(_root_of_f(p[probes], _F_NUMERATORS[:, None], dfs[:, None]))
        implied = _root_of_f(p, _F_NUMERATORS[best], dfs[best])
        return [*fits, self._judge(implied, "omnibus", float(dfs[best]))]

    def _judge(self, implied: Floats, tails: Tails, df: float) -> StatisticFit | None:
        errors = self.errors + self.sizes * self.sample.relative_z_error
        if not mostly_agree(self.sizes, implied, errors):
            return None
        misfit = float(np.nanmedian(np.abs(implied / self.sizes - 1)))
        return StatisticFit(tails, df, misfit, self.is_squared)

    def _solve_for_df(self, p: Floats, numerators: Floats) -> Floats:
        """For each numerator, the ν that suits the strongest quarter, which tells it best."""
        rows = _spread(len(p) // 4 + 1, _ROWS_THAT_TELL_DF)
        low, high = (np.full(len(numerators), end) for end in _LOG_DF_RANGE)
        for _ in range(_BISECTIONS):
            middle = (low + high) / 2
            implied = _root_of_f(p[rows], numerators[:, None], np.exp(middle)[:, None])
            is_too_heavy = (implied > self.sizes[rows]).mean(axis=1) > 1 / 2
            low = np.where(is_too_heavy, middle, low)
            high = np.where(is_too_heavy, high, middle)
        return np.asarray(np.exp((low + high) / 2))


def _root_of_f(p: Floats, numerator: Floats | float, df: Floats | float) -> Floats:
    """The root of the F that has this upper tail. By way of Beta, which keeps a tiny p's digits."""
    beta = betaincinv(df / 2, numerator / 2, p)
    with np.errstate(all="ignore"):
        return np.asarray(np.sqrt(df * (1 - beta) / (numerator * beta)))


def _spread(count: int, most: int) -> Indices:
    return np.linspace(0, count - 1, min(count, most)).astype(np.int64)


def _best(fits: Iterable[StatisticFit | None]) -> StatisticFit | None:
    return min((fit for fit in fits if fit), key=lambda fit: fit.misfit, default=None)
