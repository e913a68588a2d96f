"""Finding the columns that split a table into contrasts or clusters."""

import re
from collections.abc import Collection

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from fdrcore.arrays import Indices
from fdrcore.reading.columns.sampling import MOSTLY
from fdrcore.reading.files.raw_table import RawTable
from fdrcore.reading.headers import Header
from fdrcore.reading.spellings import is_fraction, is_value
from fdrcore.reading.vocabulary import PART_OF_A_FEATURE
from fdrcore.stats.ranks import rank_correlation

_MAX_SUGGESTED_GROUPS = 200
_MAX_COLUMNS_TRIED = 100
_MAX_GROUPINGS_COMPARED = 10
_SAMPLE_ROWS = 2000
_NO_LABEL = ("", "NA", ".", "-")
_MIN_REPEATS = 2
_NUMBERED = re.compile(r"\D*(\d{1,6})")  # E001, exon_2, 17
_SIDE = re.compile(r"(?i)[\W_]*[12]$|[\W_]+[abxy]$")
_MIN_NUMBERED_PARTS = 5
_STEADILY = 0.8  # rank correlation
_TAIL_OF_PARTS = 0.15  # of the largest group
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

    possible = [name for name in group_columns if not _names_parts(table.headers[name])]
    repeats = {name: repeats_within(name) for name in possible[:_MAX_GROUPINGS_COMPARED]}
    for name in sorted(repeats, key=lambda name: repeats[name]):
        if repeats[name] > _MAX_UNEXPLAINED_SHARE * n_repeats:
            break
        codes, groups = encode_groups(table.cells.column(name))
        is_partner = _is_other_side_of_pair(name, groups, label_column, labels)
        if not is_partner and not _numbers_parts(codes, groups):
            return name
    return None


def _names_parts(header: Header) -> bool:
    return header.clearly_names_features or header.says(PART_OF_A_FEATURE)


def _numbers_parts(codes: Indices, groups: list[str]) -> bool:
    """Every gene has a first exon, fewer have a tenth, and hardly any a fiftieth."""
    matches = [_NUMBERED.fullmatch(group) for group in groups]
    if len(groups) < _MIN_NUMBERED_PARTS or not all(matches):
        return False
    numbers = np.array([float(match[1]) for match in matches if match])
    sizes = np.bincount(codes).astype(float)
    falls = rank_correlation(numbers, sizes) < -_STEADILY
    return bool(falls and np.quantile(sizes, 0.25) < _TAIL_OF_PARTS * sizes.max())


def _is_other_side_of_pair(
    column: str, groups: list[str], label_column: str, labels: list[str]
) -> bool:
    """As "gene2" is beside "gene1": it has the same heading, or the same names in it."""
    has_same_heading = _SIDE.sub("", column) == _SIDE.sub("", label_column)
    names = [group for group in groups if not is_value(group)]
    return has_same_heading or len(set(names).intersection(labels)) > MOSTLY * len(groups)
