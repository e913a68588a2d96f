"""Histogram bins on [0, 1], with widths rounded as R rounds them."""

import math

import numpy as np

from fdrcore.arrays import Floats, Indices
from fdrcore.errors import InputError
from fdrcore.stats.validation import check_count

BIN_RULES = {"scott": "Scott's rule", "fd": "Freedman–Diaconis rule", "sturges": "Sturges' rule"}
MAX_BINS = 10_000  # more would hold a few tests each in even the largest study
_BINS_WITHOUT_SPREAD = 10  # any number would do
_PRETTY_STEPS = {1: 1.4, 2: 2.8, 5: 7, 10: math.inf}  # the breaks of R's pretty()
_NO_SPREAD = 1e-12  # rounding noise
_EDGE_NOISE = 1e-7  # of a bin's width, as in R's hist()


def check_bins(bins: str | int) -> str | int:
    if not isinstance(bins, str):
        return check_count("bins", bins, 1, MAX_BINS)
    if bins not in BIN_RULES:
        raise InputError(f"bins must be one of {', '.join(BIN_RULES)} or a count; got {bins!r}.")
    return bins


def bin_count(ascending: Floats, bins: str | int) -> int:
    if not isinstance(bins, str):
        return bins
    span = float(ascending[-1] - ascending[0])
    if span == 0:
        return _BINS_WITHOUT_SPREAD
    if span < 1 / MAX_BINS:
        return MAX_BINS
    width = _round_width(span / _suggested_count(ascending, span, bins))
    return min(round(1 / width), MAX_BINS)


def histogram(ascending: Floats, count: int, *, closed_left: bool = False) -> Indices:
    """Counts in equal bins. A value on an edge goes to the bin below, or above if `closed_left`."""
    noise = -_EDGE_NOISE if closed_left else _EDGE_NOISE
    ends = np.empty(count + 1, dtype=np.int64)
    ends[0], ends[-1] = 0, len(ascending)
    ends[1:-1] = ascending.searchsorted((np.arange(1, count) + noise) / count)
    return ends[1:] - ends[:-1]


def _suggested_count(ascending: Floats, span: float, rule: str) -> int:
    m = len(ascending)
    if rule == "sturges":
        return math.ceil(math.log2(m) + 1)
    spread = 2 * interquartile_range(ascending) if rule == "fd" else 0
    if spread < span * _NO_SPREAD:  # Scott's rule, which also stands in when the quartiles coincide
        spread = 3.5 * float(ascending.std(ddof=1))
    return math.ceil(span / (spread * m ** (-1 / 3)))


def interquartile_range(ascending: Floats) -> float:
    def quantile(share: float) -> float:
        position = share * (len(ascending) - 1)
        below, above = ascending[math.floor(position)], ascending[math.ceil(position)]
        return float(below + (position % 1) * (above - below))

    return quantile(0.75) - quantile(0.25)


def _round_width(width: float) -> float:
    power = 10.0 ** math.floor(math.log10(width))
    leading = round(width / power, 9)
    return power * next(step for step, up_to in _PRETTY_STEPS.items() if leading <= up_to)
