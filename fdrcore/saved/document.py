"""`analysis.json`: a saved analysis as text, with its files named by their checksums.

These classes, and those that they hold, are the stored format. docs/saved-analyses.md describes it.
"""

import json
import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import TypeVar

from fdrcore.errors import InputError, prefixing_errors
from fdrcore.phrasing import quote
from fdrcore.reading.files.table_file import TableFile
from fdrcore.reading.options import ColumnOptions, FileOptions, ReadingOptions
from fdrcore.reading.several import MAX_CONTRASTS, check_count_of_contrasts
from fdrcore.saved.codec import decode, encode
from fdrcore.saved.description import Counts, SavedAnalysis, Workspace
from fdrcore.saved.display import Display, ViewChoices
from fdrcore.saved.guesses import Guesses
from fdrcore.stats.settings import Settings
from fdrcore.study.contrasts.question import ContrastQuestion
from fdrcore.study.design import Design
from fdrcore.study.recipe import Recipe, TableInput
from fdrcore.study.shortlist_filter import ShortlistFilter

FORMAT = 1
DOCUMENT_NAME = "analysis.json"
_LONGEST_MEMBER_STEM = 60
_MOST_WORKSPACES = MAX_CONTRASTS + 2
_Item = TypeVar("_Item")


@dataclass(frozen=True)
class StoredFile:
    """An input: the user's name for it, its name in the archive, and its checksum."""

    name: str
    member: str
    sha256: str


@dataclass(frozen=True)
class _Table:
    name: str
    file: int
    file_options: FileOptions = field(default_factory=FileOptions)
    column_options: ColumnOptions = field(default_factory=ColumnOptions)
    guesses: Guesses | None = None


@dataclass(frozen=True)
class _Workspace:
    tables: tuple[int, ...]
    are_contrasts: bool = False
    settings: Settings = field(default_factory=Settings)
    design: Design = field(default_factory=Design)
    question: ContrastQuestion | None = None
    shortlist: ShortlistFilter = field(default_factory=ShortlistFilter)
    view: ViewChoices = field(default_factory=ViewChoices)
    ticked: tuple[int, ...] = ()
    clicked: int | None = None


@dataclass(frozen=True)
class _Document:
    format: int
    version: str
    files: tuple[StoredFile, ...]
    tables: tuple[_Table, ...]
    workspaces: tuple[_Workspace, ...]
    main: int = 0
    counts: Counts | None = None
    matched_by: str | None = None
    display: Display = field(default_factory=Display)


def files_by_member(saved: SavedAnalysis) -> dict[str, TableFile]:
    """Each input under a plain name of our own, so that no user's text becomes a path."""
    files = dict.fromkeys(table.file for table in saved.tables)
    return {
        f"input-{number}-{_plain_ending(file.name)}": file for number, file in enumerate(files, 1)
    }


def write_document(saved: SavedAnalysis, *, indent: int | None = 2) -> str:
    members = files_by_member(saved)
    files = list(members.values())
    names = [table.name for table in saved.tables]
    document = _Document(
        format=FORMAT,
        version=saved.version,
        files=tuple(StoredFile(file.name, member, file.sha256) for member, file in members.items()),
        tables=tuple(
            _Table(
                table.name,
                files.index(table.file),
                table.options.file,
                table.options.columns,
                saved.guesses.get(table.name),
            )
            for table in saved.tables
        ),
        workspaces=tuple(_stored_workspace(workspace, names) for workspace in saved.workspaces),
        main=saved.main,
        counts=saved.counts,
        matched_by=saved.matched_by,
        display=saved.display,
    )
    return json.dumps(encode(document), indent=indent, ensure_ascii=False, allow_nan=False)


