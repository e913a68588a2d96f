"""What is known about a list of tests beside their p-values."""

from dataclasses import dataclass, replace

from fdrcore.arrays import Floats, TableRows, take_rows
from fdrcore.memo import memoize
from fdrcore.stats.grouping import Grouping
from fdrcore.stats.validation import PandasIndex
from fdrcore.stats.weights.covariate import Covariate


@dataclass(frozen=True, eq=False)
class SideData:
    """What is known about some tests beside their p-values. Arrays are in input order.

    Attributes:
        z: Z-values that were supplied, to use in place of converted ones.
        index: That of the pandas object that the p-values came from.
        covariate: What to weight by.
        power_covariate: Such as the mean count. The checks use it even without weighting.
        is_complete: The list is known to hold every test, as a small matrix does.
        is_known_raw: A test statistic gives back the p-values, so they are not adjusted ones.
        test_kind: "one-sided" and "cut" each give the histogram a shape of its own.
    """

    z: Floats | None = None
    index: "PandasIndex | None" = None
    covariate: Covariate | None = None
    power_covariate: Floats | None = None
    is_complete: bool = False
    is_known_raw: bool = False
    test_kind: str = "unknown"

    def take_rows(self, rows: TableRows) -> "SideData":
        """The same for one group."""
        covariate = self.covariate
        if covariate is not None:
            covariate = replace(covariate, values=take_rows(covariate.values, rows))
        index = self.index
        if index is not None and len(rows) < len(index):
            index = index[rows]
        power = self.power_covariate
        return replace(
            self,
            z=None if self.z is None else take_rows(self.z, rows),
            index=index,
            covariate=covariate,
            power_covariate=None if power is None else take_rows(power, rows),
        )


@memoize()
def split_side_data(grouping: Grouping, side_data: SideData) -> dict[str, SideData]:
    """By group. Each call gives the same objects, so that a group's weights are learned once."""
    return {name: side_data.take_rows(rows) for name, rows in grouping.rows.items()}
