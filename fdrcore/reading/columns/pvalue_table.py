"""A user's table together with what its columns mean."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np

from fdrcore.arrays import Floats, TableRows, read_only
from fdrcore.errors import InputError
from fdrcore.notices.notice import Notice, build_notice
from fdrcore.phrasing import join_names, pluralize, quote
from fdrcore.reading.columns.effect_scales import EFFECT_SCALES, EffectScale
from fdrcore.reading.columns.effects import choose_effect, find_statistic, proposed_effects
from fdrcore.reading.columns.labels import date_notices, find_label_column, own_labels
from fdrcore.reading.columns.p_cells import read_p_cells
from fdrcore.reading.columns.p_column import (
    PColumnChoice,
    adjusted_columns,
    choose_p_column,
    confirmed,
    marked_as_adjusted,
)
from fdrcore.reading.columns.p_scales import SCALES
from fdrcore.reading.columns.pairs import Repeats, find_repeats
from fdrcore.reading.columns.partners import siblings
from fdrcore.reading.columns.sampling import adjusts, check_column
from fdrcore.reading.columns.square import unique_pairs
from fdrcore.reading.columns.stacking import LongTable, Stack, stack_columns
from fdrcore.reading.files.raw_table import RawTable
from fdrcore.reading.numbers import read_numbers
from fdrcore.reading.options import ALL_COLUMNS, NO_COLUMN, ColumnOptions
from fdrcore.stats.underflow import exact_logs_from_z

if TYPE_CHECKING:
    import pandas as pd


_TOO_FEW_TO_TELL = 8  # rows
_SMALL_MATRIX = 300  # cells; the rows of a larger one may well have been picked


@dataclass(frozen=True, eq=False)
class PValueTable:
    """A user's table, with what its columns were taken to mean.

    Attributes:
        pvalues: On the p scale whatever the column's `scale`, and NaN where missing.
        p_column: The column that they came from.
        label_column: The column that names the tests, or None.
        effect_column: The column of effect sizes, or None. `effect` has them as they were typed.
        effect_scale: Such as "log2", "ratio" or "signed_fold".
        notices: What was guessed, skipped or doubted.
        neg_log10_p: Given only when some p-value is too small to store.
        stack: For a matrix or stacked columns, where each test stood. `text` is then long.
        members: For several files or sheets, each as it was read, by the name of its contrast.

    Examples:
        >>> import fdrcore
        >>> import pandas as pd
        >>> genes = pd.DataFrame({"gene": list("abc"), "logFC": [2.5, -0.4, 0.1]})
        >>> genes["pvalue"] = [0.001, 0.02, 0.8]
        >>> table = fdrcore.read_pvalues(genes)
        >>> table.p_column, table.effect_column, table.labels([0, 2])
        ('pvalue', 'logFC', ['a', 'c'])
    """

    text: RawTable
    options: ColumnOptions
    pvalues: Floats
    p_column: str
    scale: str
    label_column: str | None
    effect_column: str | None
    notices: tuple[Notice, ...]
    neg_log10_p: Floats | None = None
    stack: Stack | None = None
    pair_columns: tuple[str, ...] = ()
    effect: Floats | None = None
    effect_scale: str | None = None
    members: Mapping[str, "PValueTable"] = field(default_factory=dict)
    signs: Floats | None = None  # the directions, where no column has them

    @cached_property
    def table(self) -> "pd.DataFrame":
        """All the user's columns, as typed."""
        frame = self.text.cells.to_pandas()
        return frame if self.index is None else frame.set_axis(self.index)

    @property
    def index(self) -> Any:
        """Each test's place in the index of the data frame that was read; None for a file."""
        index = self.text.index
        return index if index is None or self.stack is None else index[self.stack.rows]

    @property
    def description(self) -> str:
        """What was read, in one line."""
        if self.members:
            return " ".join(
                f"{quote(name)}: {one.description}" for name, one in self.members.items()
            )
        label, z = self.label_column, self.options.z_column
        uses = {
            self.contents: self.source if self.stack else quote(self.p_column),
            "labels": label and quote(label),
            "effects": self.effect_source,
            "z-values": z and quote(z),
        }
        columns = ", ".join(f"{use} from {source}" for use, source in uses.items() if source)
        if self.options.rows_with:
            columns += f", only where {quote(self.options.rows_with)} is filled"
        count = pluralize(len(self.pvalues), "cell" if self.stack else "row")
        return f"Read {count} ({self.text.origin}): {columns}."

    @property
    def contents(self) -> str:
        """What the p-value column holds."""
        return ("adjusted " if self.options.as_adjusted else "") + SCALES[self.scale].label

    @property
    def source(self) -> str:
        """Where the p-values came from."""
        if self.stack is None:
            return quote(self.p_column, 30)
        return (
            pluralize(len(self.stack.columns), "column") if self.stack.origin else "a square matrix"
        )

    @property
    def decimal(self) -> str:
        return self.options.decimal or self.text.decimal

    @cached_property
    def z(self) -> Floats | None:
        """The z-values that the table supplies, if any."""
        name = self.options.z_column or (self.p_column if self.scale == "z" else None)
        return self.numbers(name) if name else None

    @property
    def effect_is_ratio(self) -> bool:
        return self.effect_scale == "ratio"

    @property
    def effect_units(self) -> EffectScale:
        return EFFECT_SCALES[self.effect_scale or "difference"]

    @property
    def effect_source(self) -> str:
        """The effect column and its scale; empty without one."""
        name = self.effect_column
        return f"{quote(name, 30)} ({self.effect_units.label})" if name else ""

    @property
    def has_rounded_zeros(self) -> bool:
        return any(one.name == "censored.rounded" for one in self.notices)

    @property
    def is_complete(self) -> bool:
        """A small matrix with no gap lists every test."""
        is_matrix = self.stack is not None and self.stack.is_matrix
        return is_matrix and len(self.pvalues) <= _SMALL_MATRIX and not np.isnan(self.pvalues).any()

    @cached_property
    def centred_effect(self) -> Floats:
        """The effects with 0 for no change: log2 of a fold change. All NaN if there are none."""
        if self.effect is None:
            return np.full(len(self.pvalues), np.nan)
        return self.effect_units.centred(self.effect)

    @cached_property
    def direction(self) -> Floats | None:
        """Positive for a rise and negative for a fall, from the effect or a test statistic."""
        if self.signs is not None:
            return self.signs
        if self.members and any(one.effect is None for one in self.members.values()):
            own = [
                one.centred_effect if one.direction is None else one.direction
                for one in self.members.values()
            ]
            return None if np.isnan(signs := np.concatenate(own)).all() else signs
        if self.effect is not None:
            return self.effect - 1 if self.effect_is_ratio else self.centred_effect
        if self.options.effect_column == NO_COLUMN:
            return None
        statistic = find_statistic(self.text, self.p_column, self.pvalues)
        return self.numbers(statistic) if statistic else None

    def numbers(self, column: str) -> Floats:
        """A column as numbers, with NaN for every cell that is not one."""
        return read_only(read_numbers(self.text.cells.column(column), self.options.decimal).values)

    def labels(self, rows: TableRows | list[int]) -> list[str]:
        """Names for some rows: the label as typed, or else the row's number in the file."""
        typed = [""] * len(rows)
        if self.label_column:
            typed = self.text.cells.column(self.label_column).take(rows).to_pylist()
        if self.label_column in self.pair_columns:
            sides = (
                self.text.cells.column(name).take(rows).to_pylist() for name in self.pair_columns
            )
            typed = list(map(" vs ".join, zip(*sides, strict=True)))
        numbers = self.text.row_numbers[rows].tolist()
        return [label or f"row {at}" for label, at in zip(typed, numbers, strict=True)]


