"""Results put back where the p-values stood."""

import pyarrow as pa

from fdrcore.errors import InputError
from fdrcore.reading.columns.pvalue_table import PValueTable
from fdrcore.reading.columns.stacking import Stack
from fdrcore.reading.files.raw_table import unique_names
from fdrcore.reading.numbers import floats_to_arrow, typed_if_lossless, with_decimal_points
from fdrcore.study.study import Study


def in_input_shape(study: Study, *, typed: bool) -> pa.Table:
    """In a matrix the adjusted p-values take the raw ones' places; otherwise they follow them."""
    stack = study.table.stack
    if stack is None:
        raise InputError("The input's shape differs only for a matrix or stacked columns.")
    grid = stack.as_grid(study.column("adjusted_p"))
    places = {name: place for place, name in enumerate(stack.columns)}
    columns: list[tuple[str, pa.Array]] = []
    for name in stack.source.names:
        if name not in places:
            columns.append((name, _input_column(study.table, stack, name, typed=typed)))
            continue
        adjusted = grid[:, places[name]]
        if stack.is_matrix:
            columns.append((name, floats_to_arrow(adjusted)))
            continue
        title = stack.titles[places[name]]
        columns += [
            (name, _input_column(study.table, stack, name, typed=typed)),
            (f"{title} adjusted_p", floats_to_arrow(adjusted)),
            (f"{title} selected", pa.array(adjusted <= study.settings.threshold)),
        ]
    names = unique_names([name for name, _ in columns])
    return pa.table([cells for _, cells in columns], names=names)


def _input_column(table: PValueTable, stack: Stack, name: str, *, typed: bool) -> pa.Array:
    cells = stack.source.cells.column(name)
    if name in (stack.row_names, table.label_column):
        return cells
    if typed:
        return typed_if_lossless(cells, table.decimal)
    return with_decimal_points(cells) if table.decimal == "," else cells
