"""What a shortlist is narrowed by. None of it changes m or an adjusted value."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from fdrcore.errors import InputError
from fdrcore.options import changed_options, normalize_field, option
from fdrcore.phrasing import SHORT_NAME, format_number, format_setting, join_names, quote
from fdrcore.reading.columns.pvalue_table import PValueTable
from fdrcore.short_names import clip_text
from fdrcore.stats.validation import check_choice, check_number
from fdrcore.study.row_nouns import noun_for_rows

DIRECTIONS = ("up", "down")
# What the sides of a box on a chart can measure, and what a sentence calls each.
QUANTITIES = {
    "effect": "effect",
    "neg_log10_p": "−log10 p",
    "neg_log10_calibrated_p": "−log10 p under the chosen null",
    "z": "z",
    "rank": "rank",
    "first_effect": "an effect in the first contrast",
    "second_effect": "an effect in the second contrast",
    "genome": "position along the joined chromosomes",
}
# Past this, a fold change in brackets is no help to the reader.
_MOST_DOUBLINGS_ASIDE = 20

Range = tuple[str, float, float]  # a quantity, its least value and its greatest


def parse_range(text: str) -> Range:
    quantity, low, high = text.split(",")
    return quantity, float(low), float(high)


@dataclass(frozen=True)
class ShortlistFilter:
    """The conditions that a row must meet to be on the shortlist. It is false if there are none.

    `Study.narrowed` describes each field.
    """

    min_effect: float | None = option(
        None,
        "least size of effect, either way, in the effect column's own terms",
        value_name="SIZE",
        parse=float,
    )
    direction: str | None = option(None, " or ".join(DIRECTIONS), value_name="WAY")
    names: Sequence[str] = option(
        (), "a name to keep; may be repeated", repeated=True, in_links=False
    )
    within: Sequence[Range] = option(
        (),
        f"a range of {', '.join(QUANTITIES)}; may be repeated",
        value_name="QUANTITY,LOW,HIGH",
        parse=parse_range,
        repeated=True,
        in_links=False,
    )
    in_group: str | None = option(None, "only this group's tests", in_links=False)
    any_verdict: bool = option(False, "keep tests that are not significant too")

    def __post_init__(self) -> None:
        if self.min_effect is not None:
            normalize_field(self, "min_effect", check_number("min_effect", self.min_effect, 0))
        if self.direction is not None:
            check_choice("direction", self.direction, DIRECTIONS)
        names = [self.names] if isinstance(self.names, str) else self.names
        normalize_field(self, "names", tuple(map(str, names)))
        normalize_field(self, "within", tuple(map(_checked_range, self.within)))

    def __bool__(self) -> bool:
        return bool(changed_options(self))

    def effect_cuts(self, table: PValueTable) -> tuple[float, float] | None:
        """The effects beyond which a test is kept: downwards, and upwards."""
        if not self.min_effect:
            return None
        upper = self.min_effect
        if table.effect_units.is_fold:
            upper = max(upper, 1 / upper)  # 0.5 and 2 both mean 2-fold
        lower = 1 / upper if table.effect_is_ratio else -upper
        return lower, upper

    def effect_rule(self, table: PValueTable, *, strictly: bool = False) -> str:
        """Such as "|logFC| ≥ 1 (2-fold)"; empty without a least effect."""
        cuts = self.effect_cuts(table)
        if cuts is None:
            return ""
        lower, upper = cuts
        column = clip_text(table.effect_column or "", SHORT_NAME)
        above, below = (">", "<") if strictly else ("≥", "≤")
        if table.effect_is_ratio:
            return (
                f"{column} {above} {format_number(upper, 4)} or {below} {format_number(lower, 4)}"
            )
        rule = f"|{column}| {above} {format_setting(upper)}"
        units = table.effect_units
        if units.log2_per_unit and not units.is_fold:
            doublings = upper * units.log2_per_unit
            if doublings < _MOST_DOUBLINGS_ASIDE:
                rule += f" ({format_number(2**doublings)}-fold)"
        return rule

    def describe(self, table: PValueTable) -> str:
        """The rows that it keeps, such as "significant genes with a rise"."""
        conditions = []
        if self.min_effect:
            conditions.append(self.effect_rule(table))
        if self.direction:
            conditions.append("a rise" if self.direction == "up" else "a fall")
        conditions += [_describe_range(kept, table) for kept in self.within]
        if self.names:
            conditions.append(f"a name on a list of {len(self.names):,}")
        noun = noun_for_rows(table).many
        tests = noun if self.any_verdict else f"significant {noun}"
        if self.in_group is not None:
            tests += f" of group {quote(self.in_group)}"
        return f"{tests} with {join_names(conditions, most=10)}" if conditions else tests


def describe_size(table: PValueTable, size: float) -> str:
    """A size in the effect column's own terms, as "2-fold" or as "0.5 in “beta”"."""
    return table.effect_units.describe_size(size, table.effect_column or "")


def _describe_range(kept: Range, table: PValueTable) -> str:
    quantity, low, high = kept
    name = QUANTITIES[quantity]
    if quantity == "effect":
        name = table.effect_column or ""
    elif quantity == "neg_log10_p" and table.options.as_adjusted:
        name = "−log10 adjusted p"
    if low == -math.inf:
        return f"any {name}" if high == math.inf else f"{name} ≤ {format_setting(high)}"
    if high == math.inf:
        return f"{name} ≥ {format_setting(low)}"
    return f"{name} from {format_setting(low)} to {format_setting(high)}"


def _checked_range(given: Range) -> Range:
    problem = InputError(f"within must hold (quantity, low, high) with low ≤ high; got {given!r}.")
    try:
        quantity, low, high = given
        low, high = float(low), float(high)
    except (TypeError, ValueError):
        raise problem from None
    if not low <= high:  # NaN is refused too
        raise problem
    check_choice("A range's quantity", quantity, QUANTITIES)
    return quantity, low, high
