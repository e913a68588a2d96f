"""What the data show when nothing is significant."""

import math

import numpy as np

from fdrcore.arrays import Floats, count_at_most
from fdrcore.phrasing import format_number, join_names, quote
from fdrcore.stats.analysis.analysis import Analysis
from fdrcore.stats.checks.discreteness import permutation_count
from fdrcore.study.group_result import GroupResult
from fdrcore.study.study import Study

_RISK = 0.05
_FEWEST_TO_SEE_A_TREND = 100  # tests; with fewer, an eighth of them must be real to show
_MANY_EFFECTS = 10
_TIES_AT_A_LIMIT = 3  # so many equal smallest p-values mark the least that a test can give
_LEADS_NAMED = 3


def why_no_findings(study: Study, group: GroupResult) -> list[str]:
    """The diagnosis comes first. Empty if there are findings, or the list cannot be judged."""
    analysis = group.analysis
    can_be_judged = study.has_guarantee and analysis.has_point_null and analysis.looks_whole
    if study.n_selected or not can_be_judged:
        return []
    diagnosis, *details = _too_coarse(analysis) or _weak_or_absent(analysis)
    if study.has_several_groups:
        diagnosis = f"In {group.title}: {diagnosis}"
    return [diagnosis, *details, _strongest_leads(group)]


def real_at_least(ascending: Floats) -> int:
    """A lower bound on the number of real effects, with 95% confidence for independent tests.

    The count of null p-values up to p exceeds m·p by at most √(m·ln(1/risk)/2), for all p at once
    (Dvoretzky, Kiefer and Wolfowitz 1956). Any excess beyond that is real.
    """
    m = len(ascending)
    p = ascending[: count_at_most(ascending, 0.5)]
    observed = np.arange(1, len(p) + 1)
    most_by_chance = m * p + math.sqrt(m * math.log(1 / _RISK) / 2)
    return int(((observed - most_by_chance) / (1 - p)).max(initial=0))


def _too_coarse(analysis: Analysis) -> list[str]:
    """If the test itself cannot give a p-value that passes on its own."""
    p = analysis.ranked.ascending
    n_permutations = permutation_count(p[p > 0])
    if n_permutations:
        cause = "There are too few permutations or digits."
        limit = 1 / n_permutations
        is_at_limit = p[0] <= 2 * limit
    else:
        cause = "There are too few samples for this test."
        limit = float(p[0])
        is_at_limit = count_at_most(p, limit) >= _TIES_AT_A_LIMIT
    needed = float(analysis.by_rank.rejection_line(np.ones(1))[0])
    if not is_at_limit or not needed < limit < 1:
        return []
    return [
        cause,
        f"The p-values go no lower than {format_number(limit)}, and a single finding among "
        f"{analysis.m:,} tests needs {format_number(needed, 2)}.",
    ]


def _weak_or_absent(analysis: Analysis) -> list[str]:
    p = analysis.calibrated.ascending
    n_real = real_at_least(p)
    if n_real >= _MANY_EFFECTS:
        return [
            "There are signs of many weak effects.",
            f"At least {n_real:,} tests changed, with 95% confidence if the tests are independent "
            "and valid, but the data do not say which. More samples would.",
        ]
    if len(p) < _FEWEST_TO_SEE_A_TREND:
        return ["There are too few tests to tell weak effects from none."]
    return [
        "There is no clear sign of any effect.",
        "Small p-values are hardly more common than chance makes them. Effects may be absent, or "
        "too weak for this sample size.",
    ]


def _strongest_leads(group: GroupResult) -> str:
    by_rank = group.analysis.by_rank
    ranks = list(range(min(_LEADS_NAMED, len(by_rank.p))))
    leads = [
        f"{quote(name, 24)} ({format_number(estimate, 2)})"
        for name, estimate in zip(group.labels_at(ranks), by_rank.false_share[ranks], strict=True)
    ]
    return (
        f"The strongest, with FDR estimates, are {join_names(leads)}: leads to test again, not "
        "findings."
    )
