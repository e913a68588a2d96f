"""How an option is declared: once, as a field of a frozen dataclass, made with `option`.

The dataclasses stand beside the code that uses them, as `Settings` does in `stats`. The command
line's flags, the page's links and the reproducing code all follow from their fields.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, fields, replace
from enum import Enum
from typing import TYPE_CHECKING, TypedDict, TypeVar

if TYPE_CHECKING:
    from _typeshed import DataclassInstance

_Value = TypeVar("_Value")
Options = TypeVar("Options", bound="DataclassInstance")


@dataclass(frozen=True)
class Option:
    """The declaration of one option.

    Attributes:
        name: That of its field, and of its keyword in the public functions.
        default: Its value when nobody sets it.
        help: What it does, in a phrase.
        value_name: What the help calls its value, such as NAME.
        parse: Reads its value from the text of a flag or a link.
        repeated: Whether it takes several values, which make a tuple.
        in_links: Whether a link to the page carries it.
    """

    name: str
    default: object
    help: str
    value_name: str = "NAME"
    parse: Callable[[str], object] = str
    repeated: bool = False
    in_links: bool = True

    @property
    def is_switch(self) -> bool:
        """Whether it is only on or off."""
        return isinstance(self.default, bool)


def option(
    default: _Value,
    help: str,
    *,
    value_name: str = "NAME",
    parse: Callable[[str], object] = str,
    repeated: bool = False,
    in_links: bool = True,
) -> _Value:
    """A dataclass field that users can set. The arguments are those of `Option`."""
    declaration = Option("", default, help, value_name, parse, repeated, in_links)
    return field(default=default, metadata={"option": declaration})


def declared_options(*option_classes: "type[DataclassInstance]") -> dict[str, Option]:
    """The options of these dataclasses, by name."""
    declared = {}
    for option_class in option_classes:
        for member in fields(option_class):
            if "option" in member.metadata:
                declared[member.name] = replace(member.metadata["option"], name=member.name)
    return declared


def changed_options(options: "DataclassInstance") -> dict[str, object]:
    """The fields that differ from their defaults, for writing out as code, flags or a link."""
    changed = {}
    for member in fields(options):
        value = getattr(options, member.name)
        if value != member.default:
            changed[member.name] = value
    return changed


def normalize_field(options: "DataclassInstance", name: str, value: object) -> None:
    """In `__post_init__` of a frozen dataclass, store the checked form of a given value."""
    object.__setattr__(options, name, value)


def parse_number_or_name(text: str) -> float | str:
    """Read a setting such as π0 or the bins, which is either a number or a rule's name."""
    try:
        return float(text)
    except ValueError:
        return text


class OptionChanges(TypedDict, total=False):
    """New values for some options, as a remedy, a chip or a control asks for them."""

    # How the file is split into cells
    sheet: str | None
    sheets: str
    header_row: int | None
    separator: str | None
    encoding: str | None
    # What the columns mean
    p_column: str | None
    p_columns: str | tuple[str, ...] | None
    scale: str | None
    label_column: str | None
    z_column: str | None
    decimal: str | None
    effect_column: str | None
    effect_scale: str | None
    test_kind: str | None
    tested_cut: float | None
    two_sided: bool
    invalid_as_missing: bool
    permutations: int | None
    rows_with: str | None
    as_adjusted: bool
    triangle: str | None
    pairs_once: bool
    # The correction
    method: str
    pi0: float | str
    alternative: str
    by_correlation: str
    drop_missing: bool
    n_tests: int | None
    null: str
    group_by: str | None
    covariate: str | None
    pooled: bool
    beyond: float | None
    per: str | None
    # The shortlist
    min_effect: float | None
    # A question across contrasts
    question: str
    contrasts: tuple[str, ...]
    at_least: int | None
    signs: str
    by: str | None
    key: str | None
    flip: tuple[str, ...]
    loose_keys: bool
    skip_repeats: bool


def apply_changes(options: Options, changes: Mapping[str, object]) -> Options:
    """A copy of the options, with those of the changes that are about them."""
    names = {member.name for member in fields(options)}
    relevant = {name: value for name, value in changes.items() if name in names}
    return replace(options, **relevant)


@dataclass(frozen=True)
class Fix:
    """A change of options that deals with a notice or an error, or that undoes a choice.

    It is a button on the page, and flags in a shell.

    Attributes:
        label: The button's text.
        changes: The options to set. One that is `ASK_THE_USER` needs a value from them.
        tables: Among several tables, those whose reading it changes.
    """

    label: str
    changes: OptionChanges
    tables: tuple[str, ...] = ()

    @property
    def asks(self) -> bool:
        """Whether the user must supply the value."""
        return ASK_THE_USER in self.changes.values()


class _Placeholder(Enum):
    ASK_THE_USER = "ask"


ASK_THE_USER = _Placeholder.ASK_THE_USER
