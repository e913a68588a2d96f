"""The guesses that a user can override. None means: guess."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

from fdrcore.errors import InputError
from fdrcore.notices.notice import Notice
from fdrcore.options import declared_options, option
from fdrcore.reading.columns.effect_scales import EFFECT_SCALES
from fdrcore.reading.columns.p_scales import SCALES
from fdrcore.reading.files.dialect import SEPARATORS
from fdrcore.stats.validation import check_choice, check_count
from fdrcore.stats.zvalues import ALTERNATIVES

DECIMAL_MARKS = (".", ",")
MAX_HEADER_ROW = 19_000
MAX_PERMUTATIONS = 10**12
TRIANGLES = ("lower", "upper", "both")
ALL_COLUMNS = "all"
NO_COLUMN = ""


@dataclass(frozen=True)
class FileOptions:
    """How the file is split into cells. Changing any of these parses it again."""

    sheet: str | None = option(None, "name of the workbook's sheet, or of the zip archive's member")
    header_row: int | None = option(None, "row of the column names, from 1; 0 for none", parse=int)
    separator: str | None = option(None, ", ".join(SEPARATORS))
    encoding: str | None = option(None, "such as utf-8 or cp1252")

    def __post_init__(self) -> None:
        if self.header_row is not None:
            row = check_count("header_row", self.header_row, 0, MAX_HEADER_ROW)
            object.__setattr__(self, "header_row", row)
        _check_text(self, "sheet", "separator", "encoding")


@dataclass(frozen=True)
class ColumnOptions:
    """What the cells mean. `NO_COLUMN` says that there is no label or effect column."""

    p_column: str | None = option(None, "column of raw p-values")
    scale: str | None = option(None, ", ".join(SCALES))
    label_column: str | None = option(None, "column that names the tests; '' for none")
    effect_column: str | None = option(None, "column of effect sizes; '' for none")
    effect_scale: str | None = option(None, ", ".join(EFFECT_SCALES))
    z_column: str | None = option(None, "column of your own z-values (never guessed)")
    decimal: str | None = option(None, "'.' or ','")
    invalid_as_missing: bool = option(False, "treat cells that are not p-values as missing")
    alternative: str = "two-sided"
    permutations: int | None = option(
        None, "B, if p-values are b/B from permutations: use (b + 1)/(B + 1)", parse=int
    )
    rows_with: str | None = option(None, "use only the rows that have a number in this column")
    as_adjusted: bool = option(False, "the values are already adjusted: use them as they are")
    p_columns: str | Sequence[str] | None = option(
        None, "stack several p-value columns: all, or a name; may be repeated", repeated=True
    )
    triangle: str | None = option(None, f"of a square matrix: {', '.join(TRIANGLES)}")
    pairs_once: bool = option(False, "count each pair once, and no name with itself")

    def __post_init__(self) -> None:
        if self.triangle is not None:
            check_choice("triangle", self.triangle, TRIANGLES)
        if self.p_columns is not None:
            object.__setattr__(self, "p_columns", _all_or_names(self.p_columns))
            if self.p_column is not None:
                raise InputError("Give p_column or p_columns, not both.").offering(
                    "Use one column", p_columns=None
                )
        _check_text(self, "rows_with", "p_column", "label_column", "effect_column", "z_column")
        check_choice("alternative", self.alternative, ALTERNATIVES)
        if self.permutations is not None:
            count = check_count("permutations", self.permutations, 1, MAX_PERMUTATIONS)
            object.__setattr__(self, "permutations", count)
        if self.scale is not None:
            check_choice("scale", self.scale, SCALES)
        if self.effect_scale is not None:
            check_choice("effect_scale", self.effect_scale, EFFECT_SCALES)
        if self.decimal not in (None, *DECIMAL_MARKS):
            raise InputError(f"decimal must be '.' or ','; got {self.decimal!r}.")


def with_reading_fixes(one: Notice) -> Notice:
    """Among several tables, only how each is read can be set for it alone."""
    names = declared_options(FileOptions, ColumnOptions).keys()
    fixes = (fix for fix in one.fixes if fix.changes.keys() <= names and not fix.asks)
    return replace(one, fixes=tuple(fixes))


def _all_or_names(given: object) -> str | tuple[str, ...]:
    names = tuple(given) if isinstance(given, Iterable) and not isinstance(given, str) else (given,)
    if not names or not all(isinstance(name, str) for name in names):
        raise InputError(f'p_columns must be "all" or the names of columns; got {given!r}.')
    return ALL_COLUMNS if names == (ALL_COLUMNS,) else tuple(dict.fromkeys(map(str, names)))


def _check_text(options: object, *names: str) -> None:
    for name in names:
        value = getattr(options, name)
        if value is not None and not isinstance(value, str):
            raise InputError(f"{name} must be a name, given as text; got {value!r}.")
