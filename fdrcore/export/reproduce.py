"""The Python and the command line that give a study's results table again."""

import math
import re
import shlex
from collections.abc import Iterable, Mapping
from dataclasses import asdict
from typing import Any

from fdrcore.options import Fix, Option, changed_options, declared_options
from fdrcore.reading.columns.pvalue_table import PValueTable
from fdrcore.reading.options import ColumnOptions, FileOptions
from fdrcore.stats.settings import Settings
from fdrcore.study.contrasts.question import ContrastQuestion
from fdrcore.study.design import Design
from fdrcore.study.shortlist_filter import ShortlistFilter
from fdrcore.study.study import Study
from fdrcore.tables.results import TableOptions

OPTION_GROUPS = {
    "analysis": (Settings, Design),
    "reading (each is guessed unless given)": (FileOptions, ColumnOptions),
    "shortlist": (ShortlistFilter,),
    "results table": (TableOptions,),
}
OPTIONS = declared_options(
    *(kind for kinds in OPTION_GROUPS.values() for kind in kinds), ContrastQuestion
)
OPTIONS["sheets"] = Option(
    "sheets", None, "stack these sheets, or all; may be repeated", repeated=True
)


def flags(arguments: Mapping[str, Any]) -> list[str]:
    return [word for name, value in arguments.items() for word in OPTIONS[name].words(value)]


def as_flags(fixes: Iterable[Fix]) -> str:
    """The fixes that add flags, as the end of a message."""
    spelled = []
    for fix in fixes:
        changes = {name: "VALUE" if fix.asks else value for name, value in fix.changes.items()}
        changes = {name: value for name, value in changes.items() if value != OPTIONS[name].default}
        if changes:
            own = [word for name in fix.tables for word in _flags_for(name, changes)]
            spelled.append(shlex.join(own or flags(changes)))
    return f" (Flags: {' or '.join(spelled)})" if spelled else ""


def output_name(study: Study, ending: str) -> str:
    """A plain file name that recalls the input's."""
    stem = re.sub(r"(\.\w{1,5})?(\.gz|\.bz2|\.xz)?$", "", study.table.text.file_name)
    if joint := study.dataset.joint:
        stem = " ".join([joint.asked.question, *joint.contrasts])
    elif members := study.table.members:
        stem = " ".join(members)
    elif sheet := study.table.text.options.sheet:
        stem += f" {sheet}"
    if study.beyond:  # another test, whose files must not be taken for the plain one's
        ending = f"beyond_{ending}"
    return f"{re.sub(r'[^A-Za-z0-9]+', '_', stem).strip('_')[:80] or 'results'}_{ending}"


def python_snippet(study: Study, options: TableOptions) -> str:
    def call(function: str, first: str, arguments: dict[str, Any]) -> str:
        items = [first, *_keywords(arguments)]
        return f"fdrcore.{function}(\n" + "".join(f"    {item},\n" for item in items) + ")"

    table = study.dataset.source
    if table.members:
        lines = (
            f"        {name!r}: fdrcore.read_pvalues("
            f"{', '.join([repr(one.text.file_name), *_keywords(_reading(study, one))])}),\n"
            for name, one in table.members.items()
        )
        reading = call("read_pvalues", f"{{\n{''.join(lines)}    }}", {})
    else:
        reading = call("read_pvalues", repr(table.text.file_name), _reading(study, table))
    function = "compare_contrasts" if study.dataset.joint else "analyze_table"
    target = f"study, {output_name(study, 'fdr.csv')!r}"
    written = "".join(f", {name}=True" for name in changed_options(options))
    return (
        "import fdrcore\n\n"
        f"table = {reading}\n"
        f"study = {call(function, 'table', _analysis(study))}\n"
        f"fdrcore.write_results({target}{written})\n"
    )


def command_line(study: Study, options: TableOptions) -> str:
    """Quoted for a POSIX shell."""
    table = study.dataset.source
    each = {name: _reading(study, one) for name, one in table.members.items()}
    first = next(iter(each.values())) if each else _reading(study, table)
    shared = {
        key: one for key, one in first.items() if all(one == own.get(key) for own in each.values())
    }
    words = ["fdrcore", "compare" if study.dataset.joint else "run"]
    if not each:
        name = table.text.file_name
        words.append(f"./{name}" if name.startswith("-") else name)
    words += [f"{_as_word(name)}={one.text.file_name}" for name, one in table.members.items()]
    for name, own in each.items():
        words += _flags_for(name, {key: one for key, one in own.items() if key not in shared})
    words += flags(shared | _analysis(study) | changed_options(options))
    return shlex.join([*words, "--output", output_name(study, "fdr.csv")])


def _flags_for(table: str, arguments: Mapping[str, Any]) -> list[str]:
    return [
        word
        for name, value in arguments.items()
        for each in (value if isinstance(value, tuple) else [value])
        for word in ("--read", _as_word(table), f"{name}={each}")
    ]


def _as_word(name: str) -> str:
    """A space, which the command drops, keeps a name from being taken for a flag."""
    return f" {name}" if name.startswith("-") else name


def _keywords(arguments: Mapping[str, Any]) -> list[str]:
    return [f"{name}={_literal(value)}" for name, value in arguments.items()]


def _literal(value: object) -> str:
    if isinstance(value, tuple):
        return f"[{', '.join(map(_literal, value))}]"
    return f'float("{value}")' if isinstance(value, float) and math.isinf(value) else repr(value)


def _reading(study: Study, table: PValueTable) -> dict[str, Any]:
    """The user's overrides, and the guesses that decide the numbers."""
    arguments = asdict(table.text.options) | asdict(table.options)
    arguments |= {
        "sheet": table.text.sheet,
        "p_column": None if table.stack else table.p_column,
        "scale": table.scale,
    }
    if study.is_posed and table.effect_column:  # the effects then decide the numbers too
        arguments |= {"effect_column": None if table.stack else table.effect_column}
        arguments |= {"effect_scale": table.effect_scale}
    if table.stack and table.options.scale is None:
        del arguments["scale"]
    del arguments["alternative"]  # the analysis has it too
    return {
        key: value for key, value in arguments.items() if value is not None and value is not False
    }


def _analysis(study: Study) -> dict[str, Any]:
    settings = study.settings
    arguments = {"method": settings.method, "threshold": settings.threshold, "pi0": settings.pi0}
    arguments = arguments if study.has_raw_p else {"threshold": settings.threshold}
    arguments |= changed_options(study.dataset.joint.asked) if study.dataset.joint else {}
    return (
        arguments
        | settings.changed()
        | changed_options(study.design)
        | changed_options(study.criteria)
    )
