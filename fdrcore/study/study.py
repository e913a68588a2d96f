"""The analysis of a user's table, whole or by group."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from fdrcore.errors import InputError
from fdrcore.notices.notice import Notice
from fdrcore.options import changed_options, declared_options, filled
from fdrcore.phrasing import join_names
from fdrcore.reading.columns.pvalue_table import PValueTable
from fdrcore.reading.options import ColumnOptions, FileOptions
from fdrcore.reading.read import read_pvalues
from fdrcore.reading.several import Sources
from fdrcore.stats.analysis.analysis import result_columns
from fdrcore.stats.analysis.columns import ResultColumn
from fdrcore.stats.local_fdr import CAVEAT_NOTES, Caveat
from fdrcore.stats.settings import Settings
from fdrcore.stats.validation import check_arguments
from fdrcore.study.design import CorrectedTable, Design
from fdrcore.study.prepared import PreparedTable
from fdrcore.study.shortlist import Shortlist, shortlist_of
from fdrcore.study.shortlist_filter import ShortlistFilter
from fdrcore.study.table_notices import study_notices

READING = (*declared_options(FileOptions, ColumnOptions), "sheets")


@dataclass(frozen=True, eq=False, repr=False)
class Study(CorrectedTable):
    """A table and its results, with its notices and any shortlist.

    Attributes:
        table: What was read.
        result: The `Analysis`, or with `group_by` the `GroupedAnalysis`.
        n_selected: How many of its `m` tests are significant.
        notices: What a reader should know; the gravest first.
        guarantee_is_void: Whether one of them withdraws the promise about the error rate.
        shortlist: The narrowed list with its bound, or None.

    Examples:
        >>> import fdrcore
        >>> import pandas as pd
        >>> genes = pd.DataFrame({"gene": list("abc"), "logFC": [2.5, -0.4, 0.1]})
        >>> genes["pvalue"] = [0.001, 0.02, 0.8]
        >>> fdrcore.analyze_table(genes)
        <Study: 2 of 3 selected>
    """

    criteria: ShortlistFilter = field(default_factory=ShortlistFilter)

    def __repr__(self) -> str:
        return f"<Study: {self.n_selected:,} of {self.m:,} selected>"

    def narrowed(self, **criteria: Any) -> "Study":
        """The same results with a shortlist.

        Args:
            **criteria: As for `analyze_table`. They take the place of any earlier ones.

        Returns:
            A study whose `shortlist` holds the rows, and the bound on how many of them changed.

        Examples:
            >>> import fdrcore
            >>> import pandas as pd
            >>> genes = pd.DataFrame({"gene": list("abc"), "logFC": [2.5, -0.4, 0.1]})
            >>> genes["pvalue"] = [0.001, 0.02, 0.8]
            >>> fdrcore.analyze_table(genes).narrowed(direction="down").shortlist.rows.tolist()
            [False, True, False]
        """
        check_arguments("narrowed", criteria, declared_options(ShortlistFilter))
        study = replace(self, criteria=ShortlistFilter(**criteria))
        _ = study.shortlist  # refuse now what cannot be done
        return study

    @cached_property
    def shortlist(self) -> Shortlist | None:
        """None unless the study was narrowed."""
        if not self.criteria:
            return None
        return shortlist_of(self, self.criteria, bounded=self.is_promised)

    @property
    def beyond_the_shortlist(self) -> "Study | None":
        """The study that tests the shortlist's least effect, if that can be done and is not yet."""
        if self.beyond or not self.criteria.min_effect:
            return None
        try:
            return self.asking(self.criteria.min_effect)
        except InputError:
            return None

    def column(self, name: str) -> NDArray[Any]:
        """One result for every row of the table.

        Args:
            name: Such as "adjusted_p", "fdr" or "selected". A wrong one lists them all.

        Returns:
            A read-only array in the table's order.

        Examples:
            >>> import fdrcore
            >>> import pandas as pd
            >>> genes = pd.DataFrame({"gene": list("abc"), "logFC": [2.5, -0.4, 0.1]})
            >>> genes["pvalue"] = [0.001, 0.02, 0.8]
            >>> fdrcore.analyze_table(genes).column("adjusted_p").tolist()
            [0.003, 0.03, 0.8]
        """
        if name == "shortlist" and self.shortlist:
            return self.shortlist.rows
        if name == "local_fdr_note" and self.guarantee_is_void:
            return CAVEAT_NOTES[np.where(self.is_tested, Caveat.NOTICES, Caveat.NONE)]
        return super().column(name)

    def columns(self, *, q_values: bool = False) -> dict[str, ResultColumn]:
        """The results that its table has, each with its title and meaning."""
        own = {"shortlist": self.shortlist, "local_fdr_note": q_values and self.guarantee_is_void}
        also = [name for name, applies in own.items() if applies]
        return result_columns(list(self.analyses.groups.values()), q_values=q_values, also=also)

    @cached_property
    def notices(self) -> tuple[Notice, ...]:
        """About the file, the p-values and the settings; the serious ones first."""
        return study_notices(self)

    @property
    def guarantee_is_void(self) -> bool:
        return any(one.voids_guarantee for one in self.notices)

    @property
    def is_promised(self) -> bool:
        """Whether we can say anything about the errors in its list."""
        return self.has_raw_p and not self.guarantee_is_void


