"""A matrix of all pairs, as a list with each pair once."""

import re
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from fdrcore.arrays import Floats, Indices, Mask
from fdrcore.errors import InputError
from fdrcore.notices.notice import build_notice
from fdrcore.phrasing import lower_first, pluralize
from fdrcore.reading.columns.sampling import is_numeric
from fdrcore.reading.columns.stacking import LongTable, Positions, Stack
from fdrcore.reading.files import limits
from fdrcore.reading.files.raw_table import RawTable
from fdrcore.reading.numbers import read_numbers
from fdrcore.reading.options import ALL, ColumnOptions
from fdrcore.stats.validation import ROUNDING_ABOVE_ONE

_MAX_NOTE_COLUMNS = 3  # on either side of the matrix
_ABSENT = -1  # as the index of a cell
_MAX_SHARE_OUT_OF_RANGE = 0.05  # fewer are mistyped cells
_SMALL_P = 0.05
_TINY_P = 1e-3
_MIN_TINY_SHARE = 0.1  # correlations and distances seldom have as many tiny values
_MIN_SIZE_FOR_GEOMETRY = 6  # fewer names obey it by chance
_MAX_SIZE_FOR_GEOMETRY = 40  # the work grows with its cube
_ROUNDING = 0.02

_HOW_PAIRS_WERE_USED = {
    "either": "Each pair was used once",
    "both": "Both directions of each pair were used",
    "lower": "Each pair was used once, from the lower triangle",
    "upper": "Each pair was used once, from the upper triangle",
}


class _Frame(NamedTuple):
    """Where a square matrix lies in a table, and each row's and column's place among its names."""

    label_column: str
    columns: list[str]
    row_places: Indices
    column_places: Indices


@dataclass(frozen=True)
class _Matrix:
    """The cells of a frame, with a row and a column for each name.

    Attributes:
        cells: The text of the table's columns, end to end.
        cell_index: For each two names, the index of their cell among those, or `_ABSENT`.
        values: Its number, or NaN.
        is_filled: Whether it has anything in it.
    """

    cells: pa.Array
    cell_index: Indices
    values: Floats
    is_filled: Mask


def read_square_matrix(table: RawTable, options: ColumnOptions) -> LongTable | None:
    """None unless the names of the rows are those of the columns."""
    frame = _find_frame(table)
    if frame is None:
        return None
    matrix = _read_matrix(table, frame, options.decimal)
    if options.scale in (None, "p") and options.triangle is None:
        _refuse_other_matrices(matrix.values, is_confirmed=options.p_columns == ALL)

    triangle = options.triangle or _choose_triangle(matrix)
    chosen, mirrored = _cells_of_triangle(matrix, triangle)
    places, rows = np.divmod(chosen, table.n_rows)
    mirror = None
    if mirrored is not None:
        mirror_places, mirror_rows = np.divmod(mirrored, table.n_rows)  # `_ABSENT` gives place −1
        mirror = Positions(mirror_rows, mirror_places)
    stack = Stack(
        source=table,
        columns=frame.columns,
        titles=frame.columns,
        positions=Positions(rows, places),
        row_names=frame.label_column,
        mirror=mirror,
    )

    how = _HOW_PAIRS_WERE_USED[triangle]
    tests = pluralize(len(rows), "test")
    notices = [
        build_notice(
            "matrix", names=len(matrix.values), tests=tests, how=how, how_short=lower_first(how)
        )
    ]
    is_confirmed = options.p_columns == ALL or options.scale or options.triangle
    lookalike = None if is_confirmed else _what_else_it_could_be(matrix.values)
    if lookalike:
        notices.append(build_notice("matrix.unsure", kind=lookalike))
    long = _as_list_of_pairs(table, frame, stack.positions, matrix.cells.take(chosen))
    return LongTable(long, "p-value", options.scale or "p", stack, tuple(notices), "pair")


