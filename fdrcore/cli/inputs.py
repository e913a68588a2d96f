"""The command's files, each with its name and any options of its own."""

import os
import sys
from collections.abc import Mapping, Sequence
from typing import Any

from fdrcore.errors import InputError
from fdrcore.options import declared_options
from fdrcore.phrasing import join_names, quote
from fdrcore.reading.columns.pvalue_table import PValueTable
from fdrcore.reading.files.raw_table import unique_names
from fdrcore.reading.options import ColumnOptions, FileOptions
from fdrcore.reading.read import read_pvalues
from fdrcore.reading.several import check_count_of_contrasts, contrast_names, naming_errors
from fdrcore.study.study import table_from


def sources_of(files: Sequence[str]) -> Any:
    """One source, or several by the names of their contrasts."""
    if "-" in files and sys.stdin is None:
        raise InputError("Standard input is closed. Give the name of a file.")
    pairs = [_name_and_path(one) for one in files]
    sources = [sys.stdin.buffer if path == "-" else path for _, path in pairs]
    if [path for _, path in pairs] == list(files) and len(files) == 1:
        return sources[0]
    return dict(zip(unique_names([name for name, _ in pairs]), sources, strict=True))


def _name_and_path(word: str) -> tuple[str, str]:
    """Either side of NAME=FILE may hold the sign too."""
    if "=" not in word or os.path.exists(word):  # noqa: PTH110
        return contrast_names([word])[0], word
    splits = [(word[:at].strip(), word[at + 1 :]) for at, sign in enumerate(word) if sign == "="]
    return next((one for one in splits if os.path.exists(one[1])), splits[-1])  # noqa: PTH110


def read_tables(sources: Any, given: Mapping[str, Any]) -> PValueTable:
    if not given["read"]:
        return table_from(sources, given)
    own = _own_options(given["read"], list(sources) if isinstance(sources, dict) else [])
    check_count_of_contrasts(len(sources))
    tables = {}
    for name, source in sources.items():
        with naming_errors(name):
            tables[name] = table_from(source, {**given, **own[name]})
    return read_pvalues(tables)


def _own_options(pairs: Sequence[Sequence[str]], names: list[str]) -> dict[str, dict[str, Any]]:
    declared = declared_options(FileOptions, ColumnOptions)
    own: dict[str, dict[str, Any]] = {name: {} for name in names}
    for name, setting in pairs:
        key, _, text = setting.partition("=")
        if (options := own.get(name.strip())) is None:
            known = join_names([quote(one) for one in names], 20) or "several files or NAME=FILE"
            raise InputError(f"--read names {quote(name)}, which is no table. It is for {known}.")
        if (each := declared.get(key.replace("-", "_"))) is None:
            raise InputError(f"--read takes one of {', '.join(declared)}; got {quote(key)}.")
        try:
            value = (
                {"true": True, "": True, "false": False}[text.lower()]
                if each.is_switch
                else each.parse(text)
            )
        except (KeyError, ValueError) as error:
            kind = "true or false" if each.is_switch else "a whole number"
            raise InputError(f"{key} must be {kind}; got {quote(text)}.") from error
        options[each.name] = (*options.get(each.name, ()), value) if each.repeated else value
    return own
