"""Tricks for speed in writing CSV. Each gives the same result as the plain way that it names.

`python -m benchmarks tricks` measures what each buys.
"""

from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor

import pyarrow as pa
import pyarrow.compute as pc

_THREADS = 4
_JOINED_AT_ONCE = 128


def map_in_threads(
    to_bytes: Callable[[pa.Table], bytes], batches: Iterable[pa.Table]
) -> Iterator[bytes]:
    """`map`. Arrow formats numbers without Python's lock, and few results wait in memory."""
    with ThreadPoolExecutor(_THREADS) as pool:
        pending: deque[Future[bytes]] = deque()
        for batch in batches:
            pending.append(pool.submit(to_bytes, batch))
            if len(pending) > _THREADS:
                yield pending.popleft().result()
        for future in pending:
            yield future.result()


def join_in_stages(fields: list[pa.Array], delimiter: str) -> pa.Array:
    """One join of all fields. A row of thousands of them does not fit the processor's cache."""
    while len(fields) > 1:
        fields = [
            pc.binary_join_element_wise(
                *fields[start : start + _JOINED_AT_ONCE], delimiter, null_handling="replace"
            )
            for start in range(0, len(fields), _JOINED_AT_ONCE)
        ]
    return fields[0]
