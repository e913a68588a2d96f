"""The command's files, each with its name and any options of its own."""

import glob
import os
import sys
from collections.abc import Sequence
from contextlib import nullcontext
from dataclasses import dataclass
from typing import Self, cast

from fdrcore.errors import InputError
from fdrcore.options import Option
from fdrcore.phrasing import quote, quote_names
from fdrcore.reading.files.raw_table import unique_names
from fdrcore.reading.files.source import Source, source_path
from fdrcore.reading.files.table_file import open_source
from fdrcore.reading.options import TABLE_OPTIONS
from fdrcore.reading.several import check_count_of_contrasts, contrast_names, naming_errors
from fdrcore.study.recipe import TableInput

_STANDARD_INPUT = "-"
_SWITCH_VALUES = {"true": True, "": True, "false": False}


@dataclass(frozen=True)
class Inputs:
    """The files of a command, by name. They `are_contrasts` if several, or given as NAME=FILE."""

    sources: dict[str, Source]
    are_contrasts: bool

    @classmethod
    def from_words(cls, words: Sequence[str]) -> Self:
        if _STANDARD_INPUT in words and sys.stdin is None:
            raise InputError("Standard input is closed. Give the name of a file.")
        words = [match for word in words for match in _with_wildcards_expanded(word)]
        given_names, paths = zip(*map(_split_name_and_path, words), strict=True)
        unnamed = [path for name, path in zip(given_names, paths, strict=True) if name is None]
        made_names = iter(contrast_names([source_path(path) or path for path in unnamed]))
        names = [next(made_names) if name is None else name for name in given_names]
        sources: list[Source] = [
            sys.stdin.buffer if path == _STANDARD_INPUT else path for path in paths
        ]
        by_name = dict(zip(unique_names(list(names)), sources, strict=True))
        return cls(by_name, are_contrasts=len(words) > 1 or paths[0] != words[0])

    def open(self) -> tuple[TableInput, ...]:
        check_count_of_contrasts(len(self.sources))
        tables = []
        for name, source in self.sources.items():
            with naming_errors(name) if self.are_contrasts else nullcontext():
                tables.append(TableInput(name, open_source(source)))
        return tuple(tables)


def _with_wildcards_expanded(word: str) -> list[str]:
    """The shells of Windows leave that to the program."""
    if _exists(word) or not set(word) & set("*?"):
        return [word]
    return sorted(glob.glob(word.replace("[", "[[]"))) or [word]  # noqa: PTH207


def _split_name_and_path(word: str) -> tuple[str | None, str]:
    """From FILE or NAME=FILE. Either side may hold the sign too."""
    if "=" not in word or _exists(word):
        return None, word
    signs = [place for place, character in enumerate(word) if character == "="]
    split = next((place for place in signs if _exists(word[place + 1 :])), signs[-1])
    return word[:split].strip(), word[split + 1 :]


def _exists(path: str) -> bool:
    return os.path.exists(path)  # noqa: PTH110 (Path.exists raises for a name that is too long)


def changes_by_table(
    overrides: Sequence[Sequence[str]], tables: list[str]
) -> dict[str, dict[str, object]]:
    """Each of the `overrides` is a table's name and OPTION=SETTING, as `--read` takes them."""
    changes: dict[str, dict[str, object]] = {table: {} for table in tables}
    for table, setting in overrides:
        if table.strip() not in changes:
            known = quote_names(tables, most=20) or "several files or NAME=FILE"
            raise InputError(f"--read names {quote(table)}, which is no table. It is for {known}.")
        key, _, text = setting.partition("=")
        declared = TABLE_OPTIONS.get(key.replace("-", "_"))
        if declared is None:
            raise InputError(f"--read takes one of {', '.join(TABLE_OPTIONS)}; got {quote(key)}.")
        of_table = changes[table.strip()]
        value = _parse_setting(declared, key, text)
        if declared.repeated:
            earlier = cast("tuple[object, ...]", of_table.get(declared.name, ()))
            value = (*earlier, value)
        of_table[declared.name] = value
    return changes


def _parse_setting(declared: Option, key: str, text: str) -> object:
    try:
        return _SWITCH_VALUES[text.lower()] if declared.is_switch else declared.parse(text)
    except (KeyError, ValueError) as error:
        expected = "true or false" if declared.is_switch else "a whole number"
        raise InputError(f"{key} must be {expected}; got {quote(text)}.") from error
