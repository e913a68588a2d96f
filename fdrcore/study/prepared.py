"""A table prepared for repeated analysis: whatever no setting affects is worked out once."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

from fdrcore.arrays import Floats, Mask, read_only
from fdrcore.errors import InputError
from fdrcore.memo import HasMemo, memoize
from fdrcore.phrasing import quote
from fdrcore.reading.columns import companions
from fdrcore.reading.columns.concatenation import CONTRAST_COLUMN, concatenate
from fdrcore.reading.columns.dependence import made_from_comparison, result_of_the_test
from fdrcore.reading.columns.detection import detect_columns
from fdrcore.reading.columns.group_columns import (
    column_that_explains_repeats,
    encode_groups,
    find_group_columns,
)
from fdrcore.reading.columns.p_scales import P_SCALES
from fdrcore.reading.columns.pvalue_table import PValueTable
from fdrcore.reading.columns.sampling import is_numeric
from fdrcore.reading.numbers import floats_to_arrow, typed_if_lossless
from fdrcore.reading.spellings import MISSING
from fdrcore.stats.analysis.side_data import SideData
from fdrcore.stats.checks.adjusted_column import AdjustedColumn, PrintedValues
from fdrcore.stats.checks.diagnostics import filter_edge
from fdrcore.stats.checks.histogram_shapes import looks_cut_off
from fdrcore.stats.grouping import Grouping
from fdrcore.stats.ranked import RankedPValues
from fdrcore.stats.rounding import rounding_error
from fdrcore.stats.weights.covariate import Covariate
from fdrcore.stats.weights.weighting import WHY_INDEPENDENT
from fdrcore.study.genome import Genome, lay_out_genome
from fdrcore.study.name_search import NameIndex
from fdrcore.study.row_nouns import Noun, noun_for_rows

# Limits on the work spent on a very wide table.
_MOST_COLUMNS_SEARCHED = 50
_MOST_GROUPINGS_TRIED = 8
_TYPED_COLUMNS_KEPT = 32


@dataclass(frozen=True, eq=False)
class PreparedTable(HasMemo):
    """A `PValueTable` with its sorted p-values, its groups and all else that is slow to derive.

    Attributes:
        table: The table itself.
        members: For several files or sheets, each of them prepared, by the name of its contrast.
        computed_columns: For a table that we made, the numbers behind its text. None for a user's.
        unsearched_columns: Columns of text that hold no names.
    """

    table: PValueTable
    members: Mapping[str, "PreparedTable"] = field(default_factory=dict)
    computed_columns: Mapping[str, NDArray[Any]] | None = None
    unsearched_columns: Collection[str] = ()

    @classmethod
    def from_table(cls, table: PValueTable) -> "PreparedTable":
        members = {name: cls.from_table(member) for name, member in table.members.items()}
        return cls(table, members)

    @classmethod
    def from_members(cls, members: Mapping[str, "PreparedTable"]) -> "PreparedTable":
        """Several tables end to end, which keep all that has been worked out for each."""
        tables = {name: member.table for name, member in members.items()}
        return cls(concatenate(tables), dict(members))

    def with_alternative(self, alternative: str) -> "PreparedTable":
        """The same table, with any z-scores turned into p-values for that alternative."""
        scales = [table.scale for table in (self.table, *self.table.members.values())]
        if "z" not in scales or self.table.options.alternative == alternative:
            return self
        return self._read_again(alternative)

    # The p-values

    @cached_property
    def ranked(self) -> RankedPValues:
        return RankedPValues(self.table.pvalues, self.table.neg_log10_p)

    @cached_property
    def is_tested(self) -> Mask:
        """Which rows have a p-value."""
        return read_only(~np.isnan(self.ranked.p))

    @memoize()
    def grouping(self, column: str | None) -> Grouping:
        """The rows split by the values of a column, or for None as one group."""
        if column is None:
            return Grouping.whole(self.ranked)
        codes, names = encode_groups(self.table.raw.cells.column(column))
        return Grouping.split(self.ranked.p, self.ranked.exact_logs, codes, names)

    @cached_property
    def suggested_group(self) -> str | None:
        """The column that seems to tell several comparisons apart."""
        table = self.table
        if self.members:
            return CONTRAST_COLUMN if len(self.members) > 1 else None
        if table.stack:
            return table.stack.origin if len(table.stack.columns) > 1 else None
        if table.label_column is None or table.pair_columns:
            return None
        return column_that_explains_repeats(table.raw, table.label_column, self._group_columns)

    # The other columns

    @cached_property
    def typed_cells(self) -> pa.Table:
        """The user's columns with numbers as numbers, for sorting and for spreadsheets."""
        names = self.table.raw.names
        return pa.table([self.typed_column(name) for name in names], names=names)

    @memoize(keep=_TYPED_COLUMNS_KEPT)
    def typed_column(self, name: str) -> pa.Array:
        if self.computed_columns and name in self.computed_columns:
            numbers = self.computed_columns[name]
            return floats_to_arrow(numbers) if numbers.dtype.kind == "f" else pa.array(numbers)
        cells = self.table.raw.cells[name]
        if self.computed_columns or name == self.table.label_column:
            return cells
        return typed_if_lossless(cells, self.table.decimal)

    @cached_property
    def name_index(self) -> NameIndex:
        """For finding rows by the text in any column, with the labels first."""
        cells = self.typed_cells
        searched = [
            name
            for name in cells.column_names
            if pa.types.is_string(cells[name].type) and name not in self.unsearched_columns
        ]
        searched.sort(key=lambda name: name != self.table.label_column)
        columns = [
            self.table.label_cells if name == self.table.label_column else cells[name]
            for name in searched[:_MOST_COLUMNS_SEARCHED]
        ]
        return NameIndex(columns, cells.num_rows)

    @cached_property
    def row_noun(self) -> Noun:
        """What a row is, such as a gene."""
        return noun_for_rows(self.table)

    @cached_property
    def genome(self) -> Genome | None:
        return lay_out_genome(self.table)

    @cached_property
    def effect_edge(self) -> float | None:
        """The effect nearest to no change, if the table seems to have been filtered there."""
        table = self.table
        if table.effect is None or self.members:
            return None
        sizes = np.abs(table.centred_effect[self.is_tested])
        edge = filter_edge(sizes, only_hits=looks_cut_off(self.ranked.ascending))
        return 2**edge if edge and table.effect_units.is_fold else edge

    # Covariates

    @memoize()
    def side_data(self, covariate_column: str | None) -> SideData:
        """What an analysis takes from the table besides the p-values."""
        return SideData(
            z=self.table.z,
            index=self.table.index,
            covariate=None if covariate_column is None else self.covariate(covariate_column),
            power_covariate=self.power_covariate,
            is_complete=self.table.is_complete,
            is_known_raw=self.table.relations.confirm_raw_p,
            test_kind=self.table.original_test.kind,
        )

    @memoize()
    def covariate(self, column: str) -> Covariate:
        table = self.table
        column = table.raw.resolve_column("covariate", column)
        self._check_is_independent(column)
        if is_numeric(table.raw, column):
            values = table.numbers(column) + 0.0  # so that −0 and 0 are one value
            from_comparison = made_from_comparison(table, column)
            return Covariate(values, column=column, from_comparison=from_comparison)
        codes, names = encode_groups(table.raw.cells.column(column))
        names = ["" if name.lower() in MISSING else name for name in names]
        by_name = Covariate.from_categories(names)
        return Covariate(by_name.values[codes], by_name.categories, column)

    @cached_property
    def suggested_covariate(self) -> str | None:
        """A column that tells how much power each test had, such as the mean count."""
        return companions.find_covariate_column(self.table.raw)

    @cached_property
    def power_covariate(self) -> Floats | None:
        """The values of the suggested covariate."""
        if self.members:
            return np.concatenate(
                [
                    np.full(member.table.n_rows, np.nan)
                    if member.power_covariate is None
                    else member.power_covariate
                    for member in self.members.values()
                ]
            )
        if not self.suggested_covariate:
            return None
        return self.table.numbers(self.suggested_covariate)

    # The file's own correction

    @cached_property
    def adjusted_column(self) -> AdjustedColumn | None:
        """The file's own adjusted column, if it has one with values in it."""
        table = self.table
        name = table.relations.adjusted
        p_looks_adjusted = any(notice.code == "already_adjusted" for notice in table.notices)
        if name is None or self.members or p_looks_adjusted:
            return None
        adjusted = table.numbers(name)
        if np.isnan(adjusted[self.ranked.order]).all():
            return None
        group_codes = {
            column: encode_groups(table.raw.cells.column(column))[0]
            for column in self._group_columns[:_MOST_GROUPINGS_TRIED]
        }
        p, p_error = self._printed_p()
        printed = PrintedValues(p, p_error, adjusted, rounding_error(adjusted))
        return AdjustedColumn(name, printed, self.ranked.order, group_codes)

    @property
    def filtering_column(self) -> str | None:
        """The file's adjusted column, if leaving out its empty rows gives that column again."""
        column = self.adjusted_column
        if column is None or self.table.options.as_adjusted:
            return None
        is_filled = ~np.isnan(self.table.numbers(column.name))
        remaining_p = self.ranked.ascending[is_filled[self.ranked.order]]
        if len(remaining_p) == len(self.ranked.ascending):
            return None
        if looks_cut_off(remaining_p):  # rows that were left out for their p-values must count
            return None
        origin = column.origin
        is_plain_bh = origin.method == "bh" and not origin.rows_lacking and not origin.group_by
        return column.name if origin.only_filled and is_plain_bh else None

    @memoize()
    def _read_again(self, alternative: str) -> "PreparedTable":
        table = self.table
        if self.members:
            members = {
                name: member.with_alternative(alternative).table
                for name, member in self.members.items()
            }
            stacked = concatenate(members)
            options = replace(stacked.options, alternative=alternative)
            return PreparedTable.from_table(replace(stacked, options=options))
        options = replace(table.options, alternative=alternative)
        return PreparedTable.from_table(detect_columns(table.source_raw, options))

    def _check_is_independent(self, column: str) -> None:
        table = self.table
        roles = {
            table.effect_column: "the effect",
            table.options.z_column: "a test statistic",
            table.p_column: "the p-value itself",
        }
        role = roles.get(column) or result_of_the_test(table, column)
        if role:
            raise InputError(
                f"{quote(column)} is {role}, so it cannot be a covariate. {WHY_INDEPENDENT} "
                "Choose one such as the mean count, the allele frequency or the overall variance."
            ).offering("Do not weight", covariate=None)

    def _printed_p(self) -> tuple[Floats, Floats]:
        """The p-values as the file has them, and how far its rounding may have moved each."""
        table = self.table
        p = table.pvalues
        if table.scale == "p":
            if table.has_rounded_zeros:
                was_zero = (table.numbers(table.p_column) == 0) & self.is_tested
                p = np.where(was_zero, 0.0, p)
            return p, rounding_error(p)
        typed = table.numbers(table.p_column)
        error = rounding_error(typed)
        to_p = P_SCALES[table.scale].to_p
        one_way = np.abs(to_p(typed + error, table.options.alternative) - p)
        other_way = np.abs(to_p(typed - error, table.options.alternative) - p)
        return p, np.nan_to_num(np.maximum(one_way, other_way))

    @cached_property
    def _group_columns(self) -> list[str]:
        table = self.table
        used = {table.p_column, table.label_column, table.effect_column}
        return find_group_columns(table.raw, used)
