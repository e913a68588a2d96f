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
_MANY, _TIED = 10, 3  # effects; and smallest p-values that mark the limit of a test
_NAMED = 3


def why_nothing(study: Study, part: GroupResult) -> list[str]:
    """The finding comes first. Empty if there are findings, or the list cannot be judged."""
    analysis = part.analysis
    if study.n_selected or not study.is_promised or study.is_posed or not analysis.looks_whole:
        return []
    where = f"In {part.title}: " if study.parts[1:] else ""
    first, *rest = _too_coarse(analysis) or _weak_or_absent(analysis)
    return [where + first, *rest, _strongest(part)]


def real_at_least(ascending: Floats) -> int:
    """With 95% confidence for independent tests (Dvoretzky, Kiefer and Wolfowitz 1956)."""
    m, p = len(ascending), ascending[: count_at_most(ascending, 0.5)]
    by_chance = m * p + math.sqrt(m * math.log(1 / _RISK) / 2)
    return int(((np.arange(1, len(p) + 1) - by_chance) / (1 - p)).max(initial=0))


def _too_coarse(analysis: Analysis) -> list[str]:
    """Whether the test itself cannot give a p-value that passes on its own."""
    p, needed = analysis.ranked.ascending, float(analysis.by_rank.rejection_line(np.ones(1))[0])
    if count := permutation_count(p[p > 0]):
        cause, limit = "There are too few permutations or digits", 1 / count
    else:
        cause, limit = "There are too few samples for this test", float(p[0])
    is_at_limit = p[0] <= 2 * limit if count else count_at_most(p, limit) >= _TIED
    if not is_at_limit or not needed < limit < 1:
        return []
    return [
        f"{cause}.",
        f"The p-values go no lower than {format_number(limit)}, and a single finding among "
        f"{analysis.m:,} tests needs {format_number(needed, 2)}.",
    ]


def _weak_or_absent(analysis: Analysis) -> list[str]:
    p = analysis.tested.ascending
    if (real := real_at_least(p)) >= _MANY:
        return [
            "There are signs of many weak effects.",
            f"At least {real:,} tests changed, with 95% confidence if the tests are independent "
            "and valid, but the data do not say which. More samples would.",
        ]
    if len(p) < _FEWEST_TO_SEE_A_TREND:
        return ["There are too few tests to tell weak effects from none."]
    return [
        "There is no clear sign of any effect.",
        "Small p-values are hardly more common than chance makes them. Effects may be absent, or "
        "too weak for this sample size.",
    ]


def _strongest(part: GroupResult) -> str:
    results = part.analysis.by_rank
    ranks = list(range(min(_NAMED, len(results.p))))
    named = zip(part.labels_at(ranks), results.false_share[ranks], strict=True)
    leads = join_names([f"{quote(name, 24)} ({format_number(fdr, 2)})" for name, fdr in named])
    return f"The strongest, with FDR estimates, are {leads}: leads to test again, not findings."
