"""A table's contrasts, each as it is on its own."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pyarrow as pa

from fdrcore.arrays import Floats, TableRows
from fdrcore.errors import InputError
from fdrcore.memo import HasMemo, memoize
from fdrcore.notices.notice import Notice
from fdrcore.phrasing import quote
from fdrcore.reading.columns.concatenation import CONTRAST_COLUMN
from fdrcore.reading.columns.error_columns import has_unused_error_column
from fdrcore.reading.columns.pvalue_table import PValueTable
from fdrcore.reading.numbers import floats_to_text
from fdrcore.reading.spellings import MISSING
from fdrcore.stats.grouping import WHOLE_TABLE
from fdrcore.stats.settings import Settings
from fdrcore.stats.standard_errors import StandardErrors
from fdrcore.study.hypotheses.fold_change import errors_of
from fdrcore.study.prepared import PreparedTable
from fdrcore.study.study import Study

_MOST_STAND_INS = 0.2  # of a contrast's tests
_TRIED = 10  # rows, for one with a name
_ABOUT_ONE_LIST = ("could_weight", "adjusted_agrees", "adjusted_differs", "missing", "underflow")


@dataclass(frozen=True, eq=False)
class Source(HasMemo):
    """A table that is one contrast, or that the column `by` splits into several."""

    dataset: PreparedTable
    by: str | None = None

    @memoize()
    def study(self, settings: Settings) -> Study:
        return Study.of(self.dataset, settings, group_by=self.by)


@dataclass(frozen=True, eq=False)
class Contrast(HasMemo):
    """Its arrays are in the order of `rows`."""

    name: str
    source: Source
    group: str = WHOLE_TABLE

    @property
    def table(self) -> PValueTable:
        return self.source.dataset.table

    @cached_property
    def rows(self) -> TableRows:
        return self.source.dataset.grouping(self.source.by).rows[self.group]

    @cached_property
    def p(self) -> Floats:
        return self.table.pvalues[self.rows]

    @cached_property
    def log_p(self) -> Floats:
        ranked = self.source.dataset.grouping(self.source.by).ranked[self.group]
        return ranked.in_input_order(ranked.neg_log10) * -math.log(10)

    @cached_property
    def effect(self) -> Floats:
        """Fold changes are in log2."""
        return self.table.centred_effect[self.rows] * (self.table.effect_units.log2_per_unit or 1)

    @cached_property
    def signs(self) -> Floats:
        """All NaN if the table does not tell."""
        direction = self.table.direction
        return np.sign(self.effect if direction is None else direction[self.rows])

    @cached_property
    def has_effect(self) -> bool:
        return not np.isnan(self.effect).all()

    @cached_property
    def has_signs(self) -> bool:
        return not np.isnan(self.signs).all()

    @cached_property
    def p_as_text(self) -> pa.Array:
        return floats_to_text(self.p)

    @memoize()
    def effect_as_text(self, way: int) -> pa.Array:
        return floats_to_text(way * self.effect + 0.0)

    @property
    def true_errors(self) -> StandardErrors:
        errors = errors_of(self.source.dataset.grouping(self.source.by), self.table)[self.group]
        # Shrunk effects can keep their unshrunk statistic, which then fits the p-values.
        is_shrunk = has_unused_error_column(self.table, errors.source)
        if errors.source is None or is_shrunk or errors.is_stand_in.mean() > _MOST_STAND_INS:
            raise InputError(
                f"A difference needs true standard errors, and no column of {quote(self.name)} "
                "gives them: its effects may be shrunk, or from edgeR. Export unshrunk effects "
                "with their standard errors, or test the direct contrast in the original tool."
            )
        return errors

    def up_means(self, *, flipped: bool) -> str:
        """In the terms of its own table; empty if it has no signs."""
        if not self.has_signs:
            return ""
        column = self.table.effect_column
        name = quote(column, 40) if column and self.has_effect else "the test statistic"
        neutral = 1 if self.table.effect_is_ratio else 0
        return f"{name} {'below' if flipped else 'above'} {neutral}"

    def strongest_rise(self, *, flipped: bool) -> str:
        """Its name, by which a user can tell what up means; empty if nothing rises."""
        rising = np.flatnonzero((self.signs == (-1 if flipped else 1)) & ~np.isnan(self.p))
        names = self.table.labels(self.rows[rising[np.argsort(self.log_p[rising])[:_TRIED]]])
        return next((name for name in names if name.lower() not in MISSING), "")

    def verdicts(self, settings: Settings) -> Floats:
        """1 where it is significant on its own, 0 where not, and NaN where untested."""
        return self.source.study(settings).analyses.groups[self.group].selected + 0 * self.p

    def notices(self, settings: Settings) -> Iterator[Notice]:
        """Those about its own tests."""
        study = self.source.study(settings)
        raised = {one.name for one in study.notices} - set(_ABOUT_ONE_LIST)
        own = study.analyses.groups[self.group].notices if self.source.by else study.notices
        return (one for one in own if one.name in raised)


def shared_notices(source: Source, settings: Settings) -> Iterator[Notice]:
    """Those about a whole table of several contrasts."""
    study = source.study(settings)
    others = {*_ABOUT_ONE_LIST, *(one.name for one in study.analyses.notices)}
    return (one for one in study.notices if source.by and one.name not in others)


def contrasts_of(dataset: PreparedTable, by: str | None) -> dict[str, Contrast]:
    if dataset.members and by in (None, CONTRAST_COLUMN):
        return {name: Contrast(name, Source(one)) for name, one in dataset.members.items()}
    if (by := by or dataset.suggested_group) is None:
        raise InputError(
            "There is only one contrast. Give several files, sheets or p-value columns, or name "
            "the column that tells the contrasts apart with by."
        )
    source = Source(dataset, dataset.table.text.resolve_column("by", by))
    return {name: Contrast(name, source, name) for name in dataset.grouping(source.by).rows}
