"""The columns that could name the features, with one number for each name in any contrast."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple, Self

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from fdrcore.arrays import Indices, Mask
from fdrcore.reading.columns.sampling import is_numeric
from fdrcore.reading.files.raw_table import RawTable
from fdrcore.reading.identifiers import as_identifiers
from fdrcore.reading.numbers import read_numbers, to_mask
from fdrcore.reading.spellings import NO_NAME
from fdrcore.study.contrasts.contrast import Contrast

_MOST_COLUMNS_TRIED = 12
_ROWS_SAMPLED = 100
# Row numbers stay below this many times the rows. Real numeric identifiers run far higher.
_ROW_NUMBER_SPAN = 3
_LATEST_FIRST_ROW = 100  # a table that kept a third of its rows has kept one of these
_ENSEMBL_VERSION = r"^(ENS[A-Z]*\d+)\.\d+$"


class KeyColumn(NamedTuple):
    """One column of one contrast, as a possible key.

    Attributes:
        name: The column's name.
        codes: For each of its rows that holds a name, that name's place in `KeyIndex.names`.
        places: The places of those rows within the contrast.
        is_digits: Whether the names are all whole numbers.
    """

    name: str
    codes: Indices
    places: Indices
    is_digits: bool

    def keep_rows(self, is_kept: Mask) -> "KeyColumn":
        return self._replace(codes=self.codes[is_kept], places=self.places[is_kept])


@dataclass(frozen=True, eq=False)
class KeyIndex:
    """Every name in any possible key, and the possible keys of each contrast, by its name."""

    names: pa.Array
    columns: dict[str, list[KeyColumn]]

    @classmethod
    def from_contrasts(cls, contrasts: Sequence[Contrast], key: str | None) -> Self:
        """A contrast with no column called `key` may have the same names under another."""
        if key and not any(key in contrast.table.raw.names for contrast in contrasts):
            key = contrasts[0].table.raw.resolve_column("key", key)
        tried = [
            (contrast, column)
            for contrast in contrasts
            for column in _columns_to_try(contrast, key)
        ]
        names, all_codes = _encode_names(
            [as_identifiers(contrast.cells(column)) for contrast, column in tried]
        )
        is_name = ~to_mask(pc.is_in(names, pa.array(sorted(NO_NAME))))
        is_digits = to_mask(pc.utf8_is_digit(names))

        columns: dict[str, list[KeyColumn]] = {contrast.name: [] for contrast in contrasts}
        start = 0
        for contrast, column in tried:
            codes = all_codes[start : start + len(contrast.rows)]
            start += len(contrast.rows)
            places = np.flatnonzero(is_name[codes])
            named = codes[places]
            candidate = KeyColumn(column, named, places, bool(is_digits[named].all()))
            if len(places) and (
                column in (key, contrast.key_column)
                or not _holds_row_numbers(candidate, names, contrast)
            ):
                columns[contrast.name].append(candidate)
        return cls(names, columns)

    @cached_property
    def loose(self) -> "KeyIndex":
        """The same, without letter case or Ensembl versions."""
        loosened = pc.replace_substring_regex(pc.utf8_upper(self.names), _ENSEMBL_VERSION, r"\1")
        encoded = loosened.dictionary_encode()
        new_codes = np.asarray(encoded.indices)
        columns = {
            contrast: [column._replace(codes=new_codes[column.codes]) for column in candidates]
            for contrast, candidates in self.columns.items()
        }
        return KeyIndex(encoded.dictionary, columns)

    def count_names(self, column: KeyColumn) -> Indices:
        """How often the column has each of `names`."""
        return np.bincount(column.codes, minlength=len(self.names))

    def spell(self, codes: Indices) -> list[str]:
        return list(self.names.take(codes).to_pylist())


def possible_key_columns(contrast: Contrast) -> list[str]:
    """Text, or whole numbers under an identifier's name or none. Counts would match by chance."""
    table = contrast.table
    used = (contrast.origin.by, table.p_column, table.effect_column)
    possible = [
        name for name in table.raw.names if name not in used and _could_be_key(table.raw, name)
    ]
    return possible[:_MOST_COLUMNS_TRIED]


def _columns_to_try(contrast: Contrast, key: str | None) -> list[str]:
    if contrast.key_column:
        return [contrast.key_column]
    if key and key in contrast.table.raw.names:
        return [key]
    return possible_key_columns(contrast)


def _could_be_key(raw: RawTable, name: str) -> bool:
    if raw.headers[name].label_score or name in raw.unnamed:
        sample = read_numbers(raw.cells[name][:_ROWS_SAMPLED]).values
        numbers = sample[~np.isnan(sample)]
        if (numbers == numbers.round()).all():
            return True
    return not is_numeric(raw, name)


def _encode_names(columns: Sequence[pa.ChunkedArray]) -> tuple[pa.Array, Indices]:
    """The distinct names, and the code of every cell of the columns end to end."""
    chunks = [chunk for column in columns for chunk in column.chunks]
    cells = pc.utf8_trim_whitespace(pa.chunked_array(chunks, pa.string()))
    encoded = cells.dictionary_encode().combine_chunks()
    return encoded.dictionary, np.asarray(encoded.indices)


def _holds_row_numbers(column: KeyColumn, names: pa.Array, contrast: Contrast) -> bool:
    """Small whole numbers, as the row names of a sorted or filtered table are."""
    if not column.is_digits:
        return False
    numbers = read_numbers(pa.chunked_array([names.take(column.codes)])).values
    has_a_name = column.name not in contrast.table.raw.unnamed
    if has_a_name and numbers.min() > _LATEST_FIRST_ROW:
        return False
    return bool(numbers.max() <= _ROW_NUMBER_SPAN * len(column.codes))
