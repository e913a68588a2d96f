"""The user's own columns, beside ours in an exported table."""

from collections.abc import Collection

import pyarrow as pa

from fdrcore.reading.numbers import with_decimal_points
from fdrcore.study.prepared import PreparedTable


def input_column(prepared: PreparedTable, name: str, *, typed: bool) -> pa.Array:
    """`typed` gives numbers as numbers, not as text."""
    if typed:
        return prepared.typed_cells.column(name)
    cells = prepared.table.raw.cells.column(name)
    return cells if prepared.table.decimal == "." else with_decimal_points(cells)


def unused_name(name: str, taken: Collection[str]) -> str:
    """One of our columns gives way to a user's of the same name."""
    while name in taken:
        name = f"fdrcore_{name}"
    return name
