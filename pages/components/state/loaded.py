"""The tables that a visitor has loaded. With several, each is a contrast."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import PurePosixPath
from typing import Self

from fdrcore.examples import EXAMPLES, Example
from fdrcore.reading.files.raw_table import unique_names
from fdrcore.reading.files.table_file import TableFile
from fdrcore.reading.options import FileOptions
from fdrcore.reading.several import check_count_of_contrasts, check_together, contrast_names
from fdrcore.saved.description import SavedAnalysis
from fdrcore.study.design import Design
from fdrcore.study.hypotheses.comparison import BOTH
from pages.components.state.table import TableState

Files = Sequence[tuple[bytes, str]]  # the content and the name of each

STAND_IN = "fusions"  # the example that Compare contrasts shows while nothing is loaded
_NUMBERED_NAME = re.compile(r" \(\d+\)(\.|$)")


def _all_together() -> TableState:
    return TableState(design=Design(pooled=True))


@dataclass(eq=False)
class LoadedTables:
    """A visitor's tables, and the two ways to look at all of them at once.

    Attributes:
        origin: "upload", "paste", "simulation", "edited", "saved", or the key of an example.
        tables: One for each file or sheet.
        shown: The one that Analyze is about, or `together`. It is blank while there are none.
        together: All of them, corrected as one list.
        comparison: All of them, on Compare contrasts.
        to_recount: The saved analysis that they are from, until its counts have been compared.
        differences: How the results then differed from those that were saved.
    """

    origin: str | None = None
    tables: list[TableState] = field(default_factory=list)
    shown: TableState = field(default_factory=TableState)
    together: TableState = field(default_factory=_all_together)
    comparison: TableState = field(default_factory=TableState)
    to_recount: SavedAnalysis | None = None
    differences: str = ""

    @classmethod
    def from_files(cls, files: Files, origin: str) -> Self:
        loaded = cls(origin)
        loaded._open(files)
        loaded.shown = loaded.tables[0]
        # Little is ever shown to change in all of many. The default never depends on the counts.
        if len(loaded.tables) > BOTH:
            loaded.comparison.question.at_least = BOTH
        return loaded

    @property
    def has_several(self) -> bool:
        return len(self.tables) > 1

    @property
    def example(self) -> Example | None:
        """The example that they are, if they have not been changed."""
        return EXAMPLES.get(self.origin or "")

    @property
    def files(self) -> list[TableFile]:
        """Several tables can be sheets of one file."""
        return list(dict.fromkeys(table.file for table in self.tables if table.file))

    @property
    def has_numbered_files(self) -> bool:
        """As in "results (2).csv", which is what a second "results.csv" is called here."""
        return any(_NUMBERED_NAME.search(file.name) for file in self.files)

    def add(self, files: Files) -> None:
        self._open(files)
        self._note_change()

    def show(self, table: TableState) -> None:
        """The chart and the search go along, so that one gene can be followed through them all."""
        table.view.chart = self.shown.view.chart
        table.view.search = self.shown.view.search
        self.shown = table

    def remove(self, table: TableState) -> None:
        """One of several."""
        self.tables.remove(table)
        for other in self.tables:
            if other.raw is None:  # it may have been refused for want of room
                other.reading = None
        if self.shown is table or not self.has_several:
            self.shown = self.tables[0]
        self._note_change()

    def rename(self, table: TableState, typed: str) -> None:
        old_name = table.name
        name = " ".join(typed.split())
        if name in ("", old_name):
            return
        (table.name,) = self._unused_names([name])

        def renamed(names: tuple[str, ...]) -> tuple[str, ...]:
            return tuple(table.name if name == old_name else name for name in names)

        question = self.comparison.question
        question.contrasts = renamed(question.contrasts)
        question.flip = renamed(question.flip)
        self._note_change()

    def open_sheets(self, table: TableState, sheets: list[str]) -> None:
        """Each of a workbook's sheets, or an archive's files, becomes a table in its place."""
        check_count_of_contrasts(len(self.tables) + len(sheets) - 1)
        place = self.tables.index(table)
        del self.tables[place]
        names = self._unused_names(contrast_names(sheets))
        self.tables[place:place] = [
            TableState(name, table.file, FileOptions(sheet=sheet))
            for name, sheet in zip(names, sheets, strict=True)
        ]
        self.shown = self.tables[place]
        self._note_change()

    def drop_data(self) -> None:
        self.to_recount = None
        for table in (*self.tables, self.together, self.comparison):
            table.drop_data()

    def _open(self, files: Files) -> None:
        check_count_of_contrasts(len(self.tables) + len(files))
        opened: list[TableFile] = []
        for content, name in files:  # the reproducing code must not name two files alike
            taken = [file.name for file in (*self.files, *opened)]
            opened.append(TableFile(content, _unused_file_name(name, taken)))
        check_together([*self.files, *opened])
        names = self._unused_names(contrast_names([file.name for file in opened]))
        self.tables += [TableState(name, file) for name, file in zip(names, opened, strict=True)]

    def _unused_names(self, names: list[str]) -> list[str]:
        taken = [table.name for table in self.tables]
        return unique_names([*taken, *names])[len(taken) :]

    def _note_change(self) -> None:
        if self.example:  # a link could no longer open these tables
            self.origin = "edited"
        self.together = _all_together()


def _unused_file_name(name: str, taken: list[str]) -> str:
    stem, dot, endings = PurePosixPath(name).name.partition(".")
    number = 1
    while name in taken:
        number += 1
        name = f"{stem} ({number}){dot}{endings}"
    return name
