"""Does a file's own adjusted column agree with ours and, if not, how was it made?"""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from fdrcore.arrays import Floats, Indices, Mask
from fdrcore.memo import derived
from fdrcore.phrasing import format_number, quote
from fdrcore.stats.adjustment import METHODS, Family, Method
from fdrcore.stats.grouping import Grouping

# Unlisted tests can lower the adjusted values of this share of a partial list, at its end.
TAIL_SHARE = 0.2
_STRAY_FALLS = 0.002  # of rows; editing by hand leaves a few out of order
_FEWEST_TIES = 0.01  # of rows; even a list of strong hits has more
_NEAR = 0.1  # as a share of our adjusted value
_CAPPED = 1.001  # adjusted values go no higher, even rounded
_FEWEST_IN_A_GROUP = 2  # any method fits groups of one
_FEWEST_FOR_A_FACTOR = 3  # any two values have some ratio
_SMALLEST_EXACT = 1e-290  # below this a float loses digits in the arithmetic
_FLOAT_ERROR = 1e-6  # of a step


@dataclass(frozen=True)
class Origin:
    """`rows_lacking` says that the study seems to have had more tests than the table.

    The other fields say how to get the column again, as far as that can be told.
    """

    explanation: str
    rows_lacking: bool = False
    total: int | None = None
    method: str | None = None
    only_filled: bool = False
    group_by: str | None = None


@dataclass(frozen=True)
class Claimed:
    """P-values and the file's adjusted values, each with its rounding error."""

    p: Floats
    p_error: Floats
    adjusted: Floats
    adjusted_error: Floats

    def subset(self, keep: Mask | Indices) -> "Claimed":
        return Claimed(
            self.p[keep], self.p_error[keep], self.adjusted[keep], self.adjusted_error[keep]
        )

    def misfits(self, method: Method, family: Family, factor: float = 1.0) -> Mask:
        """Where the method cannot have given the file's value, from any p-values that round so."""
        # An adjusted value can only rise with any p-value, so the intervals' ends bound it.
        low = factor * _adjusted(np.maximum(self.p - self.p_error, 0), method, family)
        high = factor * _adjusted(np.minimum(self.p + self.p_error, 1), method, family)
        too_low = self.adjusted + self.adjusted_error < np.minimum(low, 1)
        return too_low | (self.adjusted - self.adjusted_error > high)

    def fits(self, method: Method, factor: float = 1.0) -> bool:
        return not self.misfits(method, Family(len(self.p)), factor).any()


class OwnColumn:
    """A file's adjusted column. `groupings` maps column names to a group code for each row."""

    def __init__(self, rows: Claimed, order: Indices, groupings: Mapping[str, Indices]) -> None:
        self._rows, self._order, self._groupings = rows, order, groupings

    def count_within(self, threshold: float) -> int:
        return int((self._rows.adjusted <= threshold).sum())

    @derived
    def misfit_share(
        self, grouping: Grouping, method: Method, families: tuple[tuple[Family, float], ...]
    ) -> float:
        """The share of rows in which it differs from the method, in the worst group.

        Each group comes with its family, and the factor of any second stage.
        """
        shares = []
        for (name, rows), (family, factor) in zip(grouping.rows.items(), families, strict=True):
            claimed = self._rows.subset(rows[grouping.ranked[name].order])
            misfits = claimed.misfits(method, family, factor)
            shares.append(int(misfits.sum()) / max(int(np.isfinite(claimed.adjusted).sum()), 1))
        return max(shares)

    @cached_property
    def origin(self) -> Origin:
        """The likeliest way in which the column was made."""
        return next(self._explanations(), None) or self._unexplained()

    def _unexplained(self) -> Origin:
        claimed = self._rows.subset(self._order)
        kept = claimed.subset(~np.isnan(claimed.adjusted))
        ours = METHODS["bh"].stepped(kept.p, Family(len(kept.p)))
        slack = kept.adjusted_error[1:] + kept.adjusted_error[:-1]
        falls = (np.diff(kept.adjusted) < -slack) & (np.diff(kept.p) > 0)
        ties = (np.diff(kept.adjusted) == 0) & (np.diff(kept.p) > 0) & (kept.adjusted[1:] < 1)
        # One list's step-up values never fall as p rises, and tie. Averaged ones do neither.
        is_step_up = falls.sum() <= _STRAY_FALLS * len(falls) and ties.sum() > _FEWEST_TIES * len(
            ties
        )
        # Rows that are removed at random move it a little either way. Q-values would end below p.
        is_near = (
            np.median(np.abs(kept.adjusted - ours) / np.maximum(ours, _SMALLEST_EXACT)) < _NEAR
        )
        ends_at_p = kept.adjusted[-1] + kept.adjusted_error[-1] >= kept.p[-1] - kept.p_error[-1]
        if is_step_up and (np.mean(kept.adjusted > ours) > TAIL_SHARE or (is_near and ends_at_p)):
            return Origin(
                "It looks like Benjamini–Hochberg output, but these rows do not reproduce it. Rows "
                "seem to have been removed after it was computed.",
                rows_lacking=True,
            )
        return Origin(
            "No usual method reproduces it from these rows. It may have been weighted or "
            "averaged, or computed within groups or from other p-values."
        )

    def _explanations(self) -> Iterator[Origin]:
        claimed = self._rows.subset(self._order)
        filled = ~np.isnan(claimed.adjusted)
        kept = claimed.subset(filled)
        methods = {name: one for name, one in METHODS.items() if not one.second_stage}
        if kept.adjusted.max() > _CAPPED:
            yield Origin("It has values above 1, so it is a percentage or was not capped.")
        for name, method in methods.items():
            if claimed.fits(method):
                yield Origin(
                    f"It matches {method.label} on all {len(claimed.p):,} p-values.", method=name
                )
            if not filled.all() and kept.fits(method):
                yield Origin(
                    f"It matches {method.label} on only the {len(kept.p):,} rows in which it is "
                    "filled, so the software filtered the others out first. If that filter was "
                    "planned, as DESeq2's is, the file's column is valid too.",
                    method=name,
                    only_filled=True,
                )
        for column, codes in self._groupings.items():
            codes = codes[self._order][filled]
            groups = [kept.subset(codes == code) for code in np.unique(codes)]
            if np.median([len(one.p) for one in groups]) < _FEWEST_IN_A_GROUP or len(groups) == 1:
                continue
            for name, method in methods.items():
                if all(group.fits(method) for group in groups):
                    yield Origin(
                        f"It matches {method.label} within each value of {quote(column)}.",
                        method=name,
                        group_by=column,
                    )
        yield from _scaled_explanations(kept)


