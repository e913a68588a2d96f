"""How a table's other columns relate to one column of p-values, judged by their values.

What is found here outranks the names. The choice of the columns, the notices and the hypotheses
all read this one result.
"""

import math
from dataclasses import dataclass, replace
from itertools import product
from typing import NamedTuple

import numpy as np

from fdrcore.arrays import Floats, Indices
from fdrcore.memo import memoize
from fdrcore.reading.columns.adjusted_form import find_adjusted_column
from fdrcore.reading.columns.p_scales import P_SCALES
from fdrcore.reading.columns.sampling import sample_values
from fdrcore.reading.columns.telling_rows import TellingRows, take_telling_rows
from fdrcore.reading.files.raw_table import RawTable
from fdrcore.reading.headers import Header
from fdrcore.reading.vocabulary import SIGNED_STATISTIC, STANDARD_ERROR, UNSIGNED_STATISTIC
from fdrcore.stats.ranks import rank_correlation
from fdrcore.stats.rounding import rounding_error
from fdrcore.stats.statistic_fit import (
    MIN_ROWS,
    MOST_ROWS,
    StatisticFit,
    Tails,
    fit_cut,
    fit_statistic,
    fit_with_errors,
    mostly_agree,
)

_RESULTS_KEPT = 8  # a table with rival p-value columns has each of them looked at
_MOST_STATISTICS_FITTED = 3
_MOST_PAIRS_FITTED = 3
_ROWS_SCREENED = 24
_FOLLOWS_P = 0.9  # as a correlation; rounding and unequal degrees of freedom lower it
_RATIO_FOLLOWS_P = 0.6  # lower, as the test may be against a cut
_MIN_ROWS_TO_TELL = 8  # with fewer, a statistic is taken by its name


class EffectFit(NamedTuple):
    """An effect and a standard error that give back the p-values, or their statistic.

    Attributes:
        error_column: The standard errors. `error_factor` times these are on the effect's scale.
        tails: Those of the effect over its standard error.
        df: The degrees of freedom, as in `StatisticFit`.
        cut: The size that the effect was tested against, if it was not 0.
    """

    error_column: str
    error_factor: float
    tails: Tails
    df: float
    cut: float | None = None


@dataclass(frozen=True, eq=False)
class Relations:
    """What stands beside the p-values, and how.

    Attributes:
        p_column: The column of p-values.
        sample: The rows and columns that were compared; None for a table that we made.
        statistic: The column that gives back the p-values, by the distribution in `fit`.
        signed_statistic: A t or z that gives them back or, as Welch's does, follows them closely.
        effect: The column that, over the one in `error`, gives that statistic.
        adjusted: The column that holds an adjusted form of the p-values.
    """

    p_column: str = ""
    sample: TellingRows | None = None
    statistic: str | None = None
    fit: StatisticFit | None = None
    signed_statistic: str | None = None
    effect: str | None = None
    error: str | None = None
    adjusted: str | None = None

    @property
    def confirm_raw_p(self) -> bool:
        """Whether other columns give back the p-values, which therefore are not adjusted ones."""
        return self.statistic is not None or self.effect is not None

    @property
    def error_columns(self) -> list[str]:
        """Those that may hold the standard errors, the likeliest first."""
        named = self.sample.names_saying(STANDARD_ERROR) if self.sample is not None else []
        return list(dict.fromkeys([self.error, *named] if self.error else named))

    def fit_effect(self, centred: Floats, *, is_fold: bool) -> EffectFit | None:
        """For any effect, given in the sampled rows and with 0 for no change."""
        # A fold change is in log2 here, and its standard error is often that of its natural log.
        factors = (1.0, 1 / math.log(2)) if is_fold else (1.0,)
        for column, factor in product(self.error_columns[:_MOST_PAIRS_FITTED], factors):
            fit = _fit_effect(self, centred, column, factor)
            if fit:
                return fit
        return None


@memoize(keep=_RESULTS_KEPT)
def find_relations(table: RawTable, p_column: str, scale: str) -> Relations:
    sample = take_telling_rows(table, p_column, scale)
    statistic, fit = _find_statistic(sample)
    is_signed = statistic and fit and not fit.is_squared and _can_be_negative(table, statistic)
    relations = Relations(
        p_column,
        sample,
        statistic,
        fit,
        signed_statistic=statistic if is_signed else _named_statistic(table, sample, scale),
        adjusted=find_adjusted_column(table, p_column, scale),
    )
    if fit and fit.tails == "omnibus":
        return relations
    for effect, error in _likeliest_pairs(relations, sample):
        if _fit_effect(relations, sample.values[effect], error, 1.0):
            return replace(relations, effect=effect, error=error)
    return relations


def _find_statistic(sample: TellingRows) -> tuple[str | None, StatisticFit | None]:
    if len(sample) < MIN_ROWS:
        return None, None
    followers = [
        name
        for name, values in sample.values.items()
        if not sample.headers[name].effect_score
        and rank_correlation(np.abs(values), sample.evidence.p) < -_FOLLOWS_P
    ]
    followers.sort(key=lambda name: not _is_named_as_statistic(sample.headers[name]))

    fits = {}
    for name in followers[:_MOST_STATISTICS_FITTED]:
        fit = fit_statistic(sample.values[name], sample.evidence, may_be_squared=True)
        if fit and fit.tails == "two-sided" and not fit.is_squared:
            return name, fit
        if fit and not _is_a_logarithm_of_p(sample, name):
            fits[name] = fit
    best = min(fits, key=lambda name: fits[name].misfit, default=None)
    return (best, fits[best]) if best else (None, None)


