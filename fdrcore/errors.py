"""The exceptions that fdrcore raises on purpose."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Self, Unpack

from fdrcore.options import Fix, OptionChanges


class InputError(ValueError):
    """The data or an argument cannot be used. The message names the cause and the way out.

    Attributes:
        fixes: Changes of options that would get past it.

    Examples:
        >>> import fdrcore
        >>> fdrcore.analyze([0.01, 2])
        Traceback (most recent call last):
        fdrcore.errors.InputError: p must lie between 0 and 1; got 2.0 at index 1.
    """

    fixes: tuple[Fix, ...] = ()

    def offering(self, label: str, **changes: Unpack[OptionChanges]) -> Self:
        """Add a fix, and return this error."""
        self.fixes = (*self.fixes, Fix(label, changes))
        return self


class CellError(InputError):
    """Some cells of the p-value column are not p-values. They could be treated as missing."""


class MeasurementsError(InputError):
    """The table holds counts or measurements, on which no test has been run yet."""


class UnknownArgumentError(InputError, TypeError):
    """A keyword that the function does not take."""


@contextmanager
def prefixing_errors(prefix: str) -> Iterator[None]:
    """Say which table or group an `InputError` is about."""
    try:
        yield
    except InputError as error:
        error.args = (f"{prefix}{error}",)
        raise
