"""The table of a comparison: a row for each feature, with every contrast and the joint test."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from fdrcore.arrays import Floats, read_only
from fdrcore.notices.notice import Notice, merge_contrast_notices
from fdrcore.reading.columns.concatenation import same_input_notices
from fdrcore.reading.columns.pvalue_table import PValueTable
from fdrcore.reading.files.raw_table import build_raw_table, unique_names
from fdrcore.reading.options import NO_COLUMN, ColumnOptions, keep_only_reading_fixes
from fdrcore.stats.settings import Settings
from fdrcore.stats.underflow import SMALLEST_STORED
from fdrcore.study.contrasts.aligned import AlignedContrasts
from fdrcore.study.contrasts.question import SETTINGS_OF_ONE_CONTRAST
from fdrcore.study.feature_column import FeatureColumn
from fdrcore.study.prepared import PreparedTable


@dataclass(frozen=True, eq=False)
class JointEffect:
    """One number for each feature that sums up its effects, such as their difference."""

    title: str
    values: Floats
    is_only_a_sign: bool = False


@dataclass(frozen=True, eq=False)
class JointTest:
    """The result of a test across contrasts.

    Attributes:
        log_p: The natural logarithm of each feature's p-value.
        at_least: In how many contrasts a feature must have been tested.
        notices: About the test itself.
        effect: None if the test ignores direction.
    """

    log_p: Floats
    at_least: int
    notices: tuple[Notice, ...]
    effect: JointEffect | None = None


def build_joint_table(
    stacked: PValueTable, aligned: AlignedContrasts, test: JointTest, settings: Settings
) -> PreparedTable:
    """`settings` are those with which each contrast is corrected on its own."""
    p = read_only(np.exp(test.log_p))
    name_columns = aligned.name_columns
    contrast_columns = aligned.contrast_columns(settings)
    columns = [*name_columns, *contrast_columns]
    if test.effect:
        columns.append(FeatureColumn.from_numbers(test.effect.title, test.effect.values))
    columns.append(FeatureColumn.from_numbers("joint p", p))

    names = unique_names([column.title for column in columns])
    origin = f"{len(aligned.names)} contrasts, matched"
    raw = build_raw_table(names, [column.text for column in columns], origin)
    has_underflow = (p < SMALLEST_STORED).any()
    table = PValueTable(
        raw=replace(raw, file_name=stacked.raw.file_name, sha256=stacked.raw.sha256),
        options=ColumnOptions(effect_column=NO_COLUMN),
        pvalues=p,
        p_column=names[-1],
        scale="p",
        label_column=names[len(name_columns) - 1],
        effect_column=None,
        notices=(
            *_notices_of_contrasts(stacked, aligned, settings),
            *aligned.matching.notices,
            *test.notices,
        ),
        neg_log10_p=test.log_p / -math.log(10) if has_underflow else None,
    )
    if test.effect:
        table = _with_effect(table, test.effect, column=names[-2], aligned=aligned)

    numbers = {
        name: column.numbers
        for name, column in zip(names, columns, strict=True)
        if column.numbers is not None
    }
    contrast_names = names[len(name_columns) :][: len(contrast_columns)]
    return PreparedTable(table, computed_columns=numbers, unsearched_columns=contrast_names)


def _with_effect(
    table: PValueTable, effect: JointEffect, column: str, aligned: AlignedContrasts
) -> PValueTable:
    if effect.is_only_a_sign:
        return replace(table, signs=effect.values)
    are_fold_changes = aligned.contrasts[0].table.effect_units.log2_per_unit
    return replace(
        table,
        options=ColumnOptions(),
        effect_column=column,
        effect=effect.values,
        effect_scale="log2" if are_fold_changes else "difference",
    )


def _notices_of_contrasts(
    stacked: PValueTable, aligned: AlignedContrasts, settings: Settings
) -> Iterator[Notice]:
    """The promise holds only if it holds for every contrast that is compared."""
    origin = aligned.contrasts[0].origin
    by_contrast = {contrast.name: contrast.notices(settings) for contrast in aligned.contrasts}
    compared = {name: table for name, table in stacked.members.items() if name in by_contrast}
    notices = [
        *same_input_notices(compared),
        *(notice for notice in stacked.notices if notice.name == "several_sheets.skipped"),
        *merge_contrast_notices(by_contrast, are_tables=origin.by is None),
        *origin.notices_of_whole_table(settings),
    ]
    for notice in dict.fromkeys(notices):
        yield keep_only_reading_fixes(_noting_unavailable_setting(notice))


def _noting_unavailable_setting(notice: Notice) -> Notice:
    changed = {name for fix in notice.fixes for name in fix.changes}
    if changed.isdisjoint(SETTINGS_OF_ONE_CONTRAST):
        return notice
    message = f"{notice.message} That setting is not available across contrasts."
    return replace(notice, message=message)
