"""The scale of a column of evidence, and whether logarithms or plain p-values have more digits."""

import numpy as np

from fdrcore.arrays import Floats
from fdrcore.notices.notice import Notice, build_notice
from fdrcore.phrasing import quote
from fdrcore.reading.columns.p_scales import P_SCALES
from fdrcore.reading.columns.sampling import sample_values
from fdrcore.reading.files.raw_table import RawTable
from fdrcore.reading.numbers import read_numbers
from fdrcore.stats.underflow import neg_log10

_SMALLEST_COMPARED_P = 1e-300
_MAX_LOG_ERROR = 1.01  # in log10 p: a p that was rounded to 1e-4 can be ten times off
_LOG_NOISE = 0.01
_MIN_LOG_OF_A_ZERO = 2  # a p that was rounded to 0 is below 0.01
_MAX_P_COLUMNS_TRIED = 5
_SAMPLE_ROWS = 5000
_MORE_DISTINCT = 1.2  # times as many values


def guess_p_scale(table: RawTable, name: str) -> str:
    """From the column's name, its values and any plain p-values beside it."""
    evidence = table.headers[name].evidence
    if evidence is None:
        return "p"
    if evidence.log is None:
        return "z" if evidence.role == "z" else "p"
    settled = scale_shown_by_plain_p(table, name)
    if settled:
        return settled
    if evidence.log.negated and not evidence.log.base:  # such as "lp", which may be a log posterior
        return "neg_log10"
    return _log_scale_by_sign(table, name, evidence.log.base)


def scale_shown_by_plain_p(table: RawTable, name: str) -> str | None:
    """For a logarithm that names no base: what a plain p column beside it shows."""
    evidence = table.headers[name].evidence
    if evidence is None or evidence.log is None or evidence.log.base or evidence.role != "log_p":
        return None
    for p_column in table.names_with_role("p")[:_MAX_P_COLUMNS_TRIED]:
        scale = scale_that_gives(table, name, p_column)
        if scale:
            return scale
    return None


def scale_that_gives(table: RawTable, log_column: str, p_column: str) -> str | None:
    """The scale on which a column gives the p-values of another, even ones rounded to 1e-4."""
    p = sample_values(table, p_column)
    logs = sample_values(table, log_column)
    comparable = (p > _SMALLEST_COMPARED_P) & (p <= 1) & np.isfinite(logs)
    if not comparable.any():
        return None

    errors = {}
    for base in ("10", "e"):
        scale = _log_scale_by_sign(table, log_column, base)
        implied = P_SCALES[scale].to_neg_log10(logs[comparable])
        errors[scale] = np.abs(implied - neg_log10(p[comparable]))
    best, other = sorted(errors, key=lambda scale: errors[scale].mean())
    is_close = errors[best].max() <= _MAX_LOG_ERROR
    is_clearly_better = errors[other].mean() > 2 * errors[best].mean() + _LOG_NOISE
    fits_the_zeros = not (P_SCALES[best].to_neg_log10(logs[p == 0]) < _MIN_LOG_OF_A_ZERO).any()
    return best if is_close and is_clearly_better and fits_the_zeros else None


def has_more_digits(table: RawTable, log_column: str, p_column: str) -> bool:
    """Whether the logarithms tell apart values that are zero or rounded together as p."""
    p = read_numbers(table.cells.column(p_column)).values
    logs = read_numbers(table.cells.column(log_column)).values
    if (np.isnan(logs) & ~np.isnan(p)).any():
        return False
    step = len(p) // _SAMPLE_ROWS + 1
    n_distinct_p = len(np.unique(p[::step]))
    n_distinct_logs = len(np.unique(logs[::step]))
    if ((p == 0) & np.isfinite(logs)).any():  # then they win, unless they are far coarser
        return n_distinct_logs > n_distinct_p / 2
    if n_distinct_logs > _MORE_DISTINCT * n_distinct_p:
        return True
    return _are_powers_of_ten(p[::step]) and bool((logs % 1 != 0).any())


def unknown_base_notice(column: str, scale: str) -> Notice:
    natural = scale.replace("log10", "ln")
    return build_notice("guessed_column.base", column=quote(column), scale=scale, natural=natural)


def _log_scale_by_sign(table: RawTable, name: str, base: str) -> str:
    """Negative values with no positive ones are plain logarithms, whatever sign the name has."""
    values = sample_values(table, name)
    scale = "ln" if base == "e" else "log10"
    is_plain = (values < 0).any() and not (values > 0).any()
    return scale if is_plain else f"neg_{scale}"


def _are_powers_of_ten(p: Floats) -> bool:
    positive = p[p > _SMALLEST_COMPARED_P]
    leading_digits = positive / 10 ** np.floor(np.log10(positive) + 1e-9)
    return np.allclose(leading_digits, 1)
