"""The scales on which a column can hold an effect."""

import math
from dataclasses import dataclass

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from fdrcore.arrays import Floats
from fdrcore.phrasing import format_number, format_setting, quote_short
from fdrcore.reading.headers import Header
from fdrcore.reading.numbers import LARGEST_FINITE, NumberColumn, read_numbers
from fdrcore.reading.text_speedups import holds_any

# A negative number as accountants write it: (2.13) or 2.13-
_ACCOUNTING_NEGATIVE = r"^(?:\(\s*([\d.,]+(?:[eE][+-]?\d+)?)\s*\)|([\d.,]+)\s?[-−])$"
_MOST_DOUBLINGS = 40  # past this, a fold change is no help to the reader
_NEAR_ONE = 1.15
_MIN_VALUES_NEAR_ONE = 10
_SMALL_P = 0.1  # nine in ten such p-values show that the rows were picked


@dataclass(frozen=True)
class EffectScale:
    """One way to write effects.

    Attributes:
        label: Its name for readers.
        log2_per_unit: The log2 fold change of one centred unit; None if it is no fold change.
        is_fold: The values are fold changes themselves, not their logarithms.
    """

    label: str
    log2_per_unit: float | None = None
    is_fold: bool = False

    def centred(self, values: Floats) -> Floats:
        """With 0 for no change. A fold change goes to log2."""
        if not self.is_fold:
            return values
        with np.errstate(divide="ignore"):
            return np.asarray(np.log2(np.abs(values)) * np.where(values < 0, -1, 1))

    def centred_size(self, effect: float) -> float:
        """How far one effect is from no change."""
        return abs(float(self.centred(np.array(effect))))

    def describe_size(self, size: float, column: str, digits: int = 4) -> str:
        """A size in the column's own terms, as "2-fold" or as "0.5 in “beta”"."""
        if self.log2_per_unit:
            doublings = self.centred_size(size) * self.log2_per_unit
            if doublings < _MOST_DOUBLINGS:
                return f"{format_number(2**doublings, digits)}-fold"
        return f"{format_setting(size)} in {quote_short(column)}"


EFFECT_SCALES = {
    "log2": EffectScale("log2", 1.0),
    "log": EffectScale("log, taken as log2", 1.0),
    "ln": EffectScale("natural log", math.log2(math.e)),
    "log10": EffectScale("log10", math.log2(10)),
    "ratio": EffectScale("ratio", 1.0, is_fold=True),
    "signed_fold": EffectScale("signed fold change", 1.0, is_fold=True),
    "difference": EffectScale("difference"),
}


def read_effects(cells: pa.ChunkedArray, decimal: str | None) -> NumberColumn:
    if holds_any(cells, "()−") or pc.any(pc.ends_with(cells, "-")).as_py():
        cells = pc.replace_substring_regex(cells, _ACCOUNTING_NEGATIVE, r"-\1\2")
    numbers = read_numbers(cells, decimal)
    is_infinite = np.abs(numbers.values) > LARGEST_FINITE
    numbers.values[is_infinite] = np.copysign(np.inf, numbers.values[is_infinite])
    return numbers


def guess_effect_scale(header: Header, values: Floats, p: Floats) -> str:
    if header.effect_log_base is not None:
        return {"2": "log2", "10": "log10", "e": "ln"}.get(header.effect_log_base, "log")
    if not header.is_ratio:
        return "difference"
    if not (values < 0).any():
        return "ratio"

    # A "fold change" with negative values is a logarithm, or has −2 for a half.
    if ((np.abs(values) < 1) & (values != 0)).any():
        return "log"
    # A fold change near 1 is no evidence, whereas a log2 change near 1 is where a filter cut.
    p_near_one = p[(np.abs(values) < _NEAR_ONE) & ~np.isnan(p)]
    if len(p_near_one) >= _MIN_VALUES_NEAR_ONE and np.quantile(p_near_one, 0.9) < _SMALL_P:
        return "log"
    return "signed_fold"
