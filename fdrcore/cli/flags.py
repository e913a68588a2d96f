"""How options are spelled on the command line, for reading a command and for writing one."""

import argparse
from collections.abc import Iterable, Mapping
from dataclasses import replace
from functools import partial
from typing import cast

from fdrcore.cli.shells import quote_command
from fdrcore.options import Fix, Option, OptionChanges, Options, apply_changes, declared_options
from fdrcore.reading.options import ColumnOptions, FileOptions, ReadingOptions
from fdrcore.stats.settings import Settings
from fdrcore.study.contrasts.question import ContrastQuestion
from fdrcore.study.design import Design
from fdrcore.study.shortlist_filter import ShortlistFilter
from fdrcore.tables.results import TableOptions

_IRREGULAR_FLAGS = {"drop_missing": "--count-missing", "names": "--name", "contrasts": "--contrast"}
_OPTIONS = declared_options(
    Settings,
    Design,
    FileOptions,
    ColumnOptions,
    ReadingOptions,
    ShortlistFilter,
    TableOptions,
    ContrastQuestion,
)


def flag_name(option_name: str) -> str:
    return _IRREGULAR_FLAGS.get(option_name, "--" + option_name.replace("_", "-"))


# Reading a command


def add_flags(parser: argparse.ArgumentParser, title: str, options: Mapping[str, Option]) -> None:
    """A section of the help, with a flag for each option. One that is not given is None."""
    section = parser.add_argument_group(title)
    for name, declared in options.items():
        if declared.is_switch:
            section.add_argument(
                flag_name(name),
                dest=name,
                action="store_const",
                const=not declared.default,
                help=declared.help,
            )
            continue
        default = "" if declared.default in (None, ()) else f" (default {declared.default})"
        section.add_argument(
            flag_name(name),
            dest=name,
            action="append" if declared.repeated else "store",
            type=partial(_parse_value, declared),
            metavar=declared.value_name,
            help=declared.help + default,
        )


def options_from_flags(option_class: type[Options], arguments: argparse.Namespace) -> Options:
    """Each field is set from the flag of its name, if that was given."""
    return apply_changes(option_class(), given_flags(arguments))


def given_flags(arguments: argparse.Namespace) -> dict[str, object]:
    return {name: value for name, value in vars(arguments).items() if value is not None}


def _parse_value(declared: Option, text: str) -> object:
    try:
        return declared.parse(text)
    except ValueError:
        is_builtin = isinstance(declared.parse, type)
        expected = declared.parse.__name__ if is_builtin else declared.value_name
        raise argparse.ArgumentTypeError(f"invalid {expected} value: {text!r}") from None


# Writing a command


def flag_words(values: Mapping[str, object]) -> list[str]:
    """The words of a command that set these options."""
    words = []
    for name, value in values.items():
        words += _words_for_option(_OPTIONS[name], value)
    return words


def words_for_one_table(table: str, values: Mapping[str, object]) -> list[str]:
    """The words that set these reading options for just one of several files."""
    words = []
    for name, value in values.items():
        for item in value if isinstance(value, tuple) else [value]:
            words += ["--read", as_argument(table), f"{name}={item}"]
    return words


def as_argument(name: str) -> str:
    """A space, which the command drops, keeps a name from being taken for a flag."""
    return f" {name}" if name.startswith("-") else name


def fixes_as_flags(fixes: Iterable[Fix]) -> str:
    """The end of a message, such as " (Flags: --pooled)". A fix that removes a flag is left out."""
    commands = []
    for fix in fixes:
        changes = {name: "VALUE" if fix.asks else value for name, value in fix.changes.items()}
        added = _set_by_flags(changes)
        if not added:
            continue
        words = [word for table in fix.tables for word in words_for_one_table(table, added)]
        commands.append(quote_command(words or flag_words(added)).line)
    return f" (Flags: {' or '.join(commands)})" if commands else ""


def as_added_flags(fix: Fix) -> Fix:
    """What its flags do when they are added to a command: they cannot take another one away."""
    return replace(fix, changes=cast("OptionChanges", _set_by_flags(fix.changes)))


def _set_by_flags(changes: Mapping[str, object]) -> dict[str, object]:
    return {name: value for name, value in changes.items() if value != _OPTIONS[name].default}


def _words_for_option(declared: Option, value: object) -> list[str]:
    flag = flag_name(declared.name)
    if declared.is_switch:
        return [] if value == declared.default else [flag]
    items = value if declared.repeated and isinstance(value, tuple | list) else [value]
    words = []
    for item in items:
        text = ",".join(map(str, item)) if isinstance(item, tuple) else str(item)
        # A value that starts with a dash would be taken for a flag; PowerShell drops an empty one.
        words += [f"{flag}={text}"] if text.startswith("-") or not text else [flag, text]
    return words
