"""What each sheet of the workbook holds."""

from dataclasses import replace

import pyarrow as pa

from fdrcore.cli.shells import Command
from fdrcore.export.reproduce import reproducing_command, settings_rows
from fdrcore.export.spreadsheet_numbers import with_numbers_apart
from fdrcore.export.workbook import MAX_ROWS, Pairs, Sheet, check_fits, to_xlsx
from fdrcore.study.study import Study
from fdrcore.tables.gene_rows import GENE_COLUMNS, ROW_COLUMNS, rows_table
from fdrcore.tables.results import TableOptions, result_column_names, results_table
from fdrcore.words.answer import build_answer
from fdrcore.words.assumptions import fine_print

_LONGEST_LINE = 1500  # characters of a command in one cell
_LAYOUT = "Coloured headings mark the main columns. Click + above the letters to unfold the rest."
_MAIN_RESULTS = ("p", "adjusted_p", "selected", "shortlist")


def study_workbook(study: Study, options: TableOptions) -> bytes:
    return to_xlsx(workbook_sheets(study, options), _main_columns(study), _minor_columns(study))


def workbook_sheets(study: Study, options: TableOptions) -> dict[str, Sheet]:
    if study.hypothesis.row_verdicts:  # they have a sheet of their own
        options = replace(options, rows_of_genes=False)
    check_fits(results_table(study, options))  # before the slow work of typing its columns
    ranked_list = TableOptions(sort=True, q_values=options.q_values)
    sheets: dict[str, Sheet] = {
        "Results": results_table(study, options, typed=True),
        "Settings": _settings_sheet(study, options),
        "Significant": results_table(study, replace(ranked_list, selected_only=True), typed=True),
    }
    if study.shortlist:
        only_shortlist = replace(ranked_list, shortlist_only=True)
        sheets["Shortlist"] = results_table(study, only_shortlist, typed=True)
    for name, sheet in sheets.items():
        if isinstance(sheet, pa.Table):
            sheets[name] = _sortable(study, sheet)
    if study.hypothesis.row_verdicts:
        rows = rows_table(study, of_significant_genes=_has_too_many_rows(study), typed=True)
        sheets["Rows"] = _sortable(study.of_rows, rows)
    return sheets | {"Key": _key_sheet(study, options)}


def _has_too_many_rows(study: Study) -> bool:
    return study.hypothesis.source.n_rows > MAX_ROWS


def _sortable(study: Study, table: pa.Table) -> pa.Table:
    """One odd cell must not turn the numbers beside it into text."""
    table_read = study.table
    names = {
        table_read.label_column,
        study.group_by,
        table_read.stack and table_read.stack.row_names,
    }
    for place, (name, column) in enumerate(zip(table.column_names, table.columns, strict=True)):
        is_ours = study.prepared.computed_columns is not None
        if pa.types.is_string(column.type) and name not in names and not is_ours:
            table = table.set_column(place, name, with_numbers_apart(column, table_read.decimal))
    return table


def _settings_sheet(study: Study, options: TableOptions) -> Pairs:
    answer = build_answer(study)
    paragraph = answer.methods(q_values=options.q_values)
    if options.selected_only:
        rows = "selected only"
    else:
        rows = "shortlist only" if options.shortlist_only else "all"
    return [
        *settings_rows(study),
        ("rows", rows),
        ("guarantee", answer.guarantee),
        *(("fine print", sentence) for sentence in fine_print(study)),
        *((f"notice: {notice.code}", notice.message) for notice in study.notices),
        ("methods", paragraph.text),
        *(("reference", reference) for reference in paragraph.references),
        *_command_rows(reproducing_command(study, options)),
    ]


def _key_sheet(study: Study, options: TableOptions) -> Pairs:
    key = []
    if options.input_shape:
        key.append(("Results", "The input, with the adjusted p-value of each test."))
    columns = study.columns(q_values=options.q_values)
    for result, name in result_column_names(study, q_values=options.q_values).items():
        key.append((name, f"{columns[result].title}. {columns[result].meaning}"))
    if study.hypothesis.row_verdicts:
        which = "those of the significant genes" if _has_too_many_rows(study) else "all of them"
        key += [*GENE_COLUMNS.items(), ("Rows", f"Your own rows: {which}."), *ROW_COLUMNS.items()]
    return [*key, ("other columns", "From your file."), ("layout", _LAYOUT)]


def _command_rows(command: Command) -> Pairs:
    """A cell holds and shows only so much, so a long command goes on in the next rows."""
    lines = []
    line = ""
    for word in command.words:
        if line and len(line) + len(word) > _LONGEST_LINE:
            lines.append(f"{line}\\")
            line = ""
        line += f"{word} "
    shells = "bash or zsh" if lines else command.shells
    return [("shell", shells), *(("command", part) for part in (*lines, line.strip()))]


def _main_columns(study: Study) -> set[str]:
    """Those that people read."""
    names = result_column_names(study, q_values=False)
    results = [names.get(result) for result in _MAIN_RESULTS]
    inputs = [study.table.label_column, study.table.effect_column, study.group_by]
    return {name for name in (*results, *inputs) if name}


def _minor_columns(study: Study) -> set[str]:
    """The results that would push the main columns out of sight."""
    names = result_column_names(study, q_values=False)
    return {
        names[result]
        for result, column in study.columns().items()
        if not column.place_on_screen and not column.is_occasional
    }
