"""The exceptions that fdrcore raises on purpose."""

from typing import Any, Self

from fdrcore.notices.kinds import Fix


class InputError(ValueError):
    """The data or an argument cannot be used. The message names the cause and the way out.

    `fixes` are changes of options that would get past it.
    """

    fixes: tuple[Fix, ...] = ()

    def offering(self, label: str, **changes: Any) -> Self:
        self.fixes = (*self.fixes, Fix(label, changes))
        return self


class CellError(InputError):
    """Some cells of the p-value column are not p-values. They could be treated as missing."""
