"""A column of a table that we make, with a row for each feature."""

from typing import Any, NamedTuple

import pyarrow as pa
from numpy.typing import NDArray

from fdrcore.arrays import Floats, Indices
from fdrcore.reading.numbers import floats_to_text


class FeatureColumn(NamedTuple):
    """`numbers` is None for a column of words."""

    title: str
    text: pa.Array
    numbers: NDArray[Any] | None = None

    @classmethod
    def from_numbers(cls, title: str, numbers: Floats) -> "FeatureColumn":
        return cls(title, floats_to_text(numbers), numbers)

    @classmethod
    def from_counts(cls, title: str, counts: Indices) -> "FeatureColumn":
        return cls(title, pa.array(counts).cast(pa.string()), counts)
