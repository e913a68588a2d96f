"""Released names that the package no longer uses, as thin aliases for programs that do.

Importing `fdrcore` attaches them to their classes. They are left out of the reference, and type
checkers do not see them.
"""

from collections.abc import Mapping
from dataclasses import replace
from operator import attrgetter

from fdrcore.arrays import Floats
from fdrcore.notices.notice import Notice
from fdrcore.options import changed_options
from fdrcore.reading.columns.pvalue_table import PValueTable
from fdrcore.stats.analysis.analysis import Analysis
from fdrcore.stats.analysis.grouped import GroupedAnalysis, analyze_each_group
from fdrcore.stats.analysis.side_data import SideData
from fdrcore.stats.analysis.variants import RetestedAnalysis
from fdrcore.stats.grouping import Grouping
from fdrcore.stats.ranked import RankedPValues
from fdrcore.stats.settings import Settings
from fdrcore.stats.validation import PandasIndex
from fdrcore.stats.weights.covariate import Covariate

_RENAMED_ATTRIBUTES: dict[type, dict[str, str]] = {
    Analysis: {
        "checked": "original",
        "is_complete": "side_data.is_complete",
        "power": "side_data.power_covariate",
        "sample": "pi0_sample",
        "supplied_z": "side_data.z",
        "tested": "calibrated",
        "unsorted": "_in_input_order",
    },
    Notice: {"kind": "template"},
    PValueTable: {"text": "raw"},
}


def _grouped_analysis_of(
    grouping: Grouping,
    settings: Settings,
    z: Floats | None,
    covariate: Covariate | None = None,
    kind: type[Analysis] = Analysis,
    index: "PandasIndex | None" = None,
    is_complete: bool = False,
    power: Floats | None = None,
    posed: Mapping[str, RankedPValues] | None = None,
) -> GroupedAnalysis:
    def analyze_group(name: str, side_data: SideData) -> Analysis:
        original_p = grouping.ranked[name]
        if not posed:
            return kind(original_p, settings, side_data)
        side_data = replace(side_data, z=None)
        return RetestedAnalysis(posed[name], settings, side_data, original_p=original_p)

    side_data = SideData(z, index, covariate, power, is_complete)
    return analyze_each_group(grouping, side_data, analyze_group)


_OTHER_ALIASES: dict[type, dict[str, object]] = {
    Analysis: {"is_posed": property(lambda analysis: not analysis.has_point_null)},
    GroupedAnalysis: {"of": staticmethod(_grouped_analysis_of)},
    Settings: {"changed": changed_options},
}


def attach_released_names() -> None:
    for owner, renamed in _RENAMED_ATTRIBUTES.items():
        for old_name, new_name in renamed.items():
            setattr(owner, old_name, property(attrgetter(new_name)))
    for owner, aliases in _OTHER_ALIASES.items():
        for old_name, alias in aliases.items():
            setattr(owner, old_name, alias)
