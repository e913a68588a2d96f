"""Which effects are truly beyond a cut, such as 2-fold: TREAT (McCarthy and Smyth 2009)."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np

from fdrcore.arrays import take_rows
from fdrcore.errors import InputError
from fdrcore.memo import memoize
from fdrcore.notices.notice import Notice, build_notice
from fdrcore.options import Fix, OptionChanges
from fdrcore.phrasing import format_range, format_setting, join_names, pluralize, quote_short
from fdrcore.reading.columns.error_columns import error_candidates, stated_degrees_of_freedom
from fdrcore.reading.columns.pvalue_table import PValueTable
from fdrcore.reading.columns.relations import EffectFit
from fdrcore.references import Citations
from fdrcore.stats.analysis.analysis import Analysis
from fdrcore.stats.analysis.side_data import SideData
from fdrcore.stats.analysis.variants import RetestedAnalysis
from fdrcore.stats.grouping import Grouping
from fdrcore.stats.ranked import RankedPValues
from fdrcore.stats.settings import Settings
from fdrcore.stats.standard_errors import StandardErrors, find_standard_errors
from fdrcore.stats.treat import treat_pvalues, two_sided_pvalues
from fdrcore.stats.validation import check_number
from fdrcore.study.hypotheses.hypothesis import Hypothesis
from fdrcore.study.prepared import PreparedTable
from fdrcore.study.shortlist_filter import ShortlistFilter, describe_size

_FEW_STAND_INS = 0.02  # of the tests; rounding alone spoils as many standard errors
_SAME_CUT = 0.005  # as a share: 0.585 is log2 of 1.5
_STAND_IN = "derived from the effect and its p-value under a normal distribution (conservative)"


@dataclass(frozen=True, eq=False)
class FoldChangeTest(Hypothesis):
    """The hypothesis that an effect is larger than `size`, either way.

    Attributes:
        size: The cut, in the effect column's own terms: for 2-fold, 1 in log2 and 2 in a ratio.
        grouping: The groups, each of which can have its own degrees of freedom.
    """

    size: float
    grouping: Grouping

    @classmethod
    def from_table(
        cls, prepared: PreparedTable, size: float, group_by: str | None, alternative: str
    ) -> Self:
        table = prepared.table
        size = check_number("beyond", size, 0)
        reason = why_no_fold_change_test(table, alternative)
        if reason:
            refusal = _refusal(f"A change beyond a cut cannot be tested, because {reason}.")
            if table.original_test.can_be_two_sided:
                refusal.offering("Make them two-sided", two_sided=True)
            raise refusal
        if size == 0 or table.effect_units.centred_size(size) == 0:
            raise _refusal(
                f"beyond must be some change; got {format_setting(size)}, which is none on this "
                "scale."
            )
        return cls(prepared, size, prepared.grouping(group_by))

    def analyze_group(
        self, name: str, table_p: RankedPValues, settings: Settings, side_data: SideData
    ) -> Analysis:
        tested_p = _treat_by_group(self.grouping, self.source, self.size)[name]
        side_data = replace(side_data, z=None)  # the table's z-values are for any change
        return RetestedAnalysis(tested_p, settings, side_data, original_p=table_p)

    @property
    def tested_p(self) -> RankedPValues:
        return _treat_as_one_list(self.grouping, self.source, self.size)

    def notices(self) -> Iterator[Notice]:
        is_tested = self.prepared.is_tested
        if self._n_stand_ins > _FEW_STAND_INS * is_tested.sum():
            tests = pluralize(self._n_stand_ins, "test") if self._error_sources else "all tests"
            yield build_notice("beyond.stand_in", tests=tests)
        n_without_effect = int((is_tested & ~np.isfinite(self.source.centred_effect)).sum())
        if n_without_effect:
            yield build_notice("beyond.no_effect", tests=pluralize(n_without_effect, "test"))

    @property
    def amount(self) -> str:
        """Such as "2-fold"."""
        return describe_size(self.source, self.size)

    @property
    def change(self) -> str:
        return f"by more than {self.amount}"

    @property
    def claim(self) -> str:
        return f"shown to exceed {self.amount}"

    @property
    def test_sentence(self) -> str:
        return f"The test is whether it changed {self.change}; anything less is false."

    def methods_sentences(self, cite: Citations) -> list[str]:
        rule = self.tested_cut.effect_rule(self.source, strictly=True)
        paper = cite("McCarthy and Smyth 2009")
        return [
            f"Each {self.noun} was tested for a true effect of {rule} by TREAT ({paper}).",
            self._describe_standard_errors(),
        ]

    def chips(self) -> list[Fix]:
        as_shortlist = OptionChanges(beyond=None, min_effect=self.size)
        return [Fix(f"Testing for more than {self.amount}", as_shortlist)]

    @property
    def original_p_column(self) -> str:
        return self.source.p_column

    @property
    def tested_cut(self) -> ShortlistFilter:
        return ShortlistFilter(min_effect=self.size)

    @property
    def record(self) -> dict[str, str]:
        return {"beyond": str(self.size)}

    @property
    def file_tag(self) -> str:
        return "beyond_"

    @property
    def standard_errors(self) -> Mapping[str, StandardErrors]:
        """By group."""
        return standard_errors_by_group(self.grouping, self.source)

    @property
    def _error_sources(self) -> list[str]:
        """The columns that gave the standard errors."""
        sources = [errors.source for errors in self.standard_errors.values()]
        return [source for source in dict.fromkeys(sources) if source]

    @cached_property
    def _n_stand_ins(self) -> int:
        return sum(int(errors.is_stand_in.sum()) for errors in self.standard_errors.values())

    def _describe_standard_errors(self) -> str:
        if not self._error_sources:
            return f"Standard errors were {_STAND_IN}."
        by_group = self.standard_errors.values()
        df = np.concatenate([errors.df[~errors.is_stand_in] for errors in by_group])
        finite_df = df[np.isfinite(df) & (df > 0)]
        distribution = "the normal distribution"
        if finite_df.size:
            span = format_range([finite_df.min(), finite_df.max()])
            distribution = f"Student's t with {span} degrees of freedom"
        sources = join_names(self._error_sources)
        sentence = f"Standard errors came from {sources} and were used with {distribution}"
        if self._n_stand_ins:
            sentence += f"; for {pluralize(self._n_stand_ins, 'test')} they were {_STAND_IN}"
        return f"{sentence}."


def why_no_fold_change_test(table: PValueTable, alternative: str) -> str | None:
    """The reason, to follow "because"; None if the test can be done."""
    if table.options.as_adjusted:
        return "the table has only adjusted p-values. Export the raw ones"
    if table.effect is None:
        return "the table has no effect column. Choose one, or export the fold changes too"
    if alternative != "two-sided":
        return "it starts from two-sided p-values, and these are set to be one-sided"
    test = table.original_test
    if test.kind == "cut" and test.effect_fit is None:
        amount = describe_size(table, test.cut) if test.cut else "a cut"
        return (
            f"the p-values already test against {amount}, and no standard error is there to test "
            "another. Export the test of any change"
        )
    return test.why_no_sizes or None


def is_the_tables_own_cut(table: PValueTable, size: float) -> bool:
    cut = table.original_test.cut
    if cut is None or not size > 0:
        return False
    centred_size = table.effect_units.centred_size
    return math.isclose(centred_size(size), centred_size(cut), rel_tol=_SAME_CUT)


@memoize()
def standard_errors_by_group(grouping: Grouping, table: PValueTable) -> dict[str, StandardErrors]:
    if table.original_test.kind == "cut" and table.original_test.effect_fit:
        return _errors_beside_a_cut(grouping, table, table.original_test.effect_fit)
    candidates = list(error_candidates(table))
    stated_df = stated_degrees_of_freedom(table)
    effect_sizes = np.abs(table.centred_effect)
    return {
        name: find_standard_errors(
            take_rows(effect_sizes, rows),
            grouping.ranked[name],
            [candidate.take_rows(rows) for candidate in candidates],
            None if stated_df is None else take_rows(stated_df, rows),
        )
        for name, rows in grouping.rows.items()
    }


def _errors_beside_a_cut(
    grouping: Grouping, table: PValueTable, fit: EffectFit
) -> dict[str, StandardErrors]:
    """These p-values are not those of the effect over its error, so none can be worked back."""
    with np.errstate(all="ignore"):
        t = np.abs(table.centred_effect / (fit.error_factor * table.numbers(fit.error_column)))
    t = np.nan_to_num(t, posinf=0)  # a row without an error shows nothing
    df = math.inf if math.isnan(fit.df) else fit.df
    return {
        name: StandardErrors(
            t=take_rows(t, rows),
            df=np.full(len(rows), df),
            source=quote_short(fit.error_column),
            is_stand_in=np.zeros(len(rows), dtype=bool),
        )
        for name, rows in grouping.rows.items()
    }


@memoize()
def _treat_by_group(
    grouping: Grouping, table: PValueTable, size: float
) -> dict[str, RankedPValues]:
    errors = standard_errors_by_group(grouping, table)
    effect_sizes = np.abs(table.centred_effect)
    cut = table.effect_units.centred_size(size)
    by_group = {}
    for name, rows in grouping.rows.items():
        no_change_p = grouping.ranked[name]
        if table.original_test.kind == "cut":
            no_change_p = two_sided_pvalues(errors[name], is_tested=~np.isnan(no_change_p.p))
        by_group[name] = treat_pvalues(
            take_rows(effect_sizes, rows), cut, errors[name], no_change_p
        )
    return by_group


@memoize()
def _treat_as_one_list(grouping: Grouping, table: PValueTable, size: float) -> RankedPValues:
    groups = list(_treat_by_group(grouping, table, size).values())
    if len(groups) == 1 and len(groups[0].p) == table.n_rows:
        return groups[0]
    p = grouping.combine([group.p for group in groups])
    neg_log10_p = grouping.combine([group.neg_log10_in_input_order for group in groups])
    return RankedPValues(p, neg_log10_p)


def _refusal(message: str) -> InputError:
    return InputError(message).offering("Test for any change", beyond=None)
