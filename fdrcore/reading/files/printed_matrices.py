"""Matrices of p-values as R prints them."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import takewhile
from typing import NamedTuple

from fdrcore.reading.files.layout import Row
from fdrcore.reading.files.printouts import MAX_PRINTOUT_LINES, PRINTED_CELL, stated_adjustment
from fdrcore.reading.files.raw_table import RawTable, build_raw_table
from fdrcore.reading.spellings import is_text, is_value

_MIN_SIZE = 2


class _Line(NamedTuple):
    number: int
    cells: list[str]


def read_pairwise_printout(lines: Sequence[str]) -> RawTable | None:
    """The triangle that R's pairwise tests print, with the adjustment that they name."""
    paragraph = _paragraph_before_adjustment(lines)
    if not paragraph:
        return None
    header_index, *row_indices = paragraph
    size = len(row_indices)
    rows = [PRINTED_CELL.findall(lines[index]) for index in row_indices]
    if not rows or any(len(row) <= size or not is_value(row[-size]) for row in rows):
        return None

    # The columns are the groups without the last, and the rows those without the first.
    labels = [" ".join(row[:-size]) for row in rows]
    header = " ".join(lines[header_index].split())
    first_group = header.removesuffix(" ".join(labels[:-1])).strip()
    table = build_raw_table(
        ["", first_group, *labels[:-1]],
        [labels, *zip(*(row[-size:] for row in rows), strict=True)],
        "a printout",
        row_numbers=[index + 1 for index in row_indices],
    )
    return replace(table, adjusted_by=stated_adjustment(lines), is_printout=True)


def read_printed_matrix(lines: Sequence[str]) -> RawTable | None:
    """A square matrix: names over it and beside it, in several blocks if it is wide."""
    filled = [_Line(number, line.split()) for number, line in enumerate(lines, 1) if line.strip()]
    if not _MIN_SIZE < len(filled) <= MAX_PRINTOUT_LINES or any("\t" in line for line in lines):
        return None
    # Each block opens with its columns' names, on a line that is indented.
    later_rows = takewhile(lambda line: lines[line.number - 1][0] != " ", filled[1:])
    first_block = list(later_rows)
    block_height = len(first_block) + 1
    if len(first_block) < _MIN_SIZE or len(filled) % block_height:
        return None

    labels = [line.cells[0] for line in first_block]
    columns: dict[str, Sequence[str]] = {}
    for start in range(0, len(filled), block_height):
        header, *block = filled[start : start + block_height]
        rows = _rows_of_block(header.cells, block, labels)
        if rows is None:
            return None
        columns |= dict(zip(header.cells, zip(*rows, strict=True), strict=True))
    if list(columns) != labels:
        return None
    return build_raw_table(
        ["", *labels],
        [labels, *columns.values()],
        "a printed matrix",
        row_numbers=[line.number for line in first_block],
    )


def _paragraph_before_adjustment(lines: Sequence[str]) -> list[int]:
    """The indices of the last lines with no gap among them, above "P value adjustment method"."""
    paragraph: list[int] = []
    for index, line in enumerate(lines[:MAX_PRINTOUT_LINES]):
        if line.startswith("P value adjustment method:"):
            return paragraph
        if line.strip():
            if paragraph[-1:] != [index - 1]:
                paragraph = []
            paragraph.append(index)
    return []


def _rows_of_block(names: list[str], block: list[_Line], labels: list[str]) -> list[Row] | None:
    rows = []
    for label, line in zip(labels, block, strict=True):
        name, *cells = line.cells
        if len(cells) == len(names) - 1 and name in names:  # Hmisc leaves the diagonal blank
            cells.insert(names.index(name), "")
        if name != label or len(cells) != len(names) or any(map(is_text, cells)):
            return None
        rows.append(cells)
    return rows
