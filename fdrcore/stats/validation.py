"""Checks made once, at the door. Each error names the argument and the rule."""

import math
from collections.abc import Collection
from decimal import Decimal
from difflib import get_close_matches
from numbers import Real
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from fdrcore.arrays import Floats, Mask, read_only
from fdrcore.errors import InputError, UnknownArgumentError
from fdrcore.phrasing import join_names

ROUNDING_ABOVE_ONE = 1e-6  # how far above 1 rounding can put a p-value


def as_numbers(values: ArrayLike, name: str) -> Floats:
    """A one-dimensional float copy, with NaN for None, pandas.NA and masked entries."""
    try:
        array = np.atleast_1d(np.asarray(values))
    except ValueError as error:
        raise InputError(f"{name} must be a flat list of numbers, not nested lists.") from error
    if array.shape[1:] == (1,):
        array = array[:, 0]
    if array.ndim != 1:
        raise InputError(f"{name} must be one-dimensional, or one column; got shape {array.shape}.")
    numbers: Floats
    if array.dtype.kind in "fiu":
        numbers = array.astype(np.float64)
    else:
        numbers = _from_objects(np.asarray(values, dtype=object).ravel(), name)
    if isinstance(values, np.ma.MaskedArray):
        numbers[np.ma.getmaskarray(values).ravel()] = np.nan
    return numbers


def as_pvalues(values: ArrayLike, name: str = "p") -> Floats:
    p = as_numbers(values, name)
    low, high = np.fmin.reduce(p, initial=np.nan), np.fmax.reduce(p, initial=np.nan)
    if low < 0 or high > 1 + ROUNDING_ABOVE_ONE:
        outside = (p < 0) | (p > 1 + ROUNDING_ABOVE_ONE)
        raise InputError(f"{name} must lie between 0 and 1; got {_offenders(p, outside)}.")
    if np.isnan(low):
        raise InputError(f"{name} must hold at least one p-value that is not missing.")
    if high > 1:
        np.minimum(p, 1, out=p)
    return np.abs(p, out=p) if low == 0 else p  # -0.0 becomes 0.0


def index_of(values: object) -> Any:
    """The index of a pandas object, so that results can be joined back to it."""
    return getattr(values, "index", None) if hasattr(values, "iloc") else None


def one_per_test(values: ArrayLike, name: str, length: int, index: Any = None) -> Floats:
    numbers = as_numbers(values, name)
    check_aligned(values, name, len(numbers), length, index)
    return read_only(numbers)


def check_aligned(values: object, name: str, found: int, length: int, index: Any) -> None:
    """Values go with the p-values by position, so two pandas objects must share their index."""
    if found != length:
        raise InputError(f"{name} must have one value per p-value ({length:,}); got {found:,}.")
    own = index_of(values)
    if index is None or own is None or own.equals(index):
        return
    if own.is_unique and own.isin(index).all():
        raise InputError(
            f"{name} has the index of p in another order. Take both from the same table, or "
            f"reindex {name}."
        )


def as_mask(subset: Any, length: int, index: Any = None) -> Mask:
    given = np.atleast_1d(np.asarray(subset))
    if given.dtype.kind == "b" and given.ndim == 1:
        check_aligned(subset, "subset", len(given), length, index)
        return given
    if given.size and (given.dtype.kind not in "iu" or given.min() < 0 or given.max() >= length):
        raise InputError(f"subset must be a mask, or positions from 0 to {length - 1:,}.")
    mask = np.zeros(length, dtype=bool)
    mask[given.astype(np.intp)] = True
    return mask


def check_confidence(confidence: float) -> float:
    if check_number("confidence", confidence, 0, 1, above=True) == 1:
        raise InputError("confidence must be below 1, as in 0.95; got 1.")
    return float(confidence)


def check_arguments(function: str, given: Collection[str], known: Collection[str]) -> None:
    if unknown := [name for name in given if name not in known]:
        near = get_close_matches(unknown[0], known, 1)
        hint = f"Did you mean {near[0]}?" if near else f"It takes {', '.join(known)}."
        raise UnknownArgumentError(f"{function} has no argument {unknown[0]!r}. {hint}")


def check_choice(name: str, value: object, choices: Collection[str]) -> None:
    if not isinstance(value, str) or value not in choices:
        raise InputError(f"{name} must be one of {', '.join(choices)}; got {value!r}.")


def check_number(
    name: str, value: object, low: float, high: float = math.inf, *, above: bool = False
) -> float:
    """A finite number in [low, high], or in (low, high] with `above`."""
    if isinstance(value, Real) and not isinstance(value, bool):
        given = float(value)
        if math.isfinite(given) and low <= given <= high and not (above and given == low):
            return given
    rule = f"above {low:g}" if above else f"at least {low:g}"
    rule += f" and at most {high:g}" if math.isfinite(high) else ""
    raise InputError(f"{name} must be a number {rule}; got {value!r}.")


def check_count(name: str, value: object, low: int, high: int) -> int:
    if isinstance(value, Real) and not isinstance(value, bool):
        given: Any = value
        if low <= given <= high and given == int(given):
            return int(given)
    raise InputError(f"{name} must be a whole number from {low:,} to {high:,}; got {value!r}.")


def _is_number(item: object) -> bool:
    return not isinstance(item, bool) and isinstance(item, Real | Decimal)


def _from_objects(items: Any, name: str) -> Floats:
    missing = np.array([item is None or type(item).__name__ == "NAType" for item in items], bool)
    numeric = np.array([_is_number(item) for item in items], bool)
    unusable = ~(missing | numeric)
    if unusable.any():
        raise InputError(f"{name} must hold only numbers; got {_offenders(items, unusable)}.")
    return np.where(missing, np.nan, items).astype(np.float64)


def _offenders(values: Any, offending: Mask) -> str:
    positions = np.flatnonzero(offending)
    first = zip(values[positions[:3]].tolist(), positions[:3], strict=True)
    return join_names([f"{value!r:.40} at index {at}" for value, at in first], total=len(positions))