def detect_columns(text: RawTable, options: ColumnOptions) -> PValueTable:
    long = _as_long_table(text, options)
    if long:
        text, choice = long.text, PColumnChoice(long.p_column, long.scale, long.notices)
    else:
        choice = choose_p_column(text, options)
    if text.adjusted_by:
        printed = build_notice("already_adjusted.printed", method=quote(text.adjusted_by))
        choice = replace(choice, notices=(*choice.notices, printed))
    choice = marked_as_adjusted(choice) if options.as_adjusted else choice
    pvalues, logs, cell_notices = read_p_cells(text, choice.name, choice.scale, options)
    named = ("label_column", "effect_column", "z_column", "rows_with")
    own_names: dict[str, Any] = {
        key: check_column(text, key, name) for key in named if (name := getattr(options, key))
    }
    options = replace(options, **own_names)
    repeats = None if long else find_repeats(text, pvalues, choice.name)
    if repeats:
        cell_notices.append(_about_repeats(repeats, dealt_with=options.pairs_once))
        pvalues[(repeats.mirrored | repeats.with_itself) & options.pairs_once] = np.nan
    if options.rows_with:
        pvalues[np.isnan(read_numbers(text.cells.column(options.rows_with)).values)] = np.nan
        if np.isnan(pvalues).all():
            raise InputError(
                f"No row has both a p-value and a number in {quote(options.rows_with)}."
            ).offering("Use all rows", rows_with=None)
    if options.z_column and logs is None:
        z = read_numbers(text.cells.column(options.z_column), options.decimal).values
        logs = exact_logs_from_z(pvalues, z, options.alternative)
    label = options.label_column
    if label is None:
        label = (long and long.label_column) or _label_for(text, choice.name, pvalues, long)
    proposed = long.effects if long else proposed_effects(text)
    effect = choose_effect(text, choice.name, pvalues, options, proposed)
    if choice.is_vaguely_named and (effect.grows or _is_borne_out(text, choice.name, pvalues)):
        choice = confirmed(choice)
    notices = (*text.notices, *choice.notices, *cell_notices, *effect.notices)
    notices += tuple(date_notices(text, label))
    return PValueTable(
        text=text,
        options=options,
        pvalues=read_only(pvalues),
        p_column=choice.name,
        scale=choice.scale,
        label_column=label or None,
        effect_column=effect.column,
        effect=effect.values,
        effect_scale=effect.scale,
        notices=notices,
        neg_log10_p=logs,
        stack=long.stack if long else None,
        pair_columns=repeats.columns if repeats else (),
    )


