"""Several columns of p-values as one long table, and the way back."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

import numpy as np
import pyarrow as pa

from fdrcore.arrays import Floats, Indices
from fdrcore.errors import InputError
from fdrcore.notices.notice import Notice, build_notice
from fdrcore.phrasing import SHORT_NAME, pluralize, quote, quote_names
from fdrcore.reading import vocabulary
from fdrcore.reading.columns.effects import proposed_effects
from fdrcore.reading.columns.labels import find_label_partners
from fdrcore.reading.columns.logarithms import guess_p_scale, unknown_base_notice
from fdrcore.reading.columns.p_column import adjusted_columns, could_hold_p_values, raw_p_candidates
from fdrcore.reading.columns.partners import columns_of_same_role, contrast_titles, find_partners
from fdrcore.reading.columns.rivals import contrasts_among
from fdrcore.reading.columns.sampling import has_fractions, sample_values, share_on_scale
from fdrcore.reading.files import limits
from fdrcore.reading.files.raw_table import RawTable, unique_names
from fdrcore.reading.headers import Header
from fdrcore.reading.options import ALL, ColumnOptions
from fdrcore.reading.text_speedups import holds_any
from fdrcore.reading.vocabulary import Phrases

_SPELLED_OUT_P = Phrases(anywhere=vocabulary.P_VALUE)
_MIN_LIKE_COLUMNS = 3
_ADDED_COLUMNS = 4  # about: the contrast, the p-value and their partners


class Positions(NamedTuple):
    """Cells of a wide table: each one's row, and its place among the stacked columns."""

    rows: Indices
    places: Indices


@dataclass(frozen=True, eq=False)
class Stack:
    """Where each test of a long table stood in the wide one that it was made from.

    Attributes:
        source: The wide table.
        columns: Its columns of p-values.
        titles: Their contrasts.
        positions: Each test's cell.
        origin: The long table's column that names the contrast. A square matrix has none.
        is_matrix: The columns are named for things, and not as p-values.
        row_names: The column of a square matrix that names its rows.
        mirror: Each test's other cell in a symmetric matrix; its place is −1 if there is none.
    """

    source: RawTable
    columns: list[str]
    titles: list[str]
    positions: Positions
    origin: str | None = None
    is_matrix: bool = True
    row_names: str | None = None
    mirror: Positions | None = None

    def as_grid(self, values: Floats) -> Floats:
        """A result for each test, by the wide table's row and column; NaN where there is none."""
        grid = np.full((self.source.n_rows, len(self.columns)), np.nan)
        grid[self.positions] = values
        if self.mirror:
            exists = self.mirror.places >= 0
            grid[self.mirror.rows[exists], self.mirror.places[exists]] = values[exists]
        return grid


@dataclass(frozen=True, eq=False)
class LongTable:
    """A wide table with one row for each test, and what is known about its columns.

    `effects` maps its column of effects to the header that the first of them had.
    """

    raw: RawTable
    p_column: str
    scale: str
    stack: Stack
    notices: tuple[Notice, ...]
    label_column: str | None = None
    effects: Mapping[str, Header] = field(default_factory=dict)


def stack_columns(table: RawTable, options: ColumnOptions) -> LongTable:
    p_columns = _columns_to_stack(table, options)
    scale = options.scale or _common_scale(table, p_columns)
    titles = contrast_titles(p_columns)
    is_matrix = not _are_named_as_evidence(table, p_columns)
    n_tests = table.n_rows * len(p_columns)
    limits.check(n_tests, limits.ROWS, "rows")

    # Each contrast's own names, effects and adjusted values are stacked too. The rest is repeated.
    partners = _partners_by_role(table, p_columns, options)
    stacked = {*p_columns, *(name for names in partners.values() for name in names)}
    shared = [name for name in table.names if name not in stacked]
    limits.check(n_tests * (len(shared) + _ADDED_COLUMNS), limits.CELLS, "cells")

    added_names = ["column" if is_matrix else "contrast", "p-value" if scale == "p" else "value"]
    added_names += [_common_name(names, titles[0]) or role for role, names in partners.items()]
    names = unique_names([*shared, *added_names])
    origin, p_column, *partner_names = names[len(shared) :]
    name_of_role = dict(zip(partners, partner_names, strict=True))

    places, rows = np.divmod(np.arange(n_tests), table.n_rows)
    columns = [
        *table.cells.select(shared).take(rows).columns,
        pa.array(titles).take(places),
        _end_to_end(table, p_columns),
        *(_end_to_end(table, of_role) for of_role in partners.values()),
    ]
    cells = pa.table(columns, names=names)

    notices = _stacking_notices(table, p_columns, scale, options)
    if options.p_columns == ALL and is_matrix:
        notices += _left_out_notices(table, shared)
    effects = {}
    if "effect" in partners:
        effects[name_of_role["effect"]] = table.headers[partners["effect"][0]]
    return LongTable(
        raw=replace(table, cells=cells, row_numbers=table.row_numbers[rows], aliases={}),
        p_column=p_column,
        scale=scale,
        stack=Stack(table, p_columns, titles, Positions(rows, places), origin, is_matrix),
        notices=tuple(notices),
        label_column=name_of_role.get("name"),
        effects=effects,
    )


