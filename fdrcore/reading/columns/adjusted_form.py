"""Which column is the adjusted form of which: it rises with the p-values, and is no smaller."""

from typing import NamedTuple

import numpy as np

from fdrcore.arrays import Floats
from fdrcore.reading import vocabulary
from fdrcore.reading.columns.p_scales import P_SCALES
from fdrcore.reading.columns.partners import find_partner, name_likeness
from fdrcore.reading.columns.sampling import MOSTLY, is_numeric, sample_values
from fdrcore.reading.columns.telling_rows import nearest_first
from fdrcore.reading.files.raw_table import RawTable
from fdrcore.reading.headers import Header
from fdrcore.stats.ranks import rank_correlation

_MAX_FALLING_SHARE = 0.2
_MIN_ROWS_TO_TELL = 10
_ALMOST_ALWAYS = 0.98
_CLOSE_CORRELATION = 0.9
_LOOSE_CORRELATION = 0.5  # even values that were adjusted within groups, or weighted, have more
_MAX_SHARE_BELOW_P = 0.2
_MAX_COLUMNS_TRIED = 12
_MIN_DISTINCT_VALUES = 3


class _AdjustedClaim(NamedTuple):
    """Why a column that is named as adjusted should be these p-values', the strongest first."""

    rises_with_p: bool
    name_likeness: float
    is_an_fdr: bool
    follows_p: bool
    nearness: int


def find_adjusted_column(table: RawTable, p_column: str, scale: str) -> str | None:
    p = P_SCALES[scale].to_p(sample_values(table, p_column), "two-sided")
    nearby = nearest_first(table, p_column)
    named = [name for name in nearby if _names_an_adjustment(table.headers[name])]
    partner = find_partner(table, p_column, [name for name in table.names if name in set(named)])
    if partner and is_numeric(table, partner):
        return partner

    p_place = table.names.index(p_column)
    has_several_tests = len(table.names_with_role("p")) > 1
    p_header = table.headers[p_column]
    if has_several_tests:
        named.sort(key=lambda name: -name_likeness(table.headers[name], p_header))
    claims = {}
    for name in named[:_MAX_COLUMNS_TRIED]:
        values = sample_values(table, name)
        if is_numeric(table, name) and not is_unrelated(values, p):
            header = table.headers[name]
            place = table.names.index(name)
            claims[name] = _AdjustedClaim(
                rises_with_p=has_several_tests and rises_above(values, p),
                name_likeness=name_likeness(header, p_header) if has_several_tests else 0,
                is_an_fdr=not header.is_family_wise,
                follows_p=place > p_place,
                nearness=-abs(place - p_place),
            )
    if claims:
        return max(claims, key=lambda name: claims[name])

    unnamed = [name for name in nearby[:_MAX_COLUMNS_TRIED] if not table.headers[name].evidence]
    return next((name for name in unnamed if _is_plainly_adjusted(table, name, p)), None)


def looks_adjusted_from(table: RawTable, adjusted_column: str, raw_column: str) -> bool:
    return rises_above(sample_values(table, adjusted_column), sample_values(table, raw_column))


def rises_above(adjusted: Floats, p: Floats) -> bool:
    adjusted, p = _where_both_are_known(adjusted, p)
    if not p.size or np.mean(adjusted >= p) < MOSTLY or (adjusted == p).all():
        return False
    if falling_share(adjusted, p) <= _MAX_FALLING_SHARE:
        return True

    # Values that were averaged over draws, as ALDEx2's are, rise with p only on the whole.
    return bool(
        len(p) >= _MIN_ROWS_TO_TELL
        and np.mean(adjusted >= p) > _ALMOST_ALWAYS
        and rank_correlation(p, adjusted) > _CLOSE_CORRELATION
    )


def is_unrelated(values: Floats, p: Floats) -> bool:
    """As the q-value of a protein's identification is to the p-value of its change."""
    values, p = _where_both_are_known(values, p)
    if len(p) < _MIN_ROWS_TO_TELL or np.mean(values < p) <= _MAX_SHARE_BELOW_P:
        return False
    return not rank_correlation(values, p) > _LOOSE_CORRELATION


def falling_share(values: Floats, other: Floats) -> float:
    """How often the values fall, from one row to the next in the order of the other column."""
    steps = np.diff(values[np.lexsort((values, other))])
    return float(np.mean(steps < 0)) if steps.size else 0.0


def _names_an_adjustment(header: Header) -> bool:
    evidence = header.evidence
    if evidence is None or evidence.role != "adjusted" or evidence.log:
        return False
    return not header.says(vocabulary.NO_ADJUSTMENT)


def _is_plainly_adjusted(table: RawTable, name: str, p: Floats) -> bool:
    """With no name to go by, there must be next to no exception, and the ties of a step rule."""
    values, p = _where_both_are_known(sample_values(table, name), p)
    if len(p) < _MIN_ROWS_TO_TELL or values.max() > 1 or np.mean(values >= p) < _ALMOST_ALWAYS:
        return False
    has_steps = _MIN_DISTINCT_VALUES <= len(np.unique(values)) < len(np.unique(p))
    is_rounded_p = np.mean(values > 2 * p) == 0
    return has_steps and not is_rounded_p and falling_share(values, p) < 1 - _ALMOST_ALWAYS


def _where_both_are_known(first: Floats, second: Floats) -> tuple[Floats, Floats]:
    has_both = np.isfinite(first) & np.isfinite(second)
    return first[has_both], second[has_both]
