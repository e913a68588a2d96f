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
from fdrcore.reading.numbers import read_numbers, to_mask
from fdrcore.study.contrasts.contrast import Contrast

_NO_NAME = ("", "NA", "N/A", "#N/A", "NaN", ".", "-", "--", "---")
_MOST_TRIED, _FIRST_ROWS = 12, 100  # columns, and rows of each
_SPAN = 3  # times the rows; real numeric identifiers run far higher


class Keys(NamedTuple):
    """One column of one contrast. `places` are those of its rows that have a name."""

    column: str
    codes: Indices
    places: Indices
    is_digits: bool

    def only(self, kept: Mask) -> "Keys":
        return self._replace(codes=self.codes[kept], places=self.places[kept])


@dataclass(frozen=True, eq=False)
class KeyIndex:
    """`options` has each contrast's usable columns, whose codes index `names`."""

    names: pa.Array
    options: dict[str, list[Keys]]

    @classmethod
    def of(cls, contrasts: Sequence[Contrast], key: str | None) -> Self:
        """A contrast with no column called `key` may have the same names under another."""
        if key and not any(key in one.table.text.names for one in contrasts):
            key = contrasts[0].table.text.resolve_column("key", key)
        tried = [
            (one, column)
            for one in contrasts
            for column in ([key] if key and key in one.table.text.names else key_columns(one))
        ]
        cells = [one.table.text.cells[column].take(one.rows) for one, column in tried]
        chunks = [chunk for each in cells for chunk in each.chunks]
        typed = pc.utf8_trim_whitespace(pa.chunked_array(chunks, pa.string()))
        encoded = typed.dictionary_encode().combine_chunks()
        names, all_codes = encoded.dictionary, np.asarray(encoded.indices)
        is_name = ~to_mask(pc.is_in(names, pa.array(_NO_NAME)))
        is_digits = to_mask(pc.utf8_is_digit(names))
        options: dict[str, list[Keys]] = {one.name: [] for one in contrasts}
        ends = np.cumsum([len(each) for each in cells])
        for (one, column), end in zip(tried, ends, strict=True):
            codes = all_codes[end - len(one.rows) : end]
            places = np.flatnonzero(is_name[codes])
            keys = Keys(column, codes[places], places, bool(is_digits[codes[places]].all()))
            if len(places) and (column == key or not _counts_rows(keys, names)):
                options[one.name].append(keys)
        return cls(names, options)

    @cached_property
    def loose(self) -> "KeyIndex":
        """Without letter case or Ensembl versions."""
        upper = pc.utf8_upper(self.names)
        encoded = pc.replace_substring_regex(upper, r"^(ENS[A-Z]*\d+)\.\d+$", r"\1")
        encoded = encoded.dictionary_encode()
        recoded = np.asarray(encoded.indices)
        options = {
            name: [one._replace(codes=recoded[one.codes]) for one in own]
            for name, own in self.options.items()
        }
        return KeyIndex(encoded.dictionary, options)

    def counts(self, keys: Keys) -> Indices:
        """How often the column has each of `names`."""
        return np.bincount(keys.codes, minlength=len(self.names))

    def spelled(self, codes: Indices) -> list[str]:
        return list(self.names.take(codes).to_pylist())


def key_columns(contrast: Contrast) -> list[str]:
    """Text, or whole numbers under an identifier's name or none. Counts match by chance."""
    table = contrast.table
    text, used = table.text, (contrast.source.by, table.p_column, table.effect_column)

    def could_name(name: str) -> bool:
        if text.headers[name].label_score or name in text.unnamed:
            start = read_numbers(text.cells[name][:_FIRST_ROWS]).values
            return not (start != start.round())[~np.isnan(start)].any() or not is_numeric(
                text, name
            )
        return not is_numeric(text, name)

    return [name for name in text.names if name not in used and could_name(name)][:_MOST_TRIED]


def _counts_rows(keys: Keys, names: pa.Array) -> bool:
    """Small whole numbers, as the row names of a sorted or filtered table are."""
    if not keys.is_digits:
        return False
    numbers = read_numbers(pa.chunked_array([names.take(keys.codes)])).values
    return bool(numbers.max() <= _SPAN * len(keys.codes))
