"""A user's table together with what its columns mean."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np
import pyarrow as pa

from fdrcore.arrays import Floats, TableRows, read_only
from fdrcore.notices.notice import Notice
from fdrcore.phrasing import lower_first, pluralize, quote, quote_short
from fdrcore.reading.columns.effect_scales import EFFECT_SCALES, EffectScale
from fdrcore.reading.columns.original_test import OriginalTest
from fdrcore.reading.columns.p_scales import P_SCALES
from fdrcore.reading.columns.relations import Relations
from fdrcore.reading.columns.stacking import Stack
from fdrcore.reading.files.raw_table import RawTable
from fdrcore.reading.identifiers import as_identifiers
from fdrcore.reading.numbers import read_numbers
from fdrcore.reading.options import NO_COLUMN, ColumnOptions
from fdrcore.stats.validation import PandasIndex

if TYPE_CHECKING:
    import pandas as pd

_SMALL_MATRIX = 300  # cells; the rows of a larger one may well have been picked


@dataclass(frozen=True, eq=False)
class PValueTable:
    """A user's table, with what its columns were taken to mean.

    Attributes:
        raw: The cells as text.
        options: What the user said about the columns.
        pvalues: On the p scale whatever the column's `scale`, and NaN where missing.
        p_column: The column that they came from.
        scale: Such as "p" or "neg_log10".
        label_column: The column that names the tests, or None.
        effect_column: The column of effect sizes, or None.
        notices: What was guessed, skipped or doubted.
        neg_log10_p: Given only when some p-value is too small to store.
        stack: For a matrix or stacked columns, where each test stood. `raw` is then long.
        pair_columns: The two columns that name each pair, in a table that lists pairs twice.
        effect: The effects as they were typed.
        effect_scale: Such as "log2", "ratio" or "signed_fold".
        members: For several files or sheets, each as it was read, by the name of its contrast.
        signs: The directions, where no column has them.
        relations: Which columns are the p-values' statistic, standard error and adjusted form.
        original_test: What the p-values test. Its `kind` is such as "two-sided" or "omnibus".

    Examples:
        >>> import fdrcore
        >>> table = fdrcore.read_pvalues(b"gene,logFC,pvalue\\nIL6,2.5,0.001\\nACTB,0.1,0.8")
        >>> table.p_column, table.effect_column, table.labels([1])
        ('pvalue', 'logFC', ['ACTB'])
    """

    raw: RawTable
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
    signs: Floats | None = None
    relations: Relations = field(default_factory=Relations)
    original_test: OriginalTest = field(default_factory=OriginalTest)

    @property
    def n_rows(self) -> int:
        """Those with no p-value too."""
        return len(self.pvalues)

    @property
    def source_raw(self) -> RawTable:
        """The cells as the file has them, before any columns were stacked."""
        return self.stack.source if self.stack else self.raw

    @cached_property
    def table(self) -> "pd.DataFrame":
        """All the user's columns, as text."""
        frame: pd.DataFrame = self.raw.cells.to_pandas()
        return frame if self.index is None else frame.set_axis(self.index)

    @property
    def index(self) -> "PandasIndex | None":
        """Each test's label in the index of the data frame that was read; None for a file."""
        if self.raw.index is None or self.stack is None:
            return self.raw.index
        return self.raw.index[self.stack.positions.rows]

    @property
    def decimal(self) -> str:
        """The decimal mark: "." or ","."""
        return self.options.decimal or self.raw.decimal

    def numbers(self, column: str) -> Floats:
        """A column as numbers, with NaN for every cell that is not one."""
        return read_only(read_numbers(self.raw.cells.column(column), self.options.decimal).values)

    @cached_property
    def label_cells(self) -> pa.ChunkedArray:
        # With 37750 for an identifier that was written as 37750.0.
        return as_identifiers(self.raw.cells.column(self.label_column))

    def labels(self, rows: TableRows | list[int]) -> list[str]:
        """Names for some rows: the label as typed, or else the row's number in the file."""

        if len(rows) == 0:  # Arrow cannot tell what kind of list this is
            return []

        def cells_of(column: str) -> list[str]:
            return list(self.raw.cells.column(column).take(rows).to_pylist())

        if self.label_column in self.pair_columns:
            first, second = map(cells_of, self.pair_columns)
            typed = [" vs ".join(pair) for pair in zip(first, second, strict=True)]
        elif self.label_column:
            typed = self.label_cells.take(rows).to_pylist()
        else:
            typed = [""] * len(rows)
        numbers = self.raw.row_numbers[rows].tolist()
        return [label or f"row {number}" for label, number in zip(typed, numbers, strict=True)]

    # The p-values

    @property
    def z_column(self) -> str | None:
        """The column of z-values that the user chose, or that the p-values were made from."""
        return self.options.z_column or (self.p_column if self.scale == "z" else None)

    @cached_property
    def z(self) -> Floats | None:
        """The z-values that the table supplies, if any."""
        return self.numbers(self.z_column) if self.z_column else None

    @property
    def has_rounded_zeros(self) -> bool:
        """Whether cells such as 0.000 were set to the most that they can be."""
        return any(notice.name == "censored.rounded" for notice in self.notices)

    @property
    def is_complete(self) -> bool:
        """Whether it is known to list every test, as a small matrix with no gap does."""
        is_matrix = self.stack is not None and self.stack.is_matrix
        return is_matrix and self.n_rows <= _SMALL_MATRIX and not np.isnan(self.pvalues).any()

    # The effects

    @property
    def effect_is_ratio(self) -> bool:
        """Whether 1, not 0, means no change."""
        return self.effect_scale == "ratio"

    @property
    def effect_units(self) -> EffectScale:
        """The scale of the effects, with its `label`."""
        return EFFECT_SCALES[self.effect_scale or "difference"]

    @cached_property
    def centred_effect(self) -> Floats:
        """The effects with 0 for no change: log2 of a fold change. All NaN if there are none."""
        if self.effect is None:
            return np.full(self.n_rows, np.nan)
        return self.effect_units.centred(self.effect)

    @property
    def comparable_effect(self) -> Floats:
        """`centred_effect`, with logarithms of any base in log2, to set beside another table's."""
        return self.centred_effect * (self.effect_units.log2_per_unit or 1)

    @cached_property
    def direction(self) -> Floats | None:
        """Positive for a rise and negative for a fall, from the effect or a test statistic."""
        if self.signs is not None:
            return self.signs
        if any(
            member.effect is None or member.direction is None for member in self.members.values()
        ):
            return self._directions_of_members()
        if self.original_test.kind == "omnibus":
            return None
        if self.effect is not None:
            return self.effect - 1 if self.effect_is_ratio else self.centred_effect
        # The z of a one-sided test with no effect, such as MAGMA's, only measures the evidence.
        if self.options.effect_column == NO_COLUMN or self.original_test.kind == "one-sided":
            return None
        statistic = self.relations.signed_statistic
        return self.numbers(statistic) if statistic else None

    # In words

    @property
    def description(self) -> str:
        """What was read, in one line."""
        if self.members:
            return " ".join(
                f"{quote(name)}: {member.description}" for name, member in self.members.items()
            )
        uses = [f"{self.contents} from {self.source if self.stack else quote(self.p_column)}"]
        if self.label_column:
            uses.append(f"labels from {quote(self.label_column)}")
        if self.effect_column:
            uses.append(f"effects from {self.effect_source}")
        if self.original_test.kind not in ("unknown", "two-sided"):
            uses.append(f"kind of test: {lower_first(self.original_test.label)}")
        if self.options.two_sided:
            uses.append("made two-sided")
        if self.options.z_column:
            uses.append(f"z-values from {quote(self.options.z_column)}")
        if self.options.rows_with:
            uses.append(f"only where {quote(self.options.rows_with)} is filled")
        count = pluralize(self.n_rows, "cell" if self.stack else "row")
        return f"Read {count} ({self.raw.origin}): {', '.join(uses)}."

    @property
    def contents(self) -> str:
        """What the p-value column holds, such as "−log10 p"."""
        label = P_SCALES[self.scale].label
        return f"adjusted {label}" if self.options.as_adjusted else label

    @property
    def source(self) -> str:
        """Where the p-values came from, such as "3 columns"."""
        if self.stack is None:
            return quote_short(self.p_column)
        if self.stack.origin is None:
            return "a square matrix"
        return pluralize(len(self.stack.columns), "column")

    @property
    def effect_source(self) -> str:
        """The effect column and its scale; empty without one."""
        if not self.effect_column:
            return ""
        return f"{quote_short(self.effect_column)} ({self.effect_units.label})"

    def _directions_of_members(self) -> Floats | None:
        by_member = [
            np.full(member.n_rows, np.nan) if member.direction is None else member.direction
            for member in self.members.values()
        ]
        directions = np.concatenate(by_member)
        return None if np.isnan(directions).all() else directions
