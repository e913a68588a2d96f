"""A table with a row for each gene, made from the p-values of the user's rows."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np
import pyarrow as pa

from fdrcore.arrays import Floats, Indices, read_only
from fdrcore.errors import InputError
from fdrcore.phrasing import quote
from fdrcore.reading.columns.companions import find_locus_columns
from fdrcore.reading.columns.pvalue_table import PValueTable
from fdrcore.reading.files.raw_table import build_raw_table, unique_names
from fdrcore.reading.options import NO_COLUMN, ColumnOptions
from fdrcore.stats.per_gene import RowsByGene
from fdrcore.stats.ranked import RankedPValues
from fdrcore.study.feature_column import FeatureColumn
from fdrcore.study.genes.columns import GeneCodes, encode_genes, find_row_names, noun_of_column
from fdrcore.study.prepared import PreparedTable
from fdrcore.study.row_nouns import Noun

ROW_COUNT = "rows"


@dataclass(frozen=True, eq=False)
class Genes:
    """The rows of a table by gene, with all that no threshold changes.

    Attributes:
        source: The user's table.
        column: Its column that names the genes.
        group_by: Its column of groups, in each of which a gene is tested apart.
        row_p: The p-values of its rows, which may be those of a test against a cut.
    """

    source: PreparedTable
    column: str
    group_by: str | None
    row_p: RankedPValues
    codes: GeneCodes
    by_gene: RowsByGene

    @classmethod
    def from_rows(
        cls, source: PreparedTable, column: str, group_by: str | None, row_p: RankedPValues
    ) -> Self:
        codes = encode_genes(source, column, group_by)
        by_gene = RowsByGene.from_order(row_p.order, codes.gene_of_row, len(codes.names))
        if not len(by_gene.rows):
            raise InputError(
                f"No row has both a p-value and a name in {quote(column)}. Choose another column."
            ).offering("Test each row", per=None)
        return cls(source, column, group_by, row_p, codes, by_gene)

    @property
    def noun(self) -> Noun:
        return noun_of_column(self.source.table, self.column)

    @cached_property
    def row_name_column(self) -> str | None:
        return find_row_names(self.source.table, self.column)

    def row_names(self, rows: Indices) -> list[str]:
        """Such as the probes, or else the rows' numbers in the file."""
        return replace(self.source.table, label_column=self.row_name_column).labels(rows.tolist())

    @cached_property
    def row_log_p(self) -> Floats:
        return self.row_p.neg_log10_in_input_order * -math.log(10)

    @cached_property
    def prepared(self) -> PreparedTable:
        """Without verdicts. Each gene has the direction of its best row."""
        direction = self.source.table.direction
        return self.as_table([], None if direction is None else self.of_best_rows(direction))

    def of_best_rows(self, values: Floats) -> Floats:
        return take_or_nan(values, self._best_rows)

    def as_table(self, verdicts: Sequence[FeatureColumn], signs: Floats | None) -> PreparedTable:
        source = self.source.table
        columns = [*self._opening_columns, *verdicts, *self._closing_columns]
        names = unique_names([column.title for column in columns])
        raw = build_raw_table(names, [column.text for column in columns], source.raw.origin)
        has_effect = source.effect is not None
        log_p = self.by_gene.log_simes(self.row_log_p) if self.row_p.n_tiny else None
        table = PValueTable(
            raw=replace(raw, file_name=source.raw.file_name, sha256=source.raw.sha256),
            options=ColumnOptions(effect_column=None if has_effect else NO_COLUMN),
            pvalues=self._p,
            p_column=names[-1],
            scale="p",
            label_column=self.column,
            effect_column=source.effect_column if has_effect else None,
            notices=(),
            neg_log10_p=None if log_p is None else log_p / -math.log(10),
            effect=None if source.effect is None else self.of_best_rows(source.effect),
            effect_scale=source.effect_scale,
            signs=signs,
            original_test=source.original_test,
        )
        numbers = {
            name: column.numbers
            for name, column in zip(names, columns, strict=True)
            if column.numbers is not None
        }
        unsearched = [name for name in names if name.startswith("direction")]
        return PreparedTable(table, computed_columns=numbers, unsearched_columns=unsearched)

    @cached_property
    def _p(self) -> Floats:
        return read_only(self.by_gene.simes(self.row_p.p))

    @cached_property
    def _best_rows(self) -> Indices:
        return self.by_gene.best_rows

    @cached_property
    def _opening_columns(self) -> list[FeatureColumn]:
        """The user's own names come first, so that they keep them."""
        table = self.source.table
        columns = [FeatureColumn(self.column, self.codes.names)]
        if self.group_by:
            columns.append(self._copied(self.group_by, self.codes.first_rows))
        if table.effect_column and table.effect is not None:
            effects = self.of_best_rows(table.effect)
            columns.append(FeatureColumn.from_numbers(table.effect_column, effects))
        return [*columns, FeatureColumn.from_counts(ROW_COUNT, self.by_gene.sizes)]

    @cached_property
    def _closing_columns(self) -> list[FeatureColumn]:
        table = self.source.table
        is_tested = self._best_rows >= 0
        rows = np.where(is_tested, self._best_rows, self.codes.first_rows)
        best_names = np.where(is_tested, np.array(self.row_names(rows), dtype=object), "")
        columns = [
            FeatureColumn("best row", pa.array(best_names, pa.string())),
            FeatureColumn.from_numbers("best row p", self.of_best_rows(self.row_p.p)),
        ]
        locus = find_locus_columns(table.raw)
        if locus and not {self.column, self.group_by} & {locus.chromosome, locus.position}:
            positions = table.numbers(locus.position)[rows]
            columns.append(self._copied(locus.chromosome, rows))
            columns.append(FeatureColumn.from_numbers(locus.position, positions))
        return [*columns, FeatureColumn.from_numbers("combined p", self._p)]

    def _copied(self, name: str, rows: Indices) -> FeatureColumn:
        return FeatureColumn(name, self.source.table.raw.cells[name].take(rows).combine_chunks())


def take_or_nan(values: Floats, rows: Indices) -> Floats:
    """NaN for the row −1."""
    return np.where(rows >= 0, values[rows], np.nan)
