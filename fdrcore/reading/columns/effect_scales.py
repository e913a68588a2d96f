"""The scales on which a column can hold an effect."""

import math
from dataclasses import dataclass

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from fdrcore.arrays import Floats
from fdrcore.reading.headers import Header
from fdrcore.reading.numbers import NumberColumn, read_numbers
from fdrcore.reading.text_speedups import holds_any

_ACCOUNTED = r"^(?:\(\s*([\d.,]+(?:[eE][+-]?\d+)?)\s*\)|([\d.,]+)\s?[-−])$"  # (2.13) or 2.13-
_NEAR_ONE, _FEWEST_NEAR_ONE = 1.15, 10


@dataclass(frozen=True)
class EffectScale:
    """`doublings` is the log2 fold change of one unit, where a unit is a fold change at all."""

    label: str
    doublings: float | None = None
    is_fold: bool = False

    def centred(self, values: Floats) -> Floats:
        """With 0 for no change. A fold change goes to log2."""
        if not self.is_fold:
            return values
        with np.errstate(divide="ignore"):
            return np.asarray(np.log2(np.abs(values)) * np.where(values < 0, -1, 1))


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
    if holds_any(cells, "()") or pc.any(pc.ends_with(cells, "-")).as_py() or holds_any(cells, "−"):
        cells = pc.replace_substring_regex(cells, _ACCOUNTED, r"-\1\2")
    return read_numbers(cells, decimal)


def scale_of_effects(header: Header, values: Floats, p: Floats) -> str:
    if (base := header.log_base) is not None:
        return {"2": "log2", "10": "log10", "e": "ln"}.get(base, "log")
    if not header.is_ratio:
        return "difference"
    if not (values < 0).any():
        return "ratio"
    # A fold change near 1 is no evidence, whereas a log2 change near 1 is where a filter cut.
    near_one = p[(np.abs(values) < _NEAR_ONE) & ~np.isnan(p)]
    is_cut = len(near_one) >= _FEWEST_NEAR_ONE and np.quantile(near_one, 0.9) < 0.1
    return "log" if is_cut or ((np.abs(values) < 1) & (values != 0)).any() else "signed_fold"
