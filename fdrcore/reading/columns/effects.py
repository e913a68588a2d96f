"""Choosing the effect column. A name proposes it, and the values must agree."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from fdrcore.arrays import Floats, read_only
from fdrcore.errors import InputError
from fdrcore.notices.notice import Notice, build_notice
from fdrcore.phrasing import join_names, pluralize, quote
from fdrcore.reading import vocabulary as known
from fdrcore.reading.columns.effect_scales import EFFECT_SCALES, read_effects, scale_of_effects
from fdrcore.reading.columns.partners import likeness, partner_of
from fdrcore.reading.columns.sampling import (
    is_numeric,
    rank_correlation,
    sample_numbers,
    sample_rows,
)
from fdrcore.reading.files.raw_table import RawTable
from fdrcore.reading.headers import Header
from fdrcore.reading.numbers import NumberColumn, matches
from fdrcore.reading.options import ColumnOptions
from fdrcore.stats.ranks import mean_ranks

_MOST_TRIED = 12
_WEAK_P, _STRONG_P, _FEWEST = 0.5, 0.2, 8  # the two sets of tests that are compared
_USUAL_GROWTH = 0.7  # the chance that a strong test has the larger effect, in a real table
_AGREEING = 0.9  # of signs or ranks, as rounding and shrinkage change a few
_A_FUNCTION = 0.98  # rank correlation
_CLEARLY_CLOSER = 0.25  # in rank correlation with the evidence
_DESCRIBING = {"mean", "avg", "average", "size", "of", "means", "shrunk", "standardized"}


class Effect(NamedTuple):
    column: str | None = None
    scale: str | None = None
    values: Floats | None = None
    notices: tuple[Notice, ...] = ()
    grows: bool = False


@dataclass(frozen=True, eq=False)
class _Candidate:
    """A sample of one column's cells, with the p-values and any signed statistic of those rows."""

    header: Header
    p_header: Header
    cells: NumberColumn
    p: Floats
    statistic: tuple[str, Floats] | None

    @cached_property
    def scale(self) -> str:
        return scale_of_effects(self.header, self.cells.values, self.p)

    @cached_property
    def centred(self) -> Floats:
        return EFFECT_SCALES[self.scale].centred(self.cells.values)

    @property
    def is_two_sided(self) -> bool:
        return bool((self.centred < 0).any() and (self.centred > 0).any())

    @cached_property
    def is_clearly_named(self) -> bool:
        """Whether the name is an effect's, and not one that merely has such a word in it."""
        header = self.header
        if header.effect_rank == len(known.EFFECTS) or header.says(known.FOLD):
            return True
        own = [word for word in header.words if word not in (*self.p_header.words, *_DESCRIBING)]
        return Header(" ".join(own[-1:])).says(known.DIFFERENCE)

    @cached_property
    def grows(self) -> bool | None:
        return _grows(self.centred, self.p, either_way=self.is_clearly_named and self.is_two_sided)

    @property
    def is_plausible(self) -> bool:
        """False for a share, a parameter of a fit and the like, of which nothing need be said."""
        values = self.cells.values
        if self.is_clearly_named or self.other_scale:
            return True
        is_share = self.scale == "ratio" and not (values > 1).any()
        if self.is_two_sided:  # a score that simply falls with p, such as limma's B, is no effect
            is_a_score = len(values) > 3 and rank_correlation(values, self.p) < -_A_FUNCTION
            return self.grows is not False and not is_a_score
        return bool(self.grows and not is_share and not self.doubt)

    @cached_property
    def other_scale(self) -> str | None:
        """The scale that the values bear out, if it is not the one that the name gives."""
        values, other = self.cells.values, "log2" if self.scale == "ratio" else "ratio"
        if self.scale == "difference" or (values < 0).any() or not (values > 1).any():
            return None
        theirs = _growth(np.abs(EFFECT_SCALES[other].centred(values)), self.p)
        ours = _growth(np.abs(self.centred), self.p)
        is_better = theirs and ours and theirs[0] > max(ours[0] + 3 * ours[1], _USUAL_GROWTH)
        return other if is_better and not self.grows else None

    @cached_property
    def doubt(self) -> str:
        """Why the values do not bear the name out; empty if they do, or cannot tell."""
        if self.statistic:
            signs = np.sign(self.centred) * np.sign(self.statistic[1])
            same, opposite = int((signs > 0).sum()), int((signs < 0).sum())
            if opposite >= max(3, (1 - _AGREEING) * (same + opposite)):
                how = (
                    "is opposite to" if same < (1 - _AGREEING) * opposite else "often differs from"
                )
                return f"its sign {how} that of {quote(self.statistic[0], 30)}"
        if self.grows is False:
            return "it does not grow with the evidence"
        weak = self.centred[(self.p > _WEAK_P) & ~np.isnan(self.centred)]
        is_enrichment = "enrichment" in self.header.words
        if len(weak) >= 2 * _FEWEST and not self.is_two_sided and not is_enrichment:
            return "it goes only one way, even in tests with no evidence"
        return ""


