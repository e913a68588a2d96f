"""ENCODE's peak formats, which have no header because their specification fixes the columns."""

from dataclasses import replace

import pyarrow as pa
import pyarrow.compute as pc

from fdrcore.reading.files.raw_table import RawTable
from fdrcore.reading.numbers import matches, number_pattern

_BED = ("chrom", "chromStart", "chromEnd", "name", "score", "strand")
_BLOCKS = ("thickStart", "thickEnd", "itemRgb", "blockCount", "blockSizes", "blockStarts")
_P_AND_Q = ("-log10(pValue)", "-log10(qValue)")
_SCORES = ("signalValue", *_P_AND_Q)
_FORMATS = {
    "narrowPeak": (*_BED, *_SCORES, "peak"),
    "broadPeak": (*_BED, *_SCORES),
    "gappedPeak": (*_BED, *_BLOCKS, *_SCORES),
}
_CELL_PATTERNS = {
    "chromStart": r"^[0-9]+$",
    "chromEnd": r"^[0-9]+$",
    "strand": r"^[.+-]$",
    **dict.fromkeys(_SCORES, f"(?i)^inf$|{number_pattern('.')}"),
}
_NO_VALUE = r"^-1(\.0*)?$"
_ROWS_CHECKED = 200


def name_peak_columns(table: RawTable) -> RawTable:
    """Any other table is returned as it is."""
    if len(table.unnamed) < len(table.names):
        return table
    for kind, names in _FORMATS.items():
        if len(names) == len(table.names) and _holds_peaks(table.cells.rename_columns(names)):
            cells = _mark_missing_scores(table.cells.rename_columns(names))
            renamed = zip(table.names, names, strict=True)
            aliases = {old: new for old, new in renamed if new in cells.column_names}
            origin = f"a {kind} file"
            return replace(table, cells=cells, unnamed=frozenset(), aliases=aliases, origin=origin)
    return table


def _holds_peaks(cells: pa.Table) -> bool:
    first_rows = cells[:_ROWS_CHECKED]
    if not all(matches(first_rows[name], rule).all() for name, rule in _CELL_PATTERNS.items()):
        return False
    # Plain BED has whole numbers in those places.
    return any(matches(first_rows[name], r"[.eE]|^-1$").any() for name in _SCORES)


def _mark_missing_scores(cells: pa.Table) -> pa.Table:
    """A column with no value at all is dropped."""
    for name in _P_AND_Q:
        is_absent = pc.match_substring_regex(cells[name], _NO_VALUE)
        if pc.all(is_absent).as_py():
            cells = cells.drop_columns(name)
        else:
            marked = pc.if_else(is_absent, "NA", cells[name])
            cells = cells.set_column(cells.column_names.index(name), name, marked)
    return cells
