"""The bytes behind a column of text."""

import numpy as np
import pyarrow as pa


def holds_any(column: pa.Array | pa.ChunkedArray, characters: str) -> bool:
    """Searching the bytes is far quicker than trying a pattern on each cell."""
    chunks = column.chunks if isinstance(column, pa.ChunkedArray) else [column]
    contents = (joined_bytes(chunk) for chunk in chunks if len(chunk))
    return any(char.encode() in content for content in contents for char in characters)


def joined_bytes(strings: pa.Array) -> bytes:
    """All the strings of an array, end to end."""
    _, offsets, data = strings.cast(pa.string()).buffers()
    start, stop = np.frombuffer(offsets, np.int32)[[strings.offset, strings.offset + len(strings)]]
    return bytes(data[int(start) : int(stop)]) if data else b""
