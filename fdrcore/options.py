"""Options declared once, as dataclass fields. Flags, links and records follow from them."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, fields
from typing import Any, TypeVar

_Options = TypeVar("_Options")


@dataclass(frozen=True)
class Option:
    """`parse` reads a flag's or a link's text. An on/off option is a switch and takes none."""

    name: str
    default: Any
    help: str
    parse: Callable[[str], Any] = str
    repeated: bool = False
    spelled: str | None = None
    in_links: bool = True

    @property
    def flag(self) -> str:
        return self.spelled or "--" + self.name.replace("_", "-")

    @property
    def is_switch(self) -> bool:
        return isinstance(self.default, bool)

    def words(self, value: Any) -> list[str]:
        """The value as it is given on the command line."""
        if self.is_switch:
            return [] if value == self.default else [self.flag]
        words = []
        for each in value if self.repeated and not isinstance(value, str) else [value]:
            text = ",".join(map(str, each)) if isinstance(each, tuple) else str(each)
            # Apart, a value that starts with a dash would be taken for a flag.
            words += [f"{self.flag}={text}"] if text.startswith("-") else [self.flag, text]
        return words


def option(default: Any, help: str, parse: Callable[[str], Any] = str, **traits: Any) -> Any:
    return field(default=default, metadata={"help": help, "parse": parse, **traits})


def declared_options(*kinds: Any) -> dict[str, Option]:
    return {
        each.name: Option(each.name, each.default, **each.metadata)
        for kind in kinds
        for each in fields(kind)
        if each.metadata
    }


def filled(kind: type[_Options], arguments: Mapping[str, Any]) -> _Options:
    """A set of options from those of the arguments that are its own."""
    known: Any = kind
    return kind(**{one.name: arguments[one.name] for one in fields(known) if one.name in arguments})


def changed_options(values: Any) -> dict[str, Any]:
    """The fields of a set of options that differ from their defaults."""
    given = ((each, getattr(values, each.name)) for each in fields(values))
    return {each.name: value for each, value in given if value != each.default}


def number_or_name(text: str) -> float | str:
    """Read a setting such as π0 or the bins, which is either a number or a rule's name."""
    try:
        return float(text)
    except ValueError:
        return text
