"""From the cells as text to a `PValueTable`: each guess about the columns, in turn."""

import math
from dataclasses import replace

import numpy as np

from fdrcore.arrays import Floats, read_only
from fdrcore.errors import InputError
from fdrcore.notices.notice import Notice, build_notice
from fdrcore.phrasing import quote
from fdrcore.reading.columns.adjusted_form import looks_adjusted_from
from fdrcore.reading.columns.effect_scales import EFFECT_SCALES
from fdrcore.reading.columns.effects import EffectColumn, choose_effect, proposed_effects
from fdrcore.reading.columns.group_names import with_group_names_known
from fdrcore.reading.columns.kind_notices import notices_about_test
from fdrcore.reading.columns.kind_of_test import JudgedEffect, judge_test, overruled
from fdrcore.reading.columns.labels import date_notices, find_label_column, find_label_partners
from fdrcore.reading.columns.original_test import OriginalTest
from fdrcore.reading.columns.p_cells import read_p_cells
from fdrcore.reading.columns.p_column import PColumnChoice, choose_p_column
from fdrcore.reading.columns.pairs import find_repeated_pairs
from fdrcore.reading.columns.partners import columns_of_same_role
from fdrcore.reading.columns.pvalue_table import PValueTable
from fdrcore.reading.columns.relations import Relations, find_relations
from fdrcore.reading.columns.rivals import find_best_of_many
from fdrcore.reading.columns.square import read_square_matrix
from fdrcore.reading.columns.stacking import LongTable, stack_columns
from fdrcore.reading.columns.two_sided import make_two_sided, why_not_two_sided
from fdrcore.reading.files.raw_table import RawTable
from fdrcore.reading.numbers import read_numbers
from fdrcore.reading.options import ALL, ColumnOptions
from fdrcore.stats.underflow import SMALLEST_STORED, exact_logs_from_z, neg_log10

_MIN_ROWS_TO_CONFIRM = 9  # with fewer, a statistic is taken by its name alone


def detect_columns(raw: RawTable, options: ColumnOptions) -> PValueTable:
    raw = with_group_names_known(raw)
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
    relations = find_relations(raw, choice.name, choice.scale)
    effect = choose_effect(raw, relations, p, options, proposed)

    judged_effect = None
    if effect.name and effect.scale and effect.values is not None:
        judged_effect = JudgedEffect(effect.name, effect.values, EFFECT_SCALES[effect.scale])
    test = _original_test(raw, relations, p, judged_effect, options)
    if options.two_sided:
        if judged_effect is None or not test.can_be_two_sided:
            raise why_not_two_sided(test)
        p = make_two_sided(raw, p, judged_effect, test)
        exact_logs = None if exact_logs is None else _logs_made_two_sided(exact_logs, p)
        test = OriginalTest("two-sided", test.shown_by)
        relations = replace(relations, adjusted=None)  # which is of the one-sided p-values

    notices = (
        *raw.notices,
        *_p_column_notices(raw, choice, relations, effect, options),
        *cell_notices,
        *_effect_notices(effect, test),
        *_test_notices(raw, test, judged_effect, relations),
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
        relations=relations,
        original_test=test,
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
    raw: RawTable,
    choice: PColumnChoice,
    relations: Relations,
    effect: EffectColumn,
    options: ColumnOptions,
) -> list[Notice]:
    notices = list(choice.notices)
    if raw.adjusted_by:
        notices.append(build_notice("already_adjusted.printed", method=quote(raw.adjusted_by)))
    if options.as_adjusted:
        notices = [notice for notice in notices if notice.code != "already_adjusted"]
        notices.insert(0, build_notice("as_adjusted", column=quote(choice.name)))
    if choice.is_vaguely_named and (effect.grows or _others_bear_out(raw, relations)):
        notices = [notice for notice in notices if notice.name != "guessed_column"]
    return notices


def _others_bear_out(raw: RawTable, relations: Relations) -> bool:
    """Whether an adjusted column or a test statistic behaves as if these were the p-values."""
    if relations.adjusted and looks_adjusted_from(raw, relations.adjusted, relations.p_column):
        return True
    has_statistic = raw.n_rows >= _MIN_ROWS_TO_CONFIRM and relations.signed_statistic is not None
    return relations.confirm_raw_p or has_statistic


def _original_test(
    raw: RawTable,
    relations: Relations,
    p: Floats,
    effect: JudgedEffect | None,
    options: ColumnOptions,
) -> OriginalTest:
    if _allows_for_best_of_many(raw, relations):  # it is about a gene, and the effect a variant's
        judged = OriginalTest("omnibus", (relations.p_column,))
    elif options.as_adjusted or raw.headers[relations.p_column].role == "adjusted":
        judged = OriginalTest()  # the rules are about raw p-values
    else:
        judged = judge_test(raw, relations, p, effect)
    return overruled(judged, options)


def _effect_notices(effect: EffectColumn, test: OriginalTest) -> list[Notice]:
    """An effect that is not the tested one gives no direction, so there is nothing to doubt."""
    is_settled = test.kind == "omnibus" or (test.kind != "unknown" and not test.shown_by)
    return [
        notice for notice in effect.notices if not is_settled or notice.code != "effect_doubted"
    ]


def _test_notices(
    raw: RawTable, test: OriginalTest, effect: JudgedEffect | None, relations: Relations
) -> list[Notice]:
    if _allows_for_best_of_many(raw, relations):  # which has a notice of its own
        return []
    return notices_about_test(test, effect, relations.statistic)


def _allows_for_best_of_many(raw: RawTable, relations: Relations) -> bool:
    best_of_many = find_best_of_many(raw)
    return best_of_many is not None and best_of_many.allowing == relations.p_column


def _logs_made_two_sided(one_sided_logs: Floats, two_sided_p: Floats) -> Floats:
    is_tiny = one_sided_logs > -math.log10(SMALLEST_STORED)
    return np.where(is_tiny, one_sided_logs - math.log10(2), neg_log10(two_sided_p))
