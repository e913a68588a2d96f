"""Groups that are named like a method of adjustment, as the yeast strain BY is."""

import re
from dataclasses import replace

import numpy as np

from fdrcore.reading.columns.adjusted_form import looks_adjusted_from
from fdrcore.reading.columns.relations import find_relations
from fdrcore.reading.columns.sampling import sample_values
from fdrcore.reading.columns.telling_rows import nearest_first
from fdrcore.reading.files.raw_table import RawTable
from fdrcore.reading.headers import Header

_METHOD_NAMES = ("BY", "BH", "Holm")
_MAX_COLUMNS_COMPARED = 12
_MIN_ROWS_TO_TELL = 10
_MIN_SHARE_BELOW = 0.2  # of the rows; an adjusted value is below its p-value in none
_COMPARISON = (
    r"(?i)(?<![a-z]){word}[\W_]+(vs?|versus)(?![a-z])|(?<![a-z])(vs?|versus)[\W_]+{word}(?![a-z])"
)


def with_group_names_known(table: RawTable) -> RawTable:
    """The same cells, whose headers no longer take such a word for a method."""
    words = frozenset(word for word in _METHOD_NAMES if _names_a_group(table, word))
    return replace(table, group_names=words) if words else table


def _names_a_group(table: RawTable, word: str) -> bool:
    in_doubt = [
        name
        for name in table.names_with_role("adjusted")
        if word in name and Header(name, frozenset([word])).role == "p"
    ]
    return any(_holds_raw_p(table, name, word) for name in in_doubt[:_MAX_COLUMNS_COMPARED])


def _holds_raw_p(table: RawTable, name: str, word: str) -> bool:
    if re.search(_COMPARISON.replace("{word}", word), name):
        return True
    if table.n_rows < _MIN_ROWS_TO_TELL:
        return False
    values = sample_values(table, name)
    raw_columns = [
        other for other in nearest_first(table, name) if table.headers[other].role == "p"
    ]
    shares_below = [
        np.mean(values < sample_values(table, other))
        for other in raw_columns[:_MAX_COLUMNS_COMPARED]
    ]
    if shares_below:
        other_words = set(table.headers[name].words) - {word.lower()}
        has_twin = any(other_words < set(table.headers[other].words) for other in raw_columns)
        return has_twin and bool(min(shares_below) > _MIN_SHARE_BELOW)
    # With no raw column to compare with, another must give it back or be its adjusted form.
    relations = find_relations(table, name, "p")
    adjusted = relations.adjusted
    is_adjusted_by_another = adjusted is not None and word in adjusted
    return relations.confirm_raw_p or (
        is_adjusted_by_another and looks_adjusted_from(table, str(adjusted), name)
    )
