"""A narrowed list, and what can honestly be said about it."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from fdrcore.arrays import Floats, Mask, read_only
from fdrcore.errors import InputError
from fdrcore.reading.columns.pvalue_table import PValueTable
from fdrcore.study.design import CorrectedTable
from fdrcore.study.group_result import GroupResult
from fdrcore.study.shortlist_filter import ShortlistFilter
from fdrcore.study.wording import describe

CONFIDENCE = 0.95


@dataclass(frozen=True, eq=False)
class Shortlist:
    """`rows` marks the table's rows.

    `true_at_least` holds with 95% confidence, and `true_estimate` with 50%. Both are None when
    the guarantee is withdrawn, or there are no raw p-values.
    """

    rows: Mask
    criteria: ShortlistFilter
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
        return describe(self.criteria, self.table)


def shortlist_of(study: CorrectedTable, criteria: ShortlistFilter, *, bounded: bool) -> Shortlist:
    rows, missing = study.is_tested if criteria.any_verdict else study.column("selected"), []
    for keep in _conditions(study, criteria):
        rows = rows & keep
    if criteria.names:
        found = study.dataset.names.exact(criteria.names)
        rows, missing = rows & found.rows, found.missing
    if criteria.in_group is not None:
        if study.group_by is None:
            raise InputError("in_group needs groups. Give group_by too.")
        rows = study.part(criteria.in_group).among(rows)
    bound, estimate = (
        study.analyses.true_at_least(rows, confidence) if bounded else None
        for confidence in (CONFIDENCE, 0.5)
    )
    return Shortlist(read_only(rows), criteria, study.table, missing, bound, estimate)


def _conditions(study: CorrectedTable, criteria: ShortlistFilter) -> Iterator[Mask]:
    table = study.table
    if cuts := criteria.effect_cuts(table):
        effect = _needed(table.effect, "min_effect needs effect sizes. Choose an effect column.")
        yield (effect <= cuts[0]) | (effect >= cuts[1])
    if criteria.direction:
        signs = _needed(table.direction, "direction needs signed effects. Choose an effect column.")
        yield signs > 0 if criteria.direction == "up" else signs < 0
    for quantity, low, high in criteria.within:
        values = np.full(len(table.pvalues), np.nan)
        for part in study.parts:
            values[part.rows_by_rank] = _measure(study, part, quantity)
        yield (values >= low) & (values <= high)


def _measure(study: CorrectedTable, part: GroupResult, quantity: str) -> Floats:
    """In order of rank, as the charts draw it."""
    results = part.analysis.by_rank
    rows = part.rows_by_rank
    if quantity == "effect":
        return _needed(study.table.effect, "A range of effects needs an effect column.")[rows]
    if quantity in ("first_effect", "second_effect"):
        joint, need = study.dataset.joint, f"{quantity} is for a comparison of contrasts."
        return _needed(joint.effects if joint else None, need)[
            int(quantity != "first_effect"), rows
        ]
    if quantity == "genome":
        genome = study.dataset.genome
        need = "A range of the genome needs columns of chromosome and position."
        return _needed(genome.place if genome else None, need)[rows]
    if quantity == "neg_log10_calibrated_p":
        return results.calibrated.in_order_of(results.corrected, results.calibrated.neg_log10)
    if quantity == "z":
        return part.signed_z[results.order]
    return np.arange(1.0, len(rows) + 1) if quantity == "rank" else results.neg_log10_raw_p


def _needed(values: Floats | None, message: str) -> Floats:
    if values is None:
        raise InputError(message)
    return values
