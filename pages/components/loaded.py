"""The tables that a visitor has loaded. With several, each is a contrast."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import PurePosixPath

import streamlit as st

from fdrcore.examples import EXAMPLES
from fdrcore.reading.files.raw_table import unique_names
from fdrcore.reading.files.table_file import TableFile
from fdrcore.reading.several import check_count_of_contrasts, check_together, contrast_names
from pages.components import state
from pages.components.state import Subject

Files = Sequence[tuple[bytes, str]]
_SET_BEFOREHAND = ("null", "alternative", "count_missing", "view")
STAND_IN = "fusions"  # the example that Compare contrasts shows while nothing is loaded


@dataclass(eq=False)
class Loaded:
    """`origin` is the input used, or an example's key. `shown` is what Analyze is about."""

    origin: str | None = None
    tables: list[Subject] = field(default_factory=list)
    shown: Subject = field(default_factory=Subject)
    together: Subject = field(default_factory=lambda: Subject(choices={"pooled": True}))
    comparison: Subject = field(default_factory=Subject)

    @property
    def has_several(self) -> bool:
        return len(self.tables) > 1

    @property
    def files(self) -> list[TableFile]:
        return list(dict.fromkeys(one.file for one in self.tables if one.file))

    def add(self, files: Files) -> list[Subject]:
        check_count_of_contrasts(len(self.tables) + len(files))
        taken = [one.name for one in self.files]
        opened = []
        for data, name in files:  # the reproducing code must not name two files alike
            taken.append(_unused_file_name(name, taken))
            opened.append(TableFile(data, taken[-1]))
        check_together([*self.files, *opened])
        names = self.unused(contrast_names([one.name for one in opened]))
        self.tables += (new := [*map(Subject, names, opened)])
        return new

    def unused(self, names: list[str]) -> list[str]:
        return unique_names([*(one.name for one in self.tables), *names])[len(self.tables) :]


def _unused_file_name(name: str, taken: list[str]) -> str:
    stem, dot, endings = PurePosixPath(name).name.partition(".")
    numbered = (f"{stem} ({count}){dot}{endings}" for count in range(2, len(taken) + 3))
    return next(one for one in (name, *numbered) if one not in taken)


def current() -> Loaded:
    loaded: Loaded = st.session_state["loaded"]
    return loaded


def for_comparing() -> Loaded:
    if current().tables:
        return current()
    if st.session_state["stand_in"] is None:
        st.session_state["stand_in"] = _new(EXAMPLES[STAND_IN].read_all(), STAND_IN)
    loaded: Loaded = st.session_state["stand_in"]
    return loaded


def on_screen() -> Loaded:
    stand_in: Loaded | None = st.session_state["stand_in"]
    return stand_in if stand_in and stand_in.comparison.is_on_screen else current()


def load(files: Files, origin: str) -> None:
    """Put these in the place of what is loaded."""
    new, old = _new(files, origin), current()
    if not old.tables:  # what was set beforehand, or by a link, is meant for the first data
        for one in new.tables:
            one.choose({key: old.shown.chosen(key) for key in _SET_BEFOREHAND})
    _use(new)
    st.session_state["data_were_lost"] = False


def load_example(key: str) -> None:
    load(EXAMPLES[key].read_all(), key)


def _new(files: Files, origin: str) -> Loaded:
    loaded = Loaded(origin)
    loaded.shown = loaded.add(files)[0]
    if origin == STAND_IN:  # no gene is shown to change in all three
        loaded.comparison.choose({"at_least": 2})
    return loaded


def clear() -> None:
    _use(Loaded())


def _use(loaded: Loaded) -> None:
    st.session_state.update(loaded=loaded, stand_in=None)
    state.turn_to(loaded.shown)


def add(files: Files) -> None:
    current().add(files)
    _note_change()


def show(table: Subject) -> None:
    """The chart and the search go along, so that one gene can be followed through the contrasts."""
    loaded = current()
    table.choose({key: loaded.shown.chosen(key) for key in ("view", "search")})
    loaded.shown = table


def remove(table: Subject) -> None:
    loaded = current()
    loaded.tables.remove(table)
    if not loaded.tables:
        clear()
        return
    for other in loaded.tables:
        if other.text is None:  # it may have been refused for want of room
            other.results.clear()
    if loaded.shown is table or not loaded.has_several:
        loaded.shown = loaded.tables[0]
    _note_change()


def rename(table: Subject, typed: str) -> None:
    loaded, old, name = current(), table.name, " ".join(typed.split())
    if name in ("", old):
        return
    (table.name,) = loaded.unused([name])
    for key in ("contrasts", "flip"):
        names = (table.name if one == old else one for one in loaded.comparison.chosen(key))
        loaded.comparison.choose({key: tuple(names)})
    _note_change()


def open_sheets(table: Subject, sheets: list[str]) -> None:
    """Each of a workbook's sheets, or an archive's files, becomes a table in its place."""
    loaded = current()
    check_count_of_contrasts(len(loaded.tables) + len(sheets) - 1)
    at = loaded.tables.index(table)
    del loaded.tables[at]
    names = zip(loaded.unused(contrast_names(sheets)), sheets, strict=True)
    loaded.tables[at:at] = [Subject(name, table.file, {"sheet": sheet}) for name, sheet in names]
    loaded.shown = loaded.tables[at]
    _note_change()


def _note_change() -> None:
    """A link could no longer open these tables."""
    loaded = current()
    loaded.origin = "edited" if loaded.origin in EXAMPLES else loaded.origin
    loaded.together = Loaded().together
