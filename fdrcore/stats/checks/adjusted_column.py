"""Does a file's own adjusted column agree with ours and, if not, how was it made?"""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from fdrcore.arrays import Floats, Indices, Mask
from fdrcore.memo import HasMemo, memoize
from fdrcore.phrasing import format_number, quote
from fdrcore.stats.adjustment import METHODS, Family, Method
from fdrcore.stats.grouping import Grouping
from fdrcore.stats.settings import MAX_TESTS

# Unlisted tests can lower the adjusted values of this share of a partial list, at its end.
PARTIAL_LIST_TAIL = 0.2
_MAX_FALLING_SHARE = 0.002  # of rows; editing by hand leaves a few out of order
_MIN_TIED_SHARE = 0.01  # of rows; even a list of strong hits has more
_NEARLY_OURS = 0.1  # as a share of our adjusted value
_A_FEW_PERCENT = 0.05
_MIN_SHARE_EACH_WAY = 0.05
_HIGHEST_ADJUSTED = 1.001  # adjusted values go no higher, even rounded
_MIN_GROUP_SIZE = 2  # any method fits groups of one
_MIN_ROWS_FOR_A_FACTOR = 3  # any two values have some ratio
_SMALLEST_EXACT = 1e-290  # below this a float loses digits in the arithmetic
_ONE_STAGE_METHODS = {name: method for name, method in METHODS.items() if not method.second_stage}


@dataclass(frozen=True)
class Origin:
    """How a file's adjusted column seems to have been made.

    Attributes:
        explanation: In a sentence.
        rows_lacking: The study seems to have had more tests than the table.
        total: How many, if that can be told.
        method: The method that gives the column again.
        only_filled: It does so on just the rows in which the column is filled.
        group_by: It does so within each value of this column.
        is_nearly_bh: It is within a few percent of Benjamini–Hochberg, now above and now below.
    """

    explanation: str
    rows_lacking: bool = False
    total: int | None = None
    method: str | None = None
    only_filled: bool = False
    group_by: str | None = None
    is_nearly_bh: bool = False


@dataclass(frozen=True)
class PrintedValues:
    """P-values and adjusted values as a file prints them, each with its rounding error."""

    p: Floats
    p_error: Floats
    adjusted: Floats
    adjusted_error: Floats

    def take_rows(self, rows: Mask | Indices) -> "PrintedValues":
        return PrintedValues(
            self.p[rows], self.p_error[rows], self.adjusted[rows], self.adjusted_error[rows]
        )

    def misfits(self, method: Method, family: Family, factor: float = 1.0) -> Mask:
        """Where the method cannot have given the file's value, from any p-values that round so."""
        # An adjusted value can only rise with any p-value, so the intervals' ends bound it.
        lowest = factor * _adjust(np.maximum(self.p - self.p_error, 0), method, family)
        highest = factor * _adjust(np.minimum(self.p + self.p_error, 1), method, family)
        is_too_low = self.adjusted + self.adjusted_error < np.minimum(lowest, 1)
        is_too_high = self.adjusted - self.adjusted_error > highest
        return np.asarray(is_too_low | is_too_high)

    def fits(self, method: Method, factor: float = 1.0) -> bool:
        return not self.misfits(method, Family(len(self.p)), factor).any()


class GroupCorrection(NamedTuple):
    """How we corrected one group: its family, and the factor of any second stage."""

    family: Family
    stage_factor: float


@dataclass(frozen=True, eq=False)
class AdjustedColumn(HasMemo):
    """A file's own column of adjusted p-values.

    Attributes:
        name: The column's.
        printed: Its values and the p-values, in the order of the table.
        order: The rows that have a p-value, from the smallest up.
        group_codes: For each column that it may have been computed within, each row's group.
    """

    name: str
    printed: PrintedValues
    order: Indices
    group_codes: Mapping[str, Indices]

    def count_within(self, threshold: float) -> int:
        return int((self.printed.adjusted <= threshold).sum())

    @memoize()
    def misfit_share(
        self, grouping: Grouping, method: Method, corrections: tuple[GroupCorrection, ...]
    ) -> float:
        """The share of rows in which it differs from our correction, in the worst group."""
        shares = []
        for (name, rows), correction in zip(grouping.rows.items(), corrections, strict=True):
            group = self.printed.take_rows(rows[grouping.ranked[name].order])
            n_misfits = int(group.misfits(method, correction.family, correction.stage_factor).sum())
            n_filled = int(np.isfinite(group.adjusted).sum())
            shares.append(n_misfits / max(n_filled, 1))
        return max(shares)

    @cached_property
    def origin(self) -> Origin:
        """The likeliest way in which the column was made."""
        tested = self.printed.take_rows(self.order)
        is_filled = ~np.isnan(tested.adjusted)
        filled = tested.take_rows(is_filled)
        if filled.adjusted.max() > _HIGHEST_ADJUSTED:
            return Origin("It has values above 1, so it is a percentage or was not capped.")
        return (
            _made_as_one_list(tested, filled)
            or self._made_within_groups(filled, self.order[is_filled])
            or _made_nearly_as_ours(filled)
            or _made_as_a_multiple(filled)
            or _unexplained(filled)
        )

    def _made_within_groups(self, filled: PrintedValues, rows: Indices) -> Origin | None:
        for column, all_codes in self.group_codes.items():
            codes = all_codes[rows]
            groups = [filled.take_rows(codes == code) for code in np.unique(codes)]
            if len(groups) == 1 or np.median([len(group.p) for group in groups]) < _MIN_GROUP_SIZE:
                continue
            for name, method in _ONE_STAGE_METHODS.items():
                if all(group.fits(method) for group in groups):
                    explanation = f"It matches {method.label} within each value of {quote(column)}."
                    return Origin(explanation, method=name, group_by=column)
        return None


