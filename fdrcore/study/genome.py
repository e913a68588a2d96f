"""The chromosomes laid end to end, for a Manhattan plot."""

import math
import re
from dataclasses import dataclass
from itertools import compress

import numpy as np
import pyarrow as pa

from fdrcore.arrays import Floats, Indices, Mask
from fdrcore.reading.columns.companions import find_locus_columns
from fdrcore.reading.columns.group_columns import encode_groups
from fdrcore.reading.columns.pvalue_table import PValueTable

# An assembly with more sequences than this is mostly scaffolds, and only the longest stand apart.
_MOST_CHROMOSOMES = 500
_MOST_AMONG_SCAFFOLDS = 50
_SHORTEST_KEPT = 0.01  # of the longest sequence
_ROOM_FOR_SCAFFOLDS = (0.05, 0.25)  # the least and the most, as shares of the rest
GATHERED = "other"
_GAP = 0.004  # between chromosomes, as a share of the genome
_PREFIX = re.compile(r"^chr(om(osome)?)?[_ ]?", re.IGNORECASE)
_ROMAN_NUMERALS = {
    tens + units: 10 * n_tens + n_units
    for n_tens, tens in enumerate(("", "X", "XX", "XXX"))
    for n_units, units in enumerate(("", "I", "II", "III", "IV", "V", "VI", "VII", "VIII", "IX"))
}


@dataclass(frozen=True, eq=False)
class Genome:
    """Where each row of a table lies along the joined chromosomes.

    Attributes:
        place: For each row; NaN if it has no position.
        chromosome: For each row, an index into `names` and `centres`.
        names: Those of the chromosomes, in their natural order.
        centres: The middle place of each.
        offset: With a lone chromosome, what to add to a place to get the position.
        n_scaffolds: How many short sequences are gathered under the last name.
    """

    place: Floats
    chromosome: Indices
    names: list[str]
    centres: Floats
    offset: float = 0.0
    n_scaffolds: int = 0


def lay_out_genome(table: PValueTable) -> Genome | None:
    """None unless the table has chromosomes and positions."""
    columns = find_locus_columns(table.raw)
    if columns is None:
        return None
    position = table.numbers(columns.position)
    position = np.where(np.isfinite(position), position, np.nan)
    if np.isnan(position).all():
        return None
    chromosome, names = _encode_chromosomes(table.raw.cells.column(columns.chromosome))

    first = np.full(len(names), np.nan)
    last = np.full(len(names), np.nan)
    np.fmin.at(first, chromosome, position)
    np.fmax.at(last, chromosome, position)
    lengths = np.nan_to_num(last - first)
    is_kept = _without_scaffolds(lengths)
    gap = max(_GAP * lengths[is_kept].sum(), 1)
    spans = np.where(is_kept, lengths + gap, 0)
    starts = np.cumsum(spans) - spans
    kept_names = list(compress(names, is_kept))
    centres = (starts + lengths / 2)[is_kept]
    index_of_name = np.cumsum(is_kept) - 1
    scale = np.ones(len(names))

    if not is_kept.all():  # the scaffolds follow the rest, squeezed if they would crowd it
        own_lengths = lengths[~is_kept] + 1
        room = np.clip(own_lengths.sum(), *(share * spans.sum() for share in _ROOM_FOR_SCAFFOLDS))
        scale[~is_kept] = room / own_lengths.sum()
        starts[~is_kept] = spans.sum() + (np.cumsum(own_lengths) - own_lengths) * scale[~is_kept]
        index_of_name[~is_kept] = len(kept_names)
        kept_names.append(GATHERED)
        centres = np.append(centres, spans.sum() + room / 2)

    return Genome(
        place=starts[chromosome] + (position - first[chromosome]) * scale[chromosome],
        chromosome=index_of_name[chromosome],
        names=kept_names,
        centres=centres,
        offset=float(first[0]) if len(names) == 1 else 0.0,
        n_scaffolds=int((~is_kept).sum()),
    )


def _encode_chromosomes(cells: pa.ChunkedArray) -> tuple[Indices, list[str]]:
    """Each row's index into the names, which are in their natural order and have no "chr"."""
    codes, typed_names = encode_groups(cells)
    names = [_PREFIX.sub("", name) or "?" for name in typed_names]
    order = _natural_order(names)
    return np.argsort(order)[codes], [names[index] for index in order]


def _without_scaffolds(lengths: Floats) -> Mask:
    is_kept = np.ones(len(lengths), dtype=bool)
    if len(lengths) > _MOST_CHROMOSOMES:
        longest_first = np.argsort(-lengths, kind="stable")
        is_kept[longest_first[_MOST_AMONG_SCAFFOLDS:]] = False
        is_kept &= lengths >= _SHORTEST_KEPT * lengths.max()
    return is_kept


def _natural_order(names: list[str]) -> list[int]:
    """Numbers, then X and Y, then the rest with LG2 before LG10."""
    numerals = {name: _ROMAN_NUMERALS[name] for name in names if name in _ROMAN_NUMERALS}
    # X is ten in yeast, which has a IX too, and the sex chromosome elsewhere.
    if "IX" not in numerals and "XI" not in numerals:
        numerals.pop("X", None)

    def sort_key(index: int) -> tuple[float, bool, list[tuple[str, float]]]:
        name = names[index]
        number = float(name) if re.fullmatch(r"[0-9]+", name) else numerals.get(name, math.inf)
        is_sex_chromosome = name.upper() in ("X", "Y")
        pieces = re.findall(r"([^0-9]*)([0-9]*)", name)
        by_pieces = [(letters, float(digits or 0)) for letters, digits in pieces]
        return number, not is_sex_chromosome, by_pieces

    return sorted(range(len(names)), key=sort_key)
