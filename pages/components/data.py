"""From a subject's file and choices to its study, with each step kept until its inputs change."""

from contextlib import AbstractContextManager, nullcontext, suppress
from typing import Any

import streamlit as st

from fdrcore import InputError, Study
from fdrcore.reading.columns.detection import detect_columns
from fdrcore.reading.files.raw_table import RawTable
from fdrcore.reading.files.table_file import TableFile
from fdrcore.reading.options import ColumnOptions, FileOptions
from fdrcore.reading.several import check_together
from fdrcore.stats.settings import Settings
from fdrcore.study.design import Design
from fdrcore.study.prepared import PreparedTable
from pages.components import loaded, state
from pages.components.settings import current_settings
from pages.components.state import Subject

_QUICK_ROWS = 100_000


def text_of(table: Subject) -> RawTable:
    if table.file is None:
        return dataset_of(table).table.text
    return table.kept(_text, table, table.file, FileOptions(**table.options(FileOptions)))


def _text(table: Subject, file: TableFile, options: FileOptions) -> RawTable:
    table.text = None
    with st.spinner("Reading the file…", show_time=True):
        text = file.read(options)
    if others := [one.text for one in loaded.on_screen().tables if one.text]:
        check_together(tables=[text, *others])
    table.text = text
    return text


def choices_for(option: str) -> list[str]:
    """What an option that names a sheet or a column can be set to."""
    table = state.subject()
    return table.file.sheet_names if option == "sheet" and table.file else text_of(table).names


def analysed_columns() -> list[str]:
    """The columns of the table as it is analysed, which is the long one if columns were stacked."""
    with suppress(InputError):
        return dataset_of(state.subject()).table.text.names
    return text_of(state.subject()).names


def dataset_of(table: Subject) -> PreparedTable:
    """A new table starts on the rows that its own software corrected."""
    if table.file is None:
        return _of_all(table)
    dataset = table.kept(
        _dataset, table, text_of(table), ColumnOptions(**table.options(ColumnOptions))
    )
    if table.chosen("follow_file"):
        table.choose({"follow_file": False})
        if column := dataset.filtering_column:
            table.choose({"rows_with": column})
            return dataset_of(table)
    return dataset


def _dataset(subject: Subject, text: RawTable, options: ColumnOptions) -> PreparedTable:
    table = detect_columns(text, options)
    layout = (
        table.stack.positions.places.tobytes() + table.stack.positions.rows.tobytes()
        if table.stack
        else b""
    )
    subject.kept(forget_picks, subject, text, layout)
    return PreparedTable(table)


def forget_picks(subject: Subject, *_: object) -> None:
    """Kept, it runs when the rows stand for other tests, as in a matrix's other triangle."""
    subject.choose({"ticked": (), "clicked_row": None})


def readable(tables: list[Subject]) -> tuple[dict[str, PreparedTable], dict[str, InputError]]:
    """By name: those that can be read, and why the others cannot."""
    good, bad = {}, {}
    for table in tables:
        try:
            good[table.name] = dataset_of(table)
        except InputError as error:
            bad[table.name] = error
    return good, bad


def _of_all(subject: Subject) -> PreparedTable:
    tables = loaded.on_screen().tables
    if len(tables) == 1:
        return dataset_of(tables[0])
    good, _ = readable(tables)
    if not good:
        raise InputError("None of the tables can be read. Open each on Analyze to see why.")
    return subject.kept(_stacked, subject, *good.items())


def _stacked(subject: Subject, *members: tuple[str, PreparedTable]) -> PreparedTable:
    forget_picks(subject)
    return PreparedTable.of_members(dict(members))


def study_of(subject: Subject) -> Study:
    settings, dataset = current_settings(subject), dataset_of(subject)
    with spinner_if_large(dataset):
        return subject.kept(_study, dataset, settings, **subject.options(Design))


def _study(dataset: PreparedTable, settings: Settings, **design: Any) -> Study:
    study = Study.of(dataset, settings, **design)
    _ = study.notices  # the slow part, done while the spinner shows
    return study


def spinner_if_large(dataset: PreparedTable) -> AbstractContextManager[Any]:
    """Even a spinner that never shows costs the browser a redraw."""
    is_slow = len(dataset.table.pvalues) > _QUICK_ROWS
    return st.spinner("Analysing…", show_time=True) if is_slow else nullcontext()