def _find_frame(table: RawTable) -> _Frame | None:
    """The column of names and those of the matrix, apart from a few columns of notes."""
    size = table.n_rows
    names = table.names
    if not size < len(names) <= size + _MAX_NOTE_COLUMNS + 1:
        return None
    if size == 1 and not table.is_printout:
        return None
    for label_column in dict.fromkeys([*names[: _MAX_NOTE_COLUMNS + 1], names[-1]]):
        columns = [name for name in names if name != label_column]
        if len(columns) > size:
            outer = {*columns[:_MAX_NOTE_COLUMNS], *columns[-_MAX_NOTE_COLUMNS:]}
            columns = [name for name in columns if name not in outer or is_numeric(table, name)]
        if len(columns) == size:
            places = _places_among_names(table.cells[label_column].to_pylist(), columns)
            if places:
                return _Frame(label_column, columns, *places)
    return None


def _places_among_names(
    row_names: list[str], column_names: list[str]
) -> tuple[Indices, Indices] | None:
    """A triangle may lack the first name on one side and the last on the other."""
    rows = [_without_changes_by_r(name) for name in row_names]
    columns = [_without_changes_by_r(name) for name in column_names]
    if len(set(rows)) < len(rows) or len(set(columns)) < len(columns):
        return None
    in_order = np.arange(len(rows))
    if set(rows) == set(columns):
        place = {name: index for index, name in enumerate(rows)}
        return in_order, np.array([place[name] for name in columns])
    if rows[:-1] == columns[1:]:
        return in_order + 1, in_order
    if rows[1:] == columns[:-1]:
        return in_order, in_order + 1
    return None


def _without_changes_by_r(name: str) -> str:
    """As a column's name, R makes IL.6 of IL-6, and X16S of 16S."""
    return re.sub(r"^X(?=\d)", "", re.sub(r"[^\w]", ".", name)).lower()


