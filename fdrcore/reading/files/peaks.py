"""Formats that have no header, because a specification fixes their columns."""

from dataclasses import replace

import pyarrow.compute as pc

from fdrcore.reading.files.raw_table import RawTable
from fdrcore.reading.numbers import matches, number_pattern

_BED = ("chrom", "chromStart", "chromEnd", "name", "score", "strand")
_BLOCKS = ("thickStart", "thickEnd", "itemRgb", "blockCount", "blockSizes", "blockStarts")
_EVIDENCE = ("signalValue", "-log10(pValue)", "-log10(qValue)")
# ENCODE's peak formats, by their number of columns. In them, -1 says that there is no value.
_PEAKS = {
    10: ("narrowPeak", (*_BED, *_EVIDENCE, "peak")),
    9: ("broadPeak", (*_BED, *_EVIDENCE)),
    15: ("gappedPeak", (*_BED, *_BLOCKS, *_EVIDENCE)),
}


def with_known_names(table: RawTable) -> RawTable:
    if len(table.names) not in _PEAKS or len(table.unnamed) < len(table.names):
        return table
    kind, names = _PEAKS[len(table.names)]
    cells = table.cells.rename_columns(names)
    rules = dict.fromkeys(("chromStart", "chromEnd"), r"^[0-9]+$") | {"strand": r"^[.+-]$"}
    rules |= dict.fromkeys(_EVIDENCE, f"(?i)^inf$|{number_pattern('.')}")
    if not all(matches(cells[name][:200], rule).all() for name, rule in rules.items()):
        return table
    # Plain BED has whole numbers in those places.
    if not any(matches(cells[name][:200], r"[.eE]|^-1$").any() for name in _EVIDENCE):
        return table
    for name in _EVIDENCE[1:]:
        absent = pc.match_substring_regex(cells[name], r"^-1(\.0*)?$")
        if pc.all(absent).as_py():
            cells = cells.drop_columns(name)
        else:
            cells = cells.set_column(
                cells.column_names.index(name), name, pc.if_else(absent, "NA", cells[name])
            )
    aliases = {
        old: new for old, new in zip(table.names, names, strict=True) if new in cells.column_names
    }
    return replace(
        table, cells=cells, unnamed=frozenset(), aliases=aliases, origin=f"a {kind} file"
    )
