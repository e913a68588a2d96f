"""Whole columns of text as numbers. Plain numbers take Arrow's exact, fast path."""

from dataclasses import dataclass

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from fdrcore.arrays import Floats, Indices, Mask
from fdrcore.reading.spellings import MISSING, Cell, CellKind, parse_cell
from fdrcore.reading.text_speedups import map_chunks

# A number with a digit other than 0 before any exponent.
NOT_ZERO = r"^[^eEdDx×*·1-9]*[1-9]"
# As numbers, these would lose a leading zero or their last digits.
_IDENTIFIER_DIGITS = r"^[+-]?(0[0-9]|[0-9]{16,}$)"
_LARGEST_EXACT_INTEGER = 1e15
_INFINITE = r"^[+-]?(?i:inf|infinity)$"
LARGEST_FINITE = 1.797e308  # Cuffdiff writes the largest float for infinity
_SMALLEST_WITH_ALL_DIGITS = 2.2251e-308
_FIRST_CELLS = 100  # most columns of text give themselves away within these


@dataclass(frozen=True)
class NumberColumn:
    """A column read as numbers, with what its other cells were.

    Attributes:
        values: NaN where there is no number.
        unusual_rows: The rows that are not plain numbers, such as "NA" or "<0.001".
        spelling_codes: For each of those, its index into `spellings`.
        spellings: What each distinct unusual cell was read as.
    """

    values: Floats
    unusual_rows: Indices
    spelling_codes: Indices
    spellings: list[Cell]

    def rows_of(self, *kinds: CellKind) -> Indices:
        is_wanted = np.array([cell.kind in kinds for cell in self.spellings], dtype=bool)
        return np.asarray(self.unusual_rows[is_wanted[self.spelling_codes]])

    @property
    def is_mostly_numbers(self) -> bool:
        """Whether under a fifth of the filled cells are text."""
        n_numbers = np.count_nonzero(~np.isnan(self.values))
        return bool(n_numbers > 4 * len(self.rows_of("text")))


def read_numbers(column: pa.ChunkedArray, decimal: str | None = None) -> NumberColumn:
    """With `decimal` None, either mark is accepted."""
    values = None if decimal == "," else as_plain_numbers(column)
    if values is None:
        is_plain = pc.match_substring_regex(column, number_pattern(decimal or ".,"))
        values = _cast_to_floats(
            pc.replace_substring(pc.if_else(is_plain, column, "nan"), ",", ".")
        )

    # The other cells are read one by one, but each spelling only once.
    unusual_rows = np.flatnonzero(np.isnan(values))
    encoded = pc.dictionary_encode(column.take(unusual_rows).combine_chunks())
    spellings = [parse_cell(text, decimal) for text in encoded.dictionary.to_pylist()]
    codes = np.asarray(encoded.indices)
    values[unusual_rows] = np.array([cell.value for cell in spellings])[codes]
    return NumberColumn(values, unusual_rows, codes, spellings)


def as_plain_numbers(column: pa.ChunkedArray) -> Floats | None:
    """The values, if every cell is a plain number with a decimal point."""
    try:
        pc.cast(column[:_FIRST_CELLS], pa.float64())  # a failing cast is slow, so fail early
        return _cast_to_floats(column)
    except pa.ArrowInvalid:
        return None


def with_decimal_points(column: pa.ChunkedArray) -> pa.ChunkedArray:
    """A column of numbers with decimal commas, respelled. Any other column is returned as is."""
    if not _holds_only_numbers(column, ","):
        return column
    return pc.replace_substring(column, ",", ".")


def typed_if_lossless(column: pa.ChunkedArray, decimal: str) -> pa.ChunkedArray | pa.Array:
    """A column of numbers as numbers, unless that would alter a cell such as 007 or 1e-2134."""
    if not _holds_only_numbers(column, decimal) or has_identifier_digits(column):
        return column
    values = read_numbers(column).values
    if matches(column.filter(np.abs(values) < _SMALLEST_WITH_ALL_DIGITS), NOT_ZERO).any():
        return column  # it would underflow
    is_infinite = np.abs(values) > LARGEST_FINITE
    values[is_infinite] = np.copysign(np.inf, values[is_infinite])
    if is_infinite.any():
        return floats_to_arrow(values)
    has_fractions = (values % 1 > 0).any()
    if has_fractions or (np.abs(values) > _LARGEST_EXACT_INTEGER).any():
        return floats_to_arrow(values)
    return floats_to_arrow(values).cast(pa.int64())


def has_identifier_digits(column: pa.ChunkedArray) -> bool:
    return bool(matches(column, _IDENTIFIER_DIGITS).any())


def floats_to_arrow(values: Floats) -> pa.Array:
    """With null for NaN."""
    return pa.array(values, mask=np.isnan(values))


def floats_to_text(values: Floats) -> pa.Array:
    """With every digit, and empty where missing."""
    return floats_to_arrow(values).cast(pa.string()).fill_null("")


def number_pattern(decimal_marks: str) -> str:
    digits = rf"[0-9]+[{decimal_marks}]?[0-9]*|[{decimal_marks}][0-9]+"
    return rf"^[+-]?({digits})([eE][+-]?[0-9]+)?$"


def matches(column: pa.ChunkedArray, pattern: str) -> Mask:
    return to_mask(pc.match_substring_regex(column, pattern))


def to_mask(booleans: pa.ChunkedArray) -> Mask:
    return np.asarray(booleans.to_numpy(zero_copy_only=False), dtype=bool)


def is_missing(column: pa.ChunkedArray) -> Mask:
    return to_mask(pc.is_in(pc.utf8_lower(column), pa.array(sorted(MISSING))))


def _holds_only_numbers(column: pa.ChunkedArray, decimal: str) -> bool:
    """Missing and infinite cells aside."""
    for cells in (column[:_FIRST_CELLS], column):
        others = cells.filter(~matches(cells, f"{number_pattern(decimal)}|{_INFINITE}"))
        if not is_missing(others).all():
            return False
    return True


def _cast_to_floats(column: pa.ChunkedArray) -> Floats:
    floats = map_chunks(lambda chunk: chunk.cast(pa.float64()), column)
    return np.array(floats.to_numpy(zero_copy_only=False))
