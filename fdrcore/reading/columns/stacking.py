"""Several columns of p-values as one long table, and the way back."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

import numpy as np
import pyarrow as pa

from fdrcore.arrays import Indices
from fdrcore.errors import InputError
from fdrcore.notices.notice import Notice, build_notice
from fdrcore.phrasing import join_names, pluralize, quote
from fdrcore.reading.columns.effects import proposed_effects
from fdrcore.reading.columns.labels import own_labels
from fdrcore.reading.columns.p_column import (
    adjusted_columns,
    base_in_doubt,
    raw_candidates,
    scale_of,
)
from fdrcore.reading.columns.partners import partners, siblings, titles_of
from fdrcore.reading.columns.rivals import contrasts_among
from fdrcore.reading.columns.sampling import (
    check_column,
    fit,
    has_fractions,
    sample_numbers,
)
from fdrcore.reading.files import limits
from fdrcore.reading.files.raw_table import RawTable, unique_names
from fdrcore.reading.headers import Header
from fdrcore.reading.options import ALL_COLUMNS, ColumnOptions
from fdrcore.reading.text_speedups import holds_any
from fdrcore.reading.vocabulary import COVARIATE, P_VALUE, Words

_SPELLED_OUT = Words(anywhere=P_VALUE)


@dataclass(frozen=True, eq=False)
class Stack:
    """Where each test of a long table stood: in row `rows` of column `columns[places]`.

    `origin` is the long table's column that names the contrast; a square matrix has
    `row_names` instead.
    In a symmetric one each test also stood at `mirror`, a row and a place, or -1 if there is none.
    """

    source: RawTable
    columns: list[str]
    titles: list[str]
    rows: Indices
    places: Indices
    origin: str | None = None
    is_matrix: bool = True
    row_names: str | None = None
    mirror: tuple[Indices, Indices] | None = None


@dataclass(frozen=True, eq=False)
class LongTable:
    """`text` has the p-values in `p_column`. `effects` keep their first column's header."""

    text: RawTable
    p_column: str
    scale: str
    stack: Stack
    notices: tuple[Notice, ...]
    label_column: str | None = None
    effects: Mapping[str, Header] = field(default_factory=dict)


def stack_columns(table: RawTable, options: ColumnOptions) -> LongTable:
    columns = _chosen(table, options)
    scale = options.scale or _common_scale(table, columns)
    count, titles = table.cells.num_rows, titles_of(columns)
    limits.check(count * len(columns), limits.ROWS, "rows")
    every = siblings(table, columns[0])  # some may be left out, and still have their partners
    every = every if set(columns) <= set(every) else columns
    adjusted = [] if options.as_adjusted else adjusted_columns(table)
    pools = {"effect": list(proposed_effects(table)), "adjusted p": adjusted}
    found = {"name": _of(columns, every, own_labels(table, every)) or own_labels(table, columns)}
    for role, pool in pools.items():
        found[role] = partners(table, columns, pool) or _of(
            columns, every, partners(table, every, pool)
        )
    own = {role: names for role, names in found.items() if names}
    used = {*columns, *(name for names in own.values() for name in names)}
    shared = [name for name in table.names if name not in used]
    limits.check(count * len(columns) * (len(shared) + 4), limits.CELLS, "cells")
    is_matrix = not _has_names(table, columns)
    stacked = [columns, *own.values()]
    common = [_common_name(names, titles, role) for role, names in own.items()]
    first = ["column" if is_matrix else "contrast", "p-value" if scale == "p" else "value"]
    names = unique_names([*shared, *first, *common])
    places, rows = np.divmod(np.arange(count * len(columns)), count)
    cells = [
        *table.cells.select(shared).take(rows).columns,
        pa.array(titles).take(places),
        *(_end_to_end(table, found) for found in stacked),
    ]
    origin, p_column, *others = names[len(shared) :]
    text = replace(
        table, cells=pa.table(cells, names=names), row_numbers=table.row_numbers[rows], aliases={}
    )
    stacked_names = join_names([quote(name) for name in columns], 8)
    notices = [
        build_notice(
            "matrix.stacked", columns=pluralize(len(columns), "column"), names=stacked_names
        )
    ]
    named_adjusted = [name for name in columns if table.headers[name].role == "adjusted"]
    if named_adjusted and not options.as_adjusted:
        notices.append(build_notice("already_adjusted", column=quote(named_adjusted[0])))
    if options.scale is None and base_in_doubt(table.headers[columns[0]].evidence):
        facts = {"scale": scale, "natural": scale.replace("log10", "ln")}
        notices.append(build_notice("guessed_column.base", column=quote(columns[0]), **facts))
    stack = Stack(table, columns, titles, rows, places, origin=origin, is_matrix=is_matrix)
    if options.p_columns == ALL_COLUMNS and is_matrix and (flags := _zeros_and_ones(table, shared)):
        names = [name for name in table.names if name in used or name in flags]
        left_out = join_names([quote(name, 30) for name in flags])
        notices.append(build_notice("matrix.left_out", names=left_out, p_columns=tuple(names)))
    named = dict(zip(own, others, strict=True))
    effects = {named["effect"]: table.headers[own["effect"][0]]} if "effect" in own else {}
    return LongTable(text, p_column, scale, stack, tuple(notices), named.get("name"), effects)


