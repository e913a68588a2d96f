"""Each effect's standard error, believed only where it gives back the table's own p-value."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from fdrcore.arrays import Floats, Indices, Mask
from fdrcore.stats.ranked import RankedPValues
from fdrcore.stats.student import log_tail, two_sided_quantile
from fdrcore.stats.underflow import SMALLEST_STORED

# The p-values that are compared. Above, rounding swamps t; below, SciPy's quantile is rough.
_TELLING_P_RANGE = (1e-100, 0.5)
_MAX_ROWS_COMPARED = 400
_MIN_ROWS_TO_FIT_DF = 8  # one ν can be bent to suit fewer
_T_TOLERANCE = 0.02  # as a share of t, which three printed digits need
_MIN_AGREEING_SHARE = 0.8  # of the rows compared
_NEARLY_NORMAL_DF = 10_000
_INVERSE_DF_STEP = 2.0**-30  # 1/ν is rounded down to this, so a solver's last digits reach no file
_ROW_TOLERANCE = 0.1  # as a share of 1 + |ln p|
_INTERVAL_TAILS = 0.05  # intervals are taken to be of 95%
_LARGEST_Z = 37.5  # that of the smallest p-value that can be stored


@dataclass(frozen=True, eq=False)
class ErrorCandidate:
    """Values from a table that may be its standard errors, or half the widths of 95% intervals.

    `source` names their column or columns, in quotation marks.
    """

    source: str
    values: Floats
    is_interval: bool = False

    def take_rows(self, rows: Indices) -> "ErrorCandidate":
        return replace(self, values=self.values[rows])

    def t(self, effect_size: Floats, df: Floats | float) -> Floats:
        """The |t| that the effects would have, if these are their errors."""
        errors_per_value = two_sided_quantile(_INTERVAL_TAILS, df) if self.is_interval else 1
        with np.errstate(all="ignore"):
            return effect_size / self.values * errors_per_value


@dataclass(frozen=True, eq=False)
class StandardErrors:
    """The standard errors s of some effects b.

    Attributes:
        t: |b| / s.
        df: The degrees of freedom of each t; infinite for a normal distribution.
        source: The columns that gave them, or None if no column fits.
        is_stand_in: Marks those that were worked back from p, under a normal distribution.
    """

    t: Floats
    df: Floats
    source: str | None
    is_stand_in: Mask


def find_standard_errors(
    effect_size: Floats,
    original: RankedPValues,
    candidates: Sequence[ErrorCandidate],
    stated_df: Floats | None,
) -> StandardErrors:
    """From the first candidate that gives back the two-sided p-values in `original`."""
    stand_in_t = original.in_input_order(original.z("two-sided"))
    stand_in_t[np.isinf(stand_in_t)] = _LARGEST_Z
    is_tested = ~np.isnan(original.p)
    for candidate in candidates:
        df = _fitting_df(effect_size, original, candidate, stated_df)
        if df is None:
            continue
        t = candidate.t(effect_size, df)
        fits = _gives_back_p(t, df, original)
        return StandardErrors(
            t=np.where(fits, t, stand_in_t),
            df=np.where(fits, df, np.inf),
            source=candidate.source,
            is_stand_in=is_tested & ~fits,
        )
    return StandardErrors(stand_in_t, np.full(len(stand_in_t), np.inf), None, is_tested)


def _gives_back_p(t: Floats, df: Floats | float, original: RankedPValues) -> Mask:
    log_p = original.neg_log10_in_input_order * -math.log(10)
    implied_log_p = log_tail(t, df) + math.log(2)
    with np.errstate(invalid="ignore"):
        is_close = np.abs(implied_log_p - log_p) <= _ROW_TOLERANCE * (1 - log_p)
    both_underflow = np.isinf(log_p) & np.isfinite(t) & (implied_log_p < math.log(SMALLEST_STORED))
    return np.asarray((np.isfinite(log_p) & is_close) | both_underflow)


def _fitting_df(
    effect_size: Floats,
    original: RankedPValues,
    candidate: ErrorCandidate,
    stated_df: Floats | None,
) -> Floats | float | None:
    """The degrees of freedom under which the candidate gives back the p-values, if any do."""
    rows = _rows_to_compare(effect_size, original, candidate)
    if not rows.size:
        return None
    sample = candidate.take_rows(rows)

    def log_misfit(df: Floats | float) -> Floats:
        return np.log(two_sided_quantile(original.p[rows], df) / sample.t(effect_size[rows], df))

    def fits(df: Floats | float) -> bool:
        return bool(np.mean(np.abs(log_misfit(df)) < _T_TOLERANCE) >= _MIN_AGREEING_SHARE)

    if stated_df is not None and fits(stated_df[rows]):
        return np.where(stated_df > 0, stated_df, np.nan)
    if len(rows) >= _MIN_ROWS_TO_FIT_DF:
        n_strongest = len(rows) // 4 + 1  # these tell ν best
        df = _solve_for_df(lambda df: float(np.median(log_misfit(df)[:n_strongest])))
        if df < _NEARLY_NORMAL_DF and fits(df):
            return df
    return math.inf if fits(math.inf) else None


def _rows_to_compare(
    effect_size: Floats, original: RankedPValues, candidate: ErrorCandidate
) -> Indices:
    """Spread over the ranks, the strongest first."""
    start, stop = np.searchsorted(original.ascending, _TELLING_P_RANGE)
    rows = original.order[start:stop]
    has_effect = np.isfinite(effect_size[rows]) & (effect_size[rows] > 0)
    rows = rows[has_effect & (candidate.values[rows] > 0)]
    return rows[:: len(rows) // _MAX_ROWS_COMPARED + 1]


def _solve_for_df(misfit: Callable[[float], float]) -> float:
    """The ν, from 1 up, at which a misfit that falls with ν is 0."""
    if misfit(_NEARLY_NORMAL_DF) > 0:
        return math.inf
    if not misfit(1) > 0:
        return 1 / (1 - _INVERSE_DF_STEP)

    from scipy.optimize import brentq  # slow to import, and most runs do without it

    inverse_df = brentq(lambda inverse: misfit(1 / inverse), 1 / _NEARLY_NORMAL_DF, 1, xtol=1e-15)
    return 1 / (math.floor(inverse_df / _INVERSE_DF_STEP) * _INVERSE_DF_STEP)
