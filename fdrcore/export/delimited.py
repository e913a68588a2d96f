"""CSV and TSV at full precision, with text that a spreadsheet cannot run."""

import codecs
from collections import deque
from collections.abc import Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from functools import partial

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from fdrcore.reading.numbers import as_plain_numbers, number_pattern
from fdrcore.reading.text_speedups import holds_any, is_ascii, joined_bytes

_ROWS_PER_BATCH = 2**15
_CELLS_PER_BATCH = 2**22
_FEWEST_ROWS = 2**10
_THREADS = 4
_JOINED_AT_ONCE = 128
_SIGNS = "-=+@＝＋－＠"
_RUNNABLE = rf"^\s*[{_SIGNS}]|^[\t\r]"
# Numbers, and lone signs such as a strand or a dash for missing, are not formulas.
_HARMLESS = number_pattern(".,") + r"|^[+-](?i:inf|nan)?$"


def delimited_chunks(table: pa.Table, delimiter: str, *, guard: bool) -> Iterator[bytes]:
    """The file in pieces. `guard` makes it safe for spreadsheets and is off for pipelines.

    With it, text that would run as a formula gets a leading apostrophe, and a byte-order mark
    tells Excel when there are non-ASCII letters.
    """
    names = pa.array(table.column_names)
    texts = [names, *(column for column in table.columns if pa.types.is_string(column.type))]
    if guard and not all(map(is_ascii, texts)):
        yield codecs.BOM_UTF8
    yield (delimiter.join(_fields(names, delimiter, guard).to_pylist()) + "\n").encode()

    lines = partial(_lines, delimiter=delimiter, guard=guard)
    step = max(min(_ROWS_PER_BATCH, _CELLS_PER_BATCH // table.num_columns), _FEWEST_ROWS)
    with ThreadPoolExecutor(_THREADS) as pool:  # Arrow formats numbers without holding the GIL
        ahead: deque[Future[bytes]] = deque()
        for start in range(0, table.num_rows, step):
            ahead.append(pool.submit(lines, table.slice(start, step)))
            if len(ahead) > _THREADS:
                yield ahead.popleft().result()
        yield from (piece.result() for piece in ahead)


def as_plain_text(column: pa.Array) -> pa.Array:
    """Text that a spreadsheet would run as a formula gets a leading apostrophe."""
    if not holds_any(column, f"{_SIGNS}\t\r"):
        return column
    if (numbers := as_plain_numbers(column)) is not None and np.isfinite(numbers).all():
        return column
    runnable = pc.match_substring_regex(column, _RUNNABLE)
    if not pc.any(runnable).as_py():
        return column
    runnable = pc.and_not(runnable, pc.match_substring_regex(column, _HARMLESS))
    return pc.if_else(runnable, pc.binary_join_element_wise("'", column, ""), column)


def _lines(rows: pa.Table, delimiter: str, guard: bool) -> bytes:
    # A wide table is read in many small chunks, and each chunk of each column costs a call.
    columns = [column.chunk(0) for column in rows.combine_chunks().columns]
    fields: list[pa.Array] = []
    for at, column in enumerate(columns):
        # Two results are often the same numbers, as the FDR estimates are under BH.
        twins = (each for each in range(max(at - 4, 0), at) if _same_floats(column, columns[each]))
        twin = next(twins, None)
        fields.append(_fields(column, delimiter, guard) if twin is None else fields[twin])
    fields[-1] = pc.binary_join_element_wise(fields[-1], "\n", "", null_handling="replace")
    while len(fields) > 1:  # in stages, as a row of thousands of fields does not fit the cache
        groups = (
            fields[at : at + _JOINED_AT_ONCE] for at in range(0, len(fields), _JOINED_AT_ONCE)
        )
        fields = [
            pc.binary_join_element_wise(*each, delimiter, null_handling="replace")
            for each in groups
        ]
    return joined_bytes(fields[0])


def _same_floats(one: pa.Array, other: pa.Array) -> bool:
    floats = one.type == other.type == pa.float64()
    return floats and bool(one.view(pa.int64()).equals(other.view(pa.int64())))


def _fields(column: pa.Array, delimiter: str, guard: bool) -> pa.Array:
    if pa.types.is_boolean(column.type):
        return pc.if_else(column, "TRUE", "FALSE")
    if not pa.types.is_string(column.type):
        return pc.cast(column, pa.string())
    column = as_plain_text(column) if guard else column
    # Spreadsheets in many countries also split at semicolons, and would run what follows one.
    special = f'{delimiter}"\n\r;\t'
    if not holds_any(column, special):
        return column
    in_quotes = pc.binary_join_element_wise('"', pc.replace_substring(column, '"', '""'), '"', "")
    return pc.if_else(pc.match_substring_regex(column, f"[{special}]"), in_quotes, column)
