"""Parquet files, as text like any other table."""

import io
from contextlib import suppress

import pyarrow as pa
import pyarrow.compute as pc

from fdrcore.errors import InputError
from fdrcore.reading.files import limits
from fdrcore.reading.files.raw_table import RawTable, build_raw_table

_ROWS_PER_BATCH = 4096
_PANDAS_INDEX = "__index_level_"  # pandas stores a frame's index last, under such a name


def read_parquet(data: bytes) -> RawTable:
    try:
        names, columns = _read_columns(data)
    except InputError:
        raise
    except (pa.ArrowException, OSError, ValueError, OverflowError) as error:
        raise InputError(
            "The Parquet file is damaged or incomplete. Write it again, or save the table as CSV."
        ) from error
    if not columns or not len(columns[0]):
        raise InputError("The Parquet file has no rows. Choose the file with the results.")
    index_first = sorted(
        zip(names, columns, strict=True), key=lambda named: not named[0].startswith(_PANDAS_INDEX)
    )
    header = ["" if name.startswith(_PANDAS_INDEX) else name for name, _ in index_first]
    return build_raw_table(header, [column for _, column in index_first], "a Parquet file")


def cells_as_parquet(table: RawTable) -> bytes:
    """As text, so that `read_parquet` gives back the very same cells."""
    from pyarrow import parquet  # slow to import and seldom needed

    names = table.names
    for place in range(len(names)):
        if names[place] not in table.unnamed:
            break
        names[place] = f"{_PANDAS_INDEX}{place}__"
    file = io.BytesIO()
    parquet.write_table(table.cells.rename_columns(names), file)
    return file.getvalue()


def _read_columns(data: bytes) -> tuple[list[str], list[pa.ChunkedArray]]:
    from pyarrow import parquet  # slow to import and seldom needed

    metadata = parquet.read_metadata(pa.BufferReader(data))
    limits.check(metadata.num_rows, limits.ROWS, "rows")
    limits.check(metadata.num_columns, limits.MAX_COLUMNS, "columns")
    limits.check(metadata.num_rows * metadata.num_columns, limits.CELLS, "cells")
    row_groups = map(metadata.row_group, range(metadata.num_row_groups))
    stored_bytes = sum(row_group.total_byte_size for row_group in row_groups)
    limits.check(stored_bytes, limits.UNPACKED_BYTES, "unpacked bytes")

    names = metadata.schema.to_arrow_schema().names
    # Text stays in its dictionary until it has been measured, as one long cell can fill every row.
    leaves = map(metadata.schema.column, range(metadata.num_columns))
    text_columns = [leaf.path for leaf in leaves if leaf.physical_type == "BYTE_ARRAY"]
    file = parquet.ParquetFile(
        pa.BufferReader(data), read_dictionary=text_columns, page_checksum_verification=True
    )
    chunks: list[list[pa.Array]] = [[] for _ in names]
    size = 0
    for batch in file.iter_batches(_ROWS_PER_BATCH):
        for column_chunks, column in zip(chunks, batch.columns, strict=True):
            size += _size_as_text(column)
            limits.check(size, limits.UNPACKED_BYTES, "unpacked bytes")
            column_chunks.append(pc.utf8_trim_whitespace(_as_text(column)).fill_null(""))
    if any(sum(map(len, column_chunks)) != metadata.num_rows for column_chunks in chunks):
        raise ValueError("rows are missing")
    return names, [pa.chunked_array(column_chunks, pa.string()) for column_chunks in chunks]


def _as_text(column: pa.Array) -> pa.Array:
    if not isinstance(column.type, pa.BaseExtensionType):
        with suppress(pa.ArrowNotImplementedError, pa.ArrowInvalid):
            return pc.cast(column, pa.string())
    return pa.array(map(_spell_out, column.to_pylist()), pa.string())


def _spell_out(cell: object) -> str:
    """Such as a UUID, a list of genes or bytes that are no text."""
    if isinstance(cell, list | tuple):
        return ";".join(map(_spell_out, cell))
    if isinstance(cell, dict):
        return ";".join(f"{key}={_spell_out(value)}" for key, value in cell.items())
    if isinstance(cell, bytes):
        return cell.hex()
    return "" if cell is None else str(cell)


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
