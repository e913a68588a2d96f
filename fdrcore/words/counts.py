"""Counts of tests, as they stand in sentences."""

from fdrcore.arrays import Mask
from fdrcore.phrasing import format_number, format_setting, join_names, pluralize, quote
from fdrcore.stats.analysis.analysis import Analysis
from fdrcore.study.group_result import GroupResult
from fdrcore.study.hypotheses.fold_change import amount_of
from fdrcore.study.study import Study

_NAMED = 4
WHY_STRICTER = "That is a worst case, not the expected number."


def level(study: Study) -> str:
    return f"{format_setting(100 * study.settings.threshold)}%"


def up_and_down(study: Study, chosen: Mask) -> str:
    """Empty when the table does not tell the direction."""
    direction = study.table.direction
    if direction is None or not chosen.any():
        return ""
    signs = direction[chosen]
    up, down = int((signs > 0).sum()), int((signs < 0).sum())
    neither = len(signs) - up - down
    rise, fall = direction_words(study)
    ending = f", {neither:,} with no direction" if neither else ""
    return f"{up:,} {rise}, {down:,} {fall}{ending}"


def direction_words(study: Study) -> tuple[str, str]:
    """For a positive direction and a negative one."""
    joint = study.dataset.joint
    if joint is None or (joint.asked.question, joint.asked.signs) == ("shared", "same"):
        return "up", "down"
    way = "higher" if joint.asked.question == "differ" else "up"
    first, second = (quote(name, 20) for name in joint.contrasts[:2])
    return f"{way} in {first}", f"{way} in {second}"


def with_directions(study: Study, chosen: Mask) -> str:
    """To follow a count: " (12 up, 3 down)", or nothing."""
    split = up_and_down(study, chosen)
    return f" ({split})" if split else ""


def single_test_headline(analysis: Analysis) -> str:
    p, bound = analysis.by_rank.p[0], analysis.by_rank.lower_bound[0]
    return (
        f"With p = {format_number(p)}, the lower bound on the chance that there is no real effect is "
        f"{format_number(bound, 2)}, at prior odds of {format_setting(analysis.settings.odds)} for a real effect."
    )


def estimates_within(study: Study) -> int:
    return sum(part.analysis.summary().n_false_share_within for part in study.parts)


def shortlist_sentence(study: Study) -> str:
    shortlist = study.shortlist
    if shortlist is None:
        return ""
    if not shortlist.count:
        return "Your shortlist is empty."
    opening = f"{shortlist.count:,} in your shortlist{with_directions(study, shortlist.rows)}"
    if size := study.criteria.min_effect:
        opening += f", estimated to {_cut_is_on(study)} by {amount_of(study.table, size)} or more"
    if shortlist.true_at_least is None:
        return f"{opening}. How many of them changed is not known."
    if not shortlist.true_at_least:
        return f"{opening}. It is too small or too weak for a guarantee of its own."
    count, how = shortlist.true_at_least, changed_by(study)
    return f"{opening}. At least {count:,} changed {how}, with 95% confidence."


def _cut_is_on(study: Study) -> str:
    joint = study.dataset.joint
    if joint is None:
        return "have changed"
    if joint.asked.question == "differ":
        return "differ"
    some = joint.at_least < len(joint.contrasts)
    return f"have changed in {f'at least {joint.at_least}' if some else 'each'}"


def changed_by(study: Study) -> str:
    """What a true finding has done."""
    if joint := study.dataset.joint:
        return joint.how
    return f"by more than {study.beyond.amount}" if study.beyond else "by some amount"


def disagreement(part: GroupResult) -> str:
    """The tests on which the verdict and the FDR estimates differ; empty for an FWER method."""
    if part.analysis.method.controls != "FDR" or not part.analysis.offers("fdr"):
        return ""
    selected_only, fdr_only = part.analysis.by_rank.disagreements
    sentences = []
    for positions, state in (
        (selected_only, "significant with an FDR estimate above the threshold"),
        (fdr_only, "not significant despite an FDR estimate within the threshold"),
    ):
        if count := len(positions):
            names = [quote(name, 40) for name in part.labels_at(positions[:_NAMED])]
            subject = pluralize(count, "test is", "tests are")
            sentences.append(f"{subject} {state}: {join_names(names, total=count)}.")
    return " ".join(sentences) or "The verdicts and the FDR estimates agree on every test."


def shown_beyond(study: Study) -> str:
    """For a study that tests against a cut, to stand beside the shortlist that only estimates."""
    count, rate = study.n_selected, study.method.controls
    article = "a nominal" if study.guarantee_is_void else "an"
    scope = " in all groups" if study.parts[1:] else ""
    return (
        f"{count:,}{scope} {'is' if count == 1 else 'are'} shown to have changed "
        f"{changed_by(study)}, at {article} {rate} of {level(study)}."
    )
