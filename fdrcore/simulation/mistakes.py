"""Ways to fool yourself, each beside the honest route, counted against the truth."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from fdrcore.arrays import Mask
from fdrcore.simulation.scenario import Experiment, Scenario, draw
from fdrcore.stats.analysis.analyze import adjust_pvalues, analyze
from fdrcore.stats.zvalues import p_from_z

LEVEL = 0.05
_SCREEN = Scenario(n_tests=5_000, pi0=0.9)
_TRIES = 4

# An experiment and the list that was reported from it.
Report = tuple[Experiment, Mask]


class Outcome(NamedTuple):
    """Means over the repeats."""

    fdr: float
    real_found: float


@dataclass(frozen=True)
class Mistake:
    """`run` gives the mistaken report and the one to compare it with."""

    title: str
    story: str
    routes: tuple[str, str]
    why: str
    honest_route: str
    run: Callable[[np.random.Generator], tuple[Report, Report]]
    repeats: int = 40
    loses_findings: bool = False


def _only_hits(generator: np.random.Generator) -> tuple[Report, Report]:
    experiment = draw(_SCREEN, generator)
    hits = np.where(experiment.p <= LEVEL, experiment.p, np.nan)
    alone, counted = analyze(hits), analyze(hits, n_tests=_SCREEN.n_tests)
    return (experiment, alone.selected), (experiment, counted.selected)


def _twice(generator: np.random.Generator) -> tuple[Report, Report]:
    experiment = draw(_SCREEN, generator)
    once = adjust_pvalues(experiment.p)
    return (experiment, adjust_pvalues(once) <= LEVEL), (experiment, once <= LEVEL)


def _fold_changes(generator: np.random.Generator) -> tuple[Experiment, Mask]:
    """Genes differ in noise. Also gives those whose measured change is at least two-fold."""
    count, is_null = _SCREEN.n_tests, np.arange(_SCREEN.n_tests) < _SCREEN.n_null
    error = 0.12 * generator.lognormal(0, 1, count)
    effect = 0.4 * generator.standard_normal(count) * ~is_null
    effect += error * generator.standard_normal(count)
    return Experiment(p_from_z(effect / error, "two-sided"), is_null), np.abs(effect) >= 1


def _cut_afterwards(generator: np.random.Generator) -> tuple[Report, Report]:
    experiment, is_large = _fold_changes(generator)
    selected = analyze(experiment.p).selected
    return (experiment, selected & is_large), (experiment, selected)


def _by_the_count(generator: np.random.Generator) -> tuple[Report, Report]:
    shared, reports = generator.standard_normal(500), []
    for _ in range(_TRIES):  # other tests of the same data give related p-values
        p = p_from_z(0.5**0.5 * (shared + generator.standard_normal(len(shared))), "two-sided")
        experiment = Experiment(p, np.ones(len(p), dtype=bool))
        reports.append((experiment, analyze(p).selected))
    return max(reports, key=lambda report: report[1].sum()), reports[0]


MISTAKES = {
    "only_hits": Mistake(
        "Correcting only the hits",
        "You export the genes with p ≤ 0.05 and correct those.",
        ("Only the hits", "With the total number of tests"),
        "Every one of them passes, because the correction never sees the tests that failed.",
        "Load the whole table. If you have only the top, enter the total number of tests when the "
        "warning asks for it.",
        _only_hits,
    ),
    "twice": Mistake(
        "Adjusting twice",
        "You take the column padj for raw p-values, and correct it again.",
        ("Twice", "Once"),
        "The error here is not false findings but lost ones.",
        "Give the raw column. With only adjusted values, choose to use them as they are.",
        _twice,
        loses_findings=True,
    ),
    "fold_change": Mistake(
        "Cutting by fold change",
        "You keep the significant genes that changed at least two-fold, and still quote 5%.",
        ("Cut at two-fold", "The whole list"),
        "A noisy null gene needs a large change to reach significance, so the cut keeps false "
        "findings and drops precise real ones. The 5% was for the whole list.",
        "Type the cut on Analyze, and use the list that is shown to be beyond it.",
        _cut_afterwards,
    ),
    "by_count": Mistake(
        "Choosing by the count",
        f"The drug does nothing. You try {_TRIES} methods, such as another test or leaving out a "
        "sample, correct each, and report the longest list.",
        ("The longest list", "The method chosen beforehand"),
        "Each try is another chance for a false finding, and no correction knows of the others.",
        "Choose the test, the correction and the threshold first. Use Compare methods to see how "
        "firm the list is, not to pick one.",
        _by_the_count,
        repeats=600,
    ),
}


def outcomes(mistake: Mistake, seed: int) -> dict[str, Outcome]:
    generator = np.random.default_rng(seed)
    runs = [
        [
            (experiment.false_share(chosen), int((chosen & ~experiment.is_null).sum()))
            for experiment, chosen in mistake.run(generator)
        ]
        for _ in range(mistake.repeats)
    ]
    means = np.mean(runs, axis=0).tolist()
    return {route: Outcome(*pair) for route, pair in zip(mistake.routes, means, strict=True)}


def bound_held(seed: int, repeats: int = 40) -> int:
    """In how many experiments the 95% bound for the list cut by fold change was true."""
    generator, held = np.random.default_rng(seed), 0
    for _ in range(repeats):
        experiment, is_large = _fold_changes(generator)
        analysis = analyze(experiment.p)
        kept = analysis.selected & is_large
        held += analysis.true_at_least(kept) <= int((kept & ~experiment.is_null).sum())
    return held
