"""A matrix of all pairs, as a list with each pair once."""

import re
from dataclasses import replace

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from fdrcore.arrays import Floats, Indices, Mask
from fdrcore.errors import InputError
from fdrcore.notices.notice import build_notice
from fdrcore.phrasing import lower_first, pluralize
from fdrcore.reading.columns.sampling import is_numeric
from fdrcore.reading.columns.stacking import LongTable, Stack
from fdrcore.reading.files import limits
from fdrcore.reading.files.raw_table import RawTable
from fdrcore.reading.numbers import read_numbers
from fdrcore.reading.options import ALL_COLUMNS, ColumnOptions
from fdrcore.stats.validation import ROUNDING_ABOVE_ONE

_MOST_NOTES = 3
_FEWEST_FOR_GEOMETRY, _MOST_TRIED = 6, 40  # names; fewer obey it by chance
_ROUNDING = 0.02


def unique_pairs(table: RawTable, options: ColumnOptions) -> LongTable | None:
    """None unless the names of the rows are those of the columns."""
    frame = _frame(table)
    if frame is None:
        return None
    label_column, columns, (of_row, of_column) = frame
    labels = table.cells.column(label_column).to_pylist()
    size = max(of_row.max(), of_column.max()) + 1
    limits.check(size * (size - 1) // 2, limits.ROWS, "pairs")
    cells = pa.concat_arrays([table.cells.column(name).combine_chunks() for name in columns])
    numbers = read_numbers(pa.chunked_array([cells]), options.decimal)
    filled = np.ones(len(cells), dtype=bool)
    filled[numbers.rows_of("missing")] = False
    # For each two names, the index of their cell; -1, the last index, stands for an absent one.
    index = np.full((size, size), -1)
    index[np.ix_(of_row, of_column)] = np.arange(len(cells)).reshape(len(columns), -1).T
    values, filled = np.append(numbers.values, np.nan)[index], np.append(filled, False)[index]
    if options.scale in (None, "p") and options.triangle is None:
        _refuse_other_matrices(values, asked=options.p_columns == ALL_COLUMNS)

    second, first = np.triu_indices(size, 1)  # down each column of the lower triangle
    lower, upper = index[first, second], index[second, first]
    triangle = options.triangle or _triangle(values, filled, first, second)
    mirror = None
    if triangle == "both":
        chosen = np.append(lower, upper)
    elif triangle == "either":
        chosen = np.where(filled[first, second], lower, upper)
        other = np.where(filled[first, second] & filled[second, first], upper, -1)
        mirror = (other % len(labels), np.where(other < 0, -1, other // len(labels)))
    else:
        chosen = lower if triangle == "lower" else upper
    if (chosen < 0).all():
        raise InputError(f"The matrix has no {triangle} triangle.").offering("Undo", triangle=None)
    rows, places_used = chosen % len(labels), chosen // len(labels)
    there = chosen >= 0
    mirror = mirror and (mirror[0][there], mirror[1][there])
    rows, places_used = rows[there], places_used[there]
    row_names, column_names = pa.array(labels).take(rows), pa.array(columns).take(places_used)
    long = {
        "pair": pc.binary_join_element_wise(column_names, row_names, " vs "),
        "p-value": cells.take(chosen[there]),
        "row": row_names,
        "column": column_names,
    }
    text = replace(
        table, cells=pa.table(long), row_numbers=table.row_numbers[rows], unnamed=frozenset()
    )
    used = {"either": "Each pair was used once", "both": "Both directions of each pair were used"}
    how = used.get(triangle, f"Each pair was used once, from the {triangle} triangle")
    facts = {"names": size, "tests": pluralize(len(rows), "test"), "how_short": lower_first(how)}
    notices = [build_notice("matrix", how=how, **facts)]
    is_settled = options.p_columns == ALL_COLUMNS or options.scale or options.triangle
    if not is_settled and (kind := _could_be(values)):
        notices.append(build_notice("matrix.unsure", kind=kind))
    stack = Stack(table, columns, columns, rows, places_used, mirror=mirror, row_names=label_column)
    return LongTable(
        text, "p-value", options.scale or "p", stack, tuple(notices), label_column="pair"
    )


def _frame(table: RawTable) -> tuple[str, list[str], tuple[Indices, Indices]] | None:
    """The column of names and those of the matrix, apart from a few columns of notes."""
    count, names = table.cells.num_rows, table.names
    if not count < len(names) <= count + _MOST_NOTES + 1 or (count < 2 and not table.is_printout):
        return None
    for label in dict.fromkeys([*names[: _MOST_NOTES + 1], names[-1]]):
        columns = [name for name in names if name != label]
        if len(columns) > count:
            edges = {*columns[:_MOST_NOTES], *columns[-_MOST_NOTES:]}
            columns = [name for name in columns if name not in edges or is_numeric(table, name)]
        if len(columns) == count and (places := _places(table.cells[label].to_pylist(), columns)):
            return label, columns, places
    return None


def _places(row_names: list[str], column_names: list[str]) -> tuple[Indices, Indices] | None:
    """Each row's and each column's place among all the names.

    A triangle may lack the first name on one side and the last on the other.
    """
    rows, columns = (list(map(_plain, names)) for names in (row_names, column_names))
    count = len(rows)
    if len(set(rows)) < count or len(set(columns)) < count:
        return None
    steps = np.arange(count)
    if set(rows) == set(columns):
        place = {name: at for at, name in enumerate(rows)}
        return steps, np.array([place[name] for name in columns])
    if rows[:-1] == columns[1:]:
        return steps + 1, steps
    return (steps, steps + 1) if rows[1:] == columns[:-1] else None


def _plain(name: str) -> str:
    """Without what R changes when it makes a column's name: IL-6 is IL.6, and 16S is X16S."""
    return re.sub(r"^X(?=\d)", "", re.sub(r"[^\w]", ".", name)).lower()


def _triangle(values: Floats, filled: Mask, first: Indices, second: Indices) -> str:
    """Gives "either" when the two agree wherever both are filled."""
    lower, upper = values[first, second], values[second, first]
    both = filled[first, second] & filled[second, first]
    if both.any() and np.allclose(lower[both], upper[both], rtol=1e-6, atol=0, equal_nan=True):
        return "either"
    for name, own, other in (("lower", lower, upper), ("upper", upper, lower)):
        is_padding = (other == 0).all() or (other == 1).all()  # as NumPy and R leave it
        if (is_padding and len(own) > 1) or (not both.any() and np.isnan(other).all()):
            return name
    if not both.any():
        return "either"
    hint = "One often holds adjusted values or correlations."
    for name, own, other in (("lower", lower, upper), ("upper", upper, lower)):
        if (own < 0).any():
            hint = f"The {name} one has negative values, so it is not p-values."
        elif (own[both] >= other[both]).all() and not (other < 0).any():
            hint = f"The {name} one is never the smaller, as adjusted values would be."
    error = InputError(
        f"The two triangles of this square matrix differ. {hint} Choose the triangle with the raw "
        "p-values, or both if each direction is a test of its own."
    )
    for name, label in (("lower", "Lower triangle"), ("upper", "Upper triangle"), ("both", "Both")):
        error.offering(label, triangle=name)
    raise error


def _refuse_other_matrices(values: Floats, *, asked: bool) -> None:
    outside = (values < 0) | (values > 1 + ROUNDING_ABOVE_ONE)
    is_symmetric = np.allclose(values, values.T, equal_nan=True)
    one_sided = (
        np.isnan(values[np.triu_indices(len(values), 1)]).all()
        or np.isnan(values[np.tril_indices(len(values), -1)]).all()
    )
    np.fill_diagonal(outside, False)
    if (is_symmetric or one_sided) and outside.sum() > 0.05 * np.isfinite(values).sum():
        raise InputError(
            "This square matrix has numbers that are not between 0 and 1, so it holds correlations "
            "or distances, not p-values. Give the matrix of their p-values, or choose the scale."
        )
    looks_like_correlations = (np.diag(values) == 1).all() and not (values <= 0.05).any()
    if looks_like_correlations and not asked:
        raise InputError(
            "This square matrix has ones on its diagonal and no small value, so it looks like "
            'correlations. Give their p-values or, if these are p-values, use p_columns="all".'
        ).offering("They are p-values", p_columns=ALL_COLUMNS)


def _could_be(values: Floats) -> str:
    """What else the matrix fits. P-values of pairs seldom obey the geometry of either."""
    size, diagonal = len(values), np.diag(values)
    whole = np.where(np.isnan(values), values.T, values)
    pairs = whole[np.triu_indices(size, 1)]
    if np.isnan(pairs).any() or not np.allclose(whole, whole.T, equal_nan=True):
        return ""
    if np.median(pairs) <= 0.05 or np.mean(pairs < 1e-3) >= 0.1:
        return ""
    whole = whole[:_MOST_TRIED, :_MOST_TRIED].copy()
    is_blank = np.isnan(diagonal).all() and size >= _FEWEST_FOR_GEOMETRY
    np.fill_diagonal(whole, 1)
    if ((diagonal == 1).all() or is_blank) and np.linalg.eigvalsh(whole)[0] > -_ROUNDING:
        return "correlations"
    np.fill_diagonal(whole, 0)
    detours = (whole[:, :, None] + whole[None, :, :]).min(axis=1)
    is_metric = size >= _FEWEST_FOR_GEOMETRY and (whole <= detours + _ROUNDING).all()
    return "distances" if is_metric and np.median(pairs) < 1 else ""
