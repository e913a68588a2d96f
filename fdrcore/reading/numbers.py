"""Whole columns of text as numbers. Plain numbers take Arrow's exact, fast path."""

from dataclasses import dataclass

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from fdrcore.arrays import Floats, Indices, Mask
from fdrcore.reading.spellings import MISSING, Cell, parse_cell
from fdrcore.reading.text_speedups import chunk_by_chunk

NOT_ZERO = r"^[^eEdDx×*·1-9]*[1-9]"


def number_pattern(marks: str) -> str:
    return rf"^[+-]?([0-9]+[{marks}]?[0-9]*|[{marks}][0-9]+)([eE][+-]?[0-9]+)?$"


def matches(column: pa.ChunkedArray, pattern: str) -> Mask:
    return to_mask(pc.match_substring_regex(column, pattern))


def to_mask(mask: pa.ChunkedArray) -> Mask:
    return np.asarray(mask.to_numpy(zero_copy_only=False), dtype=bool)


def is_missing(column: pa.ChunkedArray) -> Mask:
    return to_mask(pc.is_in(pc.utf8_lower(column), pa.array(sorted(MISSING))))


def cast_or_none(column: pa.ChunkedArray) -> Floats | None:
    """The values, if every cell is a plain number with a decimal point."""
    try:
        pc.cast(column[:100], pa.float64())  # a failing cast is slow, so fail early
        return _as_floats(column)
    except pa.ArrowInvalid:
        return None


@dataclass(frozen=True)
class NumberColumn:
    """`values` is NaN where there is no number. `unusual` rows hold `spellings[codes]`."""

    values: Floats
    unusual: Indices
    codes: Indices
    spellings: list[Cell]

    def rows_of(self, *kinds: str) -> Indices:
        wanted = np.array([cell.kind in kinds for cell in self.spellings], dtype=bool)
        return self.unusual[wanted[self.codes]]


def read_numbers(column: pa.ChunkedArray, decimal: str | None = None) -> NumberColumn:
    values = None if decimal == "," else cast_or_none(column)
    if values is None:
        plain = pc.match_substring_regex(column, number_pattern(decimal or ".,"))
        text = pc.replace_substring(pc.if_else(plain, column, "nan"), ",", ".")
        values = _as_floats(text)
    unusual = np.flatnonzero(np.isnan(values))
    encoded = pc.dictionary_encode(column.take(unusual).combine_chunks())
    spellings = [parse_cell(text, decimal) for text in encoded.dictionary.to_pylist()]
    codes = np.asarray(encoded.indices)
    values[unusual] = np.array([cell.value for cell in spellings])[codes]
    return NumberColumn(values, unusual, codes, spellings)


def with_decimal_points(column: pa.ChunkedArray) -> pa.ChunkedArray:
    """A column of numbers with decimal commas, respelled. Any other column is returned as is."""
    if not _holds_only_numbers(column, ","):
        return column
    return pc.replace_substring(column, ",", ".")


def typed_if_lossless(column: pa.ChunkedArray, decimal: str) -> pa.ChunkedArray | pa.Array:
    """A column of numbers as numbers, unless that would alter a cell such as 007 or 1e-2134."""
    if not _holds_only_numbers(column, decimal):
        return column
    values = read_numbers(column).values
    if matches(column, r"^[+-]?(0[0-9]|[0-9]{16,}$)").any() or np.isinf(values).any():
        return column
    if matches(column.filter(values == 0), NOT_ZERO).any():
        return column
    typed = pa.array(values, mask=np.isnan(values))
    is_whole = not (values % 1 > 0).any() and not (np.abs(values) > 1e15).any()
    return typed.cast(pa.int64()) if is_whole else typed


def _holds_only_numbers(column: pa.ChunkedArray, decimal: str) -> bool:
    pattern = number_pattern(decimal)
    parts = (column[:100], column)  # most text columns give themselves away early
    return all(is_missing(part.filter(~matches(part, pattern))).all() for part in parts)


def _as_floats(column: pa.ChunkedArray) -> Floats:
    floats = chunk_by_chunk(lambda text: text.cast(pa.float64()), column)
    return np.array(floats.to_numpy(zero_copy_only=False))


def as_text(values: Floats) -> pa.Array:
    """With every digit, and empty where missing."""
    return pa.array(values, mask=np.isnan(values)).cast(pa.string()).fill_null("")
