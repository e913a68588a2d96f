"""Tests side by side: which name, effect and adjusted column goes with which p-value column."""

import re
from collections.abc import Sequence
from itertools import pairwise

from fdrcore.reading.files.raw_table import RawTable
from fdrcore.reading.headers import Header, words

_ABOUT_P = re.compile(
    r"(?i)(?<![^\W_])(?:(?:-|neg|minus)?[\W_]*(?:log|ln)[\W_]*(?:10)?[\W_]*)?(?:raw[\W_]*)?"
    r"p(?:[\W_]*val(?:ue)?s?)?(?![^\W_])\)?"
)


def titles_of(columns: Sequence[str]) -> list[str]:
    """Each column's contrast: its name without the words for p."""
    titles = [
        re.sub(r"^[\W_]+|[^\w)+]+$|_+$", "", " ".join(_ABOUT_P.sub(" ", name).split()))
        for name in columns
    ]
    return titles if all(titles) and len(set(titles)) == len(titles) else list(columns)


def likeness(header: Header, p_header: Header) -> float:
    """In the words that name a contrast, for tables with several tests side by side."""
    ours, theirs = (
        [word for word in one.words if word not in ("p", "pvalue", "pval", "log10")]
        for one in (header, p_header)
    )
    shared = set(ours) & set(theirs)
    in_order = len(set(pairwise(ours)) & set(pairwise(theirs)))  # A_vs_B is not B_vs_A
    return len(shared) / len({*ours, *theirs}) + 0.01 * in_order if shared else 0


def partners(table: RawTable, columns: Sequence[str], pool: Sequence[str]) -> list[str]:
    """For each column, the one of the pool that belongs to it. Empty unless all have one."""
    pool, found = [name for name in pool if name not in columns], []
    spelled = {name: f" {' '.join(table.headers[name].words)} " for name in pool}
    for title in titles_of(columns):
        phrase = f" {' '.join(words(title))} "
        best = min(
            (table.headers[name] for name in pool if phrase in spelled[name]),
            key=lambda one: (-one.effect_rank, one.is_family_wise, len(one.words)),
            default=None,
        )
        found.append(best.name if best else "")
    if all(found) and len(set(found)) == len(found):
        return found
    return _by_place(table, columns, pool)


def _by_place(table: RawTable, columns: Sequence[str], pool: list[str]) -> list[str]:
    """A header that simply repeats, or blocks of equal width, pair their columns by order."""
    place = {name: at for at, name in enumerate(table.names)}
    plain = {re.sub(r"( \(\d+\)|[._]+\d+)$", "", name) for name in pool}
    if len(columns) == 1 or len(pool) != len(columns):
        return []
    pairs = dict(zip(sorted(columns, key=place.__getitem__), pool, strict=True))
    steps = {abs(place[one] - place[own]) for one, own in pairs.items()}
    width = min(place[after] - place[before] for before, after in pairwise(pairs))
    is_alike = len({table.headers[name].effect_rank for name in pool}) == 1
    in_blocks = is_alike and len(steps) == 1 and steps.pop() < width
    return [pairs[name] for name in columns] if len(plain) == 1 or in_blocks else []


def siblings(table: RawTable, column: str) -> list[str]:
    """The columns of the same kind, this one among them."""
    role = table.headers[column].role
    return (
        [name for name, header in table.headers.items() if header.role == role]
        if role
        else [column]
    )


def partner_of(table: RawTable, column: str, pool: Sequence[str]) -> str | None:
    columns = siblings(table, column)
    found = partners(table, columns, pool) if len(columns) > 1 else []
    return found[columns.index(column)] if found else None
