"""The notices that take both a table and its analysis to find."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from fdrcore.errors import InputError
from fdrcore.notices.notice import Notice, build_notice, gravest_first, merge_contrast_notices
from fdrcore.options import changed_options
from fdrcore.phrasing import format_number, format_percent, quote
from fdrcore.reading.columns.concatenation import CONTRAST_COLUMN
from fdrcore.reading.options import keep_only_reading_fixes
from fdrcore.stats.adjustment import METHODS
from fdrcore.stats.checks.adjusted_column import PARTIAL_LIST_TAIL, GroupCorrection, Origin
from fdrcore.study.design import CorrectedTable
from fdrcore.study.hypotheses.fold_change import cut_of

_NEAR_ENOUGH = 0.95  # of a total that was worked out from rounded values
_ABOUT_THE_NULL = ("inflated", "conservative")


def study_notices(study: CorrectedTable) -> tuple[Notice, ...]:
    found = [*study.analyses.notices, *study.table.notices]
    if study.has_raw_p and not study.dataset.joint:
        found += [*_layout(study), *_weighting(study), *_own_column(study), *_of_members(study)]
    found += study.beyond.notices() if study.beyond else ()
    dropped = {"missing"} if not study.settings.drop_missing else set()
    if any(one.code == "filtered" for one in found):  # what is left cannot show the null
        dropped.update(_ABOUT_THE_NULL)
    if any(one.code == "duplicate_tests" for one in found):  # it explains the ties and the zeros
        dropped.update(("looks_adjusted", "discrete"))
    if any(one.voids_guarantee for one in found):
        dropped.add("could_weight")
    return gravest_first(_with_its_cost(study, one) for one in found if one.code not in dropped)


def _with_its_cost(study: CorrectedTable, one: Notice) -> Notice:
    """An offer of the empirical null says beforehand what it will leave."""
    if not one.fixes or one.fixes[0].changes.get("null") != "empirical":
        return one
    if not study.n_selected:  # it can only take findings away
        return replace(one, fixes=())
    (fix,) = one.fixes
    try:
        settings = replace(study.settings, **fix.changes)
        left = CorrectedTable.of(
            study.dataset, settings, **changed_options(study.design)
        ).n_selected
    except InputError:  # such as a group with too few tests
        return replace(one, fixes=())
    message = f"{one.message} It would leave {left:,} of the {study.n_selected:,} findings."
    return replace(one, message=message, fixes=(replace(fix, label=f"{fix.label}: {left:,} left"),))


def _of_members(study: CorrectedTable) -> Iterator[Notice]:
    """What only each file on its own can show."""
    by_name = {}
    for name, dataset in study.dataset.members.items():
        alone = CorrectedTable.of(dataset, replace(study.settings, null="theoretical"))
        # Our count is that of the file alone only if nothing else shapes it.
        is_alone = study.group_by == CONTRAST_COLUMN and study.settings == alone.settings
        is_alone = is_alone and not (study.covariate or study.beyond)
        found = (*_layout(alone), *_own_column(alone))
        by_name[name] = [one for one in found if is_alone or one.serious]
    return map(keep_only_reading_fixes, merge_contrast_notices(by_name))


def _layout(study: CorrectedTable) -> Iterator[Notice]:
    if not study.pooled and (column := study.pooled_column):
        yield build_notice("repeated_labels", column=quote(column, 30), group_by=column)
    if (edge := study.dataset.effect_edge) and not _total_allows_for(study, edge):
        yield build_notice(
            "filtered", column=quote(study.table.effect_column or ""), edge=format_number(edge)
        )


def _total_allows_for(study: CorrectedTable, edge: float) -> bool:
    """A filter removes at least as many effects as lie in the same span beyond its edge."""
    sizes = np.abs(study.table.centred_effect[study.is_tested])
    unlisted = study.m - len(sizes) if study.settings.n_tests else 0
    return 2 * unlisted >= int((sizes <= 2 * cut_of(study.table, edge)).sum())


def _weighting(study: CorrectedTable) -> Iterator[Notice]:
    analyses = [part.analysis for part in study.parts]
    if study.covariate is None:
        applies = any(one.why_no_weights() is None for one in analyses)
        if applies and (column := study.dataset.suggested_covariate):
            yield build_notice("could_weight", column=quote(column, 30), covariate=column)
    elif study.is_weighted:
        gained, lost = (int(rows.sum()) for rows in study.gained_and_lost)
        # Tests that share a common value lie in several folds, and can vouch for each other.
        shared = any(one.weighting.strata.is_frequent.any() for one in analyses if one.weighting)
        yield build_notice(
            "weighted.shared" if shared else "weighted",
            column=quote(study.covariate, 30),
            gained=gained,
            lost=lost,
        )
    elif any(one.weighting for one in analyses):
        yield build_notice("weighted.flat", column=quote(study.covariate, 30))


def _own_column(study: CorrectedTable) -> Iterator[Notice]:
    if study.dataset.own_adjusted is None:
        return
    if (
        study.beyond
    ):  # the column answers another question, but can still show that rows are lacking
        yield from (one for one in _own_column(study.asking(None)) if one.voids_guarantee)
        return
    name, own = study.dataset.own_adjusted
    families = tuple(
        GroupCorrection(one.analysis.family, one.analysis.by_rank.stage_factor)
        for one in study.parts
    )
    misfit = own.misfit_share(study.analyses.grouping, study.method, families)
    total = study.settings.n_tests
    matches = misfit == 0 or (total is not None and misfit < PARTIAL_LIST_TAIL)
    is_plain = all(part.analysis.by_rank.corrected is part.analysis.ranked for part in study.parts)
    facts: dict[str, Any] = {
        "column": quote(name, 30),
        "theirs": own.count_within(study.settings.threshold),
        "ours": study.n_selected,
    }
    if matches and study.table.has_rounded_zeros and facts["theirs"] > study.n_selected:
        explanation = "It is the same method, on the p-values before they were rounded to 0."
        yield build_notice("adjusted_differs", explanation=explanation, **facts)
    elif matches and is_plain:
        where = (
            f" in {format_percent(1 - misfit)} of rows. Ours can be higher at the end of a partial list, "
            "as unlisted tests count as p = 1"
        )
        yield build_notice("adjusted_agrees", where=where if misfit else "", **facts)
    elif matches:
        explanation = "It is the same method without our weights or empirical null."
        yield build_notice("adjusted_differs", explanation=explanation, **facts)
    elif own.origin.rows_lacking and (
        total is None or total < _NEAR_ENOUGH * (own.origin.total or 0)
    ):
        yield build_notice("adjusted_differs.partial", **facts, **_more_tests(study, own.origin))
    else:
        yield build_notice("adjusted_differs", **facts, **_their_way(study, own.origin, name))


def _more_tests(study: CorrectedTable, origin: Origin) -> dict[str, Any]:
    facts: dict[str, Any] = {"explanation": origin.explanation}
    groups = study.pooled_column
    # Bonferroni's multiplier is the same in stacked tables, each with that many tests.
    if groups and origin.method == "bonferroni":
        return facts | {"per_group": origin.total, "group_by": groups, "groups": quote(groups, 30)}
    may_be_whole = origin.total is None and len(study.parts) == 1
    return facts | {"n_tests": origin.total, "listed": study.m if may_be_whole else None}


def _their_way(study: CorrectedTable, origin: Origin, column: str) -> dict[str, Any]:
    facts: dict[str, Any] = {"explanation": origin.explanation, "method": origin.method}
    if origin.group_by:
        return facts | {"group_by": origin.group_by, "groups": quote(origin.group_by, 30)}
    if origin.only_filled:
        return facts | {"rows_with": column}
    if origin.method and origin.method != study.settings.method and not origin.total:
        return facts | {"only_method": origin.method, "label": METHODS[origin.method].label}
    return facts
