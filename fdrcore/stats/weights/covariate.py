"""A covariate, and how it cuts the tests into strata and folds."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from fdrcore.arrays import Floats, Indices, Mask
from fdrcore.phrasing import quote
from fdrcore.stats.validation import as_numbers, check_aligned

FOLDS = 10  # so that each weight is learned from nine tenths of the tests
FEWEST_IN_STRATUM = 100  # neighbours lend their counts, so strata can be this small
MOST_STRATA = 40  # as in IHW
_FEWEST_VALUES = 20  # with fewer, the folds must split tests that share a value


@dataclass(frozen=True, eq=False)
class Covariate:
    """`values` is NaN where missing. With `categories`, it indexes them.

    `from_comparison` says what it is, if it depends on the comparison that is tested.
    """

    values: Floats
    categories: tuple[str, ...] = ()
    column: str | None = None
    from_comparison: str | None = None

    @property
    def title(self) -> str:
        return "the covariate" if self.column is None else quote(self.column)

    @classmethod
    def of(cls, given: ArrayLike, length: int, index: Any = None) -> "Covariate":
        items = np.asarray(given)
        if items.dtype.kind in "OUSb" and items.ndim == 1:
            items = np.asarray(given, dtype=object)
            if any(isinstance(item, str | bytes | bool | np.bool_) for item in items):
                check_aligned(given, "covariate", len(items), length, index)
                return cls.of_categories(["" if _is_missing(one) else str(one) for one in items])
        values = as_numbers(given, "covariate")
        check_aligned(given, "covariate", len(values), length, index)
        return cls(values + 0.0)  # -0.0 becomes 0.0

    @classmethod
    def of_categories(cls, texts: ArrayLike) -> "Covariate":
        names, codes = np.unique(np.asarray(texts, dtype=str), return_inverse=True)
        return cls(np.where(names[codes] == "", np.nan, codes), tuple(names.tolist()))


@dataclass(frozen=True, eq=False)
class Strata:
    """`of` gives each test's stratum. The first lie along a numeric covariate, each with its
    lowest and highest value in `spans`; the others have `names`.

    `frequent` marks the tests whose value is so common that it must be dealt to several folds.
    """

    of: Indices
    spans: list[tuple[float, float]]
    names: list[str]
    frequent: Mask

    @property
    def count(self) -> int:
        return len(self.spans) + len(self.names)

    @property
    def ordered(self) -> int:
        return len(self.spans)


def stratify(covariate: Covariate, values: Floats) -> Strata:
    """Of some of its values. Equal ones share a stratum, and missing ones have their own."""
    missing = np.isnan(values)
    if covariate.categories:
        return _by_category(values, missing, covariate.categories)
    known = np.sort(values[~missing])
    count = min(max(len(known) // FEWEST_IN_STRATUM, 1), MOST_STRATA)
    # A stratum ends after a whole run of equal values.
    tops = np.unique(known[np.arange(1, count + 1) * len(known) // count - 1])
    lows = known[np.append(0, np.searchsorted(known, tops[:-1], side="right"))]
    distinct = 1 + np.count_nonzero(known[1:] != known[:-1])
    runs = np.searchsorted(known, tops, side="right") - np.searchsorted(known, tops)
    common = np.append(np.where(runs > len(known) / FOLDS / 2, tops, np.nan), np.nan)
    of = np.searchsorted(tops, values)
    frequent = missing | (values == common[of]) | (distinct < _FEWEST_VALUES)
    return Strata(
        of, list(zip(lows, tops, strict=True)), ["missing"] if missing.any() else [], frequent
    )


def deal_folds(p: Floats, values: Floats, frequent: Mask) -> Indices:
    """By a hash, so that the order of the rows cannot matter.

    Tests that share a value are often related, as the variants of one haplotype are. They stay in
    one fold where they can, so that none vouches for another.
    """
    bits = np.where(np.isnan(values), np.nan, values).view(np.uint64)
    if frequent.any():
        bits[frequent] ^= _mixed(p[frequent].view(np.uint64))
    return (_mixed(bits) % np.uint64(FOLDS)).view(np.int64)


def _by_category(values: Floats, missing: Mask, names: tuple[str, ...]) -> Strata:
    codes = np.where(missing, len(names), values).astype(np.int64)
    sizes = np.bincount(codes, minlength=len(names) + 1)
    largest = np.argsort(-sizes, kind="stable")[:MOST_STRATA]
    kept = np.sort(largest[sizes[largest] >= FEWEST_IN_STRATUM])
    stratum = np.full(len(sizes), len(kept))
    stratum[kept] = np.arange(len(kept))
    labels = [(*names, "missing")[at] for at in kept]
    labels += ["other"] if sizes[kept].sum() < len(codes) else []
    return Strata(stratum[codes], [], labels, np.ones(len(codes), dtype=bool))


def _mixed(bits: Any) -> Any:
    """Multiply and shift, so that every input bit reaches the low bits."""
    for multiplier in (0x9E3779B97F4A7C15, 0xD6E8FEB86659FD93):
        bits = (bits ^ (bits >> np.uint64(32))) * np.uint64(multiplier)
    return bits ^ (bits >> np.uint64(32))


def _is_missing(item: object) -> bool:
    return item is None or type(item).__name__ == "NAType" or item != item
