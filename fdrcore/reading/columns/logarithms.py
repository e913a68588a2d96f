"""The scale of a column of logarithms, and whether it or a plain p column has the digits."""

import numpy as np

from fdrcore.reading.columns.p_scales import SCALES
from fdrcore.reading.columns.sampling import sample_numbers
from fdrcore.reading.files.raw_table import RawTable
from fdrcore.reading.numbers import read_numbers
from fdrcore.stats.underflow import neg_log10


def log_scale(table: RawTable, name: str, base: str) -> str:
    """Negative values with no positive ones are plain logarithms, whatever sign the name has."""
    values = sample_numbers(table, name).values
    is_plain = (values < 0).any() and not (values > 0).any()
    return ("" if is_plain else "neg_") + ("ln" if base == "e" else "log10")


def scale_borne_out(table: RawTable, name: str, p_column: str) -> str | None:
    """The scale on which a column gives the p-values of another, even ones rounded to 1e-4."""
    p, values = (sample_numbers(table, each).values for each in (p_column, name))
    both = (p > 1e-300) & (p <= 1) & np.isfinite(values)
    if not both.any():
        return None
    errors = {
        scale: np.abs(SCALES[scale].neg_log10(values[both], "") - neg_log10(p[both]))
        for scale in (log_scale(table, name, "10"), log_scale(table, name, "e"))
    }
    best, other = sorted(errors, key=lambda scale: errors[scale].mean())
    is_settled = (
        errors[best].max() <= 1.01 and errors[other].mean() > 2 * errors[best].mean() + 0.01
    )
    at_zero = SCALES[best].neg_log10(values[p == 0], "")
    return best if is_settled and not (at_zero < 2).any() else None


def has_more_digits(table: RawTable, name: str, p_column: str) -> bool:
    """Whether the logarithms tell apart values that are zero or rounded together as p."""
    p, logs = (read_numbers(table.cells.column(each)).values for each in (p_column, name))
    if (np.isnan(logs) & ~np.isnan(p)).any():
        return False
    step = len(p) // 5000 + 1
    distinct_p, distinct_logs = (len(np.unique(values[::step])) for values in (p, logs))
    if ((p == 0) & np.isfinite(logs)).any():
        return distinct_logs > 0.5 * distinct_p
    positive = p[::step][p[::step] > 1e-300]
    leading = positive / 10 ** np.floor(np.log10(positive) + 1e-9)
    return distinct_logs > 1.2 * distinct_p or bool(
        np.allclose(leading, 1) and (logs % 1 != 0).any()
    )