def _adjusted(p: Floats, method: Method, family: Family) -> Floats:
    order, adjusted = np.argsort(p, kind="stable"), np.empty_like(p)  # nearly sorted already
    adjusted[order] = method.stepped(p[order], family)
    return adjusted


def rounding_error(values: Floats) -> Floats:
    """Half a unit of the last digit that each value seems to have been printed with."""
    known = np.nan_to_num(np.clip(np.abs(values), 0, 1e6))
    unit = 10.0 ** np.floor(np.log10(np.maximum(known, _SMALLEST_EXACT)))
    share = np.full_like(known, 1e-5)  # of the leading digit's unit
    for step in (1e-4, 1e-3, 1e-2, 1e-1):
        share[_is_multiple(known, unit * step)] = step / 2
    smallest = known[known > 0].min(initial=1)
    for place in 10.0 ** -np.arange(2, 7):
        if smallest > place / 2 and _is_multiple(known, place).all():
            # Fixed decimals, or else as many digits as the longest value has.
            return np.asarray(np.maximum(place / 2, unit * share.min()) * 1.0001)
    share[known == 1] /= 10  # or every value that was capped would stand for 0.95
    return np.asarray(unit * share * 1.0001)


def _is_multiple(values: Floats, step: Floats | float) -> Mask:
    ratio = values / step
    return np.asarray(np.abs(ratio - np.round(ratio)) < _FLOAT_ERROR)


def _scaled_explanations(claimed: Claimed) -> Iterator[Origin]:
    """Columns that are a multiple of ours: more tests than rows, or q-values."""
    count = len(claimed.p)
    usable = (claimed.p > _SMALLEST_EXACT) & (claimed.adjusted > 0) & (claimed.adjusted < 1)
    for name in ("bonferroni", "bh"):
        method = METHODS[name]
        ours = method.stepped(claimed.p, Family(count))
        comparable = usable & (ours < 1)
        if comparable.sum() < _FEWEST_FOR_A_FACTOR:
            continue
        factor = float(np.median(claimed.adjusted[comparable] / ours[comparable]))
        total = round(min(count * factor, 1e15))
        if total > count and claimed.misfits(method, Family(total))[usable].mean() < TAIL_SHARE:
            yield Origin(
                f"It matches {method.label} with about {total:,} tests, more than the {count:,} "
                "listed, so the table is only part of the study.",
                rows_lacking=True,
                total=total,
                method=name,
            )
        if factor < 1 and method.controls == "FDR" and claimed.fits(method, factor):
            yield Origin(
                f"It is {format_number(factor)} times the {method.label} value, so it holds q-values "
                "with that π0, or comes from a two-stage method."
            )
