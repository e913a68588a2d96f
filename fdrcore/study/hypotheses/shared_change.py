"""The tests across contrasts, on their matched features."""

from typing import NamedTuple

import numpy as np

from fdrcore.arrays import Floats
from fdrcore.errors import InputError
from fdrcore.notices.notice import Notice, build_notice
from fdrcore.phrasing import format_number, pluralize, quote
from fdrcore.stats import across_contrasts as across
from fdrcore.stats.validation import check_count
from fdrcore.study.contrasts.aligned import Aligned
from fdrcore.study.contrasts.question import MOST_NAMED, ContrastQuestion, named

_TWO = 2
_WAYS = {"same": "the same way ", "opposite": "in opposite ways ", "any": ""}


class Outcome(NamedTuple):
    log_p: Floats
    how: str
    at_least: int
    effect: Floats | None = None
    effect_name: str = ""
    notices: tuple[Notice, ...] = ()
    is_size: bool = True  # or `effect` is only a sign


def outcome_of(aligned: Aligned, asked: ContrastQuestion) -> Outcome:
    count = len(aligned.names)
    needs_two = asked.question == "differ" or asked.signs == "opposite"
    if needs_two and (count != _TWO or asked.at_least not in (None, _TWO)):
        raise InputError(
            f"This question is about both of two contrasts; got {count}. Name the two."
        )
    if asked.signs != "any":
        aligned.check_signs()
    outcome = _differ(aligned) if asked.question == "differ" else _shared(aligned, asked)
    too_few = (~np.isnan(aligned.log_p)).sum(axis=0) < outcome.at_least
    return outcome._replace(log_p=np.where(too_few, np.nan, outcome.log_p))


def _shared(aligned: Aligned, asked: ContrastQuestion) -> Outcome:
    count = len(aligned.names)
    least = count if asked.at_least is None else check_count("at_least", asked.at_least, 1, count)
    among = f"at least {least} of" if least < count else "both" if count == _TWO else "all of"
    how = f"{_WAYS[asked.signs] if least > 1 else ''}in {among} {_listed(aligned)}"
    notices = (build_notice("joint.shared"),) if least == count else (build_notice("joint.some"),)
    if asked.signs == "any":
        return Outcome(
            across.partial_conjunction(aligned.log_p, least), how, least, notices=notices
        )
    turn = np.array([[1], [-1]]) if asked.signs == "opposite" else 1
    log_p, direction = across.same_way_conjunction(aligned.log_p, aligned.signs * turn, least)
    if not all(one.has_effect for one in aligned.contrasts) or _units_differ(aligned):
        return Outcome(log_p, how, least, direction, "shared direction", notices, is_size=False)
    # The r-th largest effect in the winning direction, which r contrasts reach.
    way = np.where(direction < 0, -1, 1)
    toward = np.fmax(aligned.effects * turn * way, 0)
    effect = np.sort(toward, axis=0)[-least] * way + 0.0
    return Outcome(log_p, how, least, effect, "shared effect", notices)


def _units_differ(aligned: Aligned) -> bool:
    return len({one.table.effect_units.log2_per_unit is None for one in aligned.contrasts}) > 1


def _differ(aligned: Aligned) -> Outcome:
    effects, errors = aligned.effects, [one.true_errors for one in aligned.contrasts]
    if _units_differ(aligned):
        raise InputError(
            "One contrast has fold changes and the other has not. Give both one scale."
        )
    t = aligned.of(np.where(one.is_stand_in, np.nan, one.t) for one in errors)
    df = aligned.of(one.df + np.zeros(len(one.t)) for one in errors)
    with np.errstate(all="ignore"):
        spread, gap = np.abs(effects) / t, effects[0] - effects[1]
    notices = [build_notice("joint.differ")]
    if link := across.negative_error_correlation(aligned.log_p, aligned.signs * t):
        second = aligned.names[1]
        flip = tuple(sorted({second} ^ set(aligned.flip)))
        facts = {"correlation": format_number(link, 2), "second": quote(second, 30), "flip": flip}
        notices.append(build_notice("joint.opposed", **facts))
    if lacking := int((np.isnan(spread).any(axis=0) & ~np.isnan(aligned.log_p).any(axis=0)).sum()):
        notices.append(build_notice("joint.no_error", tests=pluralize(lacking, "feature")))
    log_p, how = (
        across.welch_difference(effects, spread, df),
        f"differently in {_listed(aligned)}",
    )
    return Outcome(log_p, how, _TWO, gap, " minus ".join(aligned.names), tuple(notices))


def _listed(aligned: Aligned) -> str:
    if len(aligned.names) > MOST_NAMED:
        return f"the {len(aligned.names)} contrasts"
    return named(aligned.names, aligned.flip)
