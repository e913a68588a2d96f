"""The columns from which the effects' standard errors might come."""

import math
from collections.abc import Iterator

import numpy as np

from fdrcore.arrays import Floats
from fdrcore.phrasing import quote_short
from fdrcore.reading import vocabulary
from fdrcore.reading.columns.partners import name_likeness
from fdrcore.reading.columns.pvalue_table import PValueTable
from fdrcore.reading.columns.sampling import is_numeric
from fdrcore.reading.vocabulary import Phrases
from fdrcore.stats.standard_errors import ErrorCandidate

_MAX_COLUMNS_TRIED = 3  # of each kind, as the contrasts of a wide table each have one


def error_candidates(table: PValueTable) -> Iterator[ErrorCandidate]:
    """On the scale of `centred_effect`. Each must still be held against the p-values."""
    units = table.effect_units
    for name in table.relations.error_columns[:_MAX_COLUMNS_TRIED]:
        yield ErrorCandidate(quote_short(name), table.numbers(name))
        if units.is_fold:  # an odds ratio's is usually that of its natural logarithm
            yield ErrorCandidate(quote_short(name), table.numbers(name) / math.log(2))

    statistic = table.z_column or table.relations.signed_statistic
    if statistic:
        with np.errstate(all="ignore"):
            errors = np.abs(table.centred_effect / table.numbers(statistic))
        yield ErrorCandidate(quote_short(statistic), errors)

    lows = _numeric_columns_saying(table, vocabulary.INTERVAL_LOW)
    highs = _numeric_columns_saying(table, vocabulary.INTERVAL_HIGH)
    for low, high in zip(lows, highs, strict=False):
        with np.errstate(invalid="ignore"):
            width = units.centred(table.numbers(high)) - units.centred(table.numbers(low))
        source = f"{quote_short(low)} and {quote_short(high)}"
        yield ErrorCandidate(source, width / 2, is_interval=True)


def stated_degrees_of_freedom(table: PValueTable) -> Floats | None:
    columns = _numeric_columns_saying(table, vocabulary.DEGREES_OF_FREEDOM)
    return table.numbers(columns[0]) if columns else None


def _numeric_columns_saying(table: PValueTable, phrases: Phrases) -> list[str]:
    """Those whose names are most like that of the p-values come first."""
    headers = table.raw.headers
    names = [name for name, header in headers.items() if header.says(phrases) and not header.role]
    names.sort(key=lambda name: -name_likeness(headers[name], headers[table.p_column]))
    return [name for name in names[:_MAX_COLUMNS_TRIED] if is_numeric(table.raw, name)]
