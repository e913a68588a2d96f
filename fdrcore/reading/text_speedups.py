"""The bytes behind a column of text."""

from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pyarrow as pa

_FEWEST_FOR_THREADS = 2**18


def holds_any(column: pa.Array | pa.ChunkedArray, characters: str) -> bool:
    """Searching the bytes is far quicker than trying a pattern on each cell."""
    return any(char.encode() in content for content in _contents(column) for char in characters)


def is_ascii(column: pa.Array | pa.ChunkedArray) -> bool:
    return all(content.isascii() for content in _contents(column))


def chunk_by_chunk(
    work: Callable[[pa.Array], pa.Array], column: pa.ChunkedArray
) -> pa.ChunkedArray:
    """`work(column)`. Arrow would do a long column's chunks on one thread."""
    if len(column) < _FEWEST_FOR_THREADS or not isinstance(column, pa.ChunkedArray):
        return work(column)
    with ThreadPoolExecutor(min(pa.cpu_count(), 4)) as pool:
        return pa.chunked_array(list(pool.map(work, column.chunks)))


def _contents(column: pa.Array | pa.ChunkedArray) -> Iterator[bytes]:
    chunks = column.chunks if isinstance(column, pa.ChunkedArray) else [column]
    return (joined_bytes(chunk) for chunk in chunks if len(chunk))


def joined_bytes(strings: pa.Array) -> bytes:
    """All the strings of an array, end to end."""
    _, offsets, data = strings.cast(pa.string()).buffers()
    start, stop = np.frombuffer(offsets, np.int32)[[strings.offset, strings.offset + len(strings)]]
    return bytes(data[int(start) : int(stop)]) if data else b""
