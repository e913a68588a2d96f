"""Parquet files, as text like any other table."""

from contextlib import suppress

import pyarrow as pa
import pyarrow.compute as pc

from fdrcore.errors import InputError
from fdrcore.reading.files import limits
from fdrcore.reading.files.raw_table import RawTable, build_raw_table

_ROWS_PER_BATCH = 4096


def is_parquet(data: bytes) -> bool:
    return data.startswith(b"PAR1\x15")


def read_parquet(data: bytes) -> RawTable:
    try:
        names, columns = _columns(data)
    except InputError:
        raise
    except (pa.ArrowException, OSError, ValueError, OverflowError) as error:
        raise InputError(
            "The Parquet file is damaged or incomplete. Write it again, or save the table as CSV."
        ) from error
    if not columns or not len(columns[0]):
        raise InputError("The Parquet file has no rows. Choose the file with the results.")
    # pandas stores a frame's index last, under such a name.
    order = sorted(range(len(names)), key=lambda at: not names[at].startswith("__index_level_"))
    header = ["" if names[at].startswith("__index_level_") else names[at] for at in order]
    return build_raw_table(header, [columns[at] for at in order], "a Parquet file")


def _columns(data: bytes) -> tuple[list[str], list[pa.ChunkedArray]]:
    from pyarrow import parquet  # slow to import and seldom needed

    about = parquet.read_metadata(pa.BufferReader(data))
    limits.check(about.num_rows, limits.ROWS, "rows")
    limits.check(about.num_columns, limits.MAX_COLUMNS, "columns")
    limits.check(about.num_rows * about.num_columns, limits.CELLS, "cells")
    stored = sum(about.row_group(at).total_byte_size for at in range(about.num_row_groups))
    limits.check(stored, limits.UNPACKED_BYTES, "unpacked bytes")
    names = about.schema.to_arrow_schema().names
    # Text stays in its dictionary until it has been measured, as one long cell can fill every row.
    leaves = map(about.schema.column, range(about.num_columns))
    texts = [leaf.path for leaf in leaves if leaf.physical_type == "BYTE_ARRAY"]
    file = parquet.ParquetFile(
        pa.BufferReader(data), read_dictionary=texts, page_checksum_verification=True
    )
    chunks: list[list[pa.Array]] = [[] for _ in names]
    size = 0
    for batch in file.iter_batches(_ROWS_PER_BATCH):
        for kept, column in zip(chunks, batch.columns, strict=True):
            size += _size_as_text(column)
            limits.check(size, limits.UNPACKED_BYTES, "unpacked bytes")
            kept.append(pc.utf8_trim_whitespace(_as_text(column)).fill_null(""))
    if any(sum(map(len, kept)) != about.num_rows for kept in chunks):
        raise ValueError("rows are missing")
    return names, [pa.chunked_array(kept, pa.string()) for kept in chunks]


def _as_text(column: pa.Array) -> pa.Array:
    if not isinstance(column.type, pa.BaseExtensionType):
        with suppress(pa.ArrowNotImplementedError, pa.ArrowInvalid):
            return pc.cast(column, pa.string())
    return pa.array(map(_spelled, column.to_pylist()), pa.string())


def _spelled(cell: object) -> str:
    """Such as a UUID, a list of genes or bytes that are no text."""
    if isinstance(cell, list | tuple):
        return ";".join(map(_spelled, cell))
    if isinstance(cell, dict):
        return ";".join(f"{key}={_spelled(value)}" for key, value in cell.items())
    return cell.hex() if isinstance(cell, bytes) else "" if cell is None else str(cell)


def _size_as_text(column: pa.Array) -> int:
    if pa.types.is_struct(column.type):
        return sum(map(_size_as_text, column.flatten()))
    if pa.types.is_nested(column.type):
        return _size_as_text(column.values)
    if not pa.types.is_dictionary(column.type):
        return int(column.nbytes)
    lengths = pc.binary_length(_as_text(column.dictionary)).take(column.indices)
    limits.check(pc.max(lengths).as_py() or 0, limits.MAX_LINE_BYTES, "bytes in one line")
    return int(pc.sum(lengths).as_py() or 0)
