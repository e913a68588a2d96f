"""The overlap of several contrasts' lists, in words."""

from collections.abc import Sequence

from fdrcore.phrasing import clip_text, join_names, pluralize, quote
from fdrcore.study.contrasts.overlap import ABSENT, STATES, Overlap, Term
from fdrcore.study.contrasts.question import Joint

NO_FDR = "An overlap has no FDR of its own."


def overlap_sentence(overlap: Overlap) -> str:
    count, shared = len(overlap.contrasts), int(overlap.in_all.sum())
    opposed = int(overlap.opposed.sum())
    opening = f"The {'two' if count == 2 else count} lists overlap in {shared:,}"
    if sum(overlap.is_signed) < 2:
        return f"{opening}. {NO_FDR}"
    if count == 2:
        ways = f", of which {pluralize(opposed, 'goes', 'go')} opposite ways" if shared else ""
        return f"{opening}{ways}. {NO_FDR}"
    ways = f"Of those in any list, {pluralize(opposed, 'is', 'are')} up in one and down in another"
    return f"{opening}. {ways}. {NO_FDR}"


def term_label(term: Term) -> str:
    return f"{STATES[term.state]} in {clip_text(term.contrast, 30)}"


def intersection_sentence(overlap: Overlap, terms: Sequence[Term]) -> str:
    phrases = [
        f"{word} in {join_names(names, 6)}"
        for state, word in STATES.items()
        if (names := [quote(one.contrast, 30) for one in terms if one.state == state])
    ]
    count = pluralize(int(overlap.rows(terms).sum()), "is", "are")
    caution = " Not significant, or not tested, does not mean unchanged."
    ending = caution if any(one.state == ABSENT for one in terms) else ""
    return f"{count} {join_names(phrases)}. This list has no FDR of its own.{ending}"


def what_up_means(joint: Joint) -> str:
    """Only the user knows which condition that is, so it is given in their table's terms."""
    by_way: dict[str, list[str]] = {}
    for name, way in zip(joint.contrasts, joint.ways, strict=True):
        by_way.setdefault(way, []).append(quote(name, 24))
    if list(by_way) == [""]:
        return "The tables do not say which way a change goes."
    if len(by_way) == 1:
        return f"Up is {joint.ways[0]} in each."
    phrases = [f"{way or 'not known'} in {join_names(names, 3)}" for way, names in by_way.items()]
    return f"Up is {'; '.join(phrases)}."
