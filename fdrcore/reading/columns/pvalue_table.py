"""A user's table together with what its columns mean."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from fdrcore.arrays import Floats, Indices, read_only
from fdrcore.errors import InputError
from fdrcore.notices import Notice
from fdrcore.phrasing import counted, quoted
from fdrcore.reading.columns import companions
from fdrcore.reading.columns.cells import read_p_cells
from fdrcore.reading.columns.labels import date_notices, find_label_column
from fdrcore.reading.columns.p_column import choose_p_column
from fdrcore.reading.columns.samples import check_column
from fdrcore.reading.columns.scales import SCALES
from fdrcore.reading.numbers import read_numbers
from fdrcore.reading.options import NO_COLUMN, ColumnOptions, FileOptions
from fdrcore.reading.text.source import Source
from fdrcore.reading.text.tables import TextTable, open_source
from fdrcore.stats.tiny import logs_from_z

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True, eq=False)
class PValueTable:
    """`pvalues` is on the p scale whatever the column's `scale`, and NaN where missing.

    `neg_log10_p` is given only when some p-value is too small to store.
    """

    text: TextTable
    options: ColumnOptions
    pvalues: Floats
    p_column: str
    scale: str
    label_column: str | None
    effect_column: str | None
    notices: tuple[Notice, ...]
    neg_log10_p: Floats | None = None

    @cached_property
    def table(self) -> pd.DataFrame:
        """All the user's columns, as typed."""
        return self.text.cells.to_pandas()

    @property
    def description(self) -> str:
        """What was read, in one line."""
        uses = [
            (self.contents, self.p_column),
            ("labels", self.label_column),
            ("effects", self.effect_column),
            ("z-values", self.options.z_column),
        ]
        columns = ", ".join(f"{use} from {quoted(name)}" for use, name in uses if name)
        if self.options.rows_with:
            columns += f", only where {quoted(self.options.rows_with)} is filled"
        return f"Read {counted(len(self.pvalues), 'row')} ({self.text.origin}): {columns}."

    @property
    def contents(self) -> str:
        """What the p-value column holds."""
        return "adjusted " * self.options.as_adjusted + SCALES[self.scale].label

    @property
    def decimal(self) -> str:
        return self.options.decimal or self.text.decimal

    @cached_property
    def z(self) -> Floats | None:
        """The z-values that the table supplies, if any."""
        name = self.options.z_column or (self.p_column if self.scale == "z" else None)
        return self.numbers(name) if name else None

    @cached_property
    def effect(self) -> Floats | None:
        return self.numbers(self.effect_column) if self.effect_column else None

    @cached_property
    def effect_is_ratio(self) -> bool:
        if self.effect is None or not self.text.headers[self.effect_column or ""].is_ratio:
            return False
        return not (self.effect < 0).any()

    @cached_property
    def centred_effect(self) -> Floats:
        """The effects with 0 for no change: log2 of a ratio. All NaN without an effect column."""
        if self.effect is None:
            return np.full(len(self.pvalues), np.nan)
        with np.errstate(divide="ignore"):
            return np.log2(self.effect) if self.effect_is_ratio else self.effect

    @cached_property
    def direction(self) -> Floats | None:
        """Positive for a rise and negative for a fall, from the effect or a test statistic."""
        if self.effect is not None:
            return self.effect - 1 if self.effect_is_ratio else self.effect
        if self.options.effect_column == NO_COLUMN:
            return None
        statistic = companions.find_statistic_column(self.text)
        return self.numbers(statistic) if statistic else None

    def numbers(self, column: str) -> Floats:
        """A column as numbers, with NaN for every cell that is not one."""
        return read_only(read_numbers(self.text.cells.column(column), self.options.decimal).values)

    def labels(self, rows: Indices | list[int]) -> list[str]:
        """Names for some rows: the label as typed, or else the row's number in the file."""
        typed = [""] * len(rows)
        if self.label_column:
            typed = self.text.cells.column(self.label_column).take(rows).to_pylist()
        numbers = self.text.row_numbers[rows].tolist()
        return [label or f"row {at}" for label, at in zip(typed, numbers, strict=True)]


def interpret(text: TextTable, options: ColumnOptions) -> PValueTable:
    choice = choose_p_column(text, options)
    pvalues, logs, cell_notices = read_p_cells(text, choice.name, choice.scale, options)
    label, effect = options.label_column, options.effect_column
    for argument in ("label_column", "effect_column", "z_column", "rows_with"):
        if name := getattr(options, argument):
            check_column(text, argument, name)
    if options.rows_with:
        pvalues[np.isnan(read_numbers(text.cells.column(options.rows_with)).values)] = np.nan
        if np.isnan(pvalues).all():
            raise InputError(
                f"No row has both a p-value and a number in {quoted(options.rows_with)}."
            ).offering("Use all rows", rows_with=None)
    if options.z_column and logs is None:
        z = read_numbers(text.cells.column(options.z_column), options.decimal).values
        logs = logs_from_z(pvalues, z, options.alternative)
    if label is None:
        label = find_label_column(text, choice.name)
    if effect is None:
        effect = companions.find_effect_column(text, choice.name)
    notices = (*text.notices, *choice.notices, *cell_notices, *date_notices(text, label))
    return PValueTable(
        text=text,
        options=options,
        pvalues=read_only(pvalues),
        p_column=choice.name,
        scale=choice.scale,
        label_column=label or None,
        effect_column=effect or None,
        notices=notices,
        neg_log10_p=logs,
    )


def read_pvalues(
    source: Source,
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
) -> PValueTable:
    """Read a table of results and find its raw p-values. Whatever is left as None is guessed.

    Args:
        source: A data frame, or a path, bytes or binary file, whose kind is told by content.
        p_column: The name of the column to use.
        scale: "p", "neg_log10", "log10", "neg_ln", "ln" or "z".
        sheet: The name of a workbook's sheet.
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

    Raises:
        InputError: The file cannot be read, or holds no usable p-values.
    """
    file_options = FileOptions(sheet, header_row, separator, encoding)
    column_options = ColumnOptions(
        p_column=p_column,
        scale=scale,
        label_column=label_column,
        effect_column=effect_column,
        z_column=z_column,
        decimal=decimal,
        invalid_as_missing=invalid_as_missing,
        alternative=alternative,
        permutations=permutations,
        rows_with=rows_with,
        as_adjusted=as_adjusted,
    )
    return interpret(open_source(source).read(file_options), column_options)
