"""Remembering the results of work that takes arguments. Without any, use `cached_property`.

Results are stored on the object that they are about, so they are freed along with it. That
matters on a server, where `functools.cache` would keep the tables of visitors who have left.
"""

from collections.abc import Callable, Sequence
from functools import cached_property, wraps
from typing import Any, Concatenate, NamedTuple, ParamSpec, TypeVar, cast

import numpy as np

_Arguments = ParamSpec("_Arguments")
_Result = TypeVar("_Result")
_Owner = TypeVar("_Owner", bound="HasMemo")

# Stands in for the owner among the arguments, so that a memo does not keep its own owner alive.
_THE_OWNER = object()


class _Entry(NamedTuple):
    arguments: Sequence[object]
    result: Any


class Memo:
    """The latest results of some functions, with the arguments that gave them.

    Arrays match only if they are the same object, as comparing them would cost as much as most of
    the work. Anything else matches if it is equal.
    """

    def __init__(self, owner_id: int | None = None) -> None:
        self._owner_id = owner_id
        self._entries: dict[object, list[_Entry]] = {}

    def __reduce__(self) -> tuple[type["Memo"], tuple[()]]:
        """A pickled memo is empty: its results can be large, and can hold lambdas."""
        return Memo, ()

    def recall_or_compute(
        self,
        function: object,
        arguments: Sequence[object],
        compute: Callable[[], _Result],
        keep: int = 1,
    ) -> _Result:
        """The stored result for these arguments, or else that of `compute`, which is stored."""
        key = [_THE_OWNER if id(value) == self._owner_id else value for value in arguments]
        entries = self._entries.get(function, [])
        match = next((entry for entry in entries if _arguments_match(entry.arguments, key)), None)
        if match is not None:
            return cast("_Result", match.result)
        # Make room first, because the work may need the memory.
        entries = entries[: keep - 1]
        self._entries[function] = entries
        result = compute()
        self._entries[function] = [_Entry(key, result), *entries]
        return result

    def clear(self) -> None:
        self._entries.clear()


class HasMemo:
    """An object that never changes, and so can store the results of work on it."""

    @cached_property
    def _memo(self) -> Memo:
        return Memo(owner_id=id(self))


def memoize(
    keep: int = 1,
) -> Callable[
    [Callable[Concatenate[_Owner, _Arguments], _Result]],
    Callable[Concatenate[_Owner, _Arguments], _Result],
]:
    """Store a function's latest `keep` results on its first argument, which is a `HasMemo`.

    The function must depend on its arguments alone, and must have no other effect than its result.

    Examples:
        >>> class Table(HasMemo):
        ...     @memoize()
        ...     def column(self, name):
        ...         return [name]
        >>> table = Table()
        >>> table.column("p") is table.column("p")
        True
    """

    def decorate(
        function: Callable[Concatenate[_Owner, _Arguments], _Result],
    ) -> Callable[Concatenate[_Owner, _Arguments], _Result]:
        @wraps(function)
        def memoized(
            owner: _Owner, /, *args: _Arguments.args, **kwargs: _Arguments.kwargs
        ) -> _Result:
            return owner._memo.recall_or_compute(
                function,
                [*args, *kwargs.keys(), *kwargs.values()],
                lambda: function(owner, *args, **kwargs),
                keep,
            )

        return memoized

    return decorate


def _arguments_match(stored: Sequence[object], given: Sequence[object]) -> bool:
    return len(stored) == len(given) and all(map(_values_match, stored, given))


def _values_match(stored: object, given: object) -> bool:
    if isinstance(stored, np.ndarray) or isinstance(given, np.ndarray):
        return stored is given
    return stored is given or bool(stored == given)
