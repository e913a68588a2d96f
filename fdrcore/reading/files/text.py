"""From decoded text to a table, whichever way it is laid out."""

import re
from collections import Counter
from collections.abc import Iterable
from dataclasses import replace
from itertools import accumulate

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from fdrcore.errors import InputError
from fdrcore.notices.notice import build_notice
from fdrcore.reading.files.body import select_data_rows
from fdrcore.reading.files.delimited import parse_grid, refuse_split_decimals
from fdrcore.reading.files.dialect import SEPARATOR_LABELS, Head, read_head
from fdrcore.reading.files.layout import Layout, is_comment
from fdrcore.reading.files.pastes import named_values, names_over_values, stated_p_values
from fdrcore.reading.files.peaks import with_known_names
from fdrcore.reading.files.printouts import pairwise_printout, printed_matrix, read_printout
from fdrcore.reading.files.raw_table import RawTable, unique_names
from fdrcore.reading.files.sideways import as_one_column, transposed
from fdrcore.reading.options import FileOptions
from fdrcore.reading.spellings import is_value

_LONGEST_PASTE = 2**20
_LONGEST_TITLE = 5  # words
_SPACED = ("space", "aligned", "none")


def read_text(text: bytes, options: FileOptions) -> RawTable:
    if options.separator is not None or options.header_row is not None:
        return _delimited(text, read_head(text, options.separator, options.header_row))
    lines = text.decode().split("\n") if len(text) <= _LONGEST_PASTE else []
    if table := pairwise_printout(lines) or printed_matrix(lines) or stated_p_values(lines):
        return table
    if column := as_one_column(text):
        return replace(build(column, read_head(column, "none", None)), origin="a list of values")
    head = read_head(text, None, None)
    if turned := transposed(head, text):
        table = build(turned, read_head(turned, "tab", 1), trust_quotes=True)
        return replace(table, origin="a table with one row per variable")
    if table := names_over_values(head):
        return table
    is_named = head.layout.named_column is not None
    if head.separator in _SPACED or not is_named or (head.separator == "pipe" and b"-+-" in text):
        if table := read_printout(lines, only_if_plainly=True):
            return table
        if b"\t" not in text and (table := named_values(lines, head)):
            return table
    try:
        return _delimited(text, head)
    except InputError:
        if table := read_printout(lines, only_if_plainly=False):
            return table
        raise


def _delimited(text: bytes, head: Head) -> RawTable:
    refuse_split_decimals(head)
    return with_known_names(build(text, head))


def build(text: bytes, head: Head, *, trust_quotes: bool = False, whole: bool = False) -> RawTable:
    """`whole` says that every row under the header is data."""
    layout = head.layout
    grid = parse_grid(text, head, trust_quotes=trust_quotes)
    rows, notices = (np.arange(grid.cells.num_rows), []) if whole else select_data_rows(grid, head)
    if not rows.size:
        raise InputError(
            "No rows of data were found under the header. Give a table with one row per test, or "
            "set the header row."
        )
    cells = grid.cells if len(rows) == grid.cells.num_rows else grid.cells.take(rows)
    header = [" ".join(name.split()) for name in layout.header or [""] * layout.width]
    used = [at for at, name in enumerate(header) if name or _has_content(cells.column(at))]
    names = unique_names([header[at] for at in used])
    lower = [" ".join(name.split()) for name in layout.lower_header or header]
    captions = _captions(head)
    if layout.short_header:
        notices.append(build_notice("row_names"))
    return RawTable(
        cells=cells.select(used).rename_columns(names),
        row_numbers=rows + layout.start + 1,
        unnamed=frozenset(name for name, at in zip(names, used, strict=True) if not header[at]),
        header_row=0 if layout.header is None else layout.start,
        separator=head.separator,
        decimal=_decimal_mark(layout),
        origin=SEPARATOR_LABELS[head.separator],
        notices=tuple(notices),
        aliases=dict(zip(unique_names([lower[at] for at in used]), names, strict=True)),
        captions=dict(zip(names, (captions[at] for at in used), strict=True)),
    )


def _captions(head: Head) -> list[str]:
    """For each column, the merged cells over its name. A sentence or a comment is no caption."""
    layout = head.layout
    captions = [""] * layout.width
    for row in head.rows[max(layout.start - 4, 0) : layout.start - 1] if layout.header else ():
        if row and not is_comment(row) and len(row[0].split()) <= _LONGEST_TITLE:
            cells = (row + [""] * layout.width)[: layout.width]
            spans: Iterable[str] = accumulate(cells, lambda before, cell: str(cell or before))
            captions = [f"{above} {span}" for above, span in zip(captions, spans, strict=True)]
    return captions


def _has_content(column: pa.ChunkedArray) -> bool:
    return bool(pc.any(pc.not_equal(column, "")).as_py())


def _decimal_mark(layout: Layout) -> str:
    """The p-values decide, since elsewhere 24,53 may be a list and 1,234 a thousand."""
    anchor = layout.anchor
    at_anchor = [row[anchor] for row in layout.examples if anchor is not None and anchor < len(row)]
    for cells in (at_anchor, [cell for row in layout.examples for cell in row]):
        marks = Counter(
            mark for cell in cells if is_value(cell) for mark in re.findall("[.,]", cell)
        )
        if marks:
            return "," if marks[","] > marks["."] else "."
    return "."
