"""Finding the columns that split a table into contrasts or clusters."""

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from fdrcore.arrays import Indices
from fdrcore.reading.files.raw_table import RawTable
from fdrcore.reading.spellings import is_fraction

_MOST_SUGGESTED_GROUPS = 200


def group_codes(column: pa.ChunkedArray) -> tuple[Indices, list[str]]:
    """Each row's group, numbered in order of first appearance, and the groups' names."""
    encoded = pc.dictionary_encode(column).combine_chunks()
    return np.asarray(encoded.indices), encoded.dictionary.to_pylist()


def find_group_columns(table: RawTable, used: set[str | None]) -> list[str]:
    """Columns with a few values that each cover several rows."""
    most = min(_MOST_SUGGESTED_GROUPS, table.cells.num_rows // 2)
    found = []
    for name in table.names[:100]:
        column = table.cells.column(name)
        first = set(column[:2000].to_pylist())
        if name in used or len(first) > most or any(map(is_fraction, first)):
            continue
        if 2 <= pc.count_distinct(column).as_py() <= most:
            found.append(name)
    return found


def column_that_explains_repeats(table: RawTable, label: str, groups: list[str]) -> str | None:
    """If labels repeat, the column within whose values they mostly do not."""
    if not groups:
        return None
    labels, names = group_codes(table.cells.column(label))
    named = np.array([name not in ("", "NA", ".", "-") for name in names])[labels]
    labels = labels[named].astype(np.int64)
    repeats = len(labels) - len(np.unique(labels))
    if repeats < max(2, 0.05 * len(labels)):
        return None

    def remaining(group: str) -> int:
        codes = group_codes(table.cells.column(group))[0][named]
        return len(labels) - len(np.unique(labels * _MOST_SUGGESTED_GROUPS + codes))

    not_features = [name for name in groups if table.headers[name].label_rank < 2]
    best = min(not_features[:10], key=remaining, default=None)
    return best if best and remaining(best) <= 0.1 * repeats else None
