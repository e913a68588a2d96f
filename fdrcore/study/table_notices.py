"""The notices that take both a table and its analysis to find."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

from fdrcore.notices import Notice, gravest_first, notice
from fdrcore.phrasing import number, percent, quoted
from fdrcore.stats.crosscheck import TAIL_SHARE

if TYPE_CHECKING:
    from fdrcore.study.study import Study

_ABOUT_THE_NULL = ("inflated", "conservative")


def study_notices(study: Study) -> tuple[Notice, ...]:
    found = [*study.result.notices, *study.table.notices, *_layout(study), *_own_column(study)]
    dropped = {"missing"} if not study.settings.drop_missing else set()
    if any(one.code == "filtered" for one in found):  # what is left cannot show the null
        dropped.update(_ABOUT_THE_NULL)
    return gravest_first(one for one in found if one.code not in dropped)


def _layout(study: Study) -> Iterator[Notice]:
    dataset = study.dataset
    if study.group_by is None and (column := dataset.suggested_group):
        yield notice("repeated_labels", column=quoted(column, 30), group_by=column)
    if study.settings.n_tests is None and (edge := dataset.effect_edge):
        yield notice("filtered", column=quoted(study.table.effect_column or ""), edge=number(edge))


def _own_column(study: Study) -> Iterator[Notice]:
    if study.dataset.own_adjusted is None:
        return
    name, own = study.dataset.own_adjusted
    misfit = max(own.misfit_share(part.analysis, part.rows) for part in study.parts)
    total, column = study.settings.n_tests, quoted(name)
    if misfit == 0:
        yield notice("adjusted_agrees", column=column, where="")
    elif total is not None and misfit < TAIL_SHARE:
        where = (
            f" in {percent(1 - misfit)} of rows. Ours can be higher at the end of a partial list, "
            "as unlisted tests count as p = 1"
        )
        yield notice("adjusted_agrees", column=column, where=where)
    else:
        origin = own.origin
        facts: dict[str, Any] = {"column": column, "explanation": origin.explanation}
        if origin.rows_lacking and (total is None or total < 0.95 * (origin.total or 0)):
            may_be_whole = origin.total is None and study.group_by is None
            listed = study.parts[0].analysis.m if may_be_whole else None
            groups = study.dataset.suggested_group
            # Bonferroni's multiplier is the same in stacked tables, each with that many tests.
            if groups and study.group_by is None and origin.method == "bonferroni":
                facts |= {
                    "per_group": origin.total,
                    "group_by": groups,
                    "groups": quoted(groups, 30),
                }
            else:
                facts["n_tests"] = origin.total
            yield notice("adjusted_differs.partial", listed=listed, **facts)
        else:
            yield notice("adjusted_differs", **facts)