def choose_effect(
    table: RawTable,
    p_column: str,
    p: Floats,
    options: ColumnOptions,
    proposed: Mapping[str, Header],
) -> Effect:
    """`proposed` maps the columns that may be guessed to the names that propose them."""
    if (name := options.effect_column) is not None:
        return (
            _read(table, name, proposed.get(name, table.headers[name]), p, options)
            if name
            else Effect()
        )
    sample, own = p[sample_rows(table)], table.headers[p_column]
    partner = partner_of(table, p_column, list(proposed))
    claims = {
        name: (name == partner, likeness(header, own), header.effect_rank)
        for name, header in proposed.items()
    }
    statistic = find_statistic(table, p_column, p)
    signed = (statistic, sample_numbers(table, statistic).values) if statistic else None
    candidates, notices = {}, []
    for name in sorted(claims, key=claims.__getitem__, reverse=True)[:_MOST_TRIED]:
        cells = table.cells.column(name).take(sample_rows(table))
        numbers = read_effects(cells, options.decimal)
        text, count = numbers.rows_of("text"), np.count_nonzero(~np.isnan(numbers.values))
        if count > 4 * len(text):
            candidates[name] = _Candidate(proposed[name], own, numbers, sample, signed)
        elif text.size and matches(cells.take(text), r"\d[.,]\d|\d ?%").mean() > 0.5:
            reason = f"cells such as {quote(cells[text[0]].as_py(), 30)} are not plain numbers"
            notices.append(
                build_notice("effect_unused.cells", column=quote(name, 30), reason=reason)
            )
    plausible = {name: one for name, one in candidates.items() if one.is_plausible}
    if not plausible:
        return Effect(notices=tuple(notices[:1]))
    # Another contrast's column is never a stand-in for this one's.
    nearest = max(claims[name][:2] for name in plausible)
    own_contrast = [name for name in plausible if claims[name][:2] == nearest]
    sound = [name for name in own_contrast if not plausible[name].doubt] or own_contrast[:1]
    name, rivals = _closest({n: plausible[n] for n in sound if claims[n] == claims[sound[0]]})
    best, facts = plausible[name], {"column": quote(name, 30), "effect_column": name}
    if rivals:
        others = join_names([quote(one, 30) for one in rivals])
        return Effect(notices=(build_notice("effect_unused.several", others=others, **facts),))
    if best.other_scale and options.effect_scale is None:
        labels = {
            key: EFFECT_SCALES[one].label
            for key, one in (("said", best.scale), ("seen", best.other_scale))
        }
        scales = {"named": best.scale, "other": best.other_scale}
        return Effect(notices=(build_notice("effect_unused.scale", **facts, **labels, **scales),))
    is_usable = best.is_clearly_named and (best.is_two_sided or best.grows is not False)
    if best.doubt and not is_usable:
        return Effect(notices=(build_notice("effect_unused", reason=best.doubt, **facts),))
    effect = _read(table, name, best.header, p, options)
    doubts = (build_notice("effect_doubted", reason=best.doubt, **facts),) if best.doubt else ()
    return effect._replace(notices=doubts + effect.notices, grows=bool(best.grows))


