"""Whole-number identifiers that a program has written as floats: 37750.0 and 1e+05."""

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from fdrcore.reading.numbers import matches, read_numbers
from fdrcore.reading.text_speedups import holds_any

_AS_A_FLOAT = r"^([0-9]+[.,]0+|[1-9]([.][0-9]+)?[eE]\+[0-9]{2})$"
_LARGEST_EXACT = 1e15


def as_identifiers(column: pa.ChunkedArray) -> pa.ChunkedArray:
    """With 37750 for 37750.0, unless other cells have fractions, as masses do."""
    if not holds_any(column, ".,+"):
        return column
    is_float = matches(column, _AS_A_FLOAT)
    if not is_float.any():
        return column
    numbers = read_numbers(column).values
    if (np.where(np.isfinite(numbers), numbers, 0) % 1 > 0).any():
        return column
    is_float &= numbers < _LARGEST_EXACT
    whole = pa.array(np.where(is_float, numbers, 0).astype(np.int64)).cast(pa.string())
    return pa.chunked_array([pc.if_else(is_float, whole, column.combine_chunks())])


def without_decimal_zeros(names: pa.Array) -> pa.Array:
    """For a search, which treats both sides alike, so that a mass of 264.0 is found too."""
    if not holds_any(names, "."):
        return names
    return pc.replace_substring_regex(names, r"^([0-9]+)\.0+$", r"\1")
