"""Tests side by side: which name, effect and adjusted column goes with which p-value column."""

import re
from collections.abc import Sequence
from itertools import pairwise

from fdrcore.reading.files.raw_table import RawTable
from fdrcore.reading.headers import Header, split_words

# "p", "raw p-value", "-log10(P)"
_WORDS_FOR_P = re.compile(
    r"(?i)(?<![^\W_])(?:(?:-|neg|minus)?[\W_]*(?:log|ln)[\W_]*(?:10)?[\W_]*)?(?:raw[\W_]*)?"
    r"p(?:[\W_]*val(?:ue)?s?)?(?![^\W_])\)?"
)
_LOOSE_PUNCTUATION = re.compile(r"^[\W_]+|[^\w)+]+$|_+$")
_NUMBER_OF_A_REPEAT = re.compile(r"( \(\d+\)|[._]+\d+)$")  # ours, pandas' or R's
_TIE_BREAKER = 0.01  # too small to outweigh a shared word


def contrast_titles(p_columns: Sequence[str]) -> list[str]:
    """Each column's contrast: its name without the words for p, if those tell them apart."""
    titles = []
    for name in p_columns:
        rest = " ".join(_WORDS_FOR_P.sub(" ", name).split())
        titles.append(_LOOSE_PUNCTUATION.sub("", rest))
    if all(titles) and len(set(titles)) == len(titles):
        return titles
    return list(p_columns)


def name_likeness(header: Header, p_header: Header) -> float:
    """The share of words that two names have in common, apart from the words for p."""
    words = _contrast_words(header)
    p_words = _contrast_words(p_header)
    shared = set(words) & set(p_words)
    if not shared:
        return 0
    n_pairs_in_order = len(set(pairwise(words)) & set(pairwise(p_words)))  # A_vs_B is not B_vs_A
    return len(shared) / len({*words, *p_words}) + _TIE_BREAKER * n_pairs_in_order


def columns_of_same_role(table: RawTable, column: str) -> list[str]:
    """Such as all the columns of raw p-values, this one among them."""
    role = table.headers[column].role
    return table.names_with_role(role) if role else [column]


def find_partners(table: RawTable, p_columns: Sequence[str], pool: Sequence[str]) -> list[str]:
    """For each p-value column, the one of the pool that belongs to it. Empty if any has none."""
    pool = [name for name in pool if name not in p_columns]
    return _partners_by_name(table, p_columns, pool) or _partners_by_place(table, p_columns, pool)


def find_partner(table: RawTable, p_column: str, pool: Sequence[str]) -> str | None:
    """None too if the table has only one test."""
    p_columns = columns_of_same_role(table, p_column)
    if len(p_columns) == 1:
        return None
    partners = find_partners(table, p_columns, pool)
    return partners[p_columns.index(p_column)] if partners else None


def _contrast_words(header: Header) -> list[str]:
    return [word for word in header.words if word not in ("p", "pvalue", "pval", "log10")]


def _partners_by_name(table: RawTable, p_columns: Sequence[str], pool: list[str]) -> list[str]:
    def as_phrase(words: list[str]) -> str:
        return f" {' '.join(words)} "

    def preference(name: str) -> tuple[int, bool, int]:
        header = table.headers[name]
        return -header.effect_score, header.is_family_wise, len(header.words)

    phrases = {name: as_phrase(table.headers[name].words) for name in pool}
    partners = []
    for title in contrast_titles(p_columns):
        title_phrase = as_phrase(split_words(title))
        with_title = [name for name in pool if title_phrase in phrases[name]]
        if not with_title:
            return []
        partners.append(min(with_title, key=preference))
    return partners if len(set(partners)) == len(partners) else []


def _partners_by_place(table: RawTable, p_columns: Sequence[str], pool: list[str]) -> list[str]:
    """A header that simply repeats, or blocks of equal width, pair their columns by order."""
    if len(p_columns) == 1 or len(pool) != len(p_columns):
        return []
    place = {name: index for index, name in enumerate(table.names)}
    in_order = sorted(p_columns, key=lambda name: place[name])
    partner = dict(zip(in_order, pool, strict=True))

    names_repeat = len({_NUMBER_OF_A_REPEAT.sub("", name) for name in pool}) == 1
    distances = {abs(place[name] - place[partner[name]]) for name in in_order}
    block_width = min(place[after] - place[before] for before, after in pairwise(in_order))
    are_alike = len({table.headers[name].effect_score for name in pool}) == 1
    are_in_blocks = are_alike and len(distances) == 1 and min(distances) < block_width
    if names_repeat or are_in_blocks:
        return [partner[name] for name in p_columns]
    return []