def proposed_effects(table: RawTable) -> dict[str, Header]:
    return {name: header for name, header in table.headers.items() if header.effect_rank}


def find_statistic(table: RawTable, p_column: str, p: Floats) -> str | None:
    """The signed statistic that the p-values came from."""
    sample, own = p[sample_rows(table)], table.headers[p_column]
    named = [header for header in table.headers.values() if header.says(known.SIGNED_STATISTIC)]
    for header in sorted(named, key=lambda one: -likeness(one, own))[:_MOST_TRIED]:
        if header.role in ("p", "log_p", "adjusted") or not is_numeric(table, header.name):
            continue
        values = sample_numbers(table, header.name).values
        is_bare = "".join(header.words) in known.SIGNED_STATISTIC.whole
        # A "statistic" that is never negative is as likely a χ² or an F.
        is_signed = (values < 0).any() or (is_bare and header.words[0][0] in "tz")
        links = (-rank_correlation(np.abs(values), sample), abs(rank_correlation(values, sample)))
        if is_signed and (
            any(link > _AGREEING for link in links) or (is_bare and len(sample) < _FEWEST)
        ):
            return header.name
    return None


def _read(table: RawTable, name: str, header: Header, p: Floats, options: ColumnOptions) -> Effect:
    cells = table.cells.column(name)
    numbers, notices = read_effects(cells, options.decimal), []
    scale = options.effect_scale or scale_of_effects(header, numbers.values, p)
    values = numbers.values
    if scale == "signed_fold":
        values[values == 0] = np.nan  # which such tools write for none
    if (
        impossible := {"ratio": values < 0, "signed_fold": np.abs(values) < 1}.get(
            scale, np.array(False)
        ).sum()
    ):
        raise InputError(
            f"{quote(name)} has {pluralize(impossible, 'value')} that a "
            f"{EFFECT_SCALES[scale].label} cannot take. Choose another scale for the effects."
        ).offering("Let the values decide", effect_scale=None)
    if (text := numbers.rows_of("text")).size:
        facts = {"rows": pluralize(len(text), "row"), "example": quote(cells[text[0]].as_py(), 30)}
        notices.append(build_notice("effect_cells", column=quote(name, 30), **facts))
    return Effect(name, scale, read_only(values), tuple(notices))


def _closest(equals: Mapping[str, _Candidate]) -> tuple[str, list[str]]:
    """The first of equally named columns, and those that tell another story as well."""
    first = next(iter(equals))
    if len(equals) == 1:
        return first, []
    links = {
        name: np.nan_to_num(-rank_correlation(np.abs(one.centred), one.p))
        for name, one in equals.items()
    }
    close = [name for name in equals if links[name] > max(links.values()) - _CLEARLY_CLOSER]
    signs = {name: np.sign(np.nan_to_num(equals[name].centred)) for name in close}
    return close[0], [
        name for name in close if np.mean(signs[name] * signs[close[0]] < 0) > 1 - _AGREEING
    ]


def _grows(centred: Floats, p: Floats, *, either_way: bool) -> bool | None:
    """None if the table cannot tell. With `either_way`, a one-sided test may explain it."""
    found = [
        _growth(values, p)
        for values in (np.abs(centred), centred, -centred)[: 3 if either_way else 1]
    ]
    if found[0] is None:
        return None
    chance, error = max(filter(None, found))
    if chance > 0.5 + max(3 * error, 0.05):
        return True
    return False if chance + 2 * error < _USUAL_GROWTH else None


def _growth(values: Floats, p: Floats) -> tuple[float, float] | None:
    """The chance that a strong test's value is above a weak one's, and its standard error."""
    strong, weak = (values[chosen & ~np.isnan(values)] for chosen in (p < _STRONG_P, p > _WEAK_P))
    if min(len(strong), len(weak)) < _FEWEST:
        return None
    pairs, ranks = len(strong) * len(weak), mean_ranks(np.concatenate([strong, weak]))
    above = ranks[: len(strong)].sum() - len(strong) * (len(strong) + 1) / 2
    return float(above / pairs), math.sqrt((len(ranks) + 1) / (12 * pairs))