def _of(columns: Sequence[str], every: list[str], their_partners: list[str]) -> list[str]:
    by_column = dict(zip(every, their_partners, strict=False))
    return [by_column[name] for name in columns] if by_column else []


def _zeros_and_ones(table: RawTable, names: Sequence[str]) -> list[str]:
    """Columns that could be p-values, or flags."""
    return [name for name in names if fit(table, name, "p") == 1 and not has_fractions(table, name)]


def _belongs_to_matrix(table: RawTable, name: str, fitting: list[str]) -> bool:
    """For a column of only 0 and 1: whether it stands among the others, or is written like them."""
    at, first, last = (table.names.index(one) for one in (name, fitting[0], fitting[-1]))
    cells = table.cells.column(name)
    mark = re.sub(r"[^\W_]+", "", name)  # as in T|NK
    is_alike = bool(mark.strip("_ .")) and all(mark in other for other in fitting)
    only_ones = at > last and not (sample_numbers(table, name).values == 0).any()
    return first < at < last or holds_any(cells, ".,") or is_alike or only_ones


def _chosen(table: RawTable, options: ColumnOptions) -> list[str]:
    if options.p_columns != ALL_COLUMNS:
        return [check_column(table, "p_columns", name) for name in options.p_columns or ()]
    adjusted = adjusted_columns(table)
    if options.as_adjusted and adjusted:
        return contrasts_among(table, adjusted)
    raw = raw_candidates(table, options.scale)
    named = [
        name
        for name in table.names
        if name in raw and table.headers[name].role == table.headers[raw[0]].role
    ]
    named = contrasts_among(table, named)
    fitting = [
        name
        for name, header in table.headers.items()
        if name not in adjusted and not header.says(COVARIATE)
        if fit(table, name, options.scale or "p") >= 0.9 and has_fractions(table, name)
    ]
    if fitting and options.scale in (None, "p") and len(named) <= 1:
        plain = _zeros_and_ones(table, list(table.headers.keys() - fitting))
        inside = {*fitting, *(name for name in plain if _belongs_to_matrix(table, name, fitting))}
        fitting = [name for name in table.names if name in inside]
    # Among like columns, one that is called P is more likely phosphorus than the only p-value.
    is_vague = len(raw) == 1 and not table.headers[raw[0]].says(_SPELLED_OUT)
    is_one_of_many = is_vague and len(fitting) > 2 and not adjusted
    columns = fitting if is_one_of_many or not named else named
    if not columns or (adjusted and not named):
        raise InputError(
            "No columns of raw p-values were found to stack. Name the columns yourself, or check "
            "the header row and the scale."
        ).offering("Use one column", p_columns=None)
    return columns


def _has_names(table: RawTable, columns: Sequence[str]) -> bool:
    return all(table.headers[name].evidence for name in columns)


def _common_scale(table: RawTable, columns: Sequence[str]) -> str:
    scales = {scale_of(table, name) for name in columns} if _has_names(table, columns) else {"p"}
    if len(scales) > 1:
        raise InputError(
            "The columns to stack are on different scales. Choose columns of one kind."
        )
    return scales.pop()


def _common_name(found: Sequence[str], titles: Sequence[str], otherwise: str) -> str:
    """Such as "log2FC", which says what kind of effect it is."""
    rest = re.sub(r"^[\W_]+|[^\w)]+$|_+$", "", found[0].replace(titles[0], " ").strip())
    return (
        rest
        if rest and (rest != found[0] or all(name.startswith(rest) for name in found))
        else otherwise
    )


def _end_to_end(table: RawTable, columns: Sequence[str]) -> pa.ChunkedArray:
    chunks = [chunk for name in columns for chunk in table.cells.column(name).chunks]
    return pa.chunked_array(chunks, pa.string())
