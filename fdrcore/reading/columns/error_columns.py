"""The columns from which the effects' standard errors might come."""

import math
from collections.abc import Iterator

import numpy as np

from fdrcore.arrays import Floats
from fdrcore.phrasing import quote
from fdrcore.reading import vocabulary as known
from fdrcore.reading.columns.effects import find_statistic
from fdrcore.reading.columns.partners import likeness
from fdrcore.reading.columns.pvalue_table import PValueTable
from fdrcore.reading.columns.sampling import is_numeric
from fdrcore.stats.standard_errors import ErrorCandidate

_MOST_TRIED = 3  # of each kind, as the contrasts of a wide table each have one


def spreads_in(table: PValueTable) -> Iterator[ErrorCandidate]:
    """On the scale of `centred_effect`. Each must still be held against the p-values."""
    units = table.effect_units
    for name in _named(table, known.STANDARD_ERROR):
        yield ErrorCandidate(quote(name, 30), table.numbers(name))
        if units.is_fold:  # an odds ratio's is usually that of its natural logarithm
            yield ErrorCandidate(quote(name, 30), table.numbers(name) / math.log(2))
    given = table.options.z_column or (table.p_column if table.scale == "z" else None)
    if statistic := given or find_statistic(table.text, table.p_column, table.pvalues):
        with np.errstate(all="ignore"):
            errors = np.abs(table.centred_effect / table.numbers(statistic))
        yield ErrorCandidate(quote(statistic, 30), errors)
    for low, high in zip(*(_named(table, end) for end in known.INTERVAL_ENDS), strict=False):
        with np.errstate(invalid="ignore"):
            width = units.centred(table.numbers(high)) - units.centred(table.numbers(low))
        yield ErrorCandidate(f"{quote(low, 30)} and {quote(high, 30)}", width / 2, is_interval=True)


def has_error_column(table: PValueTable, *, other_than: str | None) -> bool:
    """Whether the table has standard errors, but they are not the source that was believed."""
    sources = [quote(name, 30) for name in _named(table, known.STANDARD_ERROR)]
    return bool(sources) and other_than not in sources


def stated_df(table: PValueTable) -> Floats | None:
    return next(map(table.numbers, _named(table, known.DEGREES_OF_FREEDOM)), None)


def _named(table: PValueTable, phrases: known.Words) -> list[str]:
    headers = table.text.headers
    names = [name for name, one in headers.items() if one.says(phrases) and not one.role]
    names.sort(key=lambda name: -likeness(headers[name], headers[table.p_column]))
    return [name for name in names[:_MOST_TRIED] if is_numeric(table.text, name)]
