"""Finding the columns that split a table into contrasts or clusters."""

from collections.abc import Collection

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from fdrcore.arrays import Indices
from fdrcore.reading.files.raw_table import RawTable
from fdrcore.reading.spellings import is_fraction

_MAX_SUGGESTED_GROUPS = 200
_MAX_COLUMNS_TRIED = 100
_MAX_GROUPINGS_COMPARED = 10
_SAMPLE_ROWS = 2000
_NO_LABEL = ("", "NA", ".", "-")
_MIN_REPEATS = 2
_MIN_REPEATED_SHARE = 0.05  # of the labels; any table of genes has a few that repeat
_MAX_UNEXPLAINED_SHARE = 0.1  # of the repeats


def encode_groups(column: pa.ChunkedArray) -> tuple[Indices, list[str]]:
    """Each row's group, numbered in order of first appearance, and the groups' names."""
    encoded = pc.dictionary_encode(column).combine_chunks()
    return np.asarray(encoded.indices), encoded.dictionary.to_pylist()


def find_group_columns(table: RawTable, used: Collection[str | None]) -> list[str]:
    """Columns with a few values that each cover several rows."""
    max_groups = min(_MAX_SUGGESTED_GROUPS, table.n_rows // 2)
    found = []
    for name in table.names[:_MAX_COLUMNS_TRIED]:
        column = table.cells.column(name)
        first_values = set(column[:_SAMPLE_ROWS].to_pylist())
        if name in used or len(first_values) > max_groups or any(map(is_fraction, first_values)):
            continue
        if 1 < pc.count_distinct(column).as_py() <= max_groups:
            found.append(name)
    return found


def column_that_explains_repeats(
    table: RawTable, label_column: str, group_columns: list[str]
) -> str | None:
    """If labels repeat, the column within whose values they mostly do not."""
    if not group_columns:
        return None
    label_codes, labels = encode_groups(table.cells.column(label_column))
    has_label = np.array([label not in _NO_LABEL for label in labels])[label_codes]
    label_codes = label_codes[has_label].astype(np.int64)
    n_repeats = len(label_codes) - len(np.unique(label_codes))
    if n_repeats < max(_MIN_REPEATS, _MIN_REPEATED_SHARE * len(label_codes)):
        return None

    def repeats_within(column: str) -> int:
        group_codes, _ = encode_groups(table.cells.column(column))
        pairs = label_codes * _MAX_SUGGESTED_GROUPS + group_codes[has_label]
        return len(pairs) - len(np.unique(pairs))

    not_features = [
        name for name in group_columns if not table.headers[name].clearly_names_features
    ]
    best = min(not_features[:_MAX_GROUPINGS_COMPARED], key=repeats_within, default=None)
    if best and repeats_within(best) <= _MAX_UNEXPLAINED_SHARE * n_repeats:
        return best
    return None
