"""The base of a column of log fold changes, and whether it holds logarithms at all."""

import math
import re
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from fdrcore.arrays import Floats
from fdrcore.reading.columns.sampling import MOSTLY
from fdrcore.reading.columns.telling_rows import TellingRows
from fdrcore.stats.rounding import rounding_error
from fdrcore.stats.statistic_fit import mostly_agree

# No real log2 fold change is this large as a rule, or this large in more than a few rows.
_LARGEST_USUAL_SIZE = 10
_LARGEST_POSSIBLE_SIZE = 50
_FEW_ROWS = 3
_FEW_AS_A_SHARE = 0.005

_MIN_ROWS_FOR_MEANS = 10
_ROWS_COMPARED = 24
_LOG_BASES = {"log2": 2.0, "ln": math.e, "log10": 10.0}


class _Convention(NamedTuple):
    """A program's table, in which a logarithm that names no base is on this scale.

    Both patterns are for names in lower case. `{term}` is what the effect's pattern captured.
    """

    scale: str
    effect: str
    neighbour: str


_CONVENTIONS = (
    _Convention("ln", r"(.*)avg_logfc", r".*"),  # Seurat before version 4
    _Convention("ln", r"logfc_(.+)", r"se_{term}"),  # NEBULA
    _Convention("ln", r"lfc_(.+)", r"(se|w|diff)_{term}"),  # ANCOM-BC
    _Convention("log2", r".*logfc()(\W.*)?", r".*(aveexpr|adj\.p\.val|logcpm).*|b"),  # limma, edgeR
    _Convention("log2", r".*logfoldchanges()", r".*pvals.*"),  # scanpy
    _Convention("log2", r"(neg|pos)\|lfc", r"{term}\|score"),  # MAGeCK
)


def cannot_be_logarithms(values: Floats) -> bool:
    """As when a linear model was fitted to values that were never logged."""
    sizes = np.abs(values[np.isfinite(values)])
    if len(sizes) <= _FEW_ROWS:
        return False
    n_impossible = np.count_nonzero(sizes > _LARGEST_POSSIBLE_SIZE)
    has_many_impossible = n_impossible > max(_FEW_ROWS, _FEW_AS_A_SHARE * len(sizes))
    return bool(has_many_impossible or np.median(sizes) > _LARGEST_USUAL_SIZE)


def scale_shown_by_means(effects: Floats, sample: TellingRows) -> str | None:
    """The scale on which the effects, in the sampled rows, are the ratio of two group means."""
    usable = np.flatnonzero(np.isfinite(effects) & (effects != 0))
    if len(usable) < _MIN_ROWS_FOR_MEANS:
        return None
    means = [values for values in sample.values.values() if np.mean(values > 0) >= MOSTLY]
    if len(means) <= 1:
        return None
    rows = usable[:: len(usable) // _ROWS_COMPARED + 1]
    with np.errstate(all="ignore"):
        logs = np.log(np.array(means)[:, rows])
        log_ratios = (logs[:, None] - logs[None, :]).reshape(-1, len(rows))
    errors = rounding_error(effects[rows])
    for scale, base in _LOG_BASES.items():
        implied = log_ratios / math.log(base)
        closest = np.median(
            np.nan_to_num(np.abs(implied - effects[rows]), nan=np.inf, posinf=np.inf), axis=1
        )
        if mostly_agree(effects[rows], implied[closest.argmin()], errors):
            return scale
    return None


def scale_by_convention(effect_name: str, column_names: Sequence[str]) -> str | None:
    """For a name such as "logFC", from the program that the other columns point to."""
    others = [name.lower() for name in column_names if name != effect_name]
    for convention in _CONVENTIONS:
        match = re.fullmatch(convention.effect, effect_name.lower())
        if match:
            neighbour = re.compile(convention.neighbour.replace("{term}", re.escape(match[1])))
            if any(map(neighbour.fullmatch, others)):
                return convention.scale
    return None
