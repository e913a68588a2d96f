"""Adjusted p-values, which control the error of a list, and FDR estimates beside them."""

from fdrcore.deprecated import attach_released_names
from fdrcore.errors import InputError
from fdrcore.export.files import write_results
from fdrcore.notices.notice import Notice
from fdrcore.reading.columns.pvalue_table import PValueTable
from fdrcore.reading.read import read_pvalues
from fdrcore.saved.opening import open_analysis
from fdrcore.stats.analysis.analysis import Analysis
from fdrcore.stats.analysis.analyze import adjust_pvalues, analyze, analyze_groups
from fdrcore.stats.analysis.grouped import GroupedAnalysis
from fdrcore.stats.pi0.estimate import Pi0Estimate, estimate_pi0
from fdrcore.stats.zvalues import lower_bound_fdr
from fdrcore.study.analyze import analyze_table, compare_contrasts
from fdrcore.study.study import Study
from fdrcore.version import __version__

attach_released_names()

__all__ = [
    "Analysis",
    "GroupedAnalysis",
    "InputError",
    "Notice",
    "PValueTable",
    "Pi0Estimate",
    "Study",
    "__version__",
    "adjust_pvalues",
    "analyze",
    "analyze_groups",
    "analyze_table",
    "compare_contrasts",
    "estimate_pi0",
    "lower_bound_fdr",
    "open_analysis",
    "read_pvalues",
    "write_results",
]
