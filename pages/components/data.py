"""From a table's file and choices to its study. Each step is redone only if its inputs change."""

from contextlib import AbstractContextManager, nullcontext, suppress
from copy import copy
from typing import NamedTuple

import streamlit as st

from fdrcore.errors import InputError
from fdrcore.reading.columns.detection import detect_columns
from fdrcore.reading.files.raw_table import RawTable
from fdrcore.reading.files.table_file import TableFile
from fdrcore.reading.options import ColumnOptions, FileOptions
from fdrcore.reading.several import check_together
from fdrcore.study.prepared import PreparedTable
from fdrcore.study.recipe import Recipe
from fdrcore.study.study import Study, build_study
from pages.components.state.table import FileReading, Picks, TableState
from pages.components.state.visitor import current_visitor

_QUICK_ROWS = 100_000  # up to here a study needs no spinner


class Readable(NamedTuple):
    """By name: the tables that can be read, and why the others cannot."""

    tables: dict[str, PreparedTable]
    refusals: dict[str, InputError]


def raw_table_of(table: TableState) -> RawTable:
    if table.file is None:
        return prepared_table_of(table).table.raw
    if table.reading is None or table.reading.options != table.file_options:
        table.reading = None  # the new cells may need the memory
        table.picks = Picks()
        table.reading = FileReading(table.file_options, _read(table.file, table.file_options))
    if isinstance(table.reading.outcome, InputError):
        raise copy(table.reading.outcome)
    return table.reading.outcome


def prepared_table_of(table: TableState) -> PreparedTable:
    """A new table starts on the rows that its own software corrected."""
    if table.file is None:
        return _all_tables_stacked(table)
    raw = raw_table_of(table)
    prepared = table.cached_call(_prepare, raw, table.column_options)
    if table.follows_file:
        table.follows_file = False
        if prepared.filtering_column:
            table.change({"rows_with": prepared.filtering_column})
            return prepared_table_of(table)
    return prepared


def study_of(table: TableState) -> Study:
    settings = current_visitor().settings_for(table)
    prepared = prepared_table_of(table)
    with spinner_if_large(prepared):
        study = table.cached_call(build_study, prepared, settings, table.design)
        run_checks(study)
    row_layout = (table.cached_call(_row_layout, prepared), study.design.gene_layout)
    table.keep_picks_only_for(row_layout, study.table.n_rows)
    return study


def recipe_of(table: TableState) -> Recipe:
    """Without its question and its shortlist. Among several tables, it has the readable ones."""
    visitor = current_visitor()
    tables = [table]
    if table.file is None:
        readable = readable_tables(visitor.on_screen.tables).tables
        tables = [member for member in visitor.on_screen.tables if member.name in readable]
        tables = tables or visitor.on_screen.tables[:1]
    return Recipe(
        inputs=tuple(member.as_input() for member in tables),
        are_contrasts=table.file is None and visitor.on_screen.has_several,
        settings=visitor.settings_for(table),
        design=table.design,
    )


def remember_prepared(table: TableState, prepared: PreparedTable) -> None:
    """For a table that was read elsewhere, with its present options."""
    arguments = [prepared.table.source_raw, table.column_options]
    table.results.recall_or_compute(_prepare, arguments, lambda: prepared)


def run_checks(study: Study) -> None:
    """They are the slow part, so they are done while the spinner shows. The study keeps them."""
    _ = study.notices


def spinner_if_large(prepared: PreparedTable) -> AbstractContextManager[object]:
    """Even a spinner that never shows costs the browser a redraw."""
    if prepared.table.n_rows > _QUICK_ROWS:
        return st.spinner("Analysing…", show_time=True)
    return nullcontext()


def readable_tables(tables: list[TableState]) -> Readable:
    readable = Readable({}, {})
    for table in tables:
        try:
            readable.tables[table.name] = prepared_table_of(table)
        except InputError as error:
            readable.refusals[table.name] = error
    return readable


def analysed_columns(table: TableState) -> list[str]:
    """Those of the table as it is analysed, which is the long one if columns were stacked."""
    with suppress(InputError):
        return prepared_table_of(table).table.raw.names
    return raw_table_of(table).names


def _read(file: TableFile, options: FileOptions) -> RawTable | InputError:
    others = [table.raw for table in current_visitor().on_screen.tables if table.raw]
    try:
        with st.spinner("Reading the file…", show_time=True):
            raw = file.read(options)
        if others:
            check_together(tables=[raw, *others])
    except InputError as error:
        return copy(error)  # without the traceback, which holds data
    return raw


def _prepare(raw: RawTable, options: ColumnOptions) -> PreparedTable:
    return PreparedTable.from_table(detect_columns(raw, options))


def _row_layout(prepared: PreparedTable) -> object:
    """Equal for two readings of the same cells only if each row stands for the same test."""
    if prepared.members:
        return prepared
    stack = prepared.table.stack
    if stack is None:
        return None
    return hash(stack.positions.rows.tobytes() + stack.positions.places.tobytes())


def _all_tables_stacked(all_tables: TableState) -> PreparedTable:
    tables = current_visitor().on_screen.tables
    if len(tables) == 1:
        return prepared_table_of(tables[0])
    members = readable_tables(tables).tables
    if not members:
        raise InputError("None of the tables can be read. Open each on Analyze to see why.")
    return all_tables.cached_call(PreparedTable.from_members, members)