def _read_matrix(table: RawTable, frame: _Frame, decimal: str | None) -> _Matrix:
    size = int(max(frame.row_places.max(), frame.column_places.max())) + 1
    limits.check(size * (size - 1) // 2, limits.ROWS, "pairs")
    cells = pa.concat_arrays([table.cells.column(name).combine_chunks() for name in frame.columns])
    numbers = read_numbers(pa.chunked_array([cells]), decimal)
    is_filled = np.ones(len(cells), dtype=bool)
    is_filled[numbers.rows_of("missing")] = False

    cell_index = np.full((size, size), _ABSENT)
    by_row_and_column = np.arange(len(cells)).reshape(len(frame.columns), -1).T
    cell_index[np.ix_(frame.row_places, frame.column_places)] = by_row_and_column
    return _Matrix(
        cells=cells,
        cell_index=cell_index,
        values=np.where(cell_index == _ABSENT, np.nan, numbers.values[cell_index]),
        is_filled=(cell_index != _ABSENT) & is_filled[cell_index],
    )


def _triangles(square: NDArray[Any]) -> tuple[NDArray[Any], NDArray[Any]]:
    """The lower triangle, down each column in turn, and its mirror image in the upper one."""
    columns, rows = np.triu_indices(len(square), 1)
    return square[rows, columns], square[columns, rows]


def _cells_of_triangle(matrix: _Matrix, triangle: str) -> tuple[Indices, Indices | None]:
    """The cells that are the tests and, in a symmetric matrix, the other cell of each."""
    lower, upper = _triangles(matrix.cell_index)
    if triangle == "either":
        lower_is_filled, upper_is_filled = _triangles(matrix.is_filled)
        chosen = np.where(lower_is_filled, lower, upper)
        mirrored = np.where(lower_is_filled & upper_is_filled, upper, _ABSENT)
    else:
        chosen = {"lower": lower, "upper": upper, "both": np.append(lower, upper)}[triangle]
        mirrored = None
    exists = chosen != _ABSENT
    if not exists.any():
        raise InputError(f"The matrix has no {triangle} triangle.").offering("Undo", triangle=None)
    return chosen[exists], None if mirrored is None else mirrored[exists]


def _as_list_of_pairs(
    table: RawTable, frame: _Frame, positions: Positions, p_cells: pa.Array
) -> RawTable:
    row_names = table.cells.column(frame.label_column).combine_chunks().take(positions.rows)
    column_names = pa.array(frame.columns).take(positions.places)
    cells = {
        "pair": pc.binary_join_element_wise(column_names, row_names, " vs "),
        "p-value": p_cells,
        "row": row_names,
        "column": column_names,
    }
    row_numbers = table.row_numbers[positions.rows]
    return replace(table, cells=pa.table(cells), row_numbers=row_numbers, unnamed=frozenset())


def _choose_triangle(matrix: _Matrix) -> str:
    """Gives "either" when the two agree wherever both are filled."""
    lower, upper = _triangles(matrix.values)
    has_both = np.logical_and(*_triangles(matrix.is_filled))
    if has_both.any() and np.allclose(
        lower[has_both], upper[has_both], rtol=1e-6, atol=0, equal_nan=True
    ):
        return "either"
    for name, other in (("lower", upper), ("upper", lower)):
        is_padding = len(other) > 1 and ((other == 0).all() or (other == 1).all())  # NumPy's, R's
        is_empty = not has_both.any() and np.isnan(other).all()
        if is_padding or is_empty:
            return name
    if not has_both.any():
        return "either"

    hint = (
        _hint_about("upper", upper, lower, has_both)
        or _hint_about("lower", lower, upper, has_both)
        or "One often holds adjusted values or correlations."
    )
    error = InputError(
        f"The two triangles of this square matrix differ. {hint} Choose the triangle with the raw "
        "p-values, or both if each direction is a test of its own."
    )
    error.offering("Lower triangle", triangle="lower")
    error.offering("Upper triangle", triangle="upper")
    raise error.offering("Both", triangle="both")


def _hint_about(name: str, values: Floats, other: Floats, has_both: Mask) -> str:
    if (values < 0).any():
        return f"The {name} one has negative values, so it is not p-values."
    if (values[has_both] >= other[has_both]).all() and not (other < 0).any():
        return f"The {name} one is never the smaller, as adjusted values would be."
    return ""


def _refuse_other_matrices(values: Floats, *, is_confirmed: bool) -> None:
    is_out_of_range = (values < 0) | (values > 1 + ROUNDING_ABOVE_ONE)
    np.fill_diagonal(is_out_of_range, False)
    has_many_out = is_out_of_range.sum() > _MAX_SHARE_OUT_OF_RANGE * np.isfinite(values).sum()
    is_symmetric = np.allclose(values, values.T, equal_nan=True)
    has_one_triangle = any(np.isnan(triangle).all() for triangle in _triangles(values))
    if has_many_out and (is_symmetric or has_one_triangle):
        raise InputError(
            "This square matrix has numbers that are not between 0 and 1, so it holds correlations "
            "or distances, not p-values. Give the matrix of their p-values, or choose the scale."
        )
    looks_like_correlations = (np.diag(values) == 1).all() and not (values <= _SMALL_P).any()
    if looks_like_correlations and not is_confirmed:
        raise InputError(
            "This square matrix has ones on its diagonal and no small value, so it looks like "
            'correlations. Give their p-values or, if these are p-values, use p_columns="all".'
        ).offering("They are p-values", p_columns=ALL)


def _what_else_it_could_be(values: Floats) -> str | None:
    """Correlations or distances. P-values of pairs seldom obey the geometry of either."""
    whole = np.where(np.isnan(values), values.T, values)
    _, pairs = _triangles(whole)
    if np.isnan(pairs).any() or not np.allclose(whole, whole.T, equal_nan=True):
        return None
    if np.median(pairs) <= _SMALL_P or np.mean(pairs < _TINY_P) >= _MIN_TINY_SHARE:
        return None
    is_large_enough = len(values) >= _MIN_SIZE_FOR_GEOMETRY
    corner = whole[:_MAX_SIZE_FOR_GEOMETRY, :_MAX_SIZE_FOR_GEOMETRY].copy()

    # A matrix of correlations has no negative eigenvalue.
    diagonal = np.diag(values)
    could_be_ones = (diagonal == 1).all() or (np.isnan(diagonal).all() and is_large_enough)
    np.fill_diagonal(corner, 1)
    if could_be_ones and np.linalg.eigvalsh(corner)[0] > -_ROUNDING:
        return "correlations"

    # No distance is longer than a detour by way of a third point.
    np.fill_diagonal(corner, 0)
    shortest_detours = (corner[:, :, None] + corner[None, :, :]).min(axis=1)
    if is_large_enough and (corner <= shortest_detours + _ROUNDING).all() and np.median(pairs) < 1:
        return "distances"
    return None
