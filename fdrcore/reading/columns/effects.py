"""Choosing the effect column: the one that gives back p, or else one whose name is borne out."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from fdrcore.arrays import Floats, read_only
from fdrcore.errors import InputError
from fdrcore.notices.notice import Notice, build_notice
from fdrcore.phrasing import SHORT_NAME, format_number, pluralize, quote, quote_names, quote_short
from fdrcore.reading.columns.effect_candidates import (
    MIN_AGREEING_SIGNS,
    EffectCandidate,
    SignedStatistic,
)
from fdrcore.reading.columns.effect_scales import EFFECT_SCALES, guess_effect_scale, read_effects
from fdrcore.reading.columns.log_base import (
    cannot_be_logarithms,
    scale_by_convention,
    scale_shown_by_means,
)
from fdrcore.reading.columns.partners import find_partner, name_likeness
from fdrcore.reading.columns.relations import Relations
from fdrcore.reading.columns.sampling import MOSTLY, sample_rows, sample_values, take_cells
from fdrcore.reading.columns.unnamed_effects import find_effect_by_behaviour
from fdrcore.reading.files.raw_table import RawTable
from fdrcore.reading.headers import Header
from fdrcore.reading.numbers import matches
from fdrcore.reading.options import NO_COLUMN, ColumnOptions
from fdrcore.stats.ranks import rank_correlation

_MAX_COLUMNS_TRIED = 12
_LOG_SCALES = ("log", "log2", "ln", "log10")
_SAME_EFFECT = 0.99  # rank correlation
_CLEARLY_CLOSER = 0.25  # in rank correlation with the evidence
_HOLDS_A_NUMBER = r"\d[.,]\d|\d ?%"  # such as "1.2 (0.9–1.5)" or "12%"


@dataclass(frozen=True)
class EffectColumn:
    """The column that is used as the effect, if any, and what there is to say about it.

    `grows` says that its values were seen to grow with the evidence.
    """

    name: str | None = None
    scale: str | None = None
    values: Floats | None = None
    notices: tuple[Notice, ...] = ()
    grows: bool = False


class _NameClaim(NamedTuple):
    """Why a name should be that of these p-values' effect, the strongest reason first."""

    is_partner: bool
    name_likeness: float
    effect_score: int

    @property
    def nearness_of_contrast(self) -> tuple[bool, float]:
        return self.is_partner, self.name_likeness


def proposed_effects(table: RawTable) -> dict[str, Header]:
    return {name: header for name, header in table.headers.items() if header.effect_score}


def choose_effect(
    table: RawTable,
    relations: Relations,
    p: Floats,
    options: ColumnOptions,
    proposed: Mapping[str, Header],
) -> EffectColumn:
    """`proposed` maps the columns that may be guessed to the names that propose them."""

    def read(name: str) -> EffectColumn:
        header = proposed.get(name, table.headers[name])
        return _read_column(table, relations, name, header, p, options)

    if options.effect_column == NO_COLUMN:
        return EffectColumn()
    if options.effect_column is not None:
        return read(options.effect_column)

    named = _choose_by_name(table, relations, p, options, proposed)
    if relations.effect and not _is_another_form_of(named, relations):
        return replace(read(relations.effect), grows=True)
    if named.name or named.notices:
        return named
    unnamed = find_effect_by_behaviour(table, relations, p)
    return read(unnamed) if unnamed else named


def _is_another_form_of(named: EffectColumn, relations: Relations) -> bool:
    """Whether it is the tested effect on another scale, as a fold change is beside a slope."""
    sample = relations.sample
    if sample is None or named.values is None or named.name == relations.effect:
        return False
    tested = sample.values[relations.effect or ""]
    return rank_correlation(named.values[sample.rows], tested) > _SAME_EFFECT


def _choose_by_name(
    table: RawTable,
    relations: Relations,
    p: Floats,
    options: ColumnOptions,
    proposed: Mapping[str, Header],
) -> EffectColumn:
    claims = _name_claims(table, relations.p_column, proposed)
    candidates, unreadable = _sample_candidates(table, relations, p, options, proposed, claims)
    if not candidates:
        return EffectColumn(notices=tuple(unreadable[:1]))

    name, rivals = _closest_to_the_evidence(_best_named(candidates, claims))
    best = candidates[name]
    # No one effect belongs to such a test, so it is no news that this one does not fit.
    is_omnibus = relations.fit is not None and relations.fit.tails == "omnibus"
    objection = _objection(name, best, rivals, options)
    if objection and not is_omnibus:
        return EffectColumn(notices=(objection,))
    if objection and (rivals or not best.is_clearly_named):
        return EffectColumn()

    effect = _read_column(table, relations, name, best.header, p, options)
    if best.doubt and not is_omnibus:
        doubt = _notice_about("effect_doubted", name, reason=best.doubt)
        effect = replace(effect, notices=(doubt, *effect.notices))
    return replace(effect, grows=bool(best.grows))


def _name_claims(
    table: RawTable, p_column: str, proposed: Mapping[str, Header]
) -> dict[str, _NameClaim]:
    """The strongest first, and only as many as are tried."""
    partner = find_partner(table, p_column, list(proposed))
    p_header = table.headers[p_column]
    claims = {
        name: _NameClaim(name == partner, name_likeness(header, p_header), header.effect_score)
        for name, header in proposed.items()
    }
    best_first = sorted(claims, key=lambda name: claims[name], reverse=True)
    return {name: claims[name] for name in best_first[:_MAX_COLUMNS_TRIED]}


