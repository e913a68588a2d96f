"""Named columns of text, as they were typed."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np
import pyarrow as pa

from fdrcore.arrays import Indices
from fdrcore.memo import HasMemo
from fdrcore.notices.notice import Notice
from fdrcore.reading.files.source import OnDisk
from fdrcore.reading.headers import Header
from fdrcore.reading.options import FileOptions


@dataclass(frozen=True, eq=False)
class RawTable(HasMemo):
    """`cells` as typed; `row_numbers` gives each row's place in the file, from 1.

    `aliases` are other names by which columns can be chosen. `adjusted_by` is the method that a
    printout says its p-values were adjusted by. `captions` stand over the
    names. `index` is that of a data frame.
    """

    cells: pa.Table
    row_numbers: Indices
    unnamed: frozenset[str]
    header_row: int
    separator: str
    decimal: str
    origin: str
    notices: tuple[Notice, ...]
    sheet: str | None = None
    file_name: str = ""
    sha256: str = ""
    options: FileOptions = field(default_factory=FileOptions)
    aliases: Mapping[str, str] = field(default_factory=dict)
    adjusted_by: str | None = None
    on_disk: OnDisk | None = None
    captions: Mapping[str, str] = field(default_factory=dict)
    index: Any = None
    is_printout: bool = False

    @property
    def names(self) -> list[str]:
        return list(self.cells.column_names)

    @cached_property
    def headers(self) -> dict[str, Header]:
        return {name: Header(name) for name in self.names}


def build_raw_table(
    header: Sequence[str],
    columns: Sequence[Sequence[str] | pa.Array],
    origin: str,
    *,
    row_numbers: Sequence[int] | None = None,
    notices: Sequence[Notice] = (),
    decimal: str = ".",
) -> RawTable:
    """A table whose cells are already apart. An empty name is that of an unnamed column."""
    names = unique_names(list(header))
    cells = pa.table(list(columns), schema=pa.schema([(name, pa.string()) for name in names]))
    return RawTable(
        cells=cells,
        row_numbers=np.arange(1, cells.num_rows + 1)
        if row_numbers is None
        else np.array(row_numbers),
        unnamed=frozenset(name for name, typed in zip(names, header, strict=True) if not typed),
        header_row=int(any(header)),
        separator="tab",
        decimal=decimal,
        origin=origin,
        notices=tuple(notices),
    )


def unique_names(header: list[str]) -> list[str]:
    taken, uses = set(header), Counter[str]()
    names = []
    for position, typed in enumerate(header, start=1):
        base = name = typed or f"column {position}"
        uses[base] += 1
        if uses[base] > 1 or (not typed and base in taken):
            while (name := f"{base} ({max(uses[base], 2)})") in taken:
                uses[base] += 1
        taken.add(name)
        names.append(name)
    return names
