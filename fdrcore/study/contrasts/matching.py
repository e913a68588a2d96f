"""Matching the features of several contrasts by an identifier, and never by position."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import pyarrow as pa

from fdrcore.arrays import Indices
from fdrcore.errors import InputError
from fdrcore.notices.notice import Notice, build_notice
from fdrcore.phrasing import SHORT_NAME, pluralize, quote, quote_names
from fdrcore.short_names import shorten_apart
from fdrcore.study.contrasts.contrast import Contrast
from fdrcore.study.contrasts.keys import KeyColumn, KeyIndex

_FAR_MORE_MATCHES = 1.1  # times as many, for looser keys to be worth a warning
# Of the best key's matches. A unique column with fewer is not the same kind of identifier.
_ENOUGH_MATCHES = 0.5
_EXAMPLES_SHOWN = 3


@dataclass(frozen=True, eq=False)
class Matching:
    """Which rows of the contrasts are the same feature.

    Attributes:
        columns: The key column of each contrast.
        names: The features, in order of first appearance.
        places: A row for each contrast, with each feature's place among its rows, or −1.
        notices: What was matched, and what was left out.
    """

    columns: list[str]
    names: pa.Array
    places: Indices
    notices: list[Notice]


class KeyCandidate(NamedTuple):
    """One way to match: a column for each contrast."""

    columns: list[KeyColumn]
    n_matches: int
    is_unique: bool


def match_features(
    exact: KeyIndex, contrasts: Sequence[Contrast], *, loose: bool, skip_repeats: bool
) -> Matching:
    index = exact.loose if loose else exact
    names = [contrast.name for contrast in contrasts]
    keys = _best_keys(index, names)
    matches = _count_matches(index, keys)
    loose_matches = _count_matches(exact.loose, _same_columns(exact.loose, names, keys))
    if not all(matches):
        raise _no_match_error(index, names, keys, could_loosen=all(loose_matches))

    notices = []
    if sum(loose_matches) > _FAR_MORE_MATCHES * sum(matches):
        notices.append(build_notice("matched.loose", more=sum(loose_matches) - sum(matches)))
    is_repeated = np.logical_or.reduce([index.count_names(key) > 1 for key in keys])
    if is_repeated.any():
        if not skip_repeats:
            _refuse_repeats(index, names, keys)
        keys = [key.keep_rows(~is_repeated[key.codes]) for key in keys]
        repeated = pluralize(int(is_repeated.sum()), "key")
        notices.append(build_notice("matched.repeats", keys=repeated))

    codes, places = _list_features(index, keys)
    notices.append(_summary_notice(contrasts, keys, places))
    return Matching([key.name for key in keys], index.names.take(codes), places, notices)


def _best_keys(index: KeyIndex, contrasts: list[str]) -> list[KeyColumn]:
    """A column for each contrast: unique ones, if they match about as well as any."""
    for contrast in contrasts:
        if not index.columns[contrast]:
            raise InputError(
                f"{quote(contrast)} has no column that names its features, and rows are never "
                "matched by position or by their numbers. Add the identifiers, or give the column "
                "as key."
            )
    first, *others = contrasts
    candidates = [_candidate_from(index, column, others) for column in index.columns[first]]
    enough = _ENOUGH_MATCHES * max(candidate.n_matches for candidate in candidates)
    good = [candidate for candidate in candidates if candidate.n_matches >= enough]
    unique = [candidate for candidate in good if candidate.is_unique]

    def merit(candidate: KeyCandidate) -> tuple[bool, int]:
        # Numbers may still be those of rows, in a table that kept few of them.
        is_text = not candidate.columns[0].is_digits
        return is_text, candidate.n_matches

    return max(unique or good, key=merit).columns


def _candidate_from(index: KeyIndex, first: KeyColumn, other_contrasts: list[str]) -> KeyCandidate:
    partners = [_best_partner(index, first, index.columns[name]) for name in other_contrasts]
    columns = [first, *partners]
    return KeyCandidate(
        columns,
        n_matches=sum(_count_matches(index, columns)),
        is_unique=all(index.count_names(column).max() == 1 for column in columns),
    )


def _best_partner(index: KeyIndex, first: KeyColumn, choices: list[KeyColumn]) -> KeyColumn:
    """The column with the most names in common. The same heading settles a tie."""
    if len(choices) == 1:
        return choices[0]
    matches = _count_matches(index, [first, *choices])
    merits = [
        (n_matches, choice.name == first.name)
        for n_matches, choice in zip(matches, choices, strict=True)
    ]
    return choices[merits.index(max(merits))]


def _count_matches(index: KeyIndex, keys: list[KeyColumn]) -> list[int]:
    """How many names each of the later columns has in common with the first."""
    first, *others = keys
    is_in_first = index.count_names(first) > 0
    return [int(np.count_nonzero(index.count_names(other)[is_in_first])) for other in others]


def _same_columns(index: KeyIndex, contrasts: list[str], keys: list[KeyColumn]) -> list[KeyColumn]:
    """The columns of the same names in another index."""
    return [
        next(column for column in index.columns[contrast] if column.name == key.name)
        for contrast, key in zip(contrasts, keys, strict=True)
    ]


def _list_features(index: KeyIndex, keys: list[KeyColumn]) -> tuple[Indices, Indices]:
    """The codes of the features in order of first appearance, and their places in each contrast."""
    feature_of_code = np.full(len(index.names), -1)
    new_codes_by_contrast = []
    n_features = 0
    for key in keys:
        new_codes = key.codes[feature_of_code[key.codes] < 0]
        feature_of_code[new_codes] = n_features + np.arange(len(new_codes))
        n_features += len(new_codes)
        new_codes_by_contrast.append(new_codes)
    places = np.full((len(keys), n_features), -1)
    for contrast, key in enumerate(keys):
        places[contrast, feature_of_code[key.codes]] = key.places
    return np.concatenate(new_codes_by_contrast), places


def _summary_notice(
    contrasts: Sequence[Contrast], keys: list[KeyColumn], places: Indices
) -> Notice:
    in_all = int((places >= 0).all(axis=0).sum())
    in_some = places.shape[1] - in_all
    n_rows = sum(len(contrast.rows) for contrast in contrasts)
    n_unkeyed = n_rows - sum(len(key.codes) for key in keys)
    unkeyed = pluralize(n_unkeyed, "row")
    return build_notice(
        "matched",
        columns=quote_names(dict.fromkeys(key.name for key in keys), longest=SHORT_NAME),
        in_all=in_all,
        in_some=in_some,
        only_some=f", {in_some:,} in only some" if in_some else "",
        unkeyed=f" Left out for want of a usable key: {unkeyed}." if n_unkeyed else "",
        no_key=f", {unkeyed} with no usable key" if n_unkeyed else "",
    )


def _example_names(index: KeyIndex, codes: Indices) -> str:
    return quote_names(index.spell(codes[:_EXAMPLES_SHOWN]), longest=SHORT_NAME)


def _refuse_repeats(index: KeyIndex, contrasts: list[str], keys: list[KeyColumn]) -> None:
    for contrast, key in zip(contrasts, keys, strict=True):
        repeated = np.flatnonzero(index.count_names(key) > 1)
        if repeated.size:
            error = InputError(
                f"In {quote(contrast)}, {quote(key.name)} has {pluralize(len(repeated), 'name')} "
                f"more than once, such as {_example_names(index, repeated)}, so it is not clear "
                "which rows belong together. Test each name once with per, give a unique "
                "identifier as key, or leave these out with skip_repeats."
            )
            error.offering("Leave out the repeated names", skip_repeats=True)
            raise error.offering("Test each name once", per=key.name)


def _no_match_error(
    index: KeyIndex, contrasts: list[str], keys: list[KeyColumn], *, could_loosen: bool
) -> InputError:
    unmatched = 1 + _count_matches(index, keys).index(0)
    names = shorten_apart(contrasts, 60)
    problem = (
        f"No name is in both tables: {quote(names[0])} has "
        f"{_example_names(index, keys[0].codes)} but {quote(names[unmatched])} has "
        f"{_example_names(index, keys[unmatched].codes)}."
    )
    if not could_loosen:
        return InputError(f"{problem} Give both the same identifiers.")
    return InputError(
        f"{problem} They match without letter case or Ensembl versions, with loose_keys."
    ).offering("Ignore case and versions", loose_keys=True)
