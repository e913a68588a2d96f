"""The chosen column's cells as p-values, with a notice for every liberty taken."""

import re
from typing import NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from fdrcore.arrays import Floats, Indices
from fdrcore.errors import CellError, InputError
from fdrcore.notices.notice import Notice, build_notice
from fdrcore.phrasing import join_names, pluralize, quote
from fdrcore.reading.columns.p_scales import SCALES
from fdrcore.reading.files.raw_table import RawTable
from fdrcore.reading.numbers import NOT_ZERO, matches, read_numbers
from fdrcore.reading.options import ColumnOptions
from fdrcore.reading.spellings import UNCALCULATED, exact_log10
from fdrcore.stats.underflow import SMALLEST_STORED, with_exact_logs
from fdrcore.stats.validation import ROUNDING_ABOVE_ONE


class PCells(NamedTuple):
    """`neg_log10` is given only if some p-value is too small to store."""

    p: Floats
    neg_log10: Floats | None
    notices: list[Notice]


def read_p_cells(table: RawTable, name: str, scale_name: str, options: ColumnOptions) -> PCells:
    def where(rows: Indices) -> str:
        column = table.cells.column(name)
        first = [f"{quote(column[at].as_py())} in row {table.row_numbers[at]:,}" for at in rows[:5]]
        return join_names(first, total=len(rows))

    column = read_numbers(table.cells.column(name), options.decimal)
    missing = column.rows_of("missing")
    formulas = missing[matches(table.cells.column(name).take(missing), f"^{UNCALCULATED}$")]
    if formulas.size:
        raise InputError(
            f"Column {quote(name)} holds {pluralize(len(formulas), 'formula')} with no calculated "
            f"value, first in row {table.row_numbers[formulas[0]]:,}. Open the workbook in a "
            "spreadsheet program and save it again."
        )
    scale = SCALES[scale_name]
    p = scale.pvalues(column.values, options.alternative)
    at_bound, at_one = column.rows_of("below"), column.rows_of("above")
    if scale.sign < 0:
        at_bound, at_one = at_one, at_bound
    invalid = (p < 0) | (p > 1 + ROUNDING_ABOVE_ONE)
    invalid[column.rows_of("text", *(("below", "above") if scale_name == "z" else ()))] = True
    invalid_rows = np.flatnonzero(invalid)
    if invalid_rows.size and not options.invalid_as_missing:
        raise CellError(
            f"Column {quote(name)} is read as {scale.label}, so each cell must be "
            f"{scale.rule}, but it has {where(invalid_rows)}. Correct those cells, treat them "
            "as missing, or choose another column or scale."
        ).offering("Treat those cells as missing", invalid_as_missing=True)
    at_bound = at_bound[~invalid[at_bound]]
    at_one = np.union1d(at_one[~invalid[at_one]], column.rows_of("not_significant"))
    p[at_one], p[invalid_rows] = 1, np.nan
    if np.isnan(p).all():
        raise InputError(
            f"Column {quote(name)} holds no p-values: every cell is missing or unreadable. Choose "
            "another column."
        )

    rounded: Indices = np.arange(0)
    if scale_name == "p" and not options.permutations:
        rounded = _raise_rounded_zeros(table.cells.column(name), p)
    clipped = np.flatnonzero(p > 1)
    p[clipped] = 1
    if count := options.permutations:
        p = (p * count + 1) / (count + 1)
    tiny = np.flatnonzero(p < SMALLEST_STORED)
    if scale_name == "p":
        tiny = tiny[matches(table.cells.column(name).take(tiny), NOT_ZERO)]
        cells = table.cells.column(name).take(tiny).to_pylist()
        logs = np.array([-exact_log10(cell) for cell in cells])
    else:
        logs = scale.neg_log10(column.values[tiny], options.alternative)
    infinite = tiny[np.isinf(logs)]
    tiny, logs = tiny[np.isfinite(logs)], logs[np.isfinite(logs)]
    liberties = {
        "invalid_cells": invalid_rows,
        "censored": at_bound,
        "censored.large": at_one,
        "censored.rounded": rounded,
        "underflow": tiny,
        "underflow.infinite": infinite,
        "clipped": clipped,
    }
    notices = [
        build_notice(kind, cells=where(rows)) for kind, rows in liberties.items() if rows.size
    ]
    if missing.size:
        notices.append(build_notice("missing", rows=pluralize(len(missing), "row")))
    return PCells(p, with_exact_logs(p, tiny, logs), notices)


def _raise_rounded_zeros(cells: pa.ChunkedArray, p: Floats) -> Indices:
    """A p printed as 0.000 is below 0.0005. Sets those to that bound, and gives their rows."""
    zeros = np.flatnonzero(p == 0)
    zeros = zeros[matches(cells.take(zeros), r"^0?[.,]00+[*\s]*$")]
    if not zeros.size:
        return zeros
    decimals = [
        len(re.findall(r"[.,](0+)", cell)[0]) for cell in pc.unique(cells.take(zeros)).to_pylist()
    ]
    step = 10.0 ** -min(decimals)
    if (p[p > 0] < step / 2).any():  # the column shows smaller values, so these are true zeros
        return zeros[:0]
    p[zeros] = step / 2
    return zeros
