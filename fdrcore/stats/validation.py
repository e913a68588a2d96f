"""Checks of arguments, made once at the door. Each error names the argument and the rule."""

import math
from collections.abc import Callable, Collection
from decimal import Decimal
from difflib import get_close_matches
from inspect import Parameter, signature
from numbers import Real
from typing import TYPE_CHECKING, Any, TypeAlias, cast

import numpy as np
from numpy.typing import ArrayLike, NDArray

from fdrcore.arrays import Floats, Mask, read_only
from fdrcore.errors import InputError, UnknownArgumentError
from fdrcore.phrasing import join_names

if TYPE_CHECKING:
    import pandas as pd

PandasIndex: TypeAlias = "pd.Index[Any]"

ROUNDING_ABOVE_ONE = 1e-6  # how far above 1 rounding can put a p-value
_OFFENDERS_NAMED = 3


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
        numbers = _numbers_from_objects(np.asarray(values, dtype=object).ravel(), name)
    if isinstance(values, np.ma.MaskedArray):
        numbers[np.ma.getmaskarray(values).ravel()] = np.nan
    return numbers


def as_pvalues(values: ArrayLike, name: str = "p") -> Floats:
    """Like `as_numbers`, for values from 0 to 1 of which at least one is not missing."""
    p = as_numbers(values, name)
    smallest = np.fmin.reduce(p, initial=np.nan)
    largest = np.fmax.reduce(p, initial=np.nan)
    if smallest < 0 or largest > 1 + ROUNDING_ABOVE_ONE:
        is_outside = (p < 0) | (p > 1 + ROUNDING_ABOVE_ONE)
        raise InputError(f"{name} must lie between 0 and 1; got {_name_offenders(p, is_outside)}.")
    if np.isnan(smallest):
        raise InputError(f"{name} must hold at least one p-value that is not missing.")
    if largest > 1:
        np.minimum(p, 1, out=p)
    if smallest == 0:
        np.abs(p, out=p)  # −0.0 would sort by its sign bit
    return p


def pandas_index(values: object) -> "PandasIndex | None":
    """The index of a pandas object, so that results can be joined back to it."""
    if not hasattr(values, "iloc"):
        return None
    return getattr(values, "index", None)


def as_one_per_test(
    values: ArrayLike, name: str, n_tests: int, p_index: "PandasIndex | None"
) -> Floats:
    numbers = as_numbers(values, name)
    check_length(name, len(numbers), n_tests)
    check_index(name, values, p_index)
    return read_only(numbers)


def check_length(name: str, length: int, n_tests: int) -> None:
    if length != n_tests:
        raise InputError(f"{name} must have one value per p-value ({n_tests:,}); got {length:,}.")


def check_index(name: str, values: object, p_index: "PandasIndex | None") -> None:
    """Values go with the p-values by position, so a reordered pandas object is a mistake."""
    index = pandas_index(values)
    if p_index is None or index is None or index.equals(p_index):
        return
    if index.is_unique and index.isin(p_index).all():
        raise InputError(
            f"{name} has the index of p in another order. Take both from the same table, or "
            f"reindex {name}."
        )


def as_mask(subset: ArrayLike, n_tests: int, p_index: "PandasIndex | None") -> Mask:
    """From a mask, or from positions."""
    given = np.atleast_1d(np.asarray(subset))
    if given.dtype.kind == "b" and given.ndim == 1:
        check_length("subset", len(given), n_tests)
        check_index("subset", subset, p_index)
        return given
    if given.size and (given.dtype.kind not in "iu" or given.min() < 0 or given.max() >= n_tests):
        raise InputError(f"subset must be a mask, or positions from 0 to {n_tests - 1:,}.")
    mask = np.zeros(n_tests, dtype=bool)
    mask[given.astype(np.intp)] = True
    return mask


def check_confidence(confidence: float) -> float:
    if check_number("confidence", confidence, 0, 1, exclude_low=True) == 1:
        raise InputError("confidence must be below 1, as in 0.95; got 1.")
    return float(confidence)


def refuse_unknown_keywords(function: Callable[..., object], unknown: Collection[str]) -> None:
    """As Python would, but with the nearest of the function's keywords as a hint."""
    if not unknown:
        return
    parameters = signature(function).parameters
    known = [name for name in parameters if parameters[name].kind is Parameter.KEYWORD_ONLY]
    first = next(iter(unknown))
    nearest = get_close_matches(first, known, 1)
    hint = f"Did you mean {nearest[0]}?" if nearest else f"It takes {', '.join(known)}."
    raise UnknownArgumentError(f"{function.__name__} has no argument {first!r}. {hint}")


def check_choice(name: str, value: object, choices: Collection[str]) -> None:
    if not isinstance(value, str) or value not in choices:
        raise InputError(f"{name} must be one of {', '.join(choices)}; got {value!r}.")


def check_number(
    name: str, value: object, low: float, high: float = math.inf, *, exclude_low: bool = False
) -> float:
    """A finite number from `low` to `high`."""
    if isinstance(value, Real) and not isinstance(value, bool):
        number = float(value)
        is_high_enough = number > low if exclude_low else number >= low
        if math.isfinite(number) and is_high_enough and number <= high:
            return number
    rule = f"above {low:g}" if exclude_low else f"at least {low:g}"
    if math.isfinite(high):
        rule += f" and at most {high:g}"
    raise InputError(f"{name} must be a number {rule}; got {value!r}.")


def check_count(name: str, value: object, low: int, high: int) -> int:
    """A whole number from `low` to `high`, which may be given as a float such as 1e6."""
    if isinstance(value, Real) and not isinstance(value, bool):
        number = cast("float", value)
        if low <= number <= high and number == int(number):
            return int(number)
    raise InputError(f"{name} must be a whole number from {low:,} to {high:,}; got {value!r}.")


def is_none_or_na(item: object) -> bool:
    # By name, so that pandas need not be imported.
    return item is None or type(item).__name__ == "NAType"


def _is_number(item: object) -> bool:
    return isinstance(item, Real | Decimal) and not isinstance(item, bool)


def _numbers_from_objects(items: NDArray[np.object_], name: str) -> Floats:
    is_missing = np.array([is_none_or_na(item) for item in items], bool)
    is_number = np.array([_is_number(item) for item in items], bool)
    is_unusable = ~(is_missing | is_number)
    if is_unusable.any():
        offenders = _name_offenders(items, is_unusable)
        raise InputError(f"{name} must hold only numbers; got {offenders}.")
    return np.where(is_missing, np.nan, items).astype(np.float64)


def _name_offenders(values: NDArray[Any], is_offending: Mask) -> str:
    positions = np.flatnonzero(is_offending)
    first = positions[:_OFFENDERS_NAMED]
    examples = [
        f"{value!r:.40} at index {position}"
        for value, position in zip(values[first].tolist(), first, strict=True)
    ]
    return join_names(examples, total=len(positions))
