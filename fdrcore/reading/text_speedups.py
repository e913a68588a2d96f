"""Tricks for speed on Arrow columns of text. Each docstring names the plainer way.

`python -m benchmarks tricks` measures what each one buys, and docs/performance.md has the figures.
"""

from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pyarrow as pa

_MIN_CELLS_FOR_THREADS = 2**18  # below this, starting threads costs more than it saves
_MAX_THREADS = 4


def holds_any(column: pa.Array | pa.ChunkedArray, characters: str) -> bool:
    """Whether any cell has one of the characters. Searches the bytes, not each cell in turn."""
    for content in _chunk_bytes(column):
        if any(character.encode() in content for character in characters):
            return True
    return False


def is_ascii(column: pa.Array | pa.ChunkedArray) -> bool:
    """`pc.all(pc.string_is_ascii(column))`, on the bytes."""
    return all(content.isascii() for content in _chunk_bytes(column))


def map_chunks(work: Callable[[pa.Array], pa.Array], column: pa.ChunkedArray) -> pa.ChunkedArray:
    """`work(column)`, on several threads. Arrow would do a column's chunks on one."""
    if len(column) < _MIN_CELLS_FOR_THREADS or not isinstance(column, pa.ChunkedArray):
        return work(column)
    with ThreadPoolExecutor(min(pa.cpu_count(), _MAX_THREADS)) as pool:
        return pa.chunked_array(list(pool.map(work, column.chunks)))


def joined_bytes(strings: pa.Array) -> bytes:
    """`"".join(strings.to_pylist()).encode()`. Arrow already stores them end to end."""
    _validity, offsets, data = strings.cast(pa.string()).buffers()
    if not data:
        return b""
    starts = np.frombuffer(offsets, np.int32)
    return bytes(data[int(starts[strings.offset]) : int(starts[strings.offset + len(strings)])])


def _chunk_bytes(column: pa.Array | pa.ChunkedArray) -> Iterator[bytes]:
    chunks = column.chunks if isinstance(column, pa.ChunkedArray) else [column]
    return (joined_bytes(chunk) for chunk in chunks if len(chunk))
