"""The sample on which the relations between columns are worked out.

Its size is fixed, so the work does not grow with the rows or with the square of the columns.
"""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from fdrcore.arrays import Floats, Indices
from fdrcore.reading.columns.p_scales import P_SCALES
from fdrcore.reading.columns.partners import name_likeness
from fdrcore.reading.columns.sampling import is_numeric, spread_rows, take_cells
from fdrcore.reading.files.raw_table import RawTable
from fdrcore.reading.headers import Header
from fdrcore.reading.numbers import read_numbers
from fdrcore.reading.vocabulary import (
    DEGREES_OF_FREEDOM,
    SIGNED_STATISTIC,
    STANDARD_ERROR,
    UNSIGNED_STATISTIC,
    Phrases,
)
from fdrcore.stats.rounding import rounding_error
from fdrcore.stats.statistic_fit import SampledP

# The p-values that are compared. Above, rounding swamps t; below, SciPy's quantiles are rough.
_TELLING_P_RANGE = (1e-100, 0.4)
_SMALLEST_USABLE_P = 1e-300
_ENOUGH_ROWS = 20
_MOST_ROWS_SEARCHED = 20_000
_MOST_ROWS = 200
_MOST_NAMED = 8  # columns of each kind, as the contrasts of a wide table each have one
_MOST_NEARBY = 20
_MOST_LEADING = 6


@dataclass(frozen=True, eq=False)
class TellingRows:
    """Some rows with small p-values, the strongest first, and their numbers in the other columns.

    Attributes:
        rows: Their places in the table.
        evidence: Their p-values.
        p_header: That of the p-value column.
        headers: Those of the columns that could be a statistic, an effect or a standard error. The
            ones that are named like the p-value column come first, and then the nearest.
        values: The numbers in those columns.
    """

    rows: Indices
    evidence: SampledP
    p_header: Header
    headers: Mapping[str, Header]
    values: Mapping[str, Floats]

    def __len__(self) -> int:
        return len(self.rows)

    def names_saying(self, phrases: Phrases) -> list[str]:
        return [name for name, header in self.headers.items() if header.says(phrases)]


def take_telling_rows(table: RawTable, p_column: str, scale: str) -> TellingRows:
    searched = spread_rows(table, _MOST_ROWS_SEARCHED)
    typed = read_numbers(take_cells(table, p_column, searched)).values
    p = P_SCALES[scale].to_p(typed, "two-sided")
    low, high = _TELLING_P_RANGE
    telling = np.flatnonzero((p > low) & (p < high))
    if len(telling) < _ENOUGH_ROWS:  # as in a short list of very strong hits
        telling = np.flatnonzero((p > _SMALLEST_USABLE_P) & (p < high))
    by_rank = telling[np.argsort(p[telling], kind="stable")]
    chosen = by_rank[:: len(by_rank) // _MOST_ROWS + 1]
    rows = searched[chosen]

    values = {}
    for name in _columns_worth_trying(table, p_column):
        numbers = read_numbers(take_cells(table, name, rows))
        has_numbers = numbers.is_mostly_numbers if len(rows) else is_numeric(table, name)
        if has_numbers:
            values[name] = numbers.values
    headers = {name: table.headers[name] for name in values}

    stated_df = (values[name] for name in values if headers[name].says(DEGREES_OF_FREEDOM))
    p_error = rounding_error(p[chosen]) if scale == "p" else np.zeros(len(rows))
    evidence = SampledP(p[chosen], p_error, next(stated_df, None))
    return TellingRows(rows, evidence, table.headers[p_column], headers, values)


def nearest_first(table: RawTable, p_column: str) -> list[str]:
    """The other columns, by their distance from the p-values."""
    names = table.names
    p_place = names.index(p_column)
    places = sorted(range(len(names)), key=lambda place: abs(place - p_place))
    return [names[place] for place in places[1:]]


def _columns_worth_trying(table: RawTable, p_column: str) -> list[str]:
    """Those with a telling name, those near the p-values, and the first few."""
    headers = table.headers
    others = [name for name in nearest_first(table, p_column) if headers[name].role in (None, "z")]
    if headers[p_column].role == "z":
        others.insert(0, p_column)

    def likeness(name: str) -> float:
        return name_likeness(headers[name], headers[p_column])

    leading = [name for name in table.names[:_MOST_LEADING] if name in others]
    if len(others) <= _MOST_NEARBY:
        return sorted(others, key=likeness, reverse=True)

    alike_first = sorted(others, key=likeness, reverse=True)
    wanted = {*others[:_MOST_NEARBY], *leading}
    wanted.update([name for name in alike_first if headers[name].effect_score][:_MOST_NAMED])
    for phrases in (SIGNED_STATISTIC, UNSIGNED_STATISTIC, STANDARD_ERROR, DEGREES_OF_FREEDOM):
        wanted.update([name for name in alike_first if headers[name].says(phrases)][:_MOST_NAMED])
    return [name for name in alike_first if name in wanted]