def _is_named_as_statistic(header: Header) -> bool:
    return header.role == "z" or header.says(SIGNED_STATISTIC) or header.says(UNSIGNED_STATISTIC)


def _is_a_logarithm_of_p(sample: TellingRows, name: str) -> bool:
    """−ln p happens to be an F with two degrees of freedom."""
    is_minus_ln_p = mostly_agree(sample.values[name], -np.log(sample.evidence.p), 0)
    return is_minus_ln_p and not _is_named_as_statistic(sample.headers[name])


def _can_be_negative(table: RawTable, name: str) -> bool:
    """One that never is may be only the size of t. In a list of rises, its name must tell."""
    header = table.headers[name]
    is_called_t_or_z = header.says(SIGNED_STATISTIC) and header.words[0][0] in "tz"
    return is_called_t_or_z or bool((sample_values(table, name) < 0).any())


def _named_statistic(table: RawTable, sample: TellingRows, scale: str) -> str | None:
    """For a t whose degrees of freedom differ from row to row, so that no one model fits."""
    p = P_SCALES[scale].to_p(sample_values(table, sample.p_header.name), "two-sided")
    for name in sample.names_saying(SIGNED_STATISTIC):
        values = sample_values(table, name)
        is_bare_name = "".join(sample.headers[name].words) in SIGNED_STATISTIC.whole
        follows_p = (
            -rank_correlation(np.abs(values), p) > _FOLLOWS_P
            or abs(rank_correlation(values, p)) > _FOLLOWS_P
            or (is_bare_name and len(p) < _MIN_ROWS_TO_TELL)
        )
        if follows_p and _can_be_negative(table, name):
            return name
    return None


def _likeliest_pairs(relations: Relations, sample: TellingRows) -> list[tuple[str, str]]:
    """Of an effect and a standard error: those whose ratio best follows the evidence."""
    statistics = (relations.statistic, relations.signed_statistic)
    names = [name for name in sample.values if name not in statistics]
    if len(sample) < MIN_ROWS or not names:
        return []
    rows = np.linspace(0, len(sample) - 1, min(len(sample), _ROWS_SCREENED)).astype(np.int64)
    values = np.array([sample.values[name][rows] for name in names])
    is_positive = np.mean(values > 0, axis=1) >= MOST_ROWS

    with np.errstate(all="ignore"):
        logs = np.log(np.abs(values))
        ratios = logs[:, None] - logs[None, :]  # by effect, standard error and row
        correlations = _correlations(ratios, np.log(sample.evidence.z[rows]))
    correlations[:, ~is_positive] = 0

    def merit(pair: Indices) -> tuple[bool, float]:
        effect, error = pair
        is_named = sample.headers[names[effect]].effect_score > 0
        return is_named and sample.headers[names[error]].says(STANDARD_ERROR), correlations[*pair]

    pairs = sorted(np.argwhere(correlations > _RATIO_FOLLOWS_P), key=merit, reverse=True)
    return [(names[effect], names[error]) for effect, error in pairs[:_MOST_PAIRS_FITTED]]


def _correlations(series: Floats, other: Floats) -> Floats:
    """Pearson's, along the last axis. Values that are not finite are passed over."""
    is_known = np.isfinite(series)
    n_known = is_known.sum(axis=-1, keepdims=True)

    def centred(values: Floats) -> Floats:
        known = np.where(is_known, values, 0)
        return np.where(is_known, known - known.sum(axis=-1, keepdims=True) / n_known, 0)

    first = centred(series)
    second = centred(other)
    spread = np.sqrt((first**2).sum(axis=-1) * (second**2).sum(axis=-1))
    return np.asarray(np.nan_to_num((first * second).sum(axis=-1) / spread))


def _fit_effect(
    relations: Relations, effect: Floats, error_column: str, factor: float
) -> EffectFit | None:
    sample = relations.sample
    if sample is None or len(sample) < MIN_ROWS:
        return None
    typed_errors = sample.values[error_column]
    errors = factor * typed_errors
    with np.errstate(all="ignore"):
        ratio = effect / errors
        slack = rounding_error(effect) + np.abs(ratio) * factor * rounding_error(typed_errors)
        slack = np.abs(slack / errors)

    fit = fit_with_errors(ratio, slack, sample.evidence, may_be_squared=False)
    if fit:
        return EffectFit(error_column, factor, fit.tails, fit.df)

    statistic = sample.values.get(relations.signed_statistic or "")
    df = relations.fit.df if relations.fit else math.nan
    cut = fit_cut(np.abs(effect), errors, sample.evidence, statistic, df)
    if cut:
        return EffectFit(error_column, factor, "two-sided", cut.df, cut.cut)
    if statistic is None or not mostly_agree(np.abs(ratio), np.abs(statistic), slack):
        return None
    return EffectFit(
        error_column, factor, relations.fit.tails if relations.fit else "two-sided", df
    )
