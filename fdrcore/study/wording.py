"""How a shortlist was picked, in words."""

import math

from fdrcore.phrasing import clip_text, format_number, format_setting, join_names, quote
from fdrcore.reading.columns.pvalue_table import PValueTable
from fdrcore.study.shortlist_filter import QUANTITIES, ShortlistFilter

_MOST_DOUBLINGS = 20


def describe(criteria: ShortlistFilter, table: PValueTable) -> str:
    phrases = [effect_rule(criteria, table)] if criteria.min_effect else []
    if criteria.direction:
        phrases.append("a rise" if criteria.direction == "up" else "a fall")
    names = QUANTITIES | {"effect": table.effect_column or ""}
    if table.options.as_adjusted:
        names["neg_log10_p"] = "−log10 adjusted p"
    for quantity, low, high in criteria.within:
        span = (
            f"from {format_setting(low)} to {format_setting(high)}"
            if high < math.inf
            else f"≥ {format_setting(low)}"
        )
        phrases.append(f"{names[quantity]} {span}")
    if criteria.names:
        phrases.append(f"a name on a list of {len(criteria.names):,}")
    tests = "tests" if criteria.any_verdict else "significant tests"
    tests += "" if criteria.in_group is None else f" of group {quote(criteria.in_group)}"
    return f"{tests} with {join_names(phrases, 10)}" if phrases else tests


def effect_rule(criteria: ShortlistFilter, table: PValueTable, *, strictly: bool = False) -> str:
    cuts, name = criteria.effect_cuts(table), clip_text(table.effect_column or "", 30)
    if cuts is None:
        return ""
    above, below = "><" if strictly else "≥≤"
    if table.effect_is_ratio:
        return f"{name} {above} {format_number(cuts[1], 4)} or {below} {format_number(cuts[0], 4)}"
    units = table.effect_units
    doublings = math.inf if units.is_fold else cuts[1] * (units.log2_per_unit or math.inf)
    fold = f" ({format_number(2**doublings)}-fold)" if doublings < _MOST_DOUBLINGS else ""
    return f"|{name}| {above} {format_setting(cuts[1])}{fold}"
