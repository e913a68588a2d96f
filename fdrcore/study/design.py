"""The options of a study that refer to the columns of its table."""

from dataclasses import dataclass, replace

from fdrcore.options import option
from fdrcore.reading.columns.pvalue_table import PValueTable


@dataclass(frozen=True)
class Design:
    """The columns that shape the correction, and the size of change that is tested."""

    group_by: str | None = option(None, "correct within each value of this column")
    covariate: str | None = option(None, "weight the tests by this column, such as the mean count")
    pooled: bool = option(False, "confirm that stacked comparisons are to be corrected together")
    beyond: float | None = option(
        None,
        "test for a change larger than this, in the effect column's own terms",
        value_name="SIZE",
        parse=float,
    )
    per: str | None = option(
        None, "one test for each value of this column, such as the gene of each probe"
    )

    @property
    def gene_layout(self) -> tuple[str, str | None] | None:
        """What a row of the results stands for; None for a row of the table."""
        return None if self.per is None else (self.per, self.group_by)

    def fitted_to(self, table: PValueTable) -> "Design":
        """With the group column spelled as the table has it, and no option that cannot apply."""
        design = self
        if table.options.as_adjusted:
            design = replace(design, covariate=None)
        if design.group_by is not None:
            group_by = table.raw.resolve_column("group_by", design.group_by)
            design = replace(design, group_by=group_by)
        if design.per is not None:
            design = replace(design, per=table.raw.resolve_column("per", design.per))
        return design
