"""The chromosomes laid end to end, for a Manhattan plot."""

import math
import re
from dataclasses import dataclass

import numpy as np

from fdrcore.arrays import Floats, Indices
from fdrcore.reading.columns import companions, group_columns
from fdrcore.reading.columns.pvalue_table import PValueTable

_MOST_CHROMOSOMES, _MOST_AMONG_SCAFFOLDS = 500, 50
_SCAFFOLD = 0.01  # of the longest chromosome
_ROMAN = {
    tens + units: 10 * ten + unit
    for ten, tens in enumerate(("", "X", "XX", "XXX"))
    for unit, units in enumerate(("", "I", "II", "III", "IV", "V", "VI", "VII", "VIII", "IX"))
}


@dataclass(frozen=True, eq=False)
class Genome:
    """Each row's `place`, and its `chromosome` as an index into `names` and `centres`.

    A lone chromosome's positions are `place` + `offset`. `scaffolds` counts those left out.
    """

    place: Floats
    chromosome: Indices
    names: list[str]
    centres: Floats
    offset: float = 0.0
    scaffolds: int = 0


def lay_out(table: PValueTable) -> Genome | None:
    columns = companions.find_locus_columns(table.text)
    if columns is None:
        return None
    codes, typed = group_columns.encode_groups(table.text.cells.column(columns[0]))
    position = table.numbers(columns[1])
    position = np.where(np.isfinite(position), position, np.nan)
    if np.isnan(position).all():
        return None
    names = [re.sub(r"(?i)^chr(om(osome)?)?[_ ]?", "", name) or "?" for name in typed]
    order = _natural_order(names)
    codes = np.argsort(order)[codes]
    first, last = np.full((2, len(names)), np.nan)
    np.fmin.at(first, codes, position)
    np.fmax.at(last, codes, position)
    lengths = np.nan_to_num(last - first)
    kept = np.ones(len(names), dtype=bool)
    if len(names) > _MOST_CHROMOSOMES:
        kept[np.argsort(-lengths, kind="stable")[_MOST_AMONG_SCAFFOLDS:]] = False
        kept &= lengths >= _SCAFFOLD * lengths.max()
    spans = kept * (lengths + max(0.004 * lengths[kept].sum(), 1))
    starts = np.cumsum(spans) - spans
    return Genome(
        place=np.where(kept[codes], starts[codes] + position - first[codes], np.nan),
        chromosome=(np.cumsum(kept) - 1)[codes],
        names=[names[at] for at, is_kept in zip(order, kept, strict=True) if is_kept],
        centres=(starts + lengths / 2)[kept],
        offset=float(first[kept][0]) if kept.sum() == 1 else 0.0,
        scaffolds=int((~kept).sum()),
    )


def _natural_order(names: list[str]) -> list[int]:
    """Numbers, then X and Y, then the rest with LG2 before LG10."""
    # X is ten in yeast, which has a IX too, and the sex chromosome elsewhere.
    romans: dict[str, float] = {name: _ROMAN[name] for name in names if name in _ROMAN}
    romans = romans if "IX" in romans or "XI" in romans else romans | {"X": math.inf}

    def key(at: int) -> tuple[float, bool, list[tuple[str, float]]]:
        name = names[at]
        number = float(name) if re.fullmatch(r"[0-9]+", name) else romans.get(name, math.inf)
        pieces = re.findall(r"([^0-9]*)([0-9]*)", name)
        return number, name.upper() not in ("X", "Y"), [(a, float(b or 0)) for a, b in pieces]

    return sorted(range(len(names)), key=key)
