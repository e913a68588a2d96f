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
from fdrcore.study.design import Design
from fdrcore.study.hypotheses.hypothesis import Hypothesis
from fdrcore.study.shortlist import Shortlist
from fdrcore.study.study import Study, build_study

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
    Shortlist: {"criteria": "shortlist_filter"},
    Study: {
        "criteria": "shortlist_filter",
        "gained_and_lost": "analyses.gained_and_lost",
        "is_promised": "has_guarantee",
        "parts": "groups",
        "pooled": "design.pooled",
    },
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


class _Dataset:
    """`Study.dataset`: the prepared table, with what is now asked of the hypothesis."""

    def __init__(self, study: Study) -> None:
        self.hypothesis = study.hypothesis
        self.source = study.hypothesis.source
        self.joint = None if study.hypothesis.keeps_input_rows else study.hypothesis

    def __getattr__(self, name: str) -> object:
        return getattr(self.hypothesis.prepared, name)


def _study_of(
    dataset: _Dataset,
    settings: Settings,
    group_by: str | None = None,
    covariate: str | None = None,
    pooled: bool = False,
    beyond: float | None = None,
) -> Study:
    design = Design(group_by, covariate, pooled, beyond)
    if dataset.joint:
        return Study.from_hypothesis(dataset.joint, settings, design)
    return build_study(dataset.hypothesis.prepared, settings, design)


def _asking(study: Study, beyond: float | None) -> Study:
    return study.with_fold_change_test(beyond)


def _beyond(study: Study) -> Hypothesis | None:
    return study.hypothesis if study.hypothesis.tested_cut else None


_OTHER_ALIASES: dict[type, dict[str, object]] = {
    Analysis: {"is_posed": property(lambda analysis: not analysis.has_point_null)},
    GroupedAnalysis: {"of": staticmethod(_grouped_analysis_of)},
    Settings: {"changed": changed_options},
    Study: {
        "asking": _asking,
        "beyond": property(_beyond),
        "beyond_the_shortlist": property(Study.testing_the_shortlist_cut),
        "dataset": property(_Dataset),
        "is_posed": property(lambda study: not study.hypothesis.has_point_null),
        "of": staticmethod(_study_of),
        "part": Study.group,
    },
}


def is_deprecated(owner: type, name: str) -> bool:
    return name in _RENAMED_ATTRIBUTES.get(owner, {}) or name in _OTHER_ALIASES.get(owner, {})


def attach_released_names() -> None:
    for owner, renamed in _RENAMED_ATTRIBUTES.items():
        for old_name, new_name in renamed.items():
            setattr(owner, old_name, property(attrgetter(new_name)))
    for owner, aliases in _OTHER_ALIASES.items():
        for old_name, alias in aliases.items():
            setattr(owner, old_name, alias)