def read_document(text: str | bytes, content_of: Callable[[StoredFile], bytes]) -> SavedAnalysis:
    """`content_of` fetches an input. It is called only once the text has been found sound."""
    values = _parse(text)
    with prefixing_errors("This saved analysis cannot be opened: "):
        document = decode(_Document, values, DOCUMENT_NAME)
        _check_references(document)
    files = [_checked_file(stored, content_of(stored)) for stored in document.files]
    tables = [
        TableInput(
            table.name, files[table.file], ReadingOptions(table.file_options, table.column_options)
        )
        for table in document.tables
    ]
    return SavedAnalysis(
        tables=tuple(tables),
        guesses={table.name: table.guesses for table in document.tables if table.guesses},
        workspaces=tuple(_workspace(stored, tables) for stored in document.workspaces),
        main=document.main,
        counts=document.counts,
        matched_by=document.matched_by,
        display=document.display,
        version=document.version,
    )


def damaged(problem: str) -> InputError:
    return InputError(
        f"This saved analysis cannot be opened: {problem}. Get another copy, or start again from "
        "the table itself."
    )


def _plain_ending(file_name: str) -> str:
    return re.sub(r"[^A-Za-z0-9.]+|\.{2,}", "_", file_name)[-_LONGEST_MEMBER_STEM:]


def _stored_workspace(workspace: Workspace, table_names: list[str]) -> _Workspace:
    recipe = workspace.recipe
    return _Workspace(
        tables=tuple(table_names.index(table.name) for table in recipe.inputs),
        are_contrasts=recipe.are_contrasts,
        settings=recipe.settings,
        design=recipe.design,
        question=recipe.question,
        shortlist=recipe.shortlist,
        view=workspace.view,
        ticked=workspace.ticked,
        clicked=workspace.clicked,
    )


def _workspace(stored: _Workspace, tables: list[TableInput]) -> Workspace:
    recipe = Recipe(
        inputs=tuple(tables[place] for place in stored.tables),
        are_contrasts=stored.are_contrasts,
        settings=stored.settings,
        design=stored.design,
        question=stored.question,
        shortlist=stored.shortlist,
    )
    return Workspace(recipe, stored.view, stored.ticked, stored.clicked)


def _parse(text: str | bytes) -> dict[str, object]:
    try:
        values = json.loads(text)
    except (ValueError, RecursionError) as error:
        raise damaged(f"its {DOCUMENT_NAME} is not valid JSON") from error
    if not isinstance(values, dict) or type(values.get("format")) is not int:
        raise damaged(f"its {DOCUMENT_NAME} names no format")
    if values["format"] > FORMAT:
        raise InputError(
            f"This analysis was saved by a newer FDR Explorer, in format {values['format']}, and "
            f"this one reads up to format {FORMAT}. Update FDR Explorer to open it."
        )
    if values["format"] < 1:
        raise damaged(f"there is no format {values['format']}")
    return values


def _check_references(document: _Document) -> None:
    def check_place(place: int, among: Sequence[_Item], what: str) -> None:
        if not 0 <= place < len(among):
            raise InputError(f"it refers to {what} that it does not hold.")

    check_count_of_contrasts(len(document.tables))
    names = {table.name for table in document.tables}
    members = {file.member for file in document.files}
    if len(names) < len(document.tables) or len(members) < len(document.files):
        raise InputError("two of its tables have one name.")
    if len(document.workspaces) > _MOST_WORKSPACES:
        raise InputError(f"it has more than {_MOST_WORKSPACES} workspaces.")
    check_place(document.main, document.workspaces, "a workspace")
    check_place(document.display.shown, document.workspaces, "a workspace")
    for table in document.tables:
        check_place(table.file, document.files, "a file")
    for workspace in document.workspaces:
        n_tables = len(set(workspace.tables))
        if n_tables != (len(workspace.tables) if workspace.are_contrasts else 1) or not n_tables:
            raise InputError("a workspace has the wrong number of tables.")
        for place in workspace.tables:
            check_place(place, document.tables, "a table")


def _checked_file(stored: StoredFile, content: bytes) -> TableFile:
    file = TableFile(content, stored.name)
    if file.sha256 != stored.sha256:
        raise damaged(f"its table {quote(stored.name)} has been changed since it was saved")
    return file
