"""Finding rows by name. An exact match wins, so that DUSP1 does not bring DUSP10."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from fdrcore.arrays import Indices, Mask
from fdrcore.reading.numbers import to_mask

_MOST_PARTIAL_SEARCHES = 10
_BETWEEN_NAMES = r"[;,|]|///"


@dataclass(frozen=True, eq=False)
class Found:
    rows: Mask
    missing: list[str]


class NameIndex:
    """`columns` hold text, the labels first. Case is ignored."""

    def __init__(self, columns: Sequence[pa.ChunkedArray], length: int) -> None:
        self._columns = [pc.utf8_lower(column) for column in columns]
        self._length = length

    @cached_property
    def _members(self) -> list[tuple[pa.Array, Indices]]:
        """For each column, the names inside cells such as "HLA-A;HLA-B", and their rows."""
        members = []
        for column in self._columns:
            several = pc.match_substring_regex(column, _BETWEEN_NAMES)
            rows = np.flatnonzero(to_mask(several))
            lists = pc.split_pattern_regex(column.filter(several).combine_chunks(), _BETWEEN_NAMES)
            names = pc.utf8_trim_whitespace(pc.list_flatten(lists))
            members.append((names, rows[np.asarray(pc.list_parent_indices(lists))]))
        return members

    def names_in(self, text: str) -> list[str]:
        """Split typed or pasted text into names, keeping whole any name that the table has."""
        names = [text.strip()]
        for separator in (r"[\n\r\t]+", r"[,;]+", r"\s+"):
            unknown = set(self.exact(names).missing)
            pieces = (re.split(separator, name) if name in unknown else [name] for name in names)
            names = [piece.strip() for split in pieces for piece in split if piece.strip()]
        return list(dict.fromkeys(names))

    def exact(self, names: Sequence[str]) -> Found:
        rows = np.zeros(self._length, dtype=bool)
        missing = [name for name in names if name]
        for column, (members, their_rows) in zip(self._columns, self._members, strict=True):
            if not missing:
                break
            wanted = pc.utf8_lower(pa.array([_encodable(name) for name in missing]))
            here = pc.is_in(column, wanted)
            rows |= to_mask(here)
            inside = pc.is_in(members, wanted)
            rows[their_rows[to_mask(inside)]] = True
            seen = to_mask(pc.is_in(wanted, pc.unique(column.filter(here))))
            seen = seen | to_mask(pc.is_in(wanted, members.filter(inside)))
            missing = [name for name, is_seen in zip(missing, seen, strict=True) if not is_seen]
        return Found(rows, missing)

    def search(self, text: str) -> Found:
        """Names with no exact match are looked for inside the cells."""
        found = self.exact(self.names_in(text))
        if found.missing and (phrase := self._containing(text.strip())).any():
            return Found(phrase, [])
        missing = []
        for at, name in enumerate(found.missing):
            if at < _MOST_PARTIAL_SEARCHES and (rows := self._containing(name)).any():
                found.rows[rows] = True
            else:
                missing.append(name)
        return Found(found.rows, missing)

    def _containing(self, text: str) -> Mask:
        rows = np.zeros(self._length, dtype=bool)
        for column in self._columns:
            rows |= to_mask(pc.match_substring(column, _encodable(text).lower()))
        return rows


def _encodable(text: str) -> str:
    return text.encode(errors="replace").decode()
