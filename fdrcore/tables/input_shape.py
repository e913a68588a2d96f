"""Results put back where the p-values stood."""

import numpy as np
import pyarrow as pa

from fdrcore.arrays import Floats
from fdrcore.errors import InputError
from fdrcore.reading.columns.stacking import Stack
from fdrcore.reading.files.raw_table import unique_names
from fdrcore.reading.numbers import typed_if_lossless, with_decimal_points
from fdrcore.study.study import Study


def as_grid(stack: Stack, values: Floats) -> Floats:
    """A result for each test, by the input's row and stacked column; NaN where there is none."""
    grid = np.full((stack.source.cells.num_rows, len(stack.columns)), np.nan)
    grid[stack.positions.rows, stack.positions.places] = values
    if stack.mirror:
        rows, places = stack.mirror
        grid[rows[places >= 0], places[places >= 0]] = values[places >= 0]
    return grid


def in_input_shape(study: Study, *, typed: bool) -> pa.Table:
    """In a matrix the adjusted p-values take the raw ones' places; otherwise they follow them."""
    stack, decimal = study.table.stack, study.table.decimal
    if stack is None:
        raise InputError("The input's shape differs only for a matrix or stacked columns.")
    adjusted = as_grid(stack, study.column("adjusted_p"))
    place = {name: at for at, name in enumerate(stack.columns)}
    names, columns = [], []
    for name, cells in zip(stack.source.names, stack.source.cells.columns, strict=True):
        if name not in place or not stack.is_matrix:
            names.append(name)
            if name not in (stack.row_names, study.table.label_column):
                cells = typed_if_lossless(cells, decimal) if typed else cells
                cells = with_decimal_points(cells) if decimal == "," and not typed else cells
            columns.append(cells)
        if name in place:
            values, title = adjusted[:, place[name]], stack.titles[place[name]]
            names.append(name if stack.is_matrix else f"{title} adjusted_p")
            columns.append(pa.array(values, mask=np.isnan(values)))
            if not stack.is_matrix:
                names.append(f"{title} selected")
                columns.append(pa.array(values <= study.settings.threshold))
    return pa.table(columns, names=unique_names(names))