def _is_borne_out(text: RawTable, p_column: str, p: Floats) -> bool:
    is_adjusted = any(adjusts(text, name, p_column) for name in adjusted_columns(text)[:20])
    return is_adjusted or (
        len(p) > _TOO_FEW_TO_TELL and find_statistic(text, p_column, p) is not None
    )


def _label_for(text: RawTable, p_column: str, p: Floats, long: LongTable | None) -> str | None:
    columns = [p_column] if long else siblings(text, p_column)
    if own := own_labels(text, columns):
        return own[columns.index(p_column)]
    return find_label_column(
        text, (p_column, long and long.stack.origin), np.flatnonzero(~np.isnan(p))
    )


def _as_long_table(text: RawTable, options: ColumnOptions) -> LongTable | None:
    may_be_square = options.p_column is None and options.p_columns in (None, ALL_COLUMNS)
    if may_be_square and (pairs := unique_pairs(text, options)):
        return pairs
    return stack_columns(text, options) if options.p_columns else None


def _about_repeats(repeats: Repeats, *, dealt_with: bool) -> Notice:
    counts = {
        "repeat another pair in reverse": repeats.mirrored.sum(),
        "pair a name with itself": repeats.with_itself.sum(),
    }
    return build_notice(
        "pairs_once" if dealt_with else "duplicate_tests",
        columns=join_names([quote(name) for name in repeats.columns]),
        seen=join_names([f"{count:,} {what}" for what, count in counts.items() if count]),
    )