def analyze_table(
    table: "PValueTable | Sources",
    *,
    group_by: str | None = None,
    covariate: str | None = None,
    pooled: bool = False,
    beyond: float | None = None,
    **settings: Any,
) -> Study:
    """Analyse a table of results.

    Args:
        table: What `read_pvalues` takes, or what it gave.
        group_by: Correct each value of this column apart, with its own m and π0.
        covariate: Weight the tests by this column, such as the mean count.
        pooled: Confirm that stacked comparisons are to be corrected together.
        beyond: Test whether each true effect is larger than this, either way, in the effect
            column's own terms: for 2-fold, 1 in log2 and 2 in a ratio. "p" is then that test's.
        settings: Those of `analyze`, and of `read_pvalues` if the table is not yet read.
            These make `study.shortlist`, from the significant tests or, with `any_verdict`, from
            all: `min_effect` (in the effect column's own terms), `direction` ("up" or "down"),
            `names`, `in_group`, and `within`, a list of ranges such as ("effect", 1, 3).

    Returns:
        The table with its results and notices.

    Examples:
        >>> import fdrcore
        >>> import pandas as pd
        >>> genes = pd.DataFrame({"gene": list("abc"), "logFC": [2.5, -0.4, 0.1]})
        >>> genes["pvalue"] = [0.001, 0.02, 0.8]
        >>> study = fdrcore.analyze_table(genes, p_column="pvalue", min_effect=1)
        >>> study.n_selected, study.shortlist.count
        (2, 1)
    """
    design = changed_options(filled(Design, locals()))
    check_arguments(
        "analyze_table", settings, {*declared_options(Settings, Design, ShortlistFilter), *READING}
    )
    table = table_from(table, settings)
    chosen = filled(Settings, {"alternative": table.options.alternative} | settings)
    return Study.of(PreparedTable(table), chosen, **design).narrowed(
        **changed_options(filled(ShortlistFilter, settings))
    )


def table_from(source: "PValueTable | Sources", arguments: Mapping[str, Any]) -> PValueTable:
    """Read with those of the arguments that are about reading."""
    reading = {name: arguments[name] for name in READING if name in arguments}
    if not isinstance(source, PValueTable):
        return read_pvalues(source, **reading)
    if reading:
        raise InputError(
            f"{join_names(list(reading))} must be given to read_pvalues, as this table has been read "
            "already. Or give the file or data frame itself."
        )
    return source
