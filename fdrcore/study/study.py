"""The analysis of a user's table, whole or by group."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from fdrcore.arrays import Floats, Indices
from fdrcore.declared import option
from fdrcore.errors import InputError
from fdrcore.notices import Notice
from fdrcore.phrasing import percent, quoted
from fdrcore.reading.pvalue_table import PValueTable
from fdrcore.stats.analysis import Analysis
from fdrcore.stats.crosscheck import TAIL_SHARE
from fdrcore.stats.groups import GroupedAnalysis
from fdrcore.stats.settings import Settings
from fdrcore.study.dataset import Dataset


@dataclass(frozen=True)
class Design:
    """The columns that shape the correction."""

    group_by: str | None = option(None, "correct within each value of this column")


@dataclass(frozen=True, eq=False)
class Part:
    """Rows that were corrected together. For the whole table, `name` and `rows` are None."""

    table: PValueTable
    analysis: Analysis
    name: str | None = None
    rows: Indices | None = None

    def table_rows(self, indices: Indices) -> Indices:
        return indices if self.rows is None else self.rows[indices]

    def labels(self, indices: Indices) -> list[str]:
        return self.table.labels(self.table_rows(indices))

    def labels_at(self, positions: Indices) -> list[str]:
        """Labels by position in the order of p-values."""
        return self.labels(self.analysis.ranked.order[positions])

    def own(self, column: Floats | None) -> Floats | None:
        """This part's rows of a column of the table."""
        return column if column is None or self.rows is None else column[self.rows]


@dataclass(frozen=True, eq=False, repr=False)
class Study:
    """A table and its results. `result` is a `GroupedAnalysis` when `group_by` names a column."""

    dataset: Dataset
    settings: Settings
    group_by: str | None
    result: Analysis | GroupedAnalysis

    @classmethod
    def of(cls, dataset: Dataset, settings: Settings, group_by: str | None = None) -> "Study":
        z = dataset.table.z
        if group_by is None:
            return cls(dataset, settings, None, Analysis(dataset.ranked, settings, z))
        grouped = GroupedAnalysis.of(dataset.grouping(group_by), settings, z)
        return cls(dataset, settings, group_by, grouped)

    @property
    def table(self) -> PValueTable:
        return self.dataset.table

    @cached_property
    def parts(self) -> list[Part]:
        if isinstance(self.result, Analysis):
            return [Part(self.table, self.result)]
        rows = self.result.grouping.rows
        return [Part(self.table, one, name, rows[name]) for name, one in self.result.groups.items()]

    def part(self, name: str | None) -> Part:
        """The group of that name, or the first part for None."""
        for part in self.parts:
            if name is None or part.name == name:
                return part
        raise InputError(f"There is no group {quoted(name or '')}. Choose a value of the column.")

    def column(self, name: str) -> NDArray[Any]:
        """A result, such as "adjusted_p", for every row of the table."""
        if isinstance(self.result, Analysis):
            return np.asarray(getattr(self.result, name))
        return self.result.column(name)

    @cached_property
    def notices(self) -> tuple[Notice, ...]:
        """About the file, the p-values and the settings; the serious ones first."""
        suggestion = () if self.group_by else self.dataset.group_notices
        found = (*self.result.notices, *self.table.notices, *suggestion, *self._own_column())
        return tuple(sorted(found, key=lambda notice: not notice.serious))

    def _own_column(self) -> Iterator[Notice]:
        if self.dataset.own_adjusted is None:
            return
        name, own = self.dataset.own_adjusted
        misfit = max(own.misfit_share(part.analysis, part.rows) for part in self.parts)
        total_given = self.settings.n_tests is not None
        theirs = f"the file's own column {quoted(name)}"
        if misfit == 0:
            yield Notice("adjusted_agrees", f"The adjusted p-values agree with {theirs}.")
        elif total_given and misfit < TAIL_SHARE:
            message = (
                f"The adjusted p-values agree with {theirs} in {percent(1 - misfit)} of rows. Ours "
                "can be higher at the end of a partial list, as unlisted tests count as p = 1."
            )
            yield Notice("adjusted_agrees", message)
        else:
            message = f"The adjusted p-values differ from {theirs}. {own.origin.explanation}"
            yield Notice("adjusted_differs", message, own.origin.rows_lacking and not total_given)


def analyze_table(table: PValueTable, *, group_by: str | None = None, **settings: Any) -> Study:
    """Analyse what `read_pvalues` read. The settings are those of `analyze`.

    With `group_by`, each value of that column is corrected apart, with its own m and π0.
    """
    return Study.of(Dataset(table), Settings(**settings), group_by)
