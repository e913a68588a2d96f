"""From whatever the user has to a table of p-values."""

from collections.abc import Mapping, Sequence
from typing import cast

from fdrcore.errors import InputError
from fdrcore.notices.notice import build_notice
from fdrcore.options import filled
from fdrcore.phrasing import join_names, quote
from fdrcore.reading.columns.concatenation import concatenate
from fdrcore.reading.columns.pvalue_table import PValueTable, detect_columns
from fdrcore.reading.files.source import Source
from fdrcore.reading.files.table_file import open_source
from fdrcore.reading.options import ColumnOptions, FileOptions
from fdrcore.reading.several import Sources, read_files, read_sheets


def read_pvalues(
    source: Sources,
    *,
    p_column: str | None = None,
    scale: str | None = None,
    sheet: str | None = None,
    header_row: int | None = None,
    separator: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    label_column: str | None = None,
    effect_column: str | None = None,
    z_column: str | None = None,
    invalid_as_missing: bool = False,
    alternative: str = "two-sided",
    permutations: int | None = None,
    rows_with: str | None = None,
    as_adjusted: bool = False,
    p_columns: str | Sequence[str] | None = None,
    triangle: str | None = None,
    pairs_once: bool = False,
    effect_scale: str | None = None,
    sheets: str | Sequence[str] | None = None,
) -> PValueTable:
    """Read a table of results and find its raw p-values. Whatever is left as None is guessed.

    Args:
        source: A pandas, Polars or Arrow table, or a path, bytes or binary file of any kind.
            A list of those, or a dict by name, is stacked with a column "contrast". It can hold
            tables that were read already, each with options of its own.
        p_column: The name of the column to use.
        scale: "p", "neg_log10", "log10", "neg_ln", "ln" or "z".
        sheet: The name of a workbook's sheet, or of a file in a zip archive.
        header_row: The row with the column names, from 1; 0 if there is none.
        separator: "comma", "tab", "semicolon", "pipe", "space", "aligned" or "none".
        decimal: "." or ",".
        encoding: A Python codec's name.
        label_column: The column that names the features; "" for none.
        effect_column: The column of effect sizes; "" for none.
        z_column: A column of z-values to use in place of converted ones. Never guessed.
        invalid_as_missing: Treat cells that are not p-values as missing, with a notice.
        alternative: How z-scores become p-values: "two-sided", "greater" or "less".
        permutations: B, if the p-values are b/B from permutations. They become (b + 1)/(B + 1).
        rows_with: Use only the rows with a number in this column, such as DESeq2's `padj`.
        as_adjusted: The values are already adjusted, and are to be used as they are.
        p_columns: "all" or names, to stack several columns of p-values, one after another.
        triangle: "lower", "upper" or "both", for a square matrix whose triangles differ.
        pairs_once: In a long table of pairs, count each once and none with itself.
        effect_scale: "log2", "ln", "log10", "ratio", "signed_fold" or "difference".
        sheets: Names of sheets or of an archive's files to stack, or "all" that have p-values.

    Returns:
        The table, with its p-values and what was guessed about it.

    Raises:
        InputError: The file cannot be read, or holds no usable p-values.

    Examples:
        >>> import fdrcore
        >>> fdrcore.read_pvalues(b"WT vs KO: p = .03").pvalues.tolist()
        [0.03]
    """
    file_options, column_options = filled(FileOptions, locals()), filled(ColumnOptions, locals())
    if isinstance(source, list | tuple | Mapping):
        if sheets is not None:
            raise InputError("sheets is for one workbook or archive, not for several files.")
        return concatenate(read_files(source, file_options, column_options))
    source = cast("Source", source)
    if sheets is not None:
        tables, skipped = read_sheets(open_source(source), sheets, file_options, column_options)
        names = join_names([quote(name) for name in skipped], 10)
        return concatenate(
            tables, *([build_notice("several_sheets.skipped", others=names)] if skipped else [])
        )
    return detect_columns(open_source(source).read(file_options), column_options)
