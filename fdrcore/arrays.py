"""Array types and helpers shared by the package."""

from collections.abc import Callable
from typing import Any, NewType, TypeVar, cast

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.floating[Any]]
Indices = NDArray[np.integer[Any]]
Mask = NDArray[np.bool_]

# A test has a position in several orders. Each has its own type, which slicing and masking keep,
# so that mypy sees one given for another.
TableRow = NewType("TableRow", np.intp)  # in the user's table
GroupRow = NewType("GroupRow", np.intp)  # among the p-values that were corrected together
Rank = NewType("Rank", np.intp)  # among those, the strongest first
TableRows = NDArray[TableRow]
GroupRows = NDArray[GroupRow]
Ranks = NDArray[Rank]

_Array = TypeVar("_Array", bound=NDArray[Any])
_Position = TypeVar("_Position", bound=np.intp)


def positions_where(kind: Callable[[np.intp], _Position], mask: Mask) -> NDArray[_Position]:
    """`np.flatnonzero`, typed as positions of one kind, such as `Rank`."""
    return cast("NDArray[_Position]", np.flatnonzero(mask))


def all_positions(kind: Callable[[np.intp], _Position], count: int) -> NDArray[_Position]:
    """`np.arange`, typed as positions of one kind."""
    return cast("NDArray[_Position]", np.arange(count))


def read_only(array: _Array) -> _Array:
    """Lock an array that is cached, so that one caller cannot change another's results."""
    array.flags.writeable = False
    return array


def count_at_most(ascending: Floats, limit: float) -> int:
    return int(np.searchsorted(ascending, limit, side="right"))


def count_below(ascending: Floats, limit: float) -> int:
    return int(np.searchsorted(ascending, limit, side="left"))


def take_rows(column: _Array, rows: Indices) -> _Array:
    """A group's rows of a column. A group's rows are in order, so all of them need no copy."""
    if len(column) == len(rows):
        return column
    return cast("_Array", column[rows])
