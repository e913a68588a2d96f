"""The chromosomes laid end to end, for a Manhattan plot."""

import re
from dataclasses import dataclass

import numpy as np

from fdrcore.arrays import Floats, Indices
from fdrcore.reading.columns import companions, groups
from fdrcore.reading.columns.pvalue_table import PValueTable

_MOST_CHROMOSOMES = 500


@dataclass(frozen=True, eq=False)
class Genome:
    """Each row's `place`, and its `chromosome` as an index into `names` and `centres`."""

    place: Floats
    chromosome: Indices
    names: list[str]
    centres: Floats


def lay_out(table: PValueTable) -> Genome | None:
    columns = companions.find_locus_columns(table.text)
    if columns is None:
        return None
    codes, typed = groups.group_codes(table.text.cells.column(columns[0]))
    position = table.numbers(columns[1])
    position = np.where(np.isfinite(position), position, np.nan)
    if len(typed) > _MOST_CHROMOSOMES or np.isnan(position).all():
        return None
    names = [re.sub(r"(?i)^chr(om(osome)?)?[_ ]?", "", name) or "?" for name in typed]
    order = sorted(range(len(names)), key=lambda at: _natural_order(names[at]))
    codes = np.argsort(order)[codes]
    first, last = np.full((2, len(names)), np.nan)
    np.fmin.at(first, codes, position)
    np.fmax.at(last, codes, position)
    lengths = np.nan_to_num(last - first)
    spans = lengths + max(0.004 * lengths.sum(), 1)
    starts = np.cumsum(spans) - spans
    place = starts[codes] + position - first[codes]
    return Genome(place, codes, [names[at] for at in order], starts + lengths / 2)


def _natural_order(name: str) -> tuple[int, float, str]:
    if re.fullmatch(r"[0-9]+", name):
        return 0, float(name), name
    return (1 if name.upper() in ("X", "Y") else 2), 0, name
