"""What each sheet of the workbook holds."""

import shlex
from dataclasses import replace
from typing import Any

from fdrcore.export.record import settings_rows
from fdrcore.export.reproduce import command_line
from fdrcore.export.workbook import check_fits
from fdrcore.study.study import Study
from fdrcore.tables.results import TableOptions, result_names, results_table
from fdrcore.words.answer import build_answer

_LONGEST_LINE = 1500
_LAYOUT = "Coloured headings mark the main columns. Click + above the letters to unfold the rest."


def workbook_sheets(study: Study, options: TableOptions) -> dict[str, Any]:
    def table(**changes: bool) -> Any:
        return results_table(study, replace(options, **changes), typed=True)

    plain = results_table(study, options)
    check_fits(plain.num_rows, plain)  # before the slow work of typing its columns
    sheets = {
        "Results": table(),
        "Settings": _settings(study, options),
        "Significant": table(
            input_shape=False, selected_only=True, shortlist_only=False, sort=True
        ),
    }
    if study.shortlist:
        sheets["Shortlist"] = table(
            input_shape=False, selected_only=False, shortlist_only=True, sort=True
        )
    terms = study.columns(q_values=options.q_values)
    names = result_names(study, q_values=options.q_values)
    key = [
        (name, f"{terms[result].title}. {terms[result].meaning}") for result, name in names.items()
    ]
    if options.input_shape:
        key.insert(0, ("Results", "The input, with the adjusted p-value of each test."))
    return sheets | {"Key": [*key, ("other columns", "From your file."), ("layout", _LAYOUT)]}


def _settings(study: Study, options: TableOptions) -> list[tuple[str, str]]:
    paragraph = build_answer(study).methods(q_values=options.q_values)
    rows = "shortlist only" if options.shortlist_only else "all"
    return [
        *settings_rows(study),
        ("rows", "selected only" if options.selected_only else rows),
        ("guarantee", build_answer(study).guarantee),
        *((f"notice: {notice.code}", notice.message) for notice in study.notices),
        ("methods", paragraph.text),
        *(("reference", reference) for reference in paragraph.references),
        *(("command", line) for line in _lines_of(command_line(study, options))),
    ]


def _lines_of(command: str) -> list[str]:
    """A cell holds and shows only so much, so a long command goes on in the next rows."""
    lines = [""]
    for word in map(shlex.quote, shlex.split(command)):
        if lines[-1] and len(lines[-1]) + len(word) > _LONGEST_LINE:
            lines[-1:] = [lines[-1] + "\\", ""]
        lines[-1] += f"{word} "
    return [line.strip() for line in lines]


def main_and_minor(study: Study) -> tuple[set[str], set[str]]:
    """The columns that people read, and the results that would push those out of sight."""
    names, table = result_names(study, q_values=False), study.table
    main = {names.get(one) for one in ("p", "adjusted_p", "selected", "shortlist")}
    main |= {table.label_column, table.effect_column, study.group_by}
    shown = study.columns()
    minor = {
        name
        for one, name in names.items()
        if not (shown[one].place_on_screen or shown[one].is_occasional)
    }
    return set(filter(None, main)), minor
