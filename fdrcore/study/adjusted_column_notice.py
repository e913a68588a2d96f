"""The notice that sets our adjusted p-values beside the file's own."""

from fdrcore.notices.notice import Notice, build_notice
from fdrcore.phrasing import format_percent, quote_short
from fdrcore.stats.adjustment import METHODS
from fdrcore.stats.analysis.grouped import GroupedAnalysis
from fdrcore.stats.checks.adjusted_column import (
    PARTIAL_LIST_TAIL,
    AdjustedColumn,
    GroupCorrection,
    Origin,
)
from fdrcore.stats.settings import Settings
from fdrcore.study.prepared import PreparedTable

_NEAR_ENOUGH = 0.95  # of a total that was worked out from rounded values

_Facts = dict[str, object]


def compare_with_adjusted_column(
    prepared: PreparedTable,
    column: AdjustedColumn,
    analyses: GroupedAnalysis,
    pooled_column: str | None,
) -> Notice:
    """`pooled_column` seems to name several comparisons, which we corrected together."""
    groups = list(analyses.groups.values())
    settings = groups[0].settings
    corrections = tuple(
        GroupCorrection(analysis.family, analysis.by_rank.stage_factor) for analysis in groups
    )
    misfit = column.misfit_share(analyses.grouping, analyses.method, corrections)
    is_same_method = misfit == 0 or (settings.n_tests is not None and misfit < PARTIAL_LIST_TAIL)
    their_count = column.count_within(settings.threshold)
    counts: _Facts = {
        "column": quote_short(column.name),
        "theirs": their_count,
        "ours": analyses.n_selected,
    }
    is_same_count = their_count == analyses.n_selected
    if not is_same_method and is_same_count and column.origin.is_nearly_bh:
        return build_notice(
            "adjusted_agrees", where=" on the count, and nearly in every row", **counts
        )
    if not is_same_method:
        if _shows_more_tests(column.origin, settings.n_tests):
            facts = _facts_of_more_tests(column.origin, analyses, pooled_column)
            return build_notice("adjusted_differs.partial", **counts, **facts)
        facts = _facts_of_their_correction(column, settings)
        name = "adjusted_differs.same_count" if is_same_count else "adjusted_differs"
        return build_notice(name, **counts, **facts)

    if prepared.table.has_rounded_zeros and their_count > analyses.n_selected:
        explanation = "It is the same method, on the p-values before they were rounded to 0."
        return build_notice("adjusted_differs", explanation=explanation, **counts)
    if not all(analysis.by_rank.corrects_raw_p for analysis in groups):
        explanation = "It is the same method without our weights or empirical null."
        return build_notice("adjusted_differs", explanation=explanation, **counts)
    where = ""
    if misfit:
        where = (
            f" in {format_percent(1 - misfit)} of rows. Ours can be higher at the end of a "
            "partial list, as unlisted tests count as p = 1"
        )
    return build_notice("adjusted_agrees", where=where, **counts)


def _shows_more_tests(origin: Origin, our_total: int | None) -> bool:
    if not origin.rows_lacking:
        return False
    return our_total is None or our_total < _NEAR_ENOUGH * (origin.total or 0)


def _facts_of_more_tests(
    origin: Origin, analyses: GroupedAnalysis, pooled_column: str | None
) -> _Facts:
    # Bonferroni's multiplier is the same in stacked tables, each with that many tests.
    if pooled_column and origin.method == "bonferroni":
        return {
            "explanation": origin.explanation,
            "per_group": origin.total,
            "group_by": pooled_column,
            "groups": quote_short(pooled_column),
        }
    may_be_whole = origin.total is None and len(analyses.groups) == 1
    return {
        "explanation": origin.explanation,
        "n_tests": origin.total,
        "listed": analyses.m if may_be_whole else None,
    }


def _facts_of_their_correction(column: AdjustedColumn, settings: Settings) -> _Facts:
    """With those that make the remedy of doing as the file did."""
    origin = column.origin
    facts: _Facts = {"explanation": origin.explanation, "method": origin.method}
    if origin.group_by:
        return facts | {"group_by": origin.group_by, "groups": quote_short(origin.group_by)}
    if origin.only_filled:
        return facts | {"rows_with": column.name}
    if origin.method and origin.method != settings.method and not origin.total:
        return facts | {"only_method": origin.method, "label": METHODS[origin.method].label}
    return facts
