"""What the reader guessed, stored so that a later release reads the same columns.

A guess that is still made stays a guess, with its notices and without a chip. One that has changed
is overruled, as if the user had chosen what it was.
"""

from contextlib import suppress
from dataclasses import asdict, dataclass
from typing import Self, cast

from fdrcore.errors import InputError
from fdrcore.options import OptionChanges, declared_options
from fdrcore.reading.columns.pvalue_table import PValueTable
from fdrcore.reading.options import NO_COLUMN, FileOptions
from fdrcore.study.prepared import PreparedTable
from fdrcore.study.recipe import TableInput

_ABOUT_THE_FILE = frozenset(declared_options(FileOptions))


@dataclass(frozen=True)
class Guesses:
    """The reading options of these names, as they were resolved. None where one did not apply."""

    sheet: str | None = None
    header_row: int | None = None
    separator: str | None = None
    encoding: str | None = None
    decimal: str | None = None
    p_column: str | None = None
    p_columns: tuple[str, ...] | None = None
    scale: str | None = None
    label_column: str | None = None
    effect_column: str | None = None
    effect_scale: str | None = None

    @classmethod
    def from_table(cls, table: PValueTable) -> Self:
        raw = table.source_raw
        is_text = raw.encoding is not None
        stack = table.stack
        return cls(
            sheet=raw.sheet,
            header_row=raw.header_row if is_text or raw.sheet else None,
            separator=raw.separator if is_text else None,
            encoding=raw.encoding,
            decimal=table.decimal,
            p_column=None if stack else table.p_column,
            p_columns=tuple(stack.columns) if stack else None,
            scale=table.scale,
            label_column=None if stack else table.label_column or NO_COLUMN,
            effect_column=None if stack else table.effect_column or NO_COLUMN,
            effect_scale=table.effect_scale,
        )

    def differences_from(self, others: "Guesses") -> dict[str, object]:
        return {
            name: value
            for name, value in asdict(self).items()
            if value is not None and value != getattr(others, name)
        }


def read_as_before(
    table: TableInput, before: Guesses, known: list[PreparedTable]
) -> tuple[TableInput, PreparedTable]:
    """The input with any changed guess overruled, and what it then gives."""

    def overruling(changes: dict[str, object]) -> TableInput:
        return table.changed(cast("OptionChanges", changes))

    def guesses_now() -> Guesses:
        with suppress(InputError):
            known.insert(0, table.prepare(known))
            return Guesses.from_table(known[0].table)
        return Guesses()

    differences = before.differences_from(guesses_now())
    # The cells come first: once they are split as before, the columns may be guessed as before.
    about_the_file = {name: differences[name] for name in differences.keys() & _ABOUT_THE_FILE}
    if about_the_file:
        table = overruling(about_the_file)
        differences = before.differences_from(guesses_now())
    table = overruling(differences)
    return table, table.prepare(known)
