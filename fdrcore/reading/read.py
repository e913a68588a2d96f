"""From whatever the user has to a table of p-values."""

from collections.abc import Mapping, Sequence
from typing import cast

from fdrcore.errors import InputError
from fdrcore.phrasing import join_names
from fdrcore.reading.columns.concatenation import concatenate
from fdrcore.reading.columns.detection import detect_columns
from fdrcore.reading.columns.pvalue_table import PValueTable
from fdrcore.reading.files.source import Source
from fdrcore.reading.files.table_file import TableFile, open_source
from fdrcore.reading.options import ColumnOptions, FileOptions, ReadingOptions
from fdrcore.reading.several import Sources, read_each_file, read_sheets_as_contrasts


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
    test_kind: str | None = None,
    tested_cut: float | None = None,
    two_sided: bool = False,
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
        test_kind: What the p-values test: "two-sided", "one-sided", "omnibus" (several groups at
            once), "cut" (against a fold change) or "shrunk" (two-sided, beside shrunk effects).
        tested_cut: The cut that they already test against, in the effect column's own terms.
        two_sided: Make one-sided p-values two-sided.

    Returns:
        The table, with its p-values and what was guessed about it.

    Raises:
        InputError: The file cannot be read, or holds no usable p-values.

    Examples:
        >>> import fdrcore
        >>> fdrcore.read_pvalues(b"WT vs KO: p = .03").pvalues.tolist()
        [0.03]
    """
    file_options = FileOptions(
        sheet=sheet, header_row=header_row, separator=separator, encoding=encoding
    )
    column_options = ColumnOptions(
        p_column=p_column,
        scale=scale,
        label_column=label_column,
        effect_column=effect_column,
        effect_scale=effect_scale,
        test_kind=test_kind,
        tested_cut=tested_cut,
        two_sided=two_sided,
        z_column=z_column,
        decimal=decimal,
        invalid_as_missing=invalid_as_missing,
        alternative=alternative,
        permutations=permutations,
        rows_with=rows_with,
        as_adjusted=as_adjusted,
        p_columns=p_columns,
        triangle=triangle,
        pairs_once=pairs_once,
    )
    return read_source(source, ReadingOptions(file_options, column_options, sheets))


def read_source(source: Sources, options: ReadingOptions) -> PValueTable:
    """`read_pvalues`, with its keywords as one object."""
    if isinstance(source, list | tuple | Mapping):
        if options.sheets is not None:
            raise InputError("sheets is for one workbook or archive, not for several files.")
        return concatenate(read_each_file(source, options))
    return read_file(open_source(cast("Source", source)), options)


def read_file(file: TableFile, options: ReadingOptions) -> PValueTable:
    if options.sheets is not None:
        return read_sheets_as_contrasts(file, options.sheets, options)
    return detect_columns(file.read(options.file), options.columns)


def read_unless_read(source: "PValueTable | Sources", options: ReadingOptions) -> PValueTable:
    if not isinstance(source, PValueTable):
        return read_source(source, options)
    if options.given_names:
        raise InputError(
            f"{join_names(options.given_names)} must be given to read_pvalues, as this table has "
            "been read already. Or give the file or data frame itself."
        )
    return source
