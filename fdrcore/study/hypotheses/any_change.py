"""The table's own p-values, as they are."""

from dataclasses import dataclass

from fdrcore.stats.analysis.analysis import Analysis
from fdrcore.stats.analysis.side_data import SideData
from fdrcore.stats.analysis.variants import GivenAnalysis
from fdrcore.stats.ranked import RankedPValues
from fdrcore.stats.settings import Settings
from fdrcore.study.hypotheses.hypothesis import Hypothesis


@dataclass(frozen=True, eq=False)
class AnyChange(Hypothesis):
    """The hypothesis that the user's software tested: that an effect is not zero."""

    @property
    def has_point_null(self) -> bool:
        return True

    def analyze_group(
        self, name: str, table_p: RankedPValues, settings: Settings, side_data: SideData
    ) -> Analysis:
        if self.prepared.table.options.as_adjusted:
            return GivenAnalysis(table_p, settings, side_data)
        return Analysis(table_p, settings, side_data)

    @property
    def change(self) -> str:
        return "by some amount"

    @property
    def claim(self) -> str:
        return "significant"

    @property
    def test_sentence(self) -> str:
        return ""

    @property
    def absence(self) -> str:
        return "no effect"
