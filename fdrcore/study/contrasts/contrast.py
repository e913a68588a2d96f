"""A table's contrasts, each as it is on its own."""

import math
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
from fdrcore.reading.columns.pvalue_table import PValueTable
from fdrcore.reading.numbers import floats_to_text
from fdrcore.reading.spellings import MISSING
from fdrcore.stats.grouping import WHOLE_TABLE, Grouping
from fdrcore.stats.settings import Settings
from fdrcore.stats.standard_errors import StandardErrors
from fdrcore.study.design import Design
from fdrcore.study.hypotheses.fold_change import standard_errors_by_group
from fdrcore.study.prepared import PreparedTable
from fdrcore.study.study import Study, build_study
from fdrcore.study.table_notices import find_study_notices

_MOST_STAND_INS = 0.2  # of a contrast's tests; with more, its standard errors are not the true ones
_ROWS_TRIED_FOR_A_NAME = 10
# These concern a contrast's own list of findings, which a comparison does not use.
_NOTICES_ABOUT_ONE_LIST = {
    "could_weight",
    "genes.one_row_each",  # a table of proteins can meet one of transcripts
    "adjusted_agrees",
    "adjusted_differs",
    "missing",
    "underflow",
}


@dataclass(frozen=True, eq=False)
class ContrastOrigin(HasMemo):
    """A table that is one contrast, or that the column `by` splits into several."""

    prepared: PreparedTable
    by: str | None = None

    @property
    def grouping(self) -> Grouping:
        return self.prepared.grouping(self.by)

    @memoize()
    def study(self, settings: Settings) -> Study:
        """With each contrast corrected on its own."""
        return build_study(self.prepared, settings, Design(group_by=self.by))

    @memoize()
    def notices(self, settings: Settings) -> tuple[Notice, ...]:
        study = self.study(settings)
        return find_study_notices(study.hypothesis, study.settings, study.design, study.analyses)

    def notices_of_whole_table(self, settings: Settings) -> list[Notice]:
        """For a table of several contrasts, the notices that are about none in particular."""
        if not self.by:
            return []
        study = self.study(settings)
        skipped = _NOTICES_ABOUT_ONE_LIST | {notice.name for notice in study.analyses.notices}
        return [notice for notice in self.notices(settings) if notice.name not in skipped]