def _sample_candidates(
    table: RawTable,
    relations: Relations,
    p: Floats,
    options: ColumnOptions,
    proposed: Mapping[str, Header],
    names: Iterable[str],
) -> tuple[dict[str, EffectCandidate], list[Notice]]:
    """The plausible columns, and a notice for each whose numbers cannot be read."""
    rows = sample_rows(table)
    statistic = None
    statistic_column = relations.signed_statistic
    if statistic_column:
        statistic = SignedStatistic(statistic_column, sample_values(table, statistic_column))

    candidates = {}
    unreadable = []
    for name in names:
        cells = take_cells(table, name, rows)
        numbers = read_effects(cells, options.decimal)
        texts = cells.take(numbers.rows_of("text"))
        if numbers.is_mostly_numbers:
            p_header = table.headers[relations.p_column]
            candidate = EffectCandidate(
                proposed[name], numbers.values, p_header, p[rows], statistic
            )
            if candidate.is_plausible:
                candidates[name] = candidate
        elif len(texts) and matches(texts, _HOLDS_A_NUMBER).mean() > MOSTLY:
            reason = f"cells such as {quote_short(texts[0].as_py())} are not plain numbers"
            unreadable.append(_notice_about("effect_unused.cells", name, reason=reason))
    return candidates, unreadable


def _best_named(
    candidates: Mapping[str, EffectCandidate], claims: Mapping[str, _NameClaim]
) -> dict[str, EffectCandidate]:
    """Those with the strongest claim among the ones that raise no doubt, or else the first."""
    # Another contrast's column is never a stand-in for this one's.
    nearest = max(claims[name].nearness_of_contrast for name in candidates)
    of_this_contrast = [name for name in candidates if claims[name].nearness_of_contrast == nearest]
    sound = [name for name in of_this_contrast if not candidates[name].doubt]
    sound = sound or of_this_contrast[:1]
    return {name: candidates[name] for name in sound if claims[name] == claims[sound[0]]}


def _closest_to_the_evidence(equals: Mapping[str, EffectCandidate]) -> tuple[str, list[str]]:
    """The first of equally named columns, and those that fit as well but have other signs."""
    if len(equals) == 1:
        return next(iter(equals)), []
    correlations = {
        name: np.nan_to_num(-rank_correlation(np.abs(candidate.centred), candidate.p))
        for name, candidate in equals.items()
    }
    least = max(correlations.values()) - _CLEARLY_CLOSER
    first, *others = [name for name in equals if correlations[name] > least]

    def disagrees(name: str) -> bool:
        is_opposite = np.sign(equals[name].centred) * np.sign(equals[first].centred) < 0
        return bool(np.mean(is_opposite) > 1 - MIN_AGREEING_SIGNS)

    return first, [name for name in others if disagrees(name)]


def _objection(
    name: str, candidate: EffectCandidate, rivals: list[str], options: ColumnOptions
) -> Notice | None:
    """Why even the best column is not used until the user says so."""
    if rivals:
        others = quote_names(rivals, longest=SHORT_NAME)
        return _notice_about("effect_unused.several", name, others=others)
    if candidate.other_scale and options.effect_scale is None:
        return _notice_about(
            "effect_unused.scale",
            name,
            named=candidate.scale,
            other=candidate.other_scale,
            said=EFFECT_SCALES[candidate.scale].label,
            seen=EFFECT_SCALES[candidate.other_scale].label,
        )
    behaves_like_one = candidate.goes_both_ways or candidate.grows is not False
    if candidate.doubt and not (candidate.is_clearly_named and behaves_like_one):
        return _notice_about("effect_unused", name, reason=candidate.doubt)
    return None


def _read_column(
    table: RawTable,
    relations: Relations,
    name: str,
    header: Header,
    p: Floats,
    options: ColumnOptions,
) -> EffectColumn:
    cells = table.cells.column(name)
    numbers = read_effects(cells, options.decimal)
    values = numbers.values
    scale = options.effect_scale or guess_effect_scale(header, values, p)
    notices: tuple[Notice, ...] = ()
    if options.effect_scale is None and scale in _LOG_SCALES:
        if cannot_be_logarithms(values[sample_rows(table)]):
            largest = format_number(np.abs(values[np.isfinite(values)]).max())
            named = "log2" if scale == "log" else scale
            notices = (_notice_about("effect_unlogged", name, largest=largest, named=named),)
            scale = "difference"
        else:
            scale = _settle_log_base(table, relations, header, values, scale)

    n_impossible = 0
    if scale == "ratio":
        n_impossible = int((values < 0).sum())
    elif scale == "signed_fold":
        values[values == 0] = np.nan  # which such tools write for none
        n_impossible = int((np.abs(values) < 1).sum())
    if n_impossible:
        raise InputError(
            f"{quote(name)} has {pluralize(n_impossible, 'value')} that a "
            f"{EFFECT_SCALES[scale].label} cannot take. Choose another scale for the effects."
        ).offering("Let the values decide", effect_scale=None)

    text_rows = numbers.rows_of("text")
    if text_rows.size:
        example = quote_short(cells[text_rows[0]].as_py())
        rows = pluralize(len(text_rows), "row")
        notices += (_notice_about("effect_cells", name, rows=rows, example=example),)
    return EffectColumn(name, scale, read_only(values), notices)


def _settle_log_base(
    table: RawTable, relations: Relations, header: Header, values: Floats, named_scale: str
) -> str:
    """Two group means outrank the name, and a program's convention fills a name's silence."""
    sample = relations.sample
    by_means = None if sample is None else scale_shown_by_means(values[sample.rows], sample)
    if by_means or named_scale != "log":
        return by_means or named_scale
    return scale_by_convention(header.name, table.names) or "log"


def _notice_about(notice_name: str, column: str, **facts: str) -> Notice:
    return build_notice(notice_name, column=quote_short(column), effect_column=column, **facts)
