"""Ways to fool yourself, each beside the honest route, counted against the truth."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from fdrcore.arrays import Mask
from fdrcore.simulation.scenario import Experiment, Scenario, draw_experiment
from fdrcore.stats.analysis.analyze import adjust_pvalues, analyze
from fdrcore.stats.zvalues import p_from_z

LEVEL = 0.05
_SCREEN = Scenario(n_tests=5_000, pi0=0.9)
_TRIES = 4
_GENES_PER_TRY = 500
_TWO_FOLD = 1  # in log2


class Outcome(NamedTuple):
    """The false share of a list and the real effects on it, or their means over many lists."""

    fdr: float
    real_found: float

    @classmethod
    def of_list(cls, listed: Mask, is_true: Mask) -> "Outcome":
        n_true = int((listed & is_true).sum())
        n_false = int((listed & ~is_true).sum())
        return cls(n_false / max(n_true + n_false, 1), n_true)

    @classmethod
    def mean_of(cls, outcomes: Sequence["Outcome"]) -> "Outcome":
        return cls(*np.mean(outcomes, axis=0).tolist())


class Report(NamedTuple):
    """An experiment and the list that was reported from it."""

    experiment: Experiment
    listed: Mask

    @property
    def outcome(self) -> Outcome:
        return Outcome.of_list(self.listed, is_true=~self.experiment.is_null)


@dataclass(frozen=True)
class Mistake:
    """A lesson about one way to fool yourself.

    Attributes:
        title: Its name.
        story: What the person does.
        routes: The names of the mistaken route and of the one to compare it with.
        why: What goes wrong.
        honest_route: What to do in its place.
        run: Does one experiment, and reports it by both routes.
        repeats: How many experiments it takes to see the difference.
        loses_findings: Whether the harm is lost findings, and not false ones.
    """

    title: str
    story: str
    routes: tuple[str, str]
    why: str
    honest_route: str
    run: Callable[[np.random.Generator], tuple[Report, Report]]
    repeats: int = 40
    loses_findings: bool = False


def _only_hits(generator: np.random.Generator) -> tuple[Report, Report]:
    experiment = draw_experiment(_SCREEN, generator)
    hits = np.where(experiment.p <= LEVEL, experiment.p, np.nan)
    alone = analyze(hits)
    among_all = analyze(hits, n_tests=_SCREEN.n_tests)
    return Report(experiment, alone.selected), Report(experiment, among_all.selected)


def _twice(generator: np.random.Generator) -> tuple[Report, Report]:
    experiment = draw_experiment(_SCREEN, generator)
    once = adjust_pvalues(experiment.p)
    twice = adjust_pvalues(once)
    return Report(experiment, twice <= LEVEL), Report(experiment, once <= LEVEL)


def _fold_changes(generator: np.random.Generator) -> tuple[Experiment, Mask]:
    """Genes differ in noise. Also gives those whose measured change is at least two-fold."""
    n_tests = _SCREEN.n_tests
    is_null = np.arange(n_tests) < _SCREEN.n_null
    standard_error = 0.12 * generator.lognormal(0, 1, n_tests)
    true_effect = 0.4 * generator.standard_normal(n_tests) * ~is_null
    measured = true_effect + standard_error * generator.standard_normal(n_tests)
    p = p_from_z(measured / standard_error, "two-sided")
    return Experiment(p, is_null), np.abs(measured) >= _TWO_FOLD


def _cut_afterwards(generator: np.random.Generator) -> tuple[Report, Report]:
    experiment, is_large = _fold_changes(generator)
    selected = analyze(experiment.p).selected
    return Report(experiment, selected & is_large), Report(experiment, selected)


def _by_the_count(generator: np.random.Generator) -> tuple[Report, Report]:
    # Other tests of the same data give related p-values, so the tries share half of their noise.
    shared_noise = generator.standard_normal(_GENES_PER_TRY)
    reports = []
    for _ in range(_TRIES):
        z = 0.5**0.5 * (shared_noise + generator.standard_normal(_GENES_PER_TRY))
        experiment = Experiment(p_from_z(z, "two-sided"), np.ones(_GENES_PER_TRY, dtype=bool))
        reports.append(Report(experiment, analyze(experiment.p).selected))
    longest = max(reports, key=lambda report: report.listed.sum())
    return longest, reports[0]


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


def mean_outcomes(mistake: Mistake, seed: int) -> dict[str, Outcome]:
    """By the name of the route."""
    generator = np.random.default_rng(seed)
    outcomes: dict[str, list[Outcome]] = {route: [] for route in mistake.routes}
    for _ in range(mistake.repeats):
        for route, report in zip(mistake.routes, mistake.run(generator), strict=True):
            outcomes[route].append(report.outcome)
    return {route: Outcome.mean_of(of_route) for route, of_route in outcomes.items()}


def count_bound_held(seed: int, repeats: int = 40) -> int:
    """In how many experiments the 95% bound for the list cut by fold change was true."""
    generator = np.random.default_rng(seed)
    n_held = 0
    for _ in range(repeats):
        experiment, is_large = _fold_changes(generator)
        analysis = analyze(experiment.p)
        shortlist = analysis.selected & is_large
        n_real = int((shortlist & ~experiment.is_null).sum())
        n_held += analysis.true_at_least(shortlist) <= n_real
    return n_held
