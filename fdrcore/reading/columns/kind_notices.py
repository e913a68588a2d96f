"""What a user should know about a table whose p-values are not the ordinary two-sided ones."""

from fdrcore.notices.notice import Notice, build_notice
from fdrcore.phrasing import SHORT_NAME, quote_names, quote_short
from fdrcore.reading.columns.kind_of_test import JudgedEffect
from fdrcore.reading.columns.original_test import OriginalTest

_SIDES = {1: "only for a rise", -1: "only for a fall", 0: "in one direction only"}


def notices_about_test(
    test: OriginalTest, effect: JudgedEffect | None, statistic: str | None
) -> list[Notice]:
    """None if the user said what the test is, or if there is no effect to be misread."""
    if not test.shown_by or effect is None:
        return []
    facts: dict[str, object] = {
        "columns": quote_names(test.shown_by, longest=SHORT_NAME),
        "effect": quote_short(effect.column),
    }
    if test.kind == "omnibus":
        name = "omnibus" if statistic in test.shown_by else "omnibus.unrelated"
        return [build_notice(name, **facts)]
    if test.kind == "one-sided":
        two_sided = test.can_be_two_sided or None
        return [build_notice("one_sided", side=_SIDES[test.side], two_sided=two_sided, **facts)]
    if test.kind == "cut" and test.cut:
        amount = effect.units.describe_size(test.cut, effect.column, digits=3)
        return [build_notice("tested_cut", amount=amount, **facts)]
    return [build_notice("shrunk", **facts)] if test.kind == "shrunk" else []
