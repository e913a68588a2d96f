"""Text for the clipboard: names for an enrichment tool, and values for a spreadsheet."""

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from fdrcore.arrays import Floats, Mask, TableRow, all_positions
from fdrcore.export.delimited import as_plain_text
from fdrcore.study.group_result import GroupResult
from fdrcore.study.study import Study
from fdrcore.tables.input_shape import as_grid


def name_lists(study: Study, part: GroupResult | None = None) -> dict[str, Mask]:
    """The rows of each list that this study can give, within one group if `part` is given."""
    scope = part.among(study.is_tested) if part else study.is_tested
    direction, lists = study.table.direction, {}
    wholes = {"significant": study.column("selected") & scope}
    if study.shortlist:
        wholes = {"shortlist": study.shortlist.rows} | wholes
    for name, rows in wholes.items():
        lists[name] = rows
        if direction is not None:
            prefix = "" if name == "significant" else f"{name}_"
            lists |= {
                f"{prefix}up": rows & (direction > 0),
                f"{prefix}down": rows & (direction < 0),
            }
    return lists | {"background": scope}


def names(study: Study, chosen: Mask) -> list[str]:
    """Strongest first and each name once. Rows with no name are left out."""
    rows = study.rows_by_p
    rows = rows[chosen[rows]]
    if study.table.label_column is None:
        return study.table.labels(rows)
    cells = pc.unique(study.table.text.cells.column(study.table.label_column).take(rows))
    return [name for name in _for_pasting(cells) if name not in ("", "NA")]


def adjusted_column(study: Study) -> str:
    """One line for each row of the input, skipped rows too, so that it pastes beside it."""
    if stack := study.table.stack:
        grid = as_grid(stack, study.column("adjusted_p"))
        return "\n".join("\t".join(_spelled(row, study.table.decimal)) for row in grid)
    numbers = study.table.text.row_numbers
    if (np.diff(numbers) <= 0).any():  # a reshaped input has no rows to line up with
        numbers = np.arange(len(numbers))
    lines = np.full(numbers[-1] - numbers[0] + 1, "", dtype=object)
    lines[numbers - numbers[0]] = _numbers(study, "adjusted_p")
    return "\n".join(lines)


def small_table(study: Study) -> str:
    """Tab-separated, in the input's order."""
    rows = all_positions(TableRow, len(study.table.pvalues))
    origin = study.table.stack and study.table.stack.origin
    columns = {
        "name": _for_pasting(pa.array(study.table.labels(rows))),
        **({origin: _for_pasting(study.table.text.cells[origin])} if origin else {}),
        **({"raw p": _numbers(study, "p")} if study.has_raw_p else {}),
        "adjusted p": _numbers(study, "adjusted_p"),
        "significant": np.where(study.column("selected"), "yes", "no").tolist(),
    }
    return "\n".join(map("\t".join, [tuple(columns), *zip(*columns.values(), strict=True)]))


def _numbers(study: Study, name: str) -> list[str]:
    return _spelled(study.column(name), study.table.decimal)


def _spelled(numbers: Floats, mark: str) -> list[str]:
    """With the input's decimal mark, which is the one that the user's spreadsheet expects."""
    values = numbers.tolist()
    return ["" if value != value else f"{value:.15g}".replace(".", mark) for value in values]


def _for_pasting(cells: pa.Array) -> list[str]:
    # A line break or a tab would start a new cell, and a leading quotation mark is taken off.
    one_line = pc.replace_substring_regex(cells, r"[\t\n\r]+", " ")
    unquoted = pc.replace_substring_regex(one_line, '^"', "'\"")
    return list(as_plain_text(unquoted).to_pylist())
