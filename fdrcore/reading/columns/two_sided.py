"""One-sided p-values made two-sided, when the user asks for that."""

import math

import numpy as np

from fdrcore.arrays import Floats
from fdrcore.errors import InputError
from fdrcore.reading.columns.kind_of_test import JudgedEffect
from fdrcore.reading.columns.original_test import OriginalTest
from fdrcore.reading.files.raw_table import RawTable
from fdrcore.reading.numbers import read_numbers
from fdrcore.stats.rounding import rounding_error
from fdrcore.stats.student import log_tail


def make_two_sided(table: RawTable, p: Floats, effect: JudgedEffect, test: OriginalTest) -> Floats:
    """Twice the smaller tail."""
    # Near 1 a printed p-value has lost its digits, so the other tail is taken at its largest.
    other_tail = np.minimum(1 - p + rounding_error(p), 0.5)

    fit = test.effect_fit
    if fit and not math.isnan(fit.df):
        errors = fit.error_factor * read_numbers(table.cells.column(fit.error_column)).values
        with np.errstate(all="ignore"):
            t = -test.side * effect.units.centred(effect.values) / errors
        exact = np.exp(log_tail(np.nan_to_num(t, posinf=0, neginf=0), fit.df))
        other_tail = np.where(np.isfinite(t), np.minimum(exact, other_tail), other_tail)
    return np.asarray(np.minimum(2 * np.where(p > 1 / 2, other_tail, p), 1))


def why_not_two_sided(test: OriginalTest) -> InputError:
    if test.kind == "one-sided":
        reason = "they are not 0.5 where the effect is 0, or the table lacks the opposite effects"
    else:
        reason = "they were not found to be one-sided tests of an effect"
    return InputError(
        f"The p-values cannot be made two-sided, because {reason}. Use them as they are, or "
        "export two-sided ones."
    ).offering("Use them as they are", two_sided=False)
