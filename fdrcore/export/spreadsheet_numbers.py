"""Numbers as a spreadsheet can hold them, in columns that it can still sort."""

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from fdrcore.reading.columns.sampling import MOSTLY
from fdrcore.reading.numbers import (
    NOT_ZERO,
    has_identifier_digits,
    is_missing,
    matches,
    number_pattern,
    read_numbers,
)

# Excel's limits
SMALLEST_NUMBER = 2.2251e-308
LARGEST_NUMBER = 9.99999999999999e307

_FIRST_CELLS = 200


def with_numbers_apart(column: pa.ChunkedArray, decimal: str) -> pa.ChunkedArray | pa.Array:
    """A column of numbers with a few other cells, such as "<0.001" or 1e-900, as both kinds.

    The result has the fields `number` and `text`, of which a cell fills at most one. Any other
    column of text is returned as it is.
    """
    pattern = number_pattern(decimal)
    first = column[:_FIRST_CELLS]  # most columns of text give themselves away here
    if not len(first) or not (matches(first, pattern) | is_missing(first)).any():
        return column
    is_plain = matches(column, pattern)
    is_empty = is_missing(column)
    is_mostly_numbers = is_plain.sum() > MOSTLY * (~is_empty).sum()
    if not is_mostly_numbers or has_identifier_digits(column):
        return column

    values = read_numbers(column, decimal).values
    sizes = np.abs(values)
    is_zero = (sizes == 0) & ~matches(column, NOT_ZERO)
    is_number = is_plain & (is_zero | ((sizes >= SMALLEST_NUMBER) & (sizes <= LARGEST_NUMBER)))
    numbers = pa.array(values, mask=~is_number)
    texts = pc.if_else(is_number | is_empty, None, column.combine_chunks())
    return pa.StructArray.from_arrays([numbers, texts], ["number", "text"])
