"""Tables that were read apart, as one long table with a column that names the contrast."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np
import pyarrow as pa

from fdrcore.arrays import Floats, read_only
from fdrcore.notices.notice import Notice, build_notice, merge_contrast_notices
from fdrcore.phrasing import SHORT_NAME, pluralize, quote_names
from fdrcore.reading.columns.original_test import OriginalTest, common_test
from fdrcore.reading.columns.pvalue_table import PValueTable
from fdrcore.reading.columns.relations import find_relations
from fdrcore.reading.files import limits
from fdrcore.reading.files.raw_table import RawTable, build_raw_table, unique_names
from fdrcore.reading.numbers import floats_to_text, with_decimal_points
from fdrcore.reading.options import keep_only_reading_fixes
from fdrcore.stats.underflow import neg_log10

CONTRAST_COLUMN = "contrast"


class _CommonEffect(NamedTuple):
    """The effects of all the tables, end to end and on one scale."""

    name: str
    scale: str
    by_table: list[Floats]


class _CommonColumns(NamedTuple):
    """The columns that every table's own ones go into, whatever those are called."""

    label: str | None
    p: str
    keeps_p_as_typed: bool
    effect: str | None
    keeps_effects_as_typed: bool


def concatenate(members: Mapping[str, PValueTable], notices: Sequence[Notice] = ()) -> PValueTable:
    """Columns of one name become one, and so do the labels, the effects and the p-values."""
    tables = list(members.values())
    limits.check(sum(table.n_rows for table in tables), limits.ROWS, "rows")
    effect = _common_effect(tables)
    common = _common_columns(tables, effect)
    pieces = [
        _cells_under_common_names(name, table, common, effect.by_table[index] if effect else None)
        for index, (name, table) in enumerate(members.items())
    ]
    merged = merge_contrast_notices({name: table.notices for name, table in members.items()})
    raw = _concatenate_cells(pieces, tables)
    return PValueTable(
        raw=raw,
        options=replace(tables[0].options, decimal=None),
        pvalues=read_only(np.concatenate([table.pvalues for table in tables])),
        p_column=common.p,
        scale="p",
        label_column=common.label,
        effect_column=common.effect,
        notices=(*notices, *same_input_notices(members), *map(keep_only_reading_fixes, merged)),
        neg_log10_p=_concatenate_logs(tables),
        effect=read_only(np.concatenate(effect.by_table)) if effect else None,
        effect_scale=effect.scale if effect else None,
        members=members,
        relations=find_relations(raw, common.p, "p"),
        original_test=_common_test(tables, effect),
    )


def same_input_notices(members: Mapping[str, PValueTable]) -> list[Notice]:
    """One for the first set of tables that are one file, sheet and column."""
    by_origin: dict[tuple[object, ...], list[str]] = {}
    for name, table in members.items():
        origin = (table.raw.sha256, table.raw.sheet, table.raw.header_row, table.p_column)
        by_origin.setdefault(origin, []).append(name)
    same = next((names for names in by_origin.values() if len(names) > 1), None)
    return [build_notice("same_input", names=quote_names(same, longest=SHORT_NAME))] if same else []


def _common_effect(tables: list[PValueTable]) -> _CommonEffect | None:
    with_effect = [table for table in tables if table.effect is not None]
    if not with_effect:
        return None
    units = {
        (table.effect_units.log2_per_unit, table.effect_units.is_fold, table.effect_is_ratio)
        for table in with_effect
    }
    if len(units) == 1:
        first = with_effect[0]
        typed = [table.centred_effect if table.effect is None else table.effect for table in tables]
        return _CommonEffect(first.effect_column or "", first.effect_scale or "", typed)
    converted = [table.comparable_effect for table in tables]
    if all(table.effect_units.log2_per_unit for table in with_effect):
        return _CommonEffect("fold change in log2", "log2", converted)
    return _CommonEffect("effect, in mixed units", "difference", converted)


def _common_test(tables: list[PValueTable], effect: _CommonEffect | None) -> OriginalTest:
    test = common_test([table.original_test for table in tables])
    were_converted = effect is not None and effect.scale != tables[0].effect_scale
    return replace(test, cut=None) if were_converted else test  # a cut is in its column's terms


def _common_columns(tables: list[PValueTable], effect: _CommonEffect | None) -> _CommonColumns:
    all_plain_p = all(table.scale == "p" and table.p_column != CONTRAST_COLUMN for table in tables)
    effect_name = effect.name if effect else None
    return _CommonColumns(
        label=next((table.label_column for table in tables if table.label_column), None),
        p=tables[0].p_column if all_plain_p else "p-value",
        keeps_p_as_typed=all_plain_p,
        effect=effect_name,
        keeps_effects_as_typed=any(table.effect_column == effect_name for table in tables),
    )


def _cells_under_common_names(
    contrast: str, table: PValueTable, common: _CommonColumns, effect: Floats | None
) -> pa.Table:
    rest = {name: table.raw.cells[name] for name in table.raw.names}
    if table.decimal == ",":
        rest = {name: with_decimal_points(column) for name, column in rest.items()}

    leading = {CONTRAST_COLUMN: pa.repeat(contrast, table.n_rows)}
    label_name_is_free = common.label == table.label_column or common.label not in rest
    if common.label and table.label_column and label_name_is_free:
        leading[common.label] = rest.pop(table.label_column)
    if common.keeps_p_as_typed:
        leading[common.p] = rest.pop(table.p_column)
    else:
        leading[common.p] = floats_to_text(table.pvalues)
    if common.effect and effect is not None:
        if common.keeps_effects_as_typed and table.effect_column in rest:
            leading[common.effect] = rest.pop(table.effect_column)
        else:
            leading[common.effect] = floats_to_text(effect)
    return pa.table([*leading.values(), *rest.values()], unique_names([*leading, *rest]))


def _concatenate_cells(pieces: list[pa.Table], tables: list[PValueTable]) -> RawTable:
    names = list(dict.fromkeys(name for piece in pieces for name in piece.column_names))
    limits.check(sum(table.n_rows for table in tables) * len(names), limits.CELLS, "cells")
    cells = pa.concat_tables(pieces, promote_options="default")
    columns = [cells[name].fill_null("") for name in names]
    return replace(
        build_raw_table(names, columns, pluralize(len(tables), "table")),
        row_numbers=np.concatenate([table.raw.row_numbers for table in tables]),
        file_name=", ".join(dict.fromkeys(table.raw.file_name for table in tables)),
        sha256=", ".join(dict.fromkeys(table.raw.sha256 for table in tables)),
    )


def _concatenate_logs(tables: list[PValueTable]) -> Floats | None:
    if all(table.neg_log10_p is None for table in tables):
        return None
    logs = [
        neg_log10(table.pvalues) if table.neg_log10_p is None else table.neg_log10_p
        for table in tables
    ]
    return np.concatenate(logs)
