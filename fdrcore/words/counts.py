"""Counts of tests, as they stand in sentences."""

from fdrcore.arrays import Mask, Ranks
from fdrcore.phrasing import (
    format_number,
    format_setting,
    is_or_are,
    join_sentences,
    pluralize,
    quote_names,
)
from fdrcore.stats.analysis.analysis import Analysis
from fdrcore.study.group_result import GroupResult
from fdrcore.study.shortlist_filter import describe_size
from fdrcore.study.study import Study

_WHY_STRICTER = "That is a worst case, not the expected number."
_MOST_NAMED = 4


def threshold_as_percent(study: Study) -> str:
    return f"{format_setting(100 * study.settings.threshold)}%"


def at_the_error_rate(study: Study) -> str:
    """Such as "at an FDR of 5%"."""
    article = "a nominal" if study.guarantee_is_void else "an"
    return f"at {article} {study.method.controls} of {threshold_as_percent(study)}"


def up_and_down(study: Study, chosen: Mask) -> str:
    """Such as "12 up, 3 down"; empty when the table does not tell the direction."""
    direction = study.table.direction
    if direction is None or not chosen.any():
        return ""
    signs = direction[chosen]
    n_up = int((signs > 0).sum())
    n_down = int((signs < 0).sum())
    n_neither = len(signs) - n_up - n_down
    up, down = study.hypothesis.direction_words
    text = f"{n_up:,} {up}, {n_down:,} {down}"
    return f"{text}, {n_neither:,} {study.hypothesis.neither_direction}" if n_neither else text


def directions_in_brackets(study: Study, chosen: Mask) -> str:
    """To follow a count: " (12 up, 3 down)", or nothing."""
    split = up_and_down(study, chosen)
    return f" ({split})" if split else ""


def single_test_headline(analysis: Analysis) -> str:
    p = format_number(analysis.by_rank.p[0])
    bound = format_number(analysis.by_rank.lower_bound[0], 2)
    odds = format_setting(analysis.settings.odds)
    return (
        f"With p = {p}, the lower bound on the chance that there is no real effect is {bound}, "
        f"at prior odds of {odds} for a real effect."
    )


def count_estimates_within(study: Study) -> int:
    """How many tests have an FDR estimate within the threshold."""
    return sum(group.analysis.summary().n_false_share_within for group in study.groups)


def shortlist_sentence(study: Study) -> str:
    """How many it holds, and what may be claimed of them."""
    shortlist = study.shortlist
    if shortlist is None:
        return ""
    if not shortlist.count:
        return "Your shortlist is empty."
    size = study.shortlist_filter.min_effect
    if not size:
        directions = directions_in_brackets(study, shortlist.rows)
        return (
            f"{shortlist.count:,} in your shortlist{directions}. {shortlist_bound_sentence(study)}"
        )
    verb = is_or_are(shortlist.count)
    return (
        f"{shortlist.count:,} in your shortlist {verb} estimated to "
        f"{study.hypothesis.estimated_change} by {describe_size(study.table, size)} or more. The "
        f"{study.method.controls} does not cover that size."
    )


def shortlist_bound_sentence(study: Study) -> str:
    shortlist = study.shortlist
    if shortlist is None or not shortlist.count:
        return ""
    if shortlist.true_at_least is None:
        return "How many of them changed is not known."
    if shortlist.true_at_least == 0:
        return "It is too small or too weak for a guarantee of its own."
    return (
        f"At least {shortlist.true_at_least:,} changed {study.hypothesis.change}, with 95% "
        f"confidence. {_WHY_STRICTER}"
    )


def shortlist_detail(study: Study) -> str:
    """What `shortlist_sentence` leaves for a second look."""
    if study.shortlist is None:
        return ""
    directions = directions_in_brackets(study, study.shortlist.rows)
    if not study.shortlist_filter.min_effect:
        return f"They are the {study.shortlist.description}."
    origin = f"They are the {study.shortlist.description}{directions}."
    return join_sentences(origin, shortlist_bound_sentence(study))


def tested_cut_sentence(study: Study) -> str:
    """For a study that tests against a cut, to stand beside the shortlist that only estimates."""
    count = study.n_selected
    scope = " in all groups" if study.has_several_groups else ""
    return (
        f"{count:,}{scope} {is_or_are(count)} shown to have changed {study.hypothesis.change}, "
        f"{at_the_error_rate(study)}."
    )


def disagreement_sentence(group: GroupResult) -> str:
    """The tests on which the verdict and the FDR estimate differ; empty for an FWER method."""
    analysis = group.analysis
    if analysis.method.controls != "FDR" or not analysis.offers("fdr"):
        return ""

    def naming(ranks: Ranks, state: str) -> str:
        if len(ranks) == 0:
            return ""
        names = quote_names(group.labels_at(ranks[:_MOST_NAMED]), longest=40, total=len(ranks))
        return f"{pluralize(len(ranks), 'test is', 'tests are')} {state}: {names}."

    selected_only, estimate_only = analysis.by_rank.disagreements
    sentences = join_sentences(
        naming(selected_only, "significant with an FDR estimate above the threshold"),
        naming(estimate_only, "not significant despite an FDR estimate within the threshold"),
    )
    return sentences or "The verdicts and the FDR estimates agree on every test."
