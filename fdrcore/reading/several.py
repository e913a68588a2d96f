"""Several files, sheets or members of an archive, each read on its own terms."""

import re
from collections.abc import Iterator, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager, suppress
from dataclasses import replace
from typing import Any, TypeAlias

from fdrcore.errors import InputError
from fdrcore.options import changed_options
from fdrcore.phrasing import join_names, quote
from fdrcore.reading.columns.p_column import adjusted_columns, raw_candidates
from fdrcore.reading.columns.pvalue_table import PValueTable, detect_columns
from fdrcore.reading.files import limits
from fdrcore.reading.files.raw_table import RawTable, unique_names
from fdrcore.reading.files.source import Source, source_name
from fdrcore.reading.files.table_file import TableFile, open_source
from fdrcore.reading.options import ALL_COLUMNS, ColumnOptions, FileOptions

MAX_CONTRASTS = 100
_STORED = 2  # times its bytes in the file, at most, that a table within the limits takes as text
Member: TypeAlias = "Source | PValueTable"
Sources: TypeAlias = "Source | Sequence[Member] | Mapping[str, Member]"
_ENDINGS = re.compile(r"(?i)(\.(csv|tsv|txt|tab|xlsx?|xlsb|ods|parquet|gz|bz2|xz|zip))+$")


def check_count_of_contrasts(count: int) -> None:
    if not 0 < count <= MAX_CONTRASTS:
        raise InputError(f"There must be from 1 to {MAX_CONTRASTS} contrasts; got {count:,}.")


def check_together(files: Sequence[TableFile] = (), texts: Sequence[RawTable] = ()) -> None:
    """What one visitor has loaded shares the limits of one table."""
    for size, limit, unit in (
        (sum(len(one.data) for one in files), limits.BYTES, "bytes"),
        (sum(one.cells.num_rows for one in texts), limits.ROWS, "rows"),
        (sum(one.cells.num_rows * one.cells.num_columns for one in texts), limits.CELLS, "cells"),
        (
            sum(one.cells.nbytes for one in texts) // _STORED,
            limits.UNPACKED_BYTES,
            "unpacked bytes",
        ),
    ):
        limits.check(size, limit, unit, "Together with the other tables, it is")


def contrast_names(files: Sequence[str]) -> list[str]:
    """Without folders and endings."""
    return unique_names([_ENDINGS.sub("", name.rpartition("/")[2]) or name for name in files])


def read_files(
    sources: "Sequence[Member] | Mapping[str, Member]", how: FileOptions, columns: ColumnOptions
) -> dict[str, PValueTable]:
    check_count_of_contrasts(len(sources))
    if not isinstance(sources, Mapping):
        files = [
            one.text.file_name if isinstance(one, PValueTable) else source_name(one)
            for one in sources
        ]
        sources = dict(zip(contrast_names(files), sources, strict=True))
    names = unique_names([str(name) for name in sources])

    def read(name: str, source: Member) -> PValueTable:
        with naming_errors(name):
            return _member(source, how, columns)

    with ThreadPoolExecutor(2) as pool:  # Arrow parses one file while Python interprets another
        return dict(zip(names, pool.map(read, names, sources.values()), strict=True))


def _member(source: Member, how: FileOptions, columns: ColumnOptions) -> PValueTable:
    if not isinstance(source, PValueTable):
        return detect_columns(open_source(source).read(how), columns)
    if given := changed_options(how) | changed_options(columns):
        raise InputError(
            f"It has been read already, so give {join_names(list(given))} when reading it."
        )
    if source.members:
        raise InputError("It is several tables already. Give each of them on its own.")
    return source


def read_sheets(
    file: TableFile, sheets: str | Sequence[str], how: FileOptions, columns: ColumnOptions
) -> tuple[dict[str, PValueTable], list[str]]:
    """The tables, and the sheets that "all" skipped for having no p-values."""
    if how.sheet is not None:
        raise InputError("Give either sheet, for one table, or sheets, for several.")
    wanted = [sheets] if isinstance(sheets, str) else list(sheets)
    chosen = sheets_with_pvalues(file, how, columns) if wanted == [ALL_COLUMNS] else wanted
    check_count_of_contrasts(len(chosen))
    tables = {}
    for name, sheet in zip(contrast_names(chosen), chosen, strict=True):
        with naming_errors(sheet):
            tables[name] = detect_columns(file.read(replace(how, sheet=sheet)), columns)
    return tables, [
        one for one in file.sheet_names if wanted == [ALL_COLUMNS] and one not in chosen
    ]


def sheets_with_pvalues(file: TableFile, how: FileOptions, columns: ColumnOptions) -> list[str]:
    file.read(how)
    if not file.sheet_names:
        raise InputError("sheets is for a workbook or a zip archive, and this is neither.")
    found = []
    for sheet in list(file.sheet_names):
        with suppress(InputError):
            found += [sheet] if _has_pvalues(file.read(replace(how, sheet=sheet)), columns) else []
        check_count_of_contrasts(len(found) or 1)
    if not found:
        raise InputError("No sheet has a column of p-values. Name the sheets and the column.")
    return found


def _has_pvalues(text: RawTable, options: ColumnOptions) -> bool:
    if options.p_column:
        return options.p_column in text.names
    return bool(raw_candidates(text, options.scale) or adjusted_columns(text))


@contextmanager
def naming_errors(name: str) -> Iterator[Any]:
    try:
        yield
    except InputError as error:
        error.args = (f"{quote(name)}: {error}",)
        raise