def _made_as_one_list(tested: PrintedValues, filled: PrintedValues) -> Origin | None:
    for name, method in _ONE_STAGE_METHODS.items():
        if tested.fits(method):
            explanation = f"It matches {method.label} on all {len(tested.p):,} p-values."
            return Origin(explanation, method=name)
        if len(filled.p) < len(tested.p) and filled.fits(method):
            return Origin(
                f"It matches {method.label} on only the {len(filled.p):,} rows in which it is "
                "filled. If that filter was planned, as DESeq2's is, both are valid.",
                method=name,
                only_filled=True,
            )
    return None


def _made_nearly_as_ours(filled: PrintedValues) -> Origin | None:
    """Rows that were removed for their p-values would move it further, and only upwards."""
    ours = METHODS["bh"].stepped(filled.p, Family(len(filled.p)))
    gaps = filled.adjusted / np.maximum(ours, _SMALLEST_EXACT) - 1
    is_near = np.quantile(np.abs(gaps), 1 - PARTIAL_LIST_TAIL) < _A_FEW_PERCENT
    goes_either_way = min(np.mean(gaps > 0), np.mean(gaps < 0)) > _MIN_SHARE_EACH_WAY
    if not (is_near and goes_either_way):
        return None
    return Origin(
        "It is within a few percent of Benjamini–Hochberg, now above and now below, as from "
        "another program's rounding or slightly different rows.",
        is_nearly_bh=True,
    )


def _made_as_a_multiple(filled: PrintedValues) -> Origin | None:
    """A larger multiple of ours comes from more tests than rows, and a smaller one is q-values."""
    n_listed = len(filled.p)
    is_usable = (filled.p > _SMALLEST_EXACT) & (filled.adjusted > 0) & (filled.adjusted < 1)
    for name in ("bonferroni", "bh"):
        method = METHODS[name]
        ours = method.stepped(filled.p, Family(n_listed))
        is_comparable = is_usable & (ours < 1)
        if is_comparable.sum() < _MIN_ROWS_FOR_A_FACTOR:
            continue
        factor = float(np.median(filled.adjusted[is_comparable] / ours[is_comparable]))
        total = round(min(n_listed * factor, MAX_TESTS))
        if total > n_listed and (
            filled.misfits(method, Family(total))[is_usable].mean() < PARTIAL_LIST_TAIL
        ):
            return Origin(
                f"It matches {method.label} with about {total:,} tests, more than the "
                f"{n_listed:,} listed, so the table is only part of the study.",
                rows_lacking=True,
                total=total,
                method=name,
            )
        if factor < 1 and method.controls == "FDR" and filled.fits(method, factor):
            return Origin(
                f"It is {format_number(factor)} times the {method.label} value, so it holds "
                "q-values with that π0, or comes from a two-stage method."
            )
    return None


def _unexplained(filled: PrintedValues) -> Origin:
    ours = METHODS["bh"].stepped(filled.p, Family(len(filled.p)))
    is_often_larger = np.mean(filled.adjusted > ours) > PARTIAL_LIST_TAIL
    # Rows that are removed at random move it a little either way. Q-values would end below p.
    relative_gaps = np.abs(filled.adjusted - ours) / np.maximum(ours, _SMALLEST_EXACT)
    is_near = np.median(relative_gaps) < _NEARLY_OURS
    ends_at_p = filled.adjusted[-1] + filled.adjusted_error[-1] >= filled.p[-1] - filled.p_error[-1]
    if _looks_step_up(filled) and (is_often_larger or (is_near and ends_at_p)):
        return Origin(
            "It looks like Benjamini–Hochberg output, but these rows do not reproduce it. Rows "
            "seem to have been removed after it was computed.",
            rows_lacking=True,
        )
    return Origin(
        "No usual method reproduces it from these rows. It may have been weighted or "
        "averaged, or computed within groups or from other p-values."
    )


def _looks_step_up(filled: PrintedValues) -> bool:
    """One list's step-up values never fall as p rises, and tie. Averaged ones do neither."""
    p_rises = np.diff(filled.p) > 0
    steps = np.diff(filled.adjusted)
    slack = filled.adjusted_error[1:] + filled.adjusted_error[:-1]
    n_falls = np.count_nonzero(p_rises & (steps < -slack))
    n_ties = np.count_nonzero(p_rises & (steps == 0) & (filled.adjusted[1:] < 1))
    return bool(
        n_falls <= _MAX_FALLING_SHARE * len(steps) and n_ties > _MIN_TIED_SHARE * len(steps)
    )


def _adjust(p: Floats, method: Method, family: Family) -> Floats:
    order = np.argsort(p, kind="stable")  # quick, as they are nearly sorted already
    adjusted = np.empty_like(p)
    adjusted[order] = method.stepped(p[order], family)
    return adjusted
