"""Columns that depend on the comparison, and so cannot serve as a covariate."""

import numpy as np

from fdrcore.arrays import Floats
from fdrcore.reading import vocabulary as known
from fdrcore.reading.columns.pvalue_table import PValueTable
from fdrcore.reading.columns.sampling import (
    is_numeric,
    rank_correlation,
    sample_numbers,
    sample_rows,
)

_EXACTLY = 0.99  # rank correlation of a test statistic with its p-value
_CLOSELY = 0.9  # and of a difference of means with the effect, which may be shrunk
_ITSELF = 0.7  # a column that follows the effect this well is no group's mean
_MOST_COMPARED = 60  # columns


def made_from_comparison(table: PValueTable, column: str) -> str | None:
    """What the column is, by its name or its values."""
    header = table.text.headers[column]
    if header.says(known.COVARIATE):
        return None
    if header.says(known.STANDARD_ERROR) or _scales_the_effect(table, column):
        return "a standard error or a spread within the groups"
    if header.says(known.GROUP_SUMMARY) and header.says(known.ONE_GROUP):
        return "a summary of one group"
    return "a summary of one group" if _is_one_side(table, column) else None


def _scales_the_effect(table: PValueTable, column: str) -> bool:
    """Whether the effect over it, or over its root, is the test statistic."""
    rows = sample_rows(table.text)
    size, p = np.abs(table.centred_effect[rows]), table.pvalues[rows]
    values = sample_numbers(table.text, column).values
    with np.errstate(all="ignore"):
        links = [-rank_correlation(size / values**power, p) for power in (0, 0.5, 1)]
    return any(link > _EXACTLY and 1 - link < (1 - links[0]) / 2 for link in links[1:])


def _is_one_side(table: PValueTable, column: str) -> bool:
    """Whether it differs from another column by the effect. An overall mean does so both ways."""
    text, effect = table.text, table.centred_effect[sample_rows(table.text)]
    own = sample_numbers(text, column).values
    others = (name for name in text.names[:_MOST_COMPARED] if name != column)
    sides = {
        _side(own, sample_numbers(text, name).values, effect)
        for name in others
        if is_numeric(text, name)
    }
    return len(sides - {0}) == 1


def _side(own: Floats, other: Floats, effect: Floats) -> int:
    if not abs(rank_correlation(other, effect)) < _ITSELF:
        return 0
    with np.errstate(all="ignore"):
        links = [rank_correlation(gap, effect) for gap in (own - other, own / other)]
    return next((int(np.sign(link)) for link in links if abs(link) > _CLOSELY), 0)
