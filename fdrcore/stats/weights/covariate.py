"""A covariate, and how it cuts the tests into strata and folds."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

from fdrcore.arrays import Floats, Indices, Mask
from fdrcore.phrasing import quote
from fdrcore.stats.validation import (
    PandasIndex,
    as_one_per_test,
    check_index,
    check_length,
    is_none_or_na,
)

N_FOLDS = 10  # so that each weight is learned from nine tenths of the tests
MIN_STRATUM_SIZE = 100  # neighbours lend their counts, so strata can be this small
MAX_STRATA = 40  # as in IHW
_MIN_DISTINCT_VALUES = 20  # with fewer, the folds must split tests that share a value
_HASH_MULTIPLIERS = (0x9E3779B97F4A7C15, 0xD6E8FEB86659FD93)  # odd, with well-mixed bits


@dataclass(frozen=True, eq=False)
class Covariate:
    """A value for each test that tells its power, such as the mean count.

    Attributes:
        values: NaN where missing. With `categories`, each is an index into those.
        categories: Their names, for a covariate that is not a number.
        column: The column that it came from, if any.
        from_comparison: What it is, if it depends on the comparison that is tested.
    """

    values: Floats
    categories: tuple[str, ...] = ()
    column: str | None = None
    from_comparison: str | None = None

    @property
    def title(self) -> str:
        return "the covariate" if self.column is None else quote(self.column)

    @classmethod
    def from_argument(
        cls, given: ArrayLike, n_tests: int, p_index: "PandasIndex | None" = None
    ) -> "Covariate":
        """From the numbers or categories that a caller gave."""
        if _holds_categories(given):
            items = np.asarray(given, dtype=object)
            check_length("covariate", len(items), n_tests)
            check_index("covariate", given, p_index)
            return cls.from_categories(["" if _is_missing(item) else str(item) for item in items])
        values = as_one_per_test(given, "covariate", n_tests, p_index)
        return cls(values + 0.0)  # folds follow from the bits, so −0.0 must become 0.0

    @classmethod
    def from_categories(cls, labels: Sequence[str]) -> "Covariate":
        """An empty label is a missing value."""
        names, codes = np.unique(np.asarray(labels, dtype=str), return_inverse=True)
        return cls(np.where(names[codes] == "", np.nan, codes), tuple(names.tolist()))


@dataclass(frozen=True, eq=False)
class Strata:
    """Tests cut into sets with like values of a covariate.

    Attributes:
        codes: Each test's stratum. Those with `spans` come first, and then those with `names`.
        spans: The lowest and highest value of each stratum along a numeric covariate.
        names: Those of the other strata: categories, or the missing values.
        is_frequent: Marks the tests whose value is so common that several folds must share it.
    """

    codes: Indices
    spans: list[tuple[float, float]]
    names: list[str]
    is_frequent: Mask

    @property
    def count(self) -> int:
        return len(self.spans) + len(self.names)

    @property
    def n_ordered(self) -> int:
        return len(self.spans)


def stratify(covariate: Covariate, values: Floats) -> Strata:
    """`values` are the covariate's. Equal ones share a stratum, and missing ones have their own."""
    if covariate.categories:
        return _strata_by_category(values, covariate.categories)
    return _strata_by_quantile(values)


def deal_folds(p: Floats, values: Floats, is_frequent: Mask) -> Indices:
    """Each test's fold, by a hash, so that the order of the rows cannot matter.

    Tests that share a value are often related, as the variants of one haplotype are. They stay in
    one fold where they can, so that none vouches for another.
    """
    bits = np.where(np.isnan(values), np.nan, values).view(np.uint64)  # one pattern for all NaNs
    bits[is_frequent] ^= _hash(p[is_frequent].view(np.uint64))
    return (_hash(bits) % np.uint64(N_FOLDS)).view(np.int64)


def _strata_by_quantile(values: Floats) -> Strata:
    is_missing = np.isnan(values)
    known = np.sort(values[~is_missing])
    n_wanted = min(max(len(known) // MIN_STRATUM_SIZE, 1), MAX_STRATA)
    # A stratum ends after a whole run of equal values.
    highs = np.unique(known[np.arange(1, n_wanted + 1) * len(known) // n_wanted - 1])
    ends = np.searchsorted(known, highs, side="right")
    lows = known[np.append(0, ends[:-1])]
    codes = np.searchsorted(highs, values)

    # A value that fills half a fold is longer than a stratum, so it is some stratum's highest.
    n_at_high = ends - np.searchsorted(known, highs)
    frequent_high = np.where(n_at_high > len(known) / N_FOLDS / 2, highs, np.nan)
    is_frequent = is_missing | (values == np.append(frequent_high, np.nan)[codes])
    n_distinct = 1 + np.count_nonzero(known[1:] != known[:-1])
    return Strata(
        codes=codes,
        spans=list(zip(lows, highs, strict=True)),
        names=["missing"] if is_missing.any() else [],
        is_frequent=is_frequent | (n_distinct < _MIN_DISTINCT_VALUES),
    )


def _strata_by_category(values: Floats, categories: tuple[str, ...]) -> Strata:
    """Each large category is a stratum, and the small ones share the last."""
    labels = (*categories, "missing")
    category = np.where(np.isnan(values), len(categories), values).astype(np.int64)
    sizes = np.bincount(category, minlength=len(labels))
    largest = np.argsort(-sizes, kind="stable")[:MAX_STRATA]
    large = np.sort(largest[sizes[largest] >= MIN_STRATUM_SIZE])

    stratum_of_category = np.full(len(labels), len(large))
    stratum_of_category[large] = np.arange(len(large))
    names = [labels[code] for code in large]
    if sizes[large].sum() < len(values):
        names.append("other")
    return Strata(stratum_of_category[category], [], names, np.ones(len(values), dtype=bool))


def _hash(bits: NDArray[np.uint64]) -> NDArray[np.uint64]:
    """Multiply and shift, so that every input bit reaches the low bits."""
    for multiplier in _HASH_MULTIPLIERS:
        bits = (bits ^ (bits >> np.uint64(32))) * np.uint64(multiplier)
    return bits ^ (bits >> np.uint64(32))


def _holds_categories(given: ArrayLike) -> bool:
    array = np.asarray(given)
    if array.dtype.kind not in "OUSb" or array.ndim != 1:
        return False
    items = np.asarray(given, dtype=object)
    return any(isinstance(item, str | bytes | bool | np.bool_) for item in items)


def _is_missing(item: object) -> bool:
    return is_none_or_na(item) or item != item  # only NaN differs from itself
