"""The chosen column's cells as p-values, with a notice for every liberty taken."""

import re
from typing import NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from fdrcore.arrays import Floats, Indices, Mask
from fdrcore.errors import CellError, InputError
from fdrcore.notices.notice import Notice, build_notice
from fdrcore.phrasing import join_names, pluralize, quote
from fdrcore.reading.columns.p_scales import P_SCALES, PScale
from fdrcore.reading.files.raw_table import RawTable
from fdrcore.reading.numbers import NOT_ZERO, NumberColumn, matches, read_numbers
from fdrcore.reading.options import ColumnOptions
from fdrcore.reading.spellings import UNCALCULATED, exact_log10
from fdrcore.stats.underflow import SMALLEST_STORED, with_exact_logs
from fdrcore.stats.validation import ROUNDING_ABOVE_ONE

_CELLS_QUOTED = 3
_ROUNDED_ZERO = r"^0?[.,]00+[*\s]*$"  # such as 0.000 or .00**


class PCells(NamedTuple):
    """A column as p-values. `exact_logs` is −log10 p, given only if some p underflows."""

    p: Floats
    exact_logs: Floats | None
    notices: list[Notice]


def read_p_cells(table: RawTable, name: str, scale: str, options: ColumnOptions) -> PCells:
    cells = table.cells.column(name)
    numbers = read_numbers(cells, options.decimal)
    missing_rows = numbers.rows_of("missing")
    _refuse_uncalculated_formulas(table, name, missing_rows)

    p = P_SCALES[scale].to_p(numbers.values, options.alternative)
    is_invalid = (p < 0) | (p > 1 + ROUNDING_ABOVE_ONE)
    is_invalid[numbers.rows_of("text")] = True
    if scale == "z":  # a bound on z does not say on which side p lies
        is_invalid[numbers.rows_of("below", "above")] = True
    invalid_rows = np.flatnonzero(is_invalid)
    if invalid_rows.size and not options.invalid_as_missing:
        raise _invalid_cells_error(table, name, P_SCALES[scale], invalid_rows)

    at_most_rows, large_rows = _bounded_rows(numbers, P_SCALES[scale], is_invalid)
    p[large_rows] = 1
    p[invalid_rows] = np.nan
    if np.isnan(p).all():
        raise InputError(
            f"Column {quote(name)} holds no p-values: every cell is missing or unreadable. Choose "
            "another column."
        )

    rounded_rows: Indices = np.arange(0)
    if scale == "p" and not options.permutations:
        rounded_rows, upper_limit = _rounded_zeros(cells, p)
        p[rounded_rows] = upper_limit
    clipped_rows = np.flatnonzero(p > 1)
    p[clipped_rows] = 1
    if options.permutations:  # Phipson and Smyth (2010)
        p = (p * options.permutations + 1) / (options.permutations + 1)

    tiny_rows, logs = _underflows(cells, numbers, p, scale, options.alternative)
    is_finite = np.isfinite(logs)
    rows_by_notice = {
        "invalid_cells": invalid_rows,
        "censored": at_most_rows,
        "censored.large": large_rows,
        "censored.rounded": rounded_rows,
        "underflow": tiny_rows[is_finite],
        "underflow.infinite": tiny_rows[np.isinf(logs)],
        "clipped": clipped_rows,
    }
    notices = [
        build_notice(notice_name, cells=_quote_cells(table, name, rows))
        for notice_name, rows in rows_by_notice.items()
        if rows.size
    ]
    if missing_rows.size:
        notices.append(build_notice("missing", rows=pluralize(len(missing_rows), "row")))
    return PCells(p, with_exact_logs(p, tiny_rows[is_finite], logs[is_finite]), notices)


def _quote_cells(table: RawTable, name: str, rows: Indices) -> str:
    cells = table.cells.column(name)
    examples = [
        f"{quote(cells[row].as_py())} in row {table.row_numbers[row]:,}"
        for row in rows[:_CELLS_QUOTED]
    ]
    return join_names(examples, total=len(rows))


def _refuse_uncalculated_formulas(table: RawTable, name: str, missing_rows: Indices) -> None:
    cells = table.cells.column(name).take(missing_rows)
    rows = missing_rows[matches(cells, f"^{UNCALCULATED}$")]
    if rows.size:
        raise InputError(
            f"Column {quote(name)} holds {pluralize(len(rows), 'formula')} with no calculated "
            f"value, first in row {table.row_numbers[rows[0]]:,}. Open the workbook in a "
            "spreadsheet program and save it again."
        )


def _invalid_cells_error(table: RawTable, name: str, scale: PScale, rows: Indices) -> CellError:
    return CellError(
        f"Column {quote(name)} is read as {scale.label}, so each cell must be {scale.rule}, but it "
        f"has {_quote_cells(table, name, rows)}. Correct those cells, treat them as missing, or "
        "choose another column or scale."
    ).offering("Treat those cells as missing", invalid_as_missing=True)


def _bounded_rows(
    numbers: NumberColumn, scale: PScale, is_invalid: Mask
) -> tuple[Indices, Indices]:
    """The rows that say only that p is below a value, and those that say only that it is large."""
    small = numbers.rows_of("below" if scale.sign > 0 else "above")
    large = numbers.rows_of("above" if scale.sign > 0 else "below")
    large = np.union1d(large[~is_invalid[large]], numbers.rows_of("not_significant"))
    return small[~is_invalid[small]], large


def _rounded_zeros(cells: pa.ChunkedArray, p: Floats) -> tuple[Indices, float]:
    """A p printed as 0.000 is below 0.0005. Gives the rows of those, and that limit."""
    rows = np.flatnonzero(p == 0)
    rows = rows[matches(cells.take(rows), _ROUNDED_ZERO)]
    if not rows.size:
        return rows, 0
    spellings = pc.unique(cells.take(rows)).to_pylist()
    n_decimals = min(len(re.findall(r"[.,](0+)", spelling)[0]) for spelling in spellings)
    upper_limit = 10.0**-n_decimals / 2
    if (p[p > 0] < upper_limit).any():  # the column shows smaller values, so these are true zeros
        return rows[:0], 0
    return rows, upper_limit


def _underflows(
    cells: pa.ChunkedArray, numbers: NumberColumn, p: Floats, scale: str, alternative: str
) -> tuple[Indices, Floats]:
    """The rows whose p is too small to store, and their −log10 p."""
    rows = np.flatnonzero(p < SMALLEST_STORED)
    if scale != "p":
        return rows, P_SCALES[scale].to_neg_log10(numbers.values[rows], alternative)
    rows = rows[matches(cells.take(rows), NOT_ZERO)]
    return rows, np.array([-exact_log10(cell) for cell in cells.take(rows).to_pylist()])
