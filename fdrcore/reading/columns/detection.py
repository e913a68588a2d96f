"""From the cells as text to a `PValueTable`: each guess about the columns, in turn."""

from dataclasses import replace

import numpy as np

from fdrcore.arrays import Floats, read_only
from fdrcore.errors import InputError
from fdrcore.notices.notice import Notice, build_notice
from fdrcore.phrasing import quote
from fdrcore.reading.columns.effects import EffectColumn, choose_effect, proposed_effects
from fdrcore.reading.columns.labels import date_notices, find_label_column, find_label_partners
from fdrcore.reading.columns.p_cells import read_p_cells
from fdrcore.reading.columns.p_column import PColumnChoice, adjusted_columns, choose_p_column
from fdrcore.reading.columns.pairs import find_repeated_pairs
from fdrcore.reading.columns.partners import columns_of_same_role
from fdrcore.reading.columns.pvalue_table import PValueTable
from fdrcore.reading.columns.sampling import looks_adjusted_from
from fdrcore.reading.columns.square import read_square_matrix
from fdrcore.reading.columns.stacking import LongTable, stack_columns
from fdrcore.reading.columns.statistic import find_statistic
from fdrcore.reading.files.raw_table import RawTable
from fdrcore.reading.numbers import read_numbers
from fdrcore.reading.options import ALL, ColumnOptions
from fdrcore.stats.underflow import exact_logs_from_z

_MIN_ROWS_TO_CONFIRM = 9  # with fewer, a statistic is taken by its name alone
_MAX_ADJUSTED_TRIED = 20


def detect_columns(raw: RawTable, options: ColumnOptions) -> PValueTable:
    long = _as_long_table(raw, options)
    if long:
        raw = long.raw
        choice = PColumnChoice(long.p_column, long.scale, long.notices)
    else:
        choice = choose_p_column(raw, options)

    p, exact_logs, cell_notices = read_p_cells(raw, choice.name, choice.scale, options)
    options = _with_columns_resolved(raw, options)

    repeats = None if long else find_repeated_pairs(raw, p, choice.name)
    if repeats:
        cell_notices.append(repeats.notice(were_left_out=options.pairs_once))
        if options.pairs_once:
            p[repeats.is_redundant] = np.nan
    if options.rows_with:
        _leave_out_rows_without(raw, options.rows_with, p)
    if options.z_column and exact_logs is None:
        z = read_numbers(raw.cells.column(options.z_column), options.decimal).values
        exact_logs = exact_logs_from_z(p, z, options.alternative)

    label_column = options.label_column
    if label_column is None:
        label_column = _guess_label_column(raw, choice.name, p, long)
    proposed = long.effects if long else proposed_effects(raw)
    effect = choose_effect(raw, choice.name, p, options, proposed)

    notices = (
        *raw.notices,
        *_p_column_notices(raw, choice, p, effect, options),
        *cell_notices,
        *effect.notices,
        *date_notices(raw, label_column),
    )
    return PValueTable(
        raw=raw,
        options=options,
        pvalues=read_only(p),
        p_column=choice.name,
        scale=choice.scale,
        label_column=label_column or None,
        effect_column=effect.name,
        effect=effect.values,
        effect_scale=effect.scale,
        notices=notices,
        neg_log10_p=exact_logs,
        stack=long.stack if long else None,
        pair_columns=repeats.columns if repeats else (),
    )


def _as_long_table(raw: RawTable, options: ColumnOptions) -> LongTable | None:
    """None for a table with one test in each row."""
    if options.p_column is None and options.p_columns in (None, ALL):
        pairs = read_square_matrix(raw, options)
        if pairs:
            return pairs
    return stack_columns(raw, options) if options.p_columns else None


def _with_columns_resolved(raw: RawTable, options: ColumnOptions) -> ColumnOptions:
    def resolve(argument: str, name: str | None) -> str | None:
        return raw.resolve_column(argument, name) if name else name

    return replace(
        options,
        label_column=resolve("label_column", options.label_column),
        effect_column=resolve("effect_column", options.effect_column),
        z_column=resolve("z_column", options.z_column),
        rows_with=resolve("rows_with", options.rows_with),
    )


def _leave_out_rows_without(raw: RawTable, column: str, p: Floats) -> None:
    p[np.isnan(read_numbers(raw.cells.column(column)).values)] = np.nan
    if np.isnan(p).all():
        error = InputError(f"No row has both a p-value and a number in {quote(column)}.")
        raise error.offering("Use all rows", rows_with=None)


def _guess_label_column(
    raw: RawTable, p_column: str, p: Floats, long: LongTable | None
) -> str | None:
    tested_rows = np.flatnonzero(~np.isnan(p))
    if long:
        taken = (p_column, long.stack.origin)
        return long.label_column or find_label_column(raw, taken, tested_rows)
    p_columns = columns_of_same_role(raw, p_column)
    partners = find_label_partners(raw, p_columns)
    if partners:
        return partners[p_columns.index(p_column)]
    return find_label_column(raw, [p_column], tested_rows)


def _p_column_notices(
    raw: RawTable, choice: PColumnChoice, p: Floats, effect: EffectColumn, options: ColumnOptions
) -> list[Notice]:
    notices = list(choice.notices)
    if raw.adjusted_by:
        notices.append(build_notice("already_adjusted.printed", method=quote(raw.adjusted_by)))
    if options.as_adjusted:
        notices = [notice for notice in notices if notice.code != "already_adjusted"]
        notices.insert(0, build_notice("as_adjusted", column=quote(choice.name)))
    if choice.is_vaguely_named and (effect.grows or _others_bear_out(raw, choice.name, p)):
        notices = [notice for notice in notices if notice.name != "guessed_column"]
    return notices


def _others_bear_out(raw: RawTable, p_column: str, p: Floats) -> bool:
    """Whether an adjusted column or a test statistic behaves as if these were the p-values."""
    for adjusted in adjusted_columns(raw)[:_MAX_ADJUSTED_TRIED]:
        if looks_adjusted_from(raw, adjusted, p_column):
            return True
    return len(p) >= _MIN_ROWS_TO_CONFIRM and find_statistic(raw, p_column, p) is not None
