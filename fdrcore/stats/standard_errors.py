"""Each effect's standard error, believed only where it gives back the table's own p-value."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from fdrcore.arrays import Floats, Mask
from fdrcore.stats.ranked import RankedPValues
from fdrcore.stats.student import log_tail, two_sided_quantile
from fdrcore.stats.underflow import SMALLEST_STORED

_TELLING = (1e-100, 0.5)  # p-values; above, rounding swamps t, and below, SciPy's quantile is rough
_MOST_COMPARED = 400
_FEWEST_TO_FIT = 8  # rows; one ν can be bent to suit fewer
_TOLERANCE, _AGREEING = 0.02, 0.8  # of t, as three printed digits need; and the share within it
_NEARLY_NORMAL = 10_000  # degrees of freedom
_ROW_TOLERANCE = 0.1  # of 1 + |ln p|
_INTERVAL_TAILS = 0.05  # intervals are taken to be of 95%
_LARGEST_Z = 37.5  # that of the smallest p-value that can be stored


@dataclass(frozen=True, eq=False)
class Spread:
    """A column's claim about the standard errors, or about half the width of 95% intervals."""

    source: str
    values: Floats
    is_interval: bool = False

    def t(self, size: Floats, df: Floats | float) -> Floats:
        scale = two_sided_quantile(_INTERVAL_TAILS, df) if self.is_interval else 1
        with np.errstate(all="ignore"):
            return size / self.values * scale


@dataclass(frozen=True, eq=False)
class StandardErrors:
    """As `t` = |effect| / s, with its degrees of freedom. `stands_in` marks those taken from p."""

    t: Floats
    df: Floats
    source: str | None
    stands_in: Mask


def standard_errors(
    size: Floats, own: RankedPValues, spreads: Sequence[Spread], df: Floats | None = None
) -> StandardErrors:
    """`size` is |effect|, and `own` has the two-sided p-values of no effect."""
    z = own.in_input_order(own.z("two-sided"))
    z[np.isinf(z)] = _LARGEST_Z
    tested, log_p = ~np.isnan(own.p), own.in_input_order(own.neg_log10) * -math.log(10)
    for spread in spreads:
        for freedom in _fitting_df(size, own, spread, df):
            t = spread.t(size, freedom)
            given = log_tail(t, freedom) + math.log(2)
            with np.errstate(invalid="ignore"):
                fits = np.isfinite(log_p) & (np.abs(given - log_p) <= _ROW_TOLERANCE * (1 - log_p))
            fits |= np.isinf(log_p) & np.isfinite(t) & (given < math.log(SMALLEST_STORED))
            return StandardErrors(
                np.where(fits, t, z), np.where(fits, freedom, np.inf), spread.source, tested & ~fits
            )
    return StandardErrors(z, np.full(len(z), np.inf), None, tested)


def _fitting_df(
    size: Floats, own: RankedPValues, spread: Spread, stated: Floats | None
) -> Iterator[Floats | float]:
    """The degrees of freedom under which the spread gives back the p-values."""
    rows = own.order[slice(*np.searchsorted(own.ascending, _TELLING))]
    rows = rows[np.isfinite(size[rows]) & (size[rows] > 0) & (spread.values[rows] > 0)]
    if not rows.size:
        return
    rows = rows[:: len(rows) // _MOST_COMPARED + 1]
    sample = Spread(spread.source, spread.values[rows], spread.is_interval)

    def misfit(df: Floats | float) -> Floats:
        return np.log(two_sided_quantile(own.p[rows], df) / sample.t(size[rows], df))

    def fits(df: Floats | float) -> bool:
        return bool(np.mean(np.abs(misfit(df)) < _TOLERANCE) >= _AGREEING)

    if stated is not None and fits(stated[rows]):
        yield np.where(stated > 0, stated, np.nan)
    if len(rows) >= _FEWEST_TO_FIT:
        low, high = 0.0, 1.0  # of 1/ν; the strongest tests tell it best
        for _ in range(30):
            middle = (low + high) / 2
            is_high = np.median(misfit(1 / middle)[: len(rows) // 4 + 1]) > 0
            low, high = (low, middle) if is_high else (middle, high)
        if low * _NEARLY_NORMAL > 1 and fits(1 / low):
            yield 1 / low
    if fits(math.inf):
        yield math.inf
