"""Choosing a bounded number of points that look the same as all of them."""

from collections.abc import Sequence

import numpy as np

from fdrcore.arrays import Floats, Indices
from fdrcore.charts.drawing.edges import SMALLEST_DRAWN
from fdrcore.phrasing import pluralize

MAX_POINTS = 1_000
EXACT_TOP = 150
EXACT_AROUND_THRESHOLD = 75
_FINEST_GRID = 256  # cells along each side


def thin(x: Floats, ys: Sequence[Floats], n_selected: int, most: int = MAX_POINTS) -> Indices:
    """The indices to draw, of points that are in order of p-value.

    The top tests and those around the last selected one all stay. Elsewhere one point stands for
    each occupied cell of a grid, so outliers stay too. Coordinates are on the drawn scale.
    """
    count = len(x)
    if count <= most:
        return np.arange(count)
    around = np.arange(n_selected - EXACT_AROUND_THRESHOLD, n_selected + EXACT_AROUND_THRESHOLD)
    always_kept = np.concatenate([np.arange(EXACT_TOP), around.clip(0, count - 1), [count - 1]])
    columns = _grid_cells(x)
    grids = [_occupants(columns, _grid_cells(y)) for y in ys]
    while True:
        kept = np.unique(np.concatenate([always_kept, *(grid[grid >= 0] for grid in grids)]))
        if len(kept) <= most:
            return kept
        grids = [_coarser(grid) for grid in grids]


def visible_points(x: Floats, y: Floats, kinds: Indices, cell_size: float) -> Indices:
    """The indices of the points that others do not cover: the first of each kind in each cell.

    The last in each column of cells stays too, or a cloud would stop short of its weak edge.
    """
    across = ((x - x.min()) / cell_size).astype(np.int64)
    up = ((y - y.min()) / cell_size).astype(np.int64)
    columns = kinds * (across.max() + 1) + across
    cells = columns * (up.max() + 1) + up
    indices = np.arange(len(cells))
    # Of several values that are assigned to one place, the last one stays.
    first_in_cell = np.full(cells.max() + 1, -1)
    first_in_cell[cells[::-1]] = indices[::-1]
    last_in_column = np.full(columns.max() + 1, -1)
    last_in_column[columns] = indices
    return np.union1d(first_in_cell[first_in_cell >= 0], last_in_column[last_in_column >= 0])


def thinning_note(n_drawn: int, n_tests: int, n_findings_left_out: int) -> str:
    if n_findings_left_out:
        return f"Thinned: {pluralize(n_findings_left_out, 'finding')} not drawn."
    return f"Thinned to {n_drawn:,} of {n_tests:,} tests."


def _grid_cells(values: Floats) -> Indices:
    low = values.min()
    span = max(values.max() - low, SMALLEST_DRAWN)
    return np.asarray(((values - low) * ((_FINEST_GRID - 1) / span)).astype(np.int32))


def _occupants(columns: Indices, rows: Indices) -> Indices:
    """A square grid with the index of one point in each cell, or −1."""
    grid = np.full(_FINEST_GRID**2, -1, dtype=np.int32)
    grid[columns * _FINEST_GRID + rows] = np.arange(len(columns), dtype=np.int32)
    return grid.reshape(_FINEST_GRID, _FINEST_GRID)


def _coarser(grid: Indices) -> Indices:
    """Each block of 2 × 2 cells becomes one."""
    half = len(grid) // 2
    return np.asarray(grid.reshape(half, 2, half, 2).max(axis=(1, 3)))
