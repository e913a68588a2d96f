"""Text for the clipboard: names for an enrichment tool, and values for a spreadsheet."""

import math

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from fdrcore.arrays import Floats, Mask, TableRow, all_positions
from fdrcore.export.delimited import disarm_formulas
from fdrcore.study.group_result import GroupResult
from fdrcore.study.study import Study


def name_lists(study: Study, group: GroupResult | None = None) -> dict[str, Mask]:
    """The rows of each list that this study can give, within one group if that is given."""
    tested = group.restrict(study.is_tested) if group else study.is_tested
    direction = study.table.direction
    lists: dict[str, Mask] = {}

    def add(name: str, rows: Mask, prefix_of_halves: str) -> None:
        lists[name] = rows
        if direction is not None:
            lists[f"{prefix_of_halves}up"] = rows & (direction > 0)
            lists[f"{prefix_of_halves}down"] = rows & (direction < 0)

    if study.shortlist:
        add("shortlist", study.shortlist.rows, "shortlist_")
    add("significant", study.column("selected") & tested, "")
    lists["background"] = tested
    return lists


def list_names(study: Study, chosen: Mask) -> list[str]:
    """Strongest first and each name once. Rows with no name are left out."""
    table = study.table
    rows = study.rows_by_p
    rows = rows[chosen[rows]]
    if table.label_column is None:
        return table.labels(rows)
    cells = pc.unique(table.label_cells.take(rows))
    return [name for name in _for_pasting(cells) if name not in ("", "NA")]


def adjusted_column_text(study: Study) -> str:
    """One line for each row of the input, skipped rows too, so that it pastes beside it."""
    table = study.table
    adjusted = study.column("adjusted_p")
    if table.stack:
        grid = table.stack.as_grid(adjusted)
        return "\n".join("\t".join(_spell_numbers(row, table.decimal)) for row in grid)
    row_numbers = table.raw.row_numbers
    if (np.diff(row_numbers) <= 0).any():  # a reshaped input has no rows to line up with
        row_numbers = np.arange(len(row_numbers))
    lines = np.full(row_numbers[-1] - row_numbers[0] + 1, "", dtype=object)
    lines[row_numbers - row_numbers[0]] = _spell_numbers(adjusted, table.decimal)
    return "\n".join(lines)


def small_table_text(study: Study) -> str:
    """Tab-separated, in the input's order."""
    table = study.table
    labels = table.labels(all_positions(TableRow, table.n_rows))
    columns = {"name": _for_pasting(pa.array(labels))}
    if table.stack and table.stack.origin:
        columns[table.stack.origin] = _for_pasting(table.raw.cells[table.stack.origin])
    if study.has_raw_p:
        columns["raw p"] = _spell_numbers(study.column("p"), table.decimal)
    columns["adjusted p"] = _spell_numbers(study.column("adjusted_p"), table.decimal)
    columns["significant"] = np.where(study.column("selected"), "yes", "no").tolist()
    rows = [tuple(columns), *zip(*columns.values(), strict=True)]
    return "\n".join("\t".join(row) for row in rows)


def _spell_numbers(numbers: Floats, decimal: str) -> list[str]:
    """With the input's decimal mark, which is the one that the user's spreadsheet expects."""
    return [
        "" if math.isnan(number) else f"{number:.15g}".replace(".", decimal)
        for number in numbers.tolist()
    ]


def _for_pasting(cells: pa.Array) -> list[str]:
    # A line break or a tab would start a new cell, and a leading quotation mark is taken off.
    one_line = pc.replace_substring_regex(cells, r"[\t\n\r]+", " ")
    keeping_quotes = pc.replace_substring_regex(one_line, '^"', "'\"")
    return list(disarm_formulas(keeping_quotes).to_pylist())
