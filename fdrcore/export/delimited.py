"""CSV and TSV at full precision, with text that a spreadsheet cannot run."""

import codecs
from collections.abc import Iterator
from functools import partial

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from fdrcore.export.delimited_speedups import join_in_stages, map_in_threads
from fdrcore.reading.numbers import as_plain_numbers, number_pattern
from fdrcore.reading.text_speedups import holds_any, is_ascii, joined_bytes

_ROWS_PER_BATCH = 2**15
_CELLS_PER_BATCH = 2**22  # for a wide table, which gets fewer rows
_FEWEST_ROWS_PER_BATCH = 2**10

_FORMULA_SIGNS = "-=+@＝＋－＠"
_RUNNABLE = rf"^\s*[{_FORMULA_SIGNS}]|^[\t\r]"
# Numbers, and lone signs such as a strand or a dash for missing, are not formulas.
_HARMLESS = number_pattern(".,") + r"|^[+-](?i:inf|nan)?$"


def delimited_chunks(table: pa.Table, delimiter: str, *, guard: bool) -> Iterator[bytes]:
    """The file in pieces. `guard` makes it safe for spreadsheets, and is off for pipelines.

    With it, text that would run as a formula gets a leading apostrophe, and a byte-order mark
    tells Excel when there are non-ASCII letters.
    """
    header = pa.array(table.column_names)
    texts = [column for column in table.columns if pa.types.is_string(column.type)]
    if guard and not all(map(is_ascii, [header, *texts])):
        yield codecs.BOM_UTF8
    to_fields = partial(_to_fields, delimiter=delimiter, guard=guard)
    yield (delimiter.join(to_fields(header).to_pylist()) + "\n").encode()

    def to_lines(rows: pa.Table) -> bytes:
        # A wide table is read in many small chunks, and each chunk of each column costs a call.
        columns = [column.chunk(0) for column in rows.combine_chunks().columns]
        fields = [to_fields(column) for column in columns]
        fields[-1] = pc.binary_join_element_wise(fields[-1], "\n", "", null_handling="replace")
        return joined_bytes(join_in_stages(fields, delimiter))

    n_rows = min(_ROWS_PER_BATCH, _CELLS_PER_BATCH // table.num_columns)
    n_rows = max(n_rows, _FEWEST_ROWS_PER_BATCH)
    batches = (table.slice(start, n_rows) for start in range(0, table.num_rows, n_rows))
    yield from map_in_threads(to_lines, batches)


def disarm_formulas(column: pa.Array) -> pa.Array:
    """Text that a spreadsheet would run as a formula gets a leading apostrophe."""
    if not holds_any(column, f"{_FORMULA_SIGNS}\t\r"):
        return column
    numbers = as_plain_numbers(column)
    if numbers is not None and np.isfinite(numbers).all():
        return column
    is_runnable = pc.match_substring_regex(column, _RUNNABLE)
    if not pc.any(is_runnable).as_py():
        return column
    is_runnable = pc.and_not(is_runnable, pc.match_substring_regex(column, _HARMLESS))
    return pc.if_else(is_runnable, pc.binary_join_element_wise("'", column, ""), column)


def _to_fields(column: pa.Array, delimiter: str, guard: bool) -> pa.Array:
    if pa.types.is_boolean(column.type):
        return pc.if_else(column, "TRUE", "FALSE")
    if not pa.types.is_string(column.type):
        return pc.cast(column, pa.string())
    if guard:
        column = disarm_formulas(column)
    # Spreadsheets in many countries also split at semicolons, and would run what follows one.
    special = f'{delimiter}"\n\r;\t'
    if not holds_any(column, special):
        return column
    in_quotes = pc.binary_join_element_wise('"', pc.replace_substring(column, '"', '""'), '"', "")
    return pc.if_else(pc.match_substring_regex(column, f"[{special}]"), in_quotes, column)
