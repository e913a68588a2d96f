"""Work that is done once for each set of inputs. The key is the arguments, so none is forgotten."""

from collections.abc import Callable, Sequence
from functools import wraps
from typing import Any, ParamSpec, TypeVar

import numpy as np

_Inputs = ParamSpec("_Inputs")
_Value = TypeVar("_Value")


class Store(dict[object, list[tuple[Sequence[Any], Any]]]):
    """The latest results of each function. A pickled one is empty."""

    def __reduce__(self) -> tuple[Any, ...]:
        return Store, ()

    def result(
        self, function: object, inputs: Sequence[Any], work: Callable[[], _Value], most: int = 1
    ) -> _Value:
        kept = self.get(function, [])
        for earlier, value in kept:
            if len(earlier) == len(inputs) and all(map(_same, earlier, inputs)):
                return value
        kept = self[function] = kept[: most - 1]  # before the work, which may need the memory
        value = work()
        self[function] = [(inputs, value), *kept]
        return value


def derived(function: Callable[_Inputs, _Value], most: int = 1) -> Callable[_Inputs, _Value]:
    """Keep the `most` latest results on the first argument, which must never change."""

    @wraps(function)
    def keeping(*inputs: _Inputs.args, **named: _Inputs.kwargs) -> _Value:
        store: Store = vars(inputs[0]).setdefault("_derived", Store())
        # Without the owner, which would otherwise hold itself and never be freed at once.
        key = (*(... if each is inputs[0] else each for each in inputs), *named.items())
        return store.result(function, key, lambda: function(*inputs, **named), most)

    return keeping


def derived_for_each(function: Callable[_Inputs, _Value]) -> Callable[_Inputs, _Value]:
    """For a function that is asked about a few different things in turn."""
    return derived(function, most=32)


def _same(one: Any, other: Any) -> bool:
    return one is other or (not isinstance(one, np.ndarray) and bool(one == other))
