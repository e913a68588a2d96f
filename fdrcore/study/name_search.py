"""Finding rows by name. An exact match wins, so that DUSP1 does not bring DUSP10."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import compress
from typing import NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from fdrcore.arrays import Indices, Mask
from fdrcore.reading.identifiers import without_decimal_zeros
from fdrcore.reading.numbers import to_mask

_MOST_PARTIAL_SEARCHES = 10  # each reads every cell
_BETWEEN_NAMES_IN_A_CELL = r"[;,|]|///"
# For pasted text, from the surest separator to the one that a name is likeliest to hold itself.
_BETWEEN_PASTED_NAMES = (r"[\n\r\t]+", r"[,;]+", r"\s+")


@dataclass(frozen=True, eq=False)
class NameMatches:
    """The rows that were found, and the names that were not."""

    rows: Mask
    missing: list[str]


class _ListedNames(NamedTuple):
    """The names inside a column's cells such as "HLA-A;HLA-B", each with its row."""

    names: pa.Array
    rows: Indices


class NameIndex:
    """A table's columns of text, ready to be searched without regard to letter case."""

    def __init__(self, columns: Sequence[pa.ChunkedArray], n_rows: int) -> None:
        """A name that is found in one column is not looked for in the later ones."""
        self._columns = [_searchable(column) for column in columns]
        self._n_rows = n_rows

    def split_names(self, text: str) -> list[str]:
        """Split typed or pasted text into names, keeping whole any name that the table has."""
        names = [text.strip()]
        for separator in _BETWEEN_PASTED_NAMES:
            unknown = set(self.find_exactly(names).missing)
            pieces: list[str] = []
            for name in names:
                pieces += re.split(separator, name) if name in unknown else [name]
            names = [piece.strip() for piece in pieces if piece.strip()]
        return list(dict.fromkeys(names))

    def find_exactly(self, names: Sequence[str]) -> NameMatches:
        rows = np.zeros(self._n_rows, dtype=bool)
        missing = [name for name in names if name]
        for column, listed in zip(self._columns, self._listed_names, strict=True):
            if not missing:
                break
            wanted = _searchable(pa.array([_encodable(name) for name in missing]))
            is_whole_cell = pc.is_in(column, wanted)
            is_in_list = pc.is_in(listed.names, wanted)
            rows |= to_mask(is_whole_cell)
            rows[listed.rows[to_mask(is_in_list)]] = True
            found_whole = to_mask(pc.is_in(wanted, pc.unique(column.filter(is_whole_cell))))
            found_in_list = to_mask(pc.is_in(wanted, listed.names.filter(is_in_list)))
            missing = list(compress(missing, ~(found_whole | found_in_list)))
        return NameMatches(rows, missing)

    def search(self, text: str) -> NameMatches:
        """Names with no exact match are looked for inside the cells."""
        exact = self.find_exactly(self.split_names(text))
        if not exact.missing:
            return exact
        with_whole_phrase = self._rows_containing(text.strip())
        if with_whole_phrase.any():
            return NameMatches(with_whole_phrase, [])
        rows = exact.rows
        missing = []
        for name in exact.missing[:_MOST_PARTIAL_SEARCHES]:
            containing = self._rows_containing(name)
            rows = rows | containing
            if not containing.any():
                missing.append(name)
        return NameMatches(rows, missing + exact.missing[_MOST_PARTIAL_SEARCHES:])

    @cached_property
    def _listed_names(self) -> list[_ListedNames]:
        return [_split_lists(column) for column in self._columns]

    def _rows_containing(self, text: str) -> Mask:
        rows = np.zeros(self._n_rows, dtype=bool)
        for column in self._columns:
            rows |= to_mask(pc.match_substring(column, _encodable(text).lower()))
        return rows


def _searchable(names: pa.Array) -> pa.Array:
    return without_decimal_zeros(pc.utf8_lower(names))


def _split_lists(column: pa.ChunkedArray) -> _ListedNames:
    is_list = pc.match_substring_regex(column, _BETWEEN_NAMES_IN_A_CELL)
    rows = np.flatnonzero(to_mask(is_list))
    cells = column.filter(is_list).combine_chunks()
    lists = pc.split_pattern_regex(cells, _BETWEEN_NAMES_IN_A_CELL)
    names = pc.utf8_trim_whitespace(pc.list_flatten(lists))
    return _ListedNames(names, rows[np.asarray(pc.list_parent_indices(lists))])


def _encodable(text: str) -> str:
    """Arrow refuses the lone surrogates that a shell can pass."""
    return text.encode(errors="replace").decode()
