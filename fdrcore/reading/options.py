"""The guesses of the reader that a user can override. None means: guess."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from typing import cast

from fdrcore.errors import InputError
from fdrcore.notices.notice import Notice
from fdrcore.options import changed_options, declared_options, normalize_field, option
from fdrcore.reading.columns.effect_scales import EFFECT_SCALES
from fdrcore.reading.columns.p_scales import P_SCALES
from fdrcore.reading.files.dialect import SEPARATORS
from fdrcore.stats.validation import check_choice, check_count, check_number
from fdrcore.stats.zvalues import ALTERNATIVES

DECIMAL_MARKS = (".", ",")
MAX_HEADER_ROW = 19_000  # within the lines that are searched for a header
MAX_PERMUTATIONS = 10**12
TRIANGLES = ("lower", "upper", "both")
TEST_KINDS = {
    "two-sided": "Two-sided, of the effect",
    "one-sided": "One-sided",
    "omnibus": "Several groups at once",
    "cut": "Against a fold-change cut",
    "shrunk": "Two-sided, with shrunk effects",
}
ALL = "all"  # as `p_columns` or `sheets`: every one that holds p-values
NO_COLUMN = ""  # as the label or effect column: there is none


@dataclass(frozen=True)
class FileOptions:
    """How a file is split into cells. Changing any of these parses it again."""

    sheet: str | None = option(None, "name of the workbook's sheet, or of the zip archive's member")
    header_row: int | None = option(
        None, "row of the column names, from 1; 0 for none", value_name="ROW", parse=int
    )
    separator: str | None = option(None, ", ".join(SEPARATORS))
    encoding: str | None = option(None, "such as utf-8 or cp1252")

    def __post_init__(self) -> None:
        if self.header_row is not None:
            row = check_count("header_row", self.header_row, 0, MAX_HEADER_ROW)
            normalize_field(self, "header_row", row)
        _check_text("sheet", self.sheet)
        _check_text("separator", self.separator)
        _check_text("encoding", self.encoding)


@dataclass(frozen=True)
class ColumnOptions:
    """What the cells mean. `read_pvalues` describes each field."""

    p_column: str | None = option(None, "column of raw p-values")
    scale: str | None = option(None, ", ".join(P_SCALES), value_name="SCALE")
    label_column: str | None = option(None, "column that names the tests; '' for none")
    effect_column: str | None = option(None, "column of effect sizes; '' for none")
    effect_scale: str | None = option(None, ", ".join(EFFECT_SCALES), value_name="SCALE")
    test_kind: str | None = option(
        None, f"what the p-values test: {', '.join(TEST_KINDS)}", value_name="KIND"
    )
    tested_cut: float | None = option(
        None,
        "the cut that they already test against, in the effect column's own terms",
        value_name="SIZE",
        parse=float,
    )
    two_sided: bool = option(False, "make one-sided p-values two-sided")
    z_column: str | None = option(None, "column of your own z-values (never guessed)")
    decimal: str | None = option(None, "'.' or ','", value_name="MARK")
    invalid_as_missing: bool = option(False, "treat cells that are not p-values as missing")
    alternative: str = "two-sided"  # users set this once, in `Settings`
    permutations: int | None = option(
        None,
        "B, if p-values are b/B from permutations: use (b + 1)/(B + 1)",
        value_name="B",
        parse=int,
    )
    rows_with: str | None = option(None, "use only the rows that have a number in this column")
    as_adjusted: bool = option(False, "the values are already adjusted: use them as they are")
    p_columns: str | Sequence[str] | None = option(
        None, "stack several p-value columns: all, or a name; may be repeated", repeated=True
    )
    triangle: str | None = option(
        None, f"of a square matrix: {', '.join(TRIANGLES)}", value_name="WHICH"
    )
    pairs_once: bool = option(False, "count each pair once, and no name with itself")

    def __post_init__(self) -> None:
        if self.triangle is not None:
            check_choice("triangle", self.triangle, TRIANGLES)
        if self.p_columns is not None:
            normalize_field(self, "p_columns", _all_or_names(self.p_columns))
            if self.p_column is not None:
                error = InputError("Give p_column or p_columns, not both.")
                raise error.offering("Use one column", p_columns=None)
        _check_text("rows_with", self.rows_with)
        _check_text("p_column", self.p_column)
        _check_text("label_column", self.label_column)
        _check_text("effect_column", self.effect_column)
        _check_text("z_column", self.z_column)
        check_choice("alternative", self.alternative, ALTERNATIVES)
        if self.permutations is not None:
            count = check_count("permutations", self.permutations, 1, MAX_PERMUTATIONS)
            normalize_field(self, "permutations", count)
        if self.scale is not None:
            check_choice("scale", self.scale, P_SCALES)
        if self.effect_scale is not None:
            check_choice("effect_scale", self.effect_scale, EFFECT_SCALES)
        if self.test_kind is not None:
            check_choice("test_kind", self.test_kind, TEST_KINDS)
        if self.tested_cut is not None:
            cut = check_number("tested_cut", self.tested_cut, 0, exclude_low=True)
            normalize_field(self, "tested_cut", cut)
            if self.test_kind not in (None, "cut"):
                raise InputError(
                    f'tested_cut is for test_kind="cut"; got {self.test_kind!r}. Leave one out.'
                ).offering("No cut", tested_cut=None)
        if self.decimal not in (None, *DECIMAL_MARKS):
            raise InputError(f"decimal must be '.' or ','; got {self.decimal!r}.")


@dataclass(frozen=True)
class ReadingOptions:
    """All that can be said about how to read one source."""

    file: FileOptions = field(default_factory=FileOptions)
    columns: ColumnOptions = field(default_factory=ColumnOptions)
    sheets: str | Sequence[str] | None = option(
        None, "stack these sheets, or all; may be repeated", repeated=True
    )

    @property
    def given_names(self) -> list[str]:
        """The names of the options that are not left to the reader."""
        names = [*changed_options(self.file), *changed_options(self.columns)]
        return names if self.sheets is None else [*names, "sheets"]


TABLE_OPTIONS = declared_options(FileOptions, ColumnOptions)


def keep_only_reading_fixes(notice: Notice) -> Notice:
    """Among several tables, only how each is read can be set for it alone."""
    fixes = [
        fix for fix in notice.fixes if fix.changes.keys() <= TABLE_OPTIONS.keys() and not fix.asks
    ]
    return replace(notice, fixes=tuple(fixes))


def _all_or_names(given: object) -> str | tuple[str, ...]:
    is_several = isinstance(given, Iterable) and not isinstance(given, str)
    names = tuple(cast("Iterable[object]", given)) if is_several else (given,)
    if not names or not all(isinstance(name, str) for name in names):
        raise InputError(f'p_columns must be "all" or the names of columns; got {given!r}.')
    if names == (ALL,):
        return ALL
    return tuple(dict.fromkeys(map(str, names)))


def _check_text(name: str, value: object) -> None:
    if value is not None and not isinstance(value, str):
        raise InputError(f"{name} must be a name, given as text; got {value!r}.")
