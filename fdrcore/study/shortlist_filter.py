"""What a shortlist is narrowed by. None of it changes m or an adjusted value."""

import math
from dataclasses import dataclass
from typing import Any

from fdrcore.errors import InputError
from fdrcore.options import changed_options, option
from fdrcore.reading.columns.pvalue_table import PValueTable
from fdrcore.stats.validation import check_choice, check_number

DIRECTIONS = ("up", "down")
# What the sides of a box on a chart can measure.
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

Range = tuple[str, float, float]


def _parse_range(text: str) -> Range:
    quantity, low, high = text.split(",")
    return quantity, float(low), float(high)


_parse_range.__name__ = "QUANTITY,LOW,HIGH"  # argparse names the parser in its message


@dataclass(frozen=True)
class ShortlistFilter:
    min_effect: float | None = option(
        None, "least size of effect, either way, in the effect column's own terms", parse=float
    )
    direction: str | None = option(None, " or ".join(DIRECTIONS))
    names: tuple[str, ...] = option(
        (), "a name to keep; may be repeated", repeated=True, in_links=False
    )
    within: tuple[Range, ...] = option(
        (),
        f"QUANTITY,LOW,HIGH, for {', '.join(QUANTITIES)}; may be repeated",
        parse=_parse_range,
        repeated=True,
        in_links=False,
    )
    in_group: str | None = option(None, "only this group's tests", in_links=False)
    any_verdict: bool = option(False, "keep tests that are not significant too")

    def __post_init__(self) -> None:
        if self.min_effect is not None:
            object.__setattr__(self, "min_effect", check_number("min_effect", self.min_effect, 0))
        if self.direction is not None:
            check_choice("direction", self.direction, DIRECTIONS)
        names = [self.names] if isinstance(self.names, str) else self.names
        object.__setattr__(self, "names", tuple(map(str, names)))
        object.__setattr__(self, "within", tuple(map(_checked_range, self.within)))

    def __bool__(self) -> bool:
        return bool(changed_options(self))

    def effect_cuts(self, table: PValueTable) -> tuple[float, float] | None:
        """The effects beyond which a test is kept, downwards and upwards."""
        if not (size := self.min_effect):
            return None
        size = max(size, 1 / size) if table.effect_units.is_fold else size
        return (1 / size if table.effect_is_ratio else -size), size


def _checked_range(given: Any) -> Range:
    try:
        quantity, low, high = given
        low, high = float(low), float(high)
    except (TypeError, ValueError):
        low = high = math.nan
    if not low <= high:
        raise InputError(f"within must hold (quantity, low, high) with low ≤ high; got {given!r}.")
    check_choice("A range's quantity", quantity, QUANTITIES)
    return quantity, low, high
