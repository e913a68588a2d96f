"""A table prepared for repeated analysis: whatever no setting affects is worked out once."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, Self

import numpy as np
import pyarrow as pa

from fdrcore.arrays import Floats
from fdrcore.errors import InputError
from fdrcore.memo import HasMemo, memoize
from fdrcore.phrasing import quote
from fdrcore.reading.columns import companions, group_columns
from fdrcore.reading.columns.concatenation import CONTRAST_COLUMN, concatenate
from fdrcore.reading.columns.dependence import made_from_comparison, result_of_the_test
from fdrcore.reading.columns.detection import detect_columns
from fdrcore.reading.columns.p_scales import P_SCALES
from fdrcore.reading.columns.pvalue_table import PValueTable
from fdrcore.reading.columns.sampling import is_numeric
from fdrcore.reading.numbers import typed_if_lossless
from fdrcore.reading.spellings import MISSING
from fdrcore.stats.checks.adjusted_column import AdjustedColumn, PrintedValues, rounding_error
from fdrcore.stats.checks.diagnostics import filter_edge
from fdrcore.stats.checks.histogram_shapes import looks_cut_off
from fdrcore.stats.grouping import Grouping
from fdrcore.stats.ranked import RankedPValues
from fdrcore.stats.weights.covariate import Covariate
from fdrcore.stats.weights.weighting import WHY_INDEPENDENT
from fdrcore.study.contrasts.question import Joint
from fdrcore.study.genome import Genome, lay_out
from fdrcore.study.name_search import NameIndex


@dataclass(frozen=True, eq=False)
class PreparedTable(HasMemo):
    """With `joint`, the table's p-values are ours, and answer a question across contrasts."""

    table: PValueTable
    joint: Joint | None = None

    @classmethod
    def of_members(cls, members: Mapping[str, "PreparedTable"]) -> Self:
        """Several tables end to end, which keep all that has been worked out for each."""
        stacked = cls(concatenate({name: one.table for name, one in members.items()}))
        vars(stacked)["members"] = dict(members)
        return stacked

    @property
    def source(self) -> PValueTable:
        """What the user gave."""
        return self.joint.source if self.joint else self.table

    @cached_property
    def members(self) -> dict[str, "PreparedTable"]:
        return {name: PreparedTable(one) for name, one in self.table.members.items()}

    def sided(self, alternative: str) -> "PreparedTable":
        """The same table with its z-scores turned into p-values for that alternative."""
        scales = [one.scale for one in (self.table, *self.table.members.values())]
        is_settled = "z" not in scales or self.table.options.alternative == alternative
        return self if is_settled else self._read_again(alternative)

    @memoize()
    def _read_again(self, alternative: str) -> "PreparedTable":
        if self.members:
            sided = {name: one.sided(alternative).table for name, one in self.members.items()}
            table = concatenate(sided)
            return PreparedTable(
                replace(table, options=replace(table.options, alternative=alternative))
            )
        table, options = self.table, replace(self.table.options, alternative=alternative)
        return PreparedTable(
            detect_columns(table.stack.source if table.stack else table.text, options)
        )

    @cached_property
    def ranked(self) -> RankedPValues:
        return RankedPValues(self.table.pvalues, self.table.neg_log10_p)

    @memoize()  # the same object each time, on which more is kept
    def grouping(self, column: str | None) -> Grouping:
        if column is None:
            return Grouping.whole(self.ranked)
        codes, names = group_columns.encode_groups(self.table.text.cells.column(column))
        return Grouping.split(self.ranked.p, self.ranked.exact_logs, codes, names)

    @cached_property
    def typed_cells(self) -> pa.Table:
        """The user's columns with numbers as numbers, for sorting and for spreadsheets."""
        names = self.table.text.names
        return pa.table([*map(self.typed, names)], names=names)

    @memoize(keep=32)
    def typed(self, column: str) -> Any:
        table = self.table
        if self.joint and column in self.joint.numbers:
            return pa.array(values := self.joint.numbers[column], mask=np.isnan(values))
        if self.joint or column == table.label_column:
            return table.text.cells[column]
        return typed_if_lossless(table.text.cells[column], table.decimal)

    @cached_property
    def names(self) -> NameIndex:
        cells, label = self.typed_cells, self.table.label_column
        texts = [name for name in cells.column_names if pa.types.is_string(cells[name].type)]
        texts = [name for name in texts if not (self.joint and name in self.joint.own_columns)]
        texts.sort(key=lambda name: name != label)
        return NameIndex([cells[name] for name in texts[:50]], cells.num_rows)

    @memoize()
    def covariate(self, column: str) -> Covariate:
        table = self.table
        column = table.text.resolve_column("covariate", column)
        cells = table.text.cells.column(column)
        roles = {table.effect_column: "the effect", table.options.z_column: "a test statistic"}
        roles[table.p_column] = "the p-value itself"
        if role := roles.get(column) or result_of_the_test(table, column):
            raise InputError(
                f"{quote(column)} is {role}, so it cannot be a covariate. {WHY_INDEPENDENT} "
                "Choose one such as the mean count, the allele frequency or the overall variance."
            ).offering("Do not weight", covariate=None)
        if is_numeric(table.text, column):
            kind = made_from_comparison(table, column)
            return Covariate(table.numbers(column) + 0.0, column=column, from_comparison=kind)
        codes, names = group_columns.encode_groups(cells)
        categories = Covariate.from_categories(["" if n.lower() in MISSING else n for n in names])
        return Covariate(categories.values[codes], categories.categories, column)

    @cached_property
    def suggested_covariate(self) -> str | None:
        return companions.find_covariate_column(self.table.text)

    @cached_property
    def power(self) -> Floats | None:
        """The values of the suggested covariate."""
        if self.members:
            each = ((one.power, one.table.pvalues) for one in self.members.values())
            return np.concatenate([np.nan * p if power is None else power for power, p in each])
        return self.table.numbers(name) if (name := self.suggested_covariate) else None

    @cached_property
    def genome(self) -> Genome | None:
        return lay_out(self.table)

    @cached_property
    def suggested_group(self) -> str | None:
        label, text, stack = self.table.label_column, self.table.text, self.table.stack
        if self.members:
            return CONTRAST_COLUMN if len(self.members) > 1 else None
        if stack:
            return stack.origin if len(stack.columns) > 1 else None
        if label is None or self.table.pair_columns:
            return None
        return group_columns.column_that_explains_repeats(text, label, self._group_columns)

    @cached_property
    def effect_edge(self) -> float | None:
        """The effect nearest to no change, if the table seems to have been filtered there."""
        table = self.table
        if table.effect is None or self.members:
            return None
        sizes = np.abs(table.centred_effect[~np.isnan(table.pvalues)])
        edge = filter_edge(sizes, only_hits=looks_cut_off(self.ranked.ascending))
        return 2**edge if edge and table.effect_units.is_fold else edge

    @cached_property
    def own_adjusted(self) -> tuple[str, AdjustedColumn] | None:
        """The file's own adjusted column, if it has one with values in it."""
        table = self.table
        name = companions.find_adjusted_column(table.text, table.p_column)
        if (
            name is None
            or self.members
            or any(one.code == "already_adjusted" for one in table.notices)
        ):
            return None
        values = table.numbers(name)
        if np.isnan(values[self.ranked.order]).all():
            return None
        groupings = {
            column: group_columns.encode_groups(table.text.cells.column(column))[0]
            for column in self._group_columns[:8]
        }
        claimed = PrintedValues(*self._printed_p(), values, rounding_error(values))
        return name, AdjustedColumn(name, claimed, self.ranked.order, groupings)

    @property
    def filtering_column(self) -> str | None:
        """The file's adjusted column, if leaving out its empty rows gives that column again."""
        if self.own_adjusted is None or self.table.options.as_adjusted:
            return None
        name, own = self.own_adjusted
        filled = self.ranked.ascending[~np.isnan(self.table.numbers(name))[self.ranked.order]]
        if len(filled) == len(self.ranked.ascending) or looks_cut_off(filled):
            return None  # rows that were left out for their p-values must count
        origin = own.origin
        is_bh = origin.method == "bh" and not (origin.rows_lacking or origin.group_by)
        return name if origin.only_filled and is_bh else None

    def _printed_p(self) -> tuple[Floats, Floats]:
        """The p-values as the file has them, and how far its rounding may have moved each."""
        table, p = self.table, self.table.pvalues
        if table.scale == "p":
            p = (
                np.where(table.numbers(table.p_column) == 0, 0 * p, p)
                if table.has_rounded_zeros
                else p
            )
            return p, rounding_error(p)
        typed, side = table.numbers(table.p_column), table.options.alternative
        error = rounding_error(typed)
        ends = (P_SCALES[table.scale].to_p(typed + way * error, side) for way in (1, -1))
        return p, np.nan_to_num(np.maximum(*(np.abs(end - p) for end in ends)))

    @cached_property
    def _group_columns(self) -> list[str]:
        table = self.table
        used = {table.p_column, table.label_column, table.effect_column}
        return group_columns.find_group_columns(table.text, used)