def _partners_by_role(
    table: RawTable, p_columns: list[str], options: ColumnOptions
) -> dict[str, list[str]]:
    """For each role that every p-value column has a partner in, those partners."""
    # Some p-value columns may be left out, and still have their partners in the table.
    all_p_columns = columns_of_same_role(table, p_columns[0])
    if not set(p_columns) <= set(all_p_columns):
        all_p_columns = p_columns

    def of_chosen(partners_of_all: list[str]) -> list[str]:
        if not partners_of_all:
            return []
        partner = dict(zip(all_p_columns, partners_of_all, strict=True))
        return [partner[name] for name in p_columns]

    def from_pool(pool: list[str]) -> list[str]:
        direct = find_partners(table, p_columns, pool)
        return direct or of_chosen(find_partners(table, all_p_columns, pool))

    labels = of_chosen(find_label_partners(table, all_p_columns))
    by_role = {
        "name": labels or find_label_partners(table, p_columns),
        "effect": from_pool(list(proposed_effects(table))),
        "adjusted p": from_pool([] if options.as_adjusted else adjusted_columns(table)),
    }
    return {role: partners for role, partners in by_role.items() if partners}


def _stacking_notices(
    table: RawTable, p_columns: list[str], scale: str, options: ColumnOptions
) -> list[Notice]:
    count = pluralize(len(p_columns), "column")
    notices = [build_notice("matrix.stacked", columns=count, names=quote_names(p_columns, most=8))]
    adjusted = [name for name in p_columns if table.headers[name].role == "adjusted"]
    if adjusted and not options.as_adjusted:
        notices.append(build_notice("already_adjusted", column=quote(adjusted[0])))
    if options.scale is None and table.headers[p_columns[0]].base_in_doubt:
        notices.append(unknown_base_notice(p_columns[0], scale))
    return notices


def _left_out_notices(table: RawTable, unstacked: list[str]) -> list[Notice]:
    left_out = [name for name in unstacked if _holds_only_0_and_1(table, name)]
    if not left_out:
        return []
    with_those = tuple(name for name in table.names if name in left_out or name not in unstacked)
    names = quote_names(left_out, longest=SHORT_NAME)
    return [build_notice("matrix.left_out", names=names, p_columns=with_those)]


def _columns_to_stack(table: RawTable, options: ColumnOptions) -> list[str]:
    if options.p_columns != ALL:
        return [table.resolve_column("p_columns", name) for name in options.p_columns or ()]
    adjusted = adjusted_columns(table)
    if options.as_adjusted and adjusted:
        return contrasts_among(table, adjusted)

    candidates = raw_p_candidates(table, options.scale)
    named = []
    if candidates:
        of_best_role = columns_of_same_role(table, candidates[0])
        named = contrasts_among(table, [name for name in of_best_role if name in candidates])
    fitting = _columns_that_fit(table, options.scale or "p", adjusted, with_flags=len(named) <= 1)

    # Among like columns, one that is called P is more likely phosphorus than the only p-value.
    is_vague = len(candidates) == 1 and not table.headers[candidates[0]].says(_SPELLED_OUT_P)
    is_one_of_many = is_vague and len(fitting) >= _MIN_LIKE_COLUMNS and not adjusted
    if named and not is_one_of_many:
        return named
    if fitting and not adjusted:
        return fitting
    raise InputError(
        "No columns of raw p-values were found to stack. Name the columns yourself, or check "
        "the header row and the scale."
    ).offering("Use one column", p_columns=None)


def _columns_that_fit(
    table: RawTable, scale: str, adjusted: list[str], *, with_flags: bool
) -> list[str]:
    """By their values alone. `with_flags` adds those of only 0 and 1 that seem to belong."""
    fitting = []
    for name, header in table.headers.items():
        is_something_else = name in adjusted or header.says(vocabulary.COVARIATE)
        if not is_something_else and could_hold_p_values(table, name, scale):
            fitting.append(name)
    if not (fitting and with_flags and scale == "p"):
        return fitting

    belonging = set(fitting)
    for name in set(table.names) - belonging:
        if _holds_only_0_and_1(table, name) and _belongs_to_matrix(table, name, fitting):
            belonging.add(name)
    return [name for name in table.names if name in belonging]


def _holds_only_0_and_1(table: RawTable, name: str) -> bool:
    """Such a column could be p-values, or flags."""
    return share_on_scale(table, name, "p") == 1 and not has_fractions(table, name)


def _belongs_to_matrix(table: RawTable, name: str, matrix_columns: list[str]) -> bool:
    """For a column of only 0 and 1: whether it stands among the others, or is written like them."""
    place = table.names.index(name)
    first_place = table.names.index(matrix_columns[0])
    last_place = table.names.index(matrix_columns[-1])
    if first_place < place < last_place or holds_any(table.cells.column(name), ".,"):
        return True
    punctuation = re.sub(r"[^\W_]+", "", name)  # as in T|NK
    if punctuation.strip("_ .") and all(punctuation in other for other in matrix_columns):
        return True
    return place > last_place and not (sample_values(table, name) == 0).any()


def _are_named_as_evidence(table: RawTable, columns: Sequence[str]) -> bool:
    return all(table.headers[name].evidence for name in columns)


def _common_scale(table: RawTable, columns: Sequence[str]) -> str:
    if not _are_named_as_evidence(table, columns):
        return "p"
    scales = {guess_p_scale(table, name) for name in columns}
    if len(scales) > 1:
        raise InputError(
            "The columns to stack are on different scales. Choose columns of one kind."
        )
    return scales.pop()


def _common_name(partners: Sequence[str], first_title: str) -> str:
    """Their name without the contrast, such as "log2FC"; empty if they share none."""
    rest = partners[0].replace(first_title, " ").strip()
    rest = re.sub(r"^[\W_]+|[^\w)]+$|_+$", "", rest)
    had_the_title = rest != partners[0]
    return rest if had_the_title or all(name.startswith(rest) for name in partners) else ""


def _end_to_end(table: RawTable, columns: Sequence[str]) -> pa.ChunkedArray:
    chunks = [chunk for name in columns for chunk in table.cells.column(name).chunks]
    return pa.chunked_array(chunks, pa.string())
