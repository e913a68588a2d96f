"""Matching the features of several contrasts by an identifier, and never by position."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pyarrow as pa

from fdrcore.arrays import Indices
from fdrcore.errors import InputError
from fdrcore.notices.notice import Notice, build_notice
from fdrcore.phrasing import join_names, pluralize, quote
from fdrcore.study.contrasts.contrast import Contrast
from fdrcore.study.contrasts.keys import KeyIndex, Keys

_FAR_MORE = 1.1  # times the matches, for looser keys to be worth a warning
_ENOUGH = 0.5  # of the best column's matches; a unique column with fewer is not the same identifier


@dataclass(frozen=True, eq=False)
class Matching:
    """`places` has a row for each contrast: each feature's place among its rows, or −1."""

    columns: list[str]
    names: pa.Array
    places: Indices
    notices: list[Notice]


def match_features(
    exact: KeyIndex, contrasts: Sequence[Contrast], *, loose: bool, skip_repeats: bool
) -> Matching:
    index, names = exact.loose if loose else exact, [one.name for one in contrasts]
    way = _best_keys(index, names)
    notices, matches, looser = [], _matches(index, way), _loose_matches(exact, names, way)
    if not all(matches):
        raise _no_match(index, names, way, could_loosen=all(looser))
    if sum(looser) > _FAR_MORE * sum(matches):
        notices.append(build_notice("matched.loose", more=sum(looser) - sum(matches)))
    repeats = [index.counts(one) > 1 for one in way]
    if (repeated := np.logical_or.reduce(repeats)).any():
        if not skip_repeats:
            at = next(at for at, one in enumerate(repeats) if one.any())
            raise _repeats(index, names[at], way[at], np.flatnonzero(repeats[at]))
        way = [one.only(~repeated[one.codes]) for one in way]
        notices.append(build_notice("matched.repeats", keys=pluralize(int(repeated.sum()), "key")))
    codes, places = _features(index, way)
    in_all = int((places >= 0).all(axis=0).sum())
    unkeyed = sum(len(one.rows) for one in contrasts) - sum(len(one.codes) for one in way)
    columns = [one.column for one in way]
    lacking = f" Left out for want of a usable key: {pluralize(unkeyed, 'row')}." if unkeyed else ""
    facts = {"in_all": in_all, "in_some": len(codes) - in_all, "unkeyed": lacking}
    facts["no_key"] = f", {pluralize(unkeyed, 'row')} with no usable key" if unkeyed else ""
    named = join_names([quote(name, 30) for name in dict.fromkeys(columns)])
    notices.append(build_notice("matched", columns=named, **facts))
    return Matching(columns, index.names.take(codes), places, notices)


def _features(index: KeyIndex, way: list[Keys]) -> tuple[Indices, Indices]:
    """Their codes in order of first appearance, and their places in each contrast."""
    feature, pieces, count = np.full(len(index.names), -1), [], 0
    for one in way:
        pieces.append(new := one.codes[feature[one.codes] < 0])
        feature[new] = np.arange(count, count := count + len(new))
    places = np.full((len(way), count), -1)
    for own, one in zip(places, way, strict=True):
        own[feature[one.codes]] = one.places
    return np.concatenate(pieces), places


def _best_keys(index: KeyIndex, names: list[str]) -> list[Keys]:
    """A column for each contrast: unique ones if they match about as well as any."""
    options = [index.options[name] for name in names]
    if not all(options):
        raise InputError(
            f"{quote(names[options.index([])])} has no column that names its features, and rows "
            "are never matched by position or by their numbers. Add the identifiers, or give the "
            "column as key."
        )
    ways = [[first, *(_partner(index, first, own) for own in options[1:])] for first in options[0]]
    scored = [(way, sum(_matches(index, way))) for way in ways]
    good = [(way, score) for way, score in scored if score >= _ENOUGH * max(n for _, n in scored)]
    unique = [each for each in good if all(index.counts(one).max() == 1 for one in each[0])]
    # Numbers may still be those of rows, in a table that kept few of them.
    return max(unique or good, key=lambda each: (not each[0][0].is_digits, each[1]))[0]


def _partner(index: KeyIndex, first: Keys, options: list[Keys]) -> Keys:
    if len(options) == 1:
        return options[0]
    fits = zip(_matches(index, [first, *options]), options, strict=True)
    return max(fits, key=lambda fit: (fit[0], fit[1].column == first.column))[1]


def _matches(index: KeyIndex, way: list[Keys]) -> list[int]:
    """How many names each of the others has in common with the first."""
    first = index.counts(way[0]) > 0
    return [int(np.count_nonzero(index.counts(other)[first])) for other in way[1:]]


def _loose_matches(exact: KeyIndex, names: list[str], way: list[Keys]) -> list[int]:
    loosened = [
        next(one for one in exact.loose.options[name] if one.column == keys.column)
        for name, keys in zip(names, way, strict=True)
    ]
    return _matches(exact.loose, loosened)


def _examples(index: KeyIndex, codes: Indices) -> str:
    return join_names([quote(name, 30) for name in index.spelled(codes[:3])])


def _repeats(index: KeyIndex, contrast: str, keys: Keys, codes: Indices) -> InputError:
    return InputError(
        f"In {quote(contrast)}, {quote(keys.column)} has {pluralize(len(codes), 'name')} more than "
        f"once, such as {_examples(index, codes)}, so it is not clear which rows belong together. "
        "Give a unique identifier as key, or leave these out with skip_repeats."
    ).offering("Leave out the repeated names", skip_repeats=True)


def _no_match(
    index: KeyIndex, names: list[str], way: list[Keys], *, could_loosen: bool
) -> InputError:
    sides = (0, 1 + _matches(index, way).index(0))
    examples = " but ".join(
        f"{quote(names[at])} has {_examples(index, way[at].codes)}" for at in sides
    )
    if not could_loosen:
        return InputError(f"No name is in both tables: {examples}. Give both the same identifiers.")
    return InputError(
        f"No name is in both tables: {examples}. They match without letter case or Ensembl "
        "versions, with loose_keys."
    ).offering("Ignore case and versions", loose_keys=True)
