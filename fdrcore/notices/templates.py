"""What the catalog declares about each notice, before the facts of a case are known."""

from collections.abc import Mapping
from dataclasses import dataclass
from enum import Enum
from typing import NamedTuple, cast

from fdrcore.options import Fix, OptionChanges


class Guarantee(Enum):
    """What a notice does to the promise about the list's error rate."""

    HOLDS = "holds"
    DOUBTED = "conditional"
    VOID = "withdrawn"


class Assumption(NamedTuple):
    """Something that the promise rests on, and an example of what would break it."""

    statement: str
    broken_by: str


@dataclass(frozen=True)
class Fact:
    """In a `FixTemplate`, the place of a value that is found for each case."""

    name: str


@dataclass(frozen=True)
class FixTemplate:
    """A `Fix` whose label and values have places for the facts of one case."""

    label: str
    changes: Mapping[str, object]

    def fill(self, facts: Mapping[str, object]) -> Fix | None:
        """None if a fact that it needs is lacking, as the fix then does not apply."""
        changes = dict(self.changes)
        for name, value in self.changes.items():
            if isinstance(value, Fact):
                changes[name] = facts.get(value.name)
                if changes[name] is None:
                    return None
        return Fix(self.label.format_map(facts), cast("OptionChanges", changes))


@dataclass(frozen=True)
class NoticeTemplate:
    """One kind of notice. `line`, `detail` and `methods` have {places} for the facts of a case.

    Attributes:
        title: One line that fits every case.
        detail: What was seen, and what it means.
        remedy: What the user can do.
        line: Stands in for the title where the facts of a case belong in it.
        serious: Whether it can change the conclusions.
        guarantee: What it does to the promise.
        assumptions: Those that a conditional promise gains.
        methods: What a reader of the paper must be told.
        fixes: The changes of options that deal with it.
        picture: The shape of histogram, among the lessons', that goes with it.
        quiet: It needs no action and changes no reading, so the page leaves it out.
    """

    title: str
    detail: str
    remedy: str = ""
    line: str = ""
    serious: bool = False
    guarantee: Guarantee = Guarantee.HOLDS
    assumptions: tuple[Assumption, ...] = ()
    methods: str = ""
    fixes: tuple[FixTemplate, ...] = ()
    picture: str | None = None
    quiet: bool = False

    @property
    def is_warning(self) -> bool:
        return self.serious or self.guarantee is Guarantee.VOID
