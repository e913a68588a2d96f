"""Histogram bins on [0, 1], with widths rounded as R rounds them."""

import math

import numpy as np

from fdrcore.arrays import Floats, Indices
from fdrcore.errors import InputError
from fdrcore.stats.validation import check_count

BIN_RULES = {"scott": "Scott's rule", "fd": "Freedman–Diaconis rule", "sturges": "Sturges' rule"}
MAX_BINS = 10_000  # more would hold a few tests each in even the largest study
_BINS_WITHOUT_SPREAD = 10  # any number would do
# R's pretty(): each leading digit of a width, and the largest leading part that rounds to it.
_PRETTY_STEPS = {1: 1.4, 2: 2.8, 5: 7, 10: math.inf}
_NO_SPREAD = 1e-12  # rounding noise
_EDGE_NOISE = 1e-7  # of a bin's width, as in R's hist()


def check_bins(bins: str | int) -> str | int:
    if not isinstance(bins, str):
        return check_count("bins", bins, 1, MAX_BINS)
    if bins not in BIN_RULES:
        raise InputError(f"bins must be one of {', '.join(BIN_RULES)} or a count; got {bins!r}.")
    return bins


def bin_count(ascending: Floats, bins: str | int) -> int:
    """`bins` is the name of a rule, or the count itself."""
    if not isinstance(bins, str):
        return bins
    span = float(ascending[-1] - ascending[0])
    if span == 0:
        return _BINS_WITHOUT_SPREAD
    if span < 1 / MAX_BINS:
        return MAX_BINS
    width = _pretty_width(span / _suggested_count(ascending, span, bins))
    return min(round(1 / width), MAX_BINS)


def histogram(ascending: Floats, n_bins: int, *, closed_left: bool = False) -> Indices:
    """Counts in equal bins. A value on an edge goes to the bin below, or above if `closed_left`."""
    nudge = -_EDGE_NOISE if closed_left else _EDGE_NOISE
    n_below_edge = np.empty(n_bins + 1, dtype=np.int64)
    n_below_edge[0] = 0
    n_below_edge[1:-1] = ascending.searchsorted((np.arange(1, n_bins) + nudge) / n_bins)
    n_below_edge[-1] = len(ascending)
    return n_below_edge[1:] - n_below_edge[:-1]


def interquartile_range(ascending: Floats) -> float:
    return _quantile(ascending, 0.75) - _quantile(ascending, 0.25)


def _quantile(ascending: Floats, share: float) -> float:
    position = share * (len(ascending) - 1)
    below = ascending[math.floor(position)]
    above = ascending[math.ceil(position)]
    return float(below + (position % 1) * (above - below))


def _suggested_count(ascending: Floats, span: float, rule: str) -> int:
    """R's `nclass.Sturges`, `nclass.FD` and `nclass.scott`."""
    m = len(ascending)
    if rule == "sturges":
        return math.ceil(math.log2(m) + 1)
    spread = 2 * interquartile_range(ascending) if rule == "fd" else 0
    if spread < span * _NO_SPREAD:  # Scott's rule, which also stands in when the quartiles coincide
        spread = 3.5 * float(ascending.std(ddof=1))
    return math.ceil(span / (spread * math.pow(m, -1 / 3)))


def _pretty_width(width: float) -> float:
    power = 10.0 ** math.floor(math.log10(width))
    leading = round(width / power, 9)
    return power * next(step for step, up_to in _PRETTY_STEPS.items() if leading <= up_to)
