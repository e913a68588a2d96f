"""A narrowed list, and what can honestly be said about it."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from fdrcore.arrays import Floats, Mask, read_only
from fdrcore.errors import InputError
from fdrcore.reading.columns.pvalue_table import PValueTable
from fdrcore.stats.analysis.grouped import GroupedAnalysis
from fdrcore.study.group_result import GroupResult, find_group
from fdrcore.study.hypotheses.hypothesis import Hypothesis
from fdrcore.study.shortlist_filter import ShortlistFilter

CONFIDENCE = 0.95
_EVEN_ODDS = 0.5


@dataclass(frozen=True, eq=False)
class Shortlist:
    """The rows that a `ShortlistFilter` keeps, with a bound on how many of them changed.

    Attributes:
        rows: A mask of the table.
        shortlist_filter: What they were picked by.
        table: The study's table.
        names_not_found: Those of the filter's names that no row has.
        true_at_least: So many of them changed, with 95% confidence. None when the guarantee is
            withdrawn, or there are no raw p-values.
        true_estimate: The same with 50% confidence.
    """

    rows: Mask
    shortlist_filter: ShortlistFilter
    table: PValueTable
    names_not_found: list[str]
    true_at_least: int | None
    true_estimate: int | None

    @cached_property
    def count(self) -> int:
        return int(self.rows.sum())

    @property
    def description(self) -> str:
        """How they were picked."""
        return self.shortlist_filter.describe(self.table)


def build_shortlist(
    wanted: ShortlistFilter,
    hypothesis: Hypothesis,
    analyses: GroupedAnalysis,
    groups: Sequence[GroupResult],
    *,
    has_guarantee: bool,
) -> Shortlist:
    prepared = hypothesis.prepared
    rows = prepared.is_tested if wanted.any_verdict else analyses.column("selected")
    for is_kept in _effect_conditions(wanted, prepared.table):
        rows = rows & is_kept
    for quantity, low, high in wanted.within:
        values = np.full(prepared.table.n_rows, np.nan)
        for group in groups:
            values[group.rows_by_rank] = _measure(quantity, hypothesis, group)
        rows = rows & (values >= low) & (values <= high)
    names_not_found = []
    if wanted.names:
        found = prepared.name_index.find_exactly(wanted.names)
        rows = rows & found.rows
        names_not_found = found.missing
    if wanted.in_group is not None:
        if groups[0].name is None:
            raise InputError("in_group needs groups. Give group_by too.")
        rows = find_group(groups, wanted.in_group).restrict(rows)
    return Shortlist(
        read_only(rows),
        wanted,
        prepared.table,
        names_not_found,
        true_at_least=analyses.true_at_least(rows, CONFIDENCE) if has_guarantee else None,
        true_estimate=analyses.true_at_least(rows, _EVEN_ODDS) if has_guarantee else None,
    )


def _effect_conditions(wanted: ShortlistFilter, table: PValueTable) -> Iterator[Mask]:
    cuts = wanted.effect_cuts(table)
    if cuts:
        if table.effect is None:
            raise InputError("min_effect needs effect sizes. Choose an effect column.")
        lower, upper = cuts
        yield (table.effect <= lower) | (table.effect >= upper)
    if wanted.direction:
        if table.direction is None and table.original_test.why_no_signs:
            reason = table.original_test.why_no_signs
            raise InputError(f"This table has no up and down, because {reason}.")
        if table.direction is None:
            raise InputError("direction needs signed effects. Choose an effect column.")
        yield table.direction > 0 if wanted.direction == "up" else table.direction < 0


def _measure(quantity: str, hypothesis: Hypothesis, group: GroupResult) -> Floats:
    """One of `QUANTITIES` in order of rank, as the charts draw it."""
    by_rank = group.analysis.by_rank
    match quantity:
        case "neg_log10_p":
            return by_rank.neg_log10_raw_p
        case "neg_log10_calibrated_p":
            return by_rank.neg_log10_calibrated_p
        case "z":
            return group.signed_z[by_rank.order]
        case "rank":
            return np.arange(1.0, len(by_rank.order) + 1)
        case _:
            return _measure_table(quantity, hypothesis)[group.rows_by_rank]


def _measure_table(quantity: str, hypothesis: Hypothesis) -> Floats:
    """A quantity that is no result, for every row of the table."""
    prepared = hypothesis.prepared
    if quantity == "effect":
        if prepared.table.effect is None:
            raise InputError("A range of effects needs an effect column.")
        return prepared.table.effect
    if quantity == "genome":
        if prepared.genome is None:
            raise InputError("A range of the genome needs columns of chromosome and position.")
        return prepared.genome.place
    effects = hypothesis.contrast_effects
    if effects is None:
        raise InputError(f"{quantity} is for a comparison of contrasts.")
    return np.asarray(effects.values[0 if quantity == "first_effect" else 1])
