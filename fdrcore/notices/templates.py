"""What the table of notices declares about each one."""

from collections.abc import Mapping
from dataclasses import dataclass
from enum import Enum
from typing import Any


class Guarantee(Enum):
    """What a notice does to the promise about the list's error rate."""

    HOLDS = "holds"
    DOUBTED = "conditional"
    VOID = "withdrawn"


@dataclass(frozen=True)
class Fact:
    """In a `Fix`, the value that was found for this case. Without it, the fix is not offered."""

    name: str


@dataclass(frozen=True)
class Asked:
    """In a `Fix`, a value that the user supplies."""


@dataclass(frozen=True)
class Fix:
    """A change of options that deals with a notice: a button on the page, flags in a shell.

    With `tables`, it is for the reading of just those, among several.
    """

    label: str
    changes: Mapping[str, Any]
    tables: tuple[str, ...] = ()

    @property
    def asks(self) -> bool:
        return Asked() in self.changes.values()

    def filled(self, facts: Mapping[str, Any]) -> "Fix | None":
        changes = dict(self.changes)
        for option, value in self.changes.items():
            if isinstance(value, Fact):
                changes[option] = facts.get(value.name)
                if changes[option] is None:
                    return None
        return Fix(self.label.format_map(facts), changes)


@dataclass(frozen=True)
class NoticeTemplate:
    """`detail`, `methods` and the fixes' labels have places for the facts of one case.

    `line` stands in for the title where a case's facts belong in it.
    `assuming` is the condition that a conditional guarantee gains. `methods` is what a reader of
    the paper must be told. `picture` names the shape of histogram that goes with the notice.
    A `quiet` one needs no action and changes no reading, so the page leaves it out.
    """

    title: str
    detail: str
    remedy: str = ""
    line: str = ""
    serious: bool = False
    guarantee: Guarantee = Guarantee.HOLDS
    assuming: str = ""
    methods: str = ""
    fixes: tuple[Fix, ...] = ()
    picture: str | None = None
    quiet: bool = False

    @property
    def is_warning(self) -> bool:
        return self.serious or self.guarantee is Guarantee.VOID
