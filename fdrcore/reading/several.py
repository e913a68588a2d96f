"""Several files, sheets or members of an archive, each read on its own terms."""

import re
from collections.abc import Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import AbstractContextManager
from dataclasses import replace
from typing import TypeAlias

from fdrcore.errors import InputError, prefixing_errors
from fdrcore.notices.notice import build_notice
from fdrcore.phrasing import join_names, quote, quote_names
from fdrcore.reading.columns.concatenation import concatenate
from fdrcore.reading.columns.detection import detect_columns
from fdrcore.reading.columns.p_column import adjusted_columns, raw_p_candidates
from fdrcore.reading.columns.pvalue_table import PValueTable
from fdrcore.reading.files import limits
from fdrcore.reading.files.raw_table import RawTable, unique_names
from fdrcore.reading.files.source import Source, source_name, source_path
from fdrcore.reading.files.table_file import TableFile, open_source
from fdrcore.reading.options import ALL, ReadingOptions
from fdrcore.short_names import shared_start

MAX_CONTRASTS = 100
_MAX_GROWTH_AS_TEXT = 2  # a table within the limits takes at most this many times its file's bytes
_FILE_ENDINGS = re.compile(r"(?i)(\.(csv|tsv|txt|tab|xlsx?|xlsb|ods|parquet|gz|bz2|xz|zip))+$")

Member: TypeAlias = "Source | PValueTable"
Sources: TypeAlias = "Source | Sequence[Member] | Mapping[str, Member]"


def check_count_of_contrasts(count: int) -> None:
    if not 0 < count <= MAX_CONTRASTS:
        raise InputError(f"There must be from 1 to {MAX_CONTRASTS} contrasts; got {count:,}.")


def check_together(files: Sequence[TableFile] = (), tables: Sequence[RawTable] = ()) -> None:
    """What one visitor has loaded shares the limits of one table."""
    subject = "Together with the other tables, it is"
    n_bytes = sum(len(file.data) for file in files)
    n_rows = sum(table.n_rows for table in tables)
    n_cells = sum(table.n_rows * len(table.names) for table in tables)
    n_unpacked = sum(table.cells.nbytes for table in tables) // _MAX_GROWTH_AS_TEXT
    limits.check(n_bytes, limits.BYTES, "bytes", subject)
    limits.check(n_rows, limits.ROWS, "rows", subject)
    limits.check(n_cells, limits.CELLS, "cells", subject)
    limits.check(n_unpacked, limits.UNPACKED_BYTES, "unpacked bytes", subject)


def contrast_names(paths: Sequence[str]) -> list[str]:
    """Without folders and endings, and each different. Files of one name go by their folders."""
    parts = [re.split(r"[/\\]", path) for path in paths]
    stems = [
        _FILE_ENDINGS.sub("", of_path[-1]) or path
        for of_path, path in zip(parts, paths, strict=True)
    ]
    names = []
    for stem, of_path in zip(stems, parts, strict=True):
        namesakes = [
            other for other, other_stem in zip(parts, stems, strict=True) if other_stem == stem
        ]
        shared = set.intersection(*(set(other[:-1]) for other in namesakes))
        own_folders = [folder for folder in of_path[:-1] if folder not in (*shared, ".", "..")]
        if not own_folders:
            names.append(stem)
        else:
            names.append(
                " ".join(own_folders if len(namesakes) == len(paths) else [*own_folders, stem])
            )
    return unique_names(names)


def input_paths(members: Mapping[str, PValueTable]) -> dict[str, str]:
    """By contrast, from the innermost folder that holds all of the files."""
    paths = {name: table.raw.path for name, table in members.items() if table.raw.path}
    shared = shared_start(list(paths.values()))
    start = shared.rfind("/") + 1
    if start <= len("C:/"):  # they share only the root, and nobody works there
        start = 0
    return {
        name: paths[name][start:] if name in paths else table.raw.file_name
        for name, table in members.items()
    }


def naming_errors(table_name: str) -> AbstractContextManager[None]:
    return prefixing_errors(f"{quote(table_name)}: ")


def read_each_file(
    sources: "Sequence[Member] | Mapping[str, Member]", options: ReadingOptions
) -> dict[str, PValueTable]:
    """By the names of their contrasts."""
    check_count_of_contrasts(len(sources))
    if isinstance(sources, Mapping):
        names = unique_names([str(name) for name in sources])
        members = list(sources.values())
    else:
        names = contrast_names([_file_name(source) for source in sources])
        members = list(sources)

    def read(name: str, member: Member) -> PValueTable:
        with naming_errors(name):
            return _read_member(member, options)

    with ThreadPoolExecutor(2) as pool:  # Arrow parses one file while Python looks at another
        return dict(zip(names, pool.map(read, names, members), strict=True))


def read_sheets_as_contrasts(
    file: TableFile, sheets: str | Sequence[str], options: ReadingOptions
) -> PValueTable:
    if options.file.sheet is not None:
        raise InputError("Give either sheet, for one table, or sheets, for several.")
    chosen = [sheets] if isinstance(sheets, str) else list(sheets)
    skipped = []
    if chosen == [ALL]:
        chosen = sheets_with_pvalues(file, options)
        skipped = [sheet for sheet in file.sheet_names if sheet not in chosen]
    check_count_of_contrasts(len(chosen))

    tables = {}
    for name, sheet in zip(contrast_names(chosen), chosen, strict=True):
        with naming_errors(sheet):
            raw = file.read(replace(options.file, sheet=sheet))
            tables[name] = detect_columns(raw, options.columns)
    if not skipped:
        return concatenate(tables)
    notice = build_notice("several_sheets.skipped", others=quote_names(skipped, most=10))
    return concatenate(tables, [notice])


def sheets_with_pvalues(file: TableFile, options: ReadingOptions) -> list[str]:
    file.read(options.file)  # which finds out what sheets there are
    if not file.sheet_names:
        raise InputError("sheets is for a workbook or a zip archive, and this is neither.")
    found = []
    for sheet in list(file.sheet_names):
        if _sheet_has_pvalues(file, sheet, options):
            found.append(sheet)
            check_count_of_contrasts(len(found))
    if not found:
        raise InputError("No sheet has a column of p-values. Name the sheets and the column.")
    return found


def _sheet_has_pvalues(file: TableFile, sheet: str, options: ReadingOptions) -> bool:
    try:
        raw = file.read(replace(options.file, sheet=sheet))
    except InputError:
        return False
    if options.columns.p_column:
        return options.columns.p_column in raw.names
    return bool(raw_p_candidates(raw, options.columns.scale) or adjusted_columns(raw))


def _file_name(member: Member) -> str:
    if isinstance(member, PValueTable):
        return member.raw.path or member.raw.file_name
    return source_path(member) or source_name(member)


def _read_member(member: Member, options: ReadingOptions) -> PValueTable:
    if not isinstance(member, PValueTable):
        return detect_columns(open_source(member).read(options.file), options.columns)
    if options.given_names:
        given = join_names(options.given_names)
        raise InputError(f"It has been read already, so give {given} when reading it.")
    if member.members:
        raise InputError("It is several tables already. Give each of them on its own.")
    return member
