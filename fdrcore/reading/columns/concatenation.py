"""Tables that were read apart, as one long table with a column that names the contrast."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np
import pyarrow as pa

from fdrcore.arrays import Floats, read_only
from fdrcore.notices.notice import Notice, merge_contrast_notices
from fdrcore.phrasing import pluralize
from fdrcore.reading.columns.pvalue_table import PValueTable
from fdrcore.reading.files import limits
from fdrcore.reading.files.raw_table import build_raw_table, unique_names
from fdrcore.reading.numbers import as_text, with_decimal_points
from fdrcore.reading.options import with_reading_fixes
from fdrcore.stats.underflow import neg_log10

CONTRAST_COLUMN = "contrast"


def concatenate(members: Mapping[str, PValueTable], *more: Notice) -> PValueTable:
    """Columns of one name become one, and so do the labels, the effects and the p-values."""
    tables = list(members.values())
    lengths = [len(one.pvalues) for one in tables]
    limits.check(sum(lengths), limits.ROWS, "rows")
    p = np.concatenate([one.pvalues for one in tables])
    effect, effect_name, effect_scale = _effects(tables)
    label = next((one.label_column for one in tables if one.label_column), None)
    is_plain = all(one.scale == "p" and one.p_column != CONTRAST_COLUMN for one in tables)
    p_name = tables[0].p_column if is_plain else "p-value"
    is_typed = effect_name in (one.effect_column for one in tables)
    pieces = []
    for (name, one), rows in zip(
        members.items(), np.split(np.arange(len(p)), np.cumsum(lengths)[:-1]), strict=True
    ):
        own = _cells(one)
        shared = {CONTRAST_COLUMN: pa.repeat(name, len(rows))}
        if label and one.label_column and (label == one.label_column or label not in own):
            shared[label] = own.pop(one.label_column)
        shared[p_name] = own.pop(one.p_column) if is_plain else as_text(one.pvalues)
        if effect_name and effect is not None:
            typed = is_typed and one.effect_column in own
            shared[effect_name] = (
                own.pop(one.effect_column or "") if typed else as_text(effect[rows])
            )
        pieces.append(pa.table([*shared.values(), *own.values()], unique_names([*shared, *own])))
    names = list(dict.fromkeys(name for piece in pieces for name in piece.column_names))
    limits.check(len(p) * len(names), limits.CELLS, "cells")
    cells = pa.concat_tables(pieces, promote_options="default")
    text = replace(
        build_raw_table(
            names, [cells[name].fill_null("") for name in names], pluralize(len(tables), "table")
        ),
        row_numbers=np.concatenate([one.text.row_numbers for one in tables]),
        file_name=", ".join(dict.fromkeys(one.text.file_name for one in tables)),
        sha256=", ".join(dict.fromkeys(one.text.sha256 for one in tables)),
    )
    logs = [
        neg_log10(one.pvalues) if one.neg_log10_p is None else one.neg_log10_p for one in tables
    ]
    has_logs = any(one.neg_log10_p is not None for one in tables)
    notices = merge_contrast_notices({name: one.notices for name, one in members.items()})
    return PValueTable(
        text=text,
        options=replace(tables[0].options, decimal=None),
        pvalues=read_only(p),
        p_column=p_name,
        scale="p",
        label_column=label,
        effect_column=effect_name,
        notices=(*more, *map(with_reading_fixes, notices)),
        neg_log10_p=np.concatenate(logs) if has_logs else None,
        effect=effect,
        effect_scale=effect_scale,
        members=members,
    )


def _cells(table: PValueTable) -> dict[str, pa.ChunkedArray]:
    cells = table.text.cells
    return {
        name: cells[name] if table.decimal == "." else with_decimal_points(cells[name])
        for name in table.text.names
    }


def _effects(tables: list[PValueTable]) -> tuple[Floats | None, str | None, str | None]:
    """The effects on one scale, with their column's name and that scale."""
    having = [one for one in tables if one.effect is not None]
    if not having:
        return None, None, None
    if (
        len(
            {
                (one.effect_units.doublings, one.effect_is_ratio, one.effect_units.is_fold)
                for one in having
            }
        )
        == 1
    ):
        typed = [one.centred_effect if one.effect is None else one.effect for one in tables]
        return read_only(np.concatenate(typed)), having[0].effect_column, having[0].effect_scale
    centred = np.concatenate(
        [one.centred_effect * (one.effect_units.doublings or 1) for one in tables]
    )
    if all(one.effect_units.doublings for one in having):
        return read_only(centred), "fold change in log2", "log2"
    return read_only(centred), "effect, in mixed units", "difference"
