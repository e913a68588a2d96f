"""How to get a study's results again: as a list of settings, as Python and as a command."""

import math
import re
from dataclasses import asdict, replace

from fdrcore.cli.flags import as_argument, flag_words, words_for_one_table
from fdrcore.cli.shells import Command, quote_command
from fdrcore.options import changed_options
from fdrcore.reading.columns.pvalue_table import PValueTable
from fdrcore.reading.several import input_paths
from fdrcore.short_names import clip_text
from fdrcore.study.study import Study
from fdrcore.tables.results import TableOptions
from fdrcore.words.methods import SOFTWARE

_LONGEST_SETTING = 30_000  # characters; a spreadsheet's cell holds little more
_LONGEST_STEM = 80
_FILE_ENDINGS = re.compile(r"(\.\w{1,5})?(\.gz|\.bz2|\.xz)?$")

# Keywords with their values, to be written out as code or as flags.
_Arguments = dict[str, object]


def output_name(study: Study, ending: str, *, is_tagged: bool = True) -> str:
    """A plain file name that recalls the input's, such as "airway_fdr.csv".

    If it `is_tagged`, it tells this study's test from others of the same input.
    """
    stem = plain_file_name(study.hypothesis.file_stem or _input_stem(study.hypothesis.source))
    return f"{stem or 'results'}_{study.hypothesis.file_tag if is_tagged else ''}{ending}"


def plain_file_name(text: str) -> str:
    return re.sub(r"[^A-Za-z0-9]+", "_", text).strip("_")[:_LONGEST_STEM]


def settings_rows(study: Study) -> list[tuple[str, str]]:
    """Everything needed to repeat an analysis, and then what it gave."""
    rows = {
        "software": SOFTWARE,
        "input file": ", ".join(
            dict.fromkeys(input_paths(study.hypothesis.source.members).values())
        )
        or study.table.raw.file_name,
        "input SHA-256": study.table.raw.sha256,
        "read as": clip_text(study.hypothesis.source.description, _LONGEST_SETTING),
    }
    for name, value in asdict(study.settings).items():
        rows[name] = str(value)
    if not study.has_raw_p:
        rows["method"] = "none: the values were already adjusted"
    rows["n_tests"] = str(study.settings.n_tests or "as listed")
    rows["group_by"] = study.group_by or "none"
    rows["covariate"] = study.covariate or "none"
    if study.design.per:
        rows["per"] = study.design.per
    rows |= study.hypothesis.record
    for name, value in changed_options(study.shortlist_filter).items():
        rows[name] = clip_text(str(value), _LONGEST_SETTING)
    results = [
        ("result" if group.name is None else f"group {group.name}", str(group.analysis.summary()))
        for group in study.groups
    ]
    return [*rows.items(), *results]


def python_snippet(study: Study, options: TableOptions) -> str:
    source = study.hypothesis.source
    if source.members:
        reading = _python_call("read_pvalues", _python_for_members(study), {})
    else:
        file_name = repr(source.raw.file_name)
        reading = _python_call("read_pvalues", file_name, _reading_arguments(study, source))
    analysis = _python_call(study.hypothesis.function_name, "table", _analysis_arguments(study))
    writing = ["study", repr(output_name(study, "fdr.csv")), *_keywords(changed_options(options))]
    return (
        "import fdrcore\n\n"
        f"table = {reading}\n"
        f"study = {analysis}\n"
        f"fdrcore.write_results({', '.join(writing)})\n"
    )


def command_line(study: Study, options: TableOptions) -> str:
    return reproducing_command(study, options).line


def reproducing_command(study: Study, options: TableOptions) -> Command:
    source = study.hypothesis.source
    if source.members:
        inputs, reading = _words_for_members(study)
    else:
        name = source.raw.file_name
        inputs = [f"./{name}" if name.startswith("-") else name]
        reading = _reading_arguments(study, source)
    flags = flag_words(reading | _analysis_arguments(study) | changed_options(options))
    output = ["--output", output_name(study, "fdr.csv")]
    return quote_command(["fdrcore", study.hypothesis.command_name, *inputs, *flags, *output])


def _input_stem(table: PValueTable) -> str:
    if table.members:
        return " ".join(table.members)
    stem = _FILE_ENDINGS.sub("", table.raw.file_name)
    sheet = table.raw.options.sheet
    return f"{stem} {sheet}" if sheet else stem


def _reading_arguments(study: Study, table: PValueTable) -> _Arguments:
    """The user's overrides, and the guesses that decide the numbers."""
    file_options = replace(table.raw.options, sheet=table.raw.sheet)
    columns = table.options
    if table.stack:
        scale = None if columns.scale is None else table.scale
        columns = replace(columns, p_column=None, scale=scale)
    else:
        columns = replace(columns, p_columns=None, p_column=table.p_column, scale=table.scale)
    if study.hypothesis.depends_on_effects and table.effect_column:
        effect_column = None if table.stack else table.effect_column
        columns = replace(columns, effect_column=effect_column, effect_scale=table.effect_scale)
    arguments = changed_options(file_options) | changed_options(columns)
    arguments.pop("alternative", None)  # the analysis has it too
    return arguments


def _analysis_arguments(study: Study) -> _Arguments:
    settings = study.settings
    # These are spelled out even at their defaults, because a reader looks for them.
    main: _Arguments = {"threshold": settings.threshold}
    if study.has_raw_p:
        main = {"method": settings.method, "threshold": settings.threshold, "pi0": settings.pi0}
    return (
        main
        | study.hypothesis.arguments
        | changed_options(settings)
        | changed_options(study.design)
        | changed_options(study.shortlist_filter)
    )


def _words_for_members(study: Study) -> tuple[list[str], _Arguments]:
    """The files with the options of their own, and the options that all of them share."""
    members = study.hypothesis.source.members
    by_member = {name: _reading_arguments(study, table) for name, table in members.items()}
    first = next(iter(by_member.values()))
    shared = {
        name: value
        for name, value in first.items()
        if all(arguments.get(name) == value for arguments in by_member.values())
    }
    words = [f"{as_argument(name)}={path}" for name, path in input_paths(members).items()]
    for member, arguments in by_member.items():
        unshared = {name: value for name, value in arguments.items() if name not in shared}
        words += words_for_one_table(member, unshared)
    return words, shared


def _python_for_members(study: Study) -> str:
    lines = ["{"]
    members = study.hypothesis.source.members
    for name, path in input_paths(members).items():
        arguments = [repr(path), *_keywords(_reading_arguments(study, members[name]))]
        lines.append(f"        {name!r}: fdrcore.read_pvalues({', '.join(arguments)}),")
    return "\n".join([*lines, "    }"])


def _python_call(function: str, first: str, arguments: _Arguments) -> str:
    lines = [f"    {argument}," for argument in (first, *_keywords(arguments))]
    return "\n".join([f"fdrcore.{function}(", *lines, ")"])


def _keywords(arguments: _Arguments) -> list[str]:
    return [f"{name}={_literal(value)}" for name, value in arguments.items()]


def _literal(value: object) -> str:
    if isinstance(value, tuple):
        return f"[{', '.join(map(_literal, value))}]"
    if isinstance(value, float) and math.isinf(value):
        return f'float("{value}")'
    return repr(value)
