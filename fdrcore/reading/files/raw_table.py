"""Named columns of text, as they were typed."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
import pyarrow as pa

from fdrcore.arrays import Indices
from fdrcore.errors import InputError
from fdrcore.memo import HasMemo
from fdrcore.notices.notice import Notice
from fdrcore.phrasing import quote, quote_names
from fdrcore.reading.files.source import FileOnDisk
from fdrcore.reading.headers import Header, Role
from fdrcore.reading.options import FileOptions
from fdrcore.stats.validation import PandasIndex


@dataclass(frozen=True, eq=False)
class RawTable(HasMemo):
    """The cells of a table as text, before anything is known about what they mean.

    Attributes:
        cells: Each column under a unique name.
        row_numbers: Each row's place in the file, from 1.
        unnamed: The columns that had no name, and were given one such as "column 2".
        header_row: From 1; 0 if there is none.
        separator: Its name in `SEPARATORS`.
        decimal: The decimal mark that the numbers seem to have.
        origin: What kind of input it was, in words.
        notices: What was skipped or guessed.
        aliases: Other names by which columns can be chosen.
        captions: For each column, the text of any merged cells over its name.
        group_names: Words in the headers that name groups, though they look like methods.
        is_printout: It is what a statistics program printed.
        adjusted_by: The method that a printout says its p-values were adjusted by.
        sheet: Its sheet of a workbook, or its file in an archive.
        encoding: That of a text file; None for any other kind.
        path: That of its file, if it was read from one.
        content: The bytes of that file, for a saved analysis. None if it is large and on a disk.
        options: Those with which the file was read.
        index: That of the data frame that it came from.
    """

    cells: pa.Table
    row_numbers: Indices
    unnamed: frozenset[str]
    header_row: int
    separator: str
    decimal: str
    origin: str
    notices: tuple[Notice, ...]
    aliases: Mapping[str, str] = field(default_factory=dict)
    captions: Mapping[str, str] = field(default_factory=dict)
    group_names: frozenset[str] = frozenset()
    is_printout: bool = False
    adjusted_by: str | None = None
    sheet: str | None = None
    file_name: str = ""
    path: str | None = None
    sha256: str = ""
    on_disk: FileOnDisk | None = None
    options: FileOptions = field(default_factory=FileOptions)
    index: "PandasIndex | None" = None
    encoding: str | None = None
    content: bytes | None = field(default=None, repr=False)

    @property
    def is_data_frame(self) -> bool:
        return self.index is not None

    @property
    def names(self) -> list[str]:
        return list(self.cells.column_names)

    @property
    def n_rows(self) -> int:
        return int(self.cells.num_rows)

    @cached_property
    def headers(self) -> dict[str, Header]:
        return {name: Header(name, self.group_names) for name in self.names}

    def names_with_role(self, role: Role) -> list[str]:
        return [name for name, header in self.headers.items() if header.role == role]

    def resolve_column(self, argument: str, name: str) -> str:
        """The column's own name, for one that the user gave as `argument`."""
        if name not in self.headers:
            name = self.aliases.get(name, name)
        if name not in self.headers:
            raise InputError(
                f"{argument} must be one of the table's columns, which are "
                f"{quote_names(self.names, most=30)}; got {quote(name)}."
            )
        return name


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
    names = unique_names(header)
    cells = pa.table(list(columns), schema=pa.schema([(name, pa.string()) for name in names]))
    numbers = np.arange(1, cells.num_rows + 1) if row_numbers is None else np.array(row_numbers)
    return RawTable(
        cells=cells,
        row_numbers=numbers,
        unnamed=frozenset(name for name, typed in zip(names, header, strict=True) if not typed),
        header_row=int(any(header)),
        separator="tab",
        decimal=decimal,
        origin=origin,
        notices=tuple(notices),
    )


def unique_names(header: Sequence[str]) -> list[str]:
    """A repeated name gets a number, as in "p (2)", and an empty one its place: "column 3"."""
    taken = set(header)
    uses = Counter[str]()
    names = []
    for position, typed in enumerate(header, start=1):
        base = typed or f"column {position}"
        uses[base] += 1
        name = base
        if uses[base] > 1 or (not typed and base in taken):
            while f"{base} ({max(uses[base], 2)})" in taken:
                uses[base] += 1
            name = f"{base} ({max(uses[base], 2)})"
        taken.add(name)
        names.append(name)
    return names