@dataclass(frozen=True, eq=False)
class Contrast(HasMemo):
    """One comparison of conditions: a file, or one `group` of a long table.

    Its arrays are in the order of `rows`.
    """

    name: str
    origin: ContrastOrigin
    group: str = WHOLE_TABLE

    @property
    def table(self) -> PValueTable:
        return self.origin.prepared.table

    @cached_property
    def rows(self) -> TableRows:
        return self.origin.grouping.rows[self.group]

    def cells(self, column: str) -> pa.ChunkedArray:
        return self.table.raw.cells[column].take(self.rows)

    @cached_property
    def p(self) -> Floats:
        return self.table.pvalues[self.rows]

    @cached_property
    def log_p(self) -> Floats:
        """Natural logarithms, which are exact even where p is too small to store."""
        return self.origin.grouping.ranked[self.group].neg_log10_in_input_order * -math.log(10)

    @cached_property
    def signed_log_p(self) -> Floats:
        """For a question about directions: halved, it is the p-value for a change of its sign."""
        return self.log_p

    @property
    def key_column(self) -> str | None:
        """The one by which it must be matched, if there is no choice."""
        return None

    @cached_property
    def p_as_text(self) -> pa.Array:
        return floats_to_text(self.p)

    @cached_property
    def effect(self) -> Floats:
        """Fold changes are in log2."""
        return self.table.comparable_effect[self.rows]

    def effect_times(self, sign: int) -> Floats:
        return sign * self.effect + 0.0  # so that there is no −0

    @memoize()
    def effect_as_text(self, sign: int) -> pa.Array:
        return floats_to_text(self.effect_times(sign))

    @cached_property
    def has_effect(self) -> bool:
        return not np.isnan(self.effect).all()

    @property
    def effect_units(self) -> str:
        """What `effect` measures; empty if there is none."""
        if not self.has_effect:
            return ""
        if self.table.effect_units.log2_per_unit:
            return "log2 fold change"
        return self.table.effect_column or ""

    @cached_property
    def signs(self) -> Floats:
        """All NaN if the table does not tell."""
        direction = self.table.direction
        return (
            np.full(len(self.rows), np.nan) if direction is None else np.sign(direction[self.rows])
        )

    @cached_property
    def has_signs(self) -> bool:
        return not np.isnan(self.signs).all()

    @property
    def why_no_signed_question(self) -> str:
        """The reason, to follow "because"; empty if its directions can be tested."""
        reason = self.table.original_test.why_no_signs
        if reason or self.has_signs:
            return reason
        return "it has no signed effect. Add its fold changes"

    def true_standard_errors(self) -> StandardErrors:
        """Refuses a contrast for which they could only be approximated."""
        errors = standard_errors_by_group(self.origin.grouping, self.table)[self.group]
        # A shrunk effect's statistic, and that of a test against a cut, can still fit the p-values.
        test = self.table.original_test
        is_misleading = test.kind == "shrunk" or (test.kind == "cut" and not test.effect_fit)
        if errors.source is None or is_misleading or errors.is_stand_in.mean() > _MOST_STAND_INS:
            raise InputError(
                f"A difference needs true standard errors, and no column of {quote(self.name)} "
                "gives them: its effects may be shrunk, or from edgeR. Export unshrunk effects "
                "with their standard errors, or test the direct contrast in the original tool."
            )
        return errors

    def up_means(self, *, flipped: bool) -> str:
        """In the terms of its own table, such as "“logFC” above 0"; empty if it has no signs."""
        if not self.has_signs:
            return ""
        column = self.table.effect_column
        quantity = quote(column, 40) if column and self.has_effect else "the test statistic"
        side = "below" if flipped else "above"
        no_change = 1 if self.table.effect_is_ratio else 0
        return f"{quantity} {side} {no_change}"

    def strongest_rise(self, *, flipped: bool) -> str:
        """Its name, by which a user can tell what up means; empty if nothing rises."""
        is_up = self.signs == (-1 if flipped else 1)
        rising = np.flatnonzero(is_up & ~np.isnan(self.p))
        strongest = rising[np.argsort(self.log_p[rising])[:_ROWS_TRIED_FOR_A_NAME]]
        names = self.table.labels(self.rows[strongest])
        return next((name for name in names if name.lower() not in MISSING), "")

    def verdicts(self, settings: Settings) -> Floats:
        """1 where it is significant on its own, 0 where not, and NaN where untested."""
        analysis = self.origin.study(settings).analyses.groups[self.group]
        return np.where(np.isnan(self.p), np.nan, analysis.selected)

    def notices(self, settings: Settings) -> list[Notice]:
        """Those about its own tests."""
        notices = self.origin.notices(settings)
        relevant = {notice.name for notice in notices} - _NOTICES_ABOUT_ONE_LIST
        if self.origin.by:
            notices = self.origin.study(settings).analyses.groups[self.group].notices
        return [notice for notice in notices if notice.name in relevant]


def find_contrasts(prepared: PreparedTable, by: str | None) -> dict[str, Contrast]:
    """The table's files or sheets, or else the groups of the column `by`, which is guessed."""
    if prepared.members and by in (None, CONTRAST_COLUMN):
        return {
            name: Contrast(name, ContrastOrigin(member))
            for name, member in prepared.members.items()
        }
    by = by or prepared.suggested_group
    if by is None:
        raise InputError(
            "There is only one contrast. Give several files, sheets or p-value columns, or name "
            "the column that tells the contrasts apart with by."
        )
    origin = ContrastOrigin(prepared, prepared.table.raw.resolve_column("by", by))
    return {name: Contrast(name, origin, group=name) for name in origin.grouping.rows}
