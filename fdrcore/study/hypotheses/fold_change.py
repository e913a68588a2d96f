"""A table asked which effects are truly beyond a cut, such as 2-fold."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from fdrcore.arrays import take_rows
from fdrcore.errors import InputError
from fdrcore.memo import memoize
from fdrcore.notices.notice import Notice, build_notice
from fdrcore.phrasing import format_number, format_setting, join_names, pluralize, quote
from fdrcore.reading.columns.error_columns import error_candidates, stated_degrees_of_freedom
from fdrcore.reading.columns.pvalue_table import PValueTable
from fdrcore.stats.grouping import Grouping
from fdrcore.stats.ranked import RankedPValues
from fdrcore.stats.standard_errors import StandardErrors, find_standard_errors
from fdrcore.stats.treat import treat_pvalues
from fdrcore.stats.validation import check_number
from fdrcore.study.shortlist_filter import ShortlistFilter

_FEW_STAND_INS = 0.02  # of the tests; rounding alone spoils as many standard errors
_MOST_DOUBLINGS = 40  # past this, a fold change is no help to the reader


@dataclass(frozen=True, eq=False)
class Beyond:
    """`size` is the cut in the effect column's own terms. The mappings are by group."""

    table: PValueTable
    size: float
    grouping: Grouping
    errors: Mapping[str, StandardErrors]
    pvalues: Mapping[str, RankedPValues]

    @property
    def criteria(self) -> ShortlistFilter:
        """The same cut, on the estimates."""
        return ShortlistFilter(min_effect=self.size)

    @property
    def amount(self) -> str:
        return amount_of(self.table, self.size)

    @cached_property
    def ranked(self) -> RankedPValues:
        """All groups as one list, in the order of the table."""
        first, *others = lists = list(self.pvalues.values())
        if not others and len(first.p) == len(self.table.pvalues):
            return first
        logs = self.grouping.combine([one.in_input_order(one.neg_log10) for one in lists])
        return RankedPValues(self.grouping.combine([one.p for one in lists]), logs)

    @property
    def sources(self) -> str:
        """The columns that gave the standard errors; empty if none did."""
        names = dict.fromkeys(one.source for one in self.errors.values() if one.source)
        return join_names(list(names)) if names else ""

    @cached_property
    def n_stand_ins(self) -> int:
        return sum(int(one.is_stand_in.sum()) for one in self.errors.values())

    def notices(self) -> Iterator[Notice]:
        tested = ~np.isnan(self.table.pvalues)
        if self.n_stand_ins > _FEW_STAND_INS * tested.sum():
            which = pluralize(self.n_stand_ins, "test") if self.sources else "all tests"
            yield build_notice("beyond.stand_in", tests=which)
        if lacking := int((tested & ~np.isfinite(self.table.centred_effect)).sum()):
            yield build_notice("beyond.no_effect", tests=pluralize(lacking, "test"))


def amount_of(table: PValueTable, size: float) -> str:
    """A cut, to follow "by more than"."""
    units = table.effect_units
    if (
        units.log2_per_unit
        and abs(doublings := cut_of(table, size) * units.log2_per_unit) < _MOST_DOUBLINGS
    ):
        return f"{format_number(2**doublings, 4)}-fold"
    return f"{format_setting(size)} in {quote(table.effect_column or '', 30)}"


def cut_of(table: PValueTable, size: float) -> float:
    """On the scale of the table's `centred_effect`."""
    return abs(float(table.effect_units.centred(np.array(size))))


def why_not_beyond(table: PValueTable, alternative: str) -> str | None:
    if table.options.as_adjusted:
        return "the table has only adjusted p-values. Export the raw ones"
    if table.effect is None:
        return "the table has no effect column. Choose one, or export the fold changes too"
    if alternative != "two-sided":
        return "it starts from two-sided p-values, and these are set to be one-sided"
    return None


def beyond_of(table: PValueTable, grouping: Grouping, size: float, alternative: str) -> Beyond:
    size = check_number("beyond", size, 0)
    if reason := why_not_beyond(table, alternative):
        message = f"A change beyond a cut cannot be tested, because {reason}."
    elif not size or not cut_of(table, size):
        message = (
            f"beyond must be some change; got {format_setting(size)}, which is none on this scale."
        )
    else:
        return _beyond(grouping, table, size)
    raise InputError(message).offering("Test for any change", beyond=None)


@memoize()
def _beyond(grouping: Grouping, table: PValueTable, size: float) -> Beyond:
    errors, sizes = errors_of(grouping, table), np.abs(table.centred_effect)
    pvalues = {
        name: treat_pvalues(take_rows(sizes, rows), cut_of(table, size), errors[name], own)
        for (name, rows), own in zip(grouping.rows.items(), grouping.ranked.values(), strict=True)
    }
    return Beyond(table, size, grouping, errors, pvalues)


@memoize()
def errors_of(grouping: Grouping, table: PValueTable) -> dict[str, StandardErrors]:
    """By group, as each contrast can have its own degrees of freedom."""
    spreads, df, sizes = (
        list(error_candidates(table)),
        stated_degrees_of_freedom(table),
        np.abs(table.centred_effect),
    )
    return {
        name: find_standard_errors(
            take_rows(sizes, rows),
            grouping.ranked[name],
            [replace(one, values=take_rows(one.values, rows)) for one in spreads],
            None if df is None else take_rows(df, rows),
        )
        for name, rows in grouping.rows.items()
    }
