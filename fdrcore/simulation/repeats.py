"""Many experiments: the error rates of the methods and the accuracy of the π0 estimators."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from fdrcore.arrays import Floats, Mask, count_at_most
from fdrcore.errors import InputError
from fdrcore.simulation.scenario import Experiment, Scenario, draw_experiment
from fdrcore.stats.adjustment import METHODS, Family, selection_counts
from fdrcore.stats.analysis.analyze import analyze
from fdrcore.stats.checks.null_width import MIN_TESTS_FOR_EMPIRICAL
from fdrcore.stats.pi0.estimate import raw_estimate
from fdrcore.stats.pi0.estimators import ESTIMATORS, Pi0Sample
from fdrcore.stats.validation import check_count, check_number
from fdrcore.stats.weights.weighting import MIN_TESTS_TO_WEIGHT

MAX_REPEATS = 5_000
MAX_DRAWS = 120_000_000  # p-values in one run, so that a visitor cannot tie up a server
UNCORRECTED = "uncorrected"
VARIANTS = {"bh_weighted": "BH, weighted", "bh_empirical": "BH, empirical null"}
TRUE_PI0S = tuple(step / 10 for step in range(11))

_PROGRESS_STEPS = 50

Progress = Callable[[float], object]


class MonteCarlo(NamedTuple):
    """A mean over experiments, with the uncertainty that their number leaves."""

    mean: float
    standard_error: float


@dataclass(frozen=True, eq=False)
class ErrorRates:
    """One method's record. Each rate has a `mean` and a `standard_error`.

    Attributes:
        fdr: The mean share of false findings.
        fwer: The chance of any false finding.
        power: The share of real effects found; NaN when there is none.
        false_discovery_proportions: The false share of each experiment.

    Examples:
        >>> from fdrcore import simulation
        >>> rates = simulation.error_rates(simulation.Scenario(), repeats=20)["holm"]
        >>> len(rates.false_discovery_proportions)
        20
    """

    fdr: MonteCarlo
    fwer: MonteCarlo
    power: MonteCarlo
    false_discovery_proportions: Floats


@dataclass(frozen=True)
class EstimatorAccuracy:
    """One estimator's raw estimates at one true π0.

    Attributes:
        estimator: Its name.
        true_pi0: The truth.
        mean: Of the estimates.
        bias: The mean minus the truth.
        rmse: The root of the mean squared error.

    Examples:
        >>> from fdrcore import simulation
        >>> first = simulation.pi0_accuracy(simulation.Scenario(), repeats=5, true_pi0s=[0.5])[0]
        >>> first.estimator, first.true_pi0
        ('last_hist', 0.5)
    """

    estimator: str
    true_pi0: float
    mean: float
    bias: float
    rmse: float


def error_rates(
    scenario: Scenario,
    *,
    repeats: int = 1000,
    threshold: float = 0.05,
    progress: Progress | None = None,
) -> dict[str, ErrorRates]:
    """Realised FDR, FWER and power of every method, and of no correction at all.

    With a covariate or confounding, and enough tests, "bh_weighted" or "bh_empirical" is added.

    Args:
        scenario: What to draw.
        repeats: How many experiments.
        threshold: The level of every method.
        progress: Called now and then with the share that is done.

    Returns:
        The record of each method by name, and of "uncorrected".

    Raises:
        InputError: The run would be too large, or the threshold is no probability.

    Examples:
        >>> from fdrcore import simulation
        >>> round(simulation.error_rates(simulation.Scenario())["bh"].fdr.mean, 2)
        0.04
    """
    repeats = _check_size(scenario, repeats, 1)
    threshold = check_number("threshold", threshold, 0, 1)
    variants = variants_for(scenario)
    names = [*METHODS, UNCORRECTED, *variants]
    # These have a row for each method and a column for each experiment.
    selected = np.zeros((len(names), repeats))
    false = np.zeros((len(names), repeats))
    family = Family(scenario.n_tests)
    for repeat, experiment in enumerate(_experiments([scenario], repeats, progress)):
        counts = _count_findings(experiment, family, threshold, variants)
        selected[:, repeat], false[:, repeat] = counts
    proportions = false / np.maximum(selected, 1)
    power = (selected - false) / (scenario.n_tests - scenario.n_null or math.nan)
    return {
        name: ErrorRates(
            fdr=_monte_carlo(proportions[row]),
            fwer=_monte_carlo(np.minimum(false[row], 1)),
            power=_monte_carlo(power[row]),
            false_discovery_proportions=proportions[row],
        )
        for row, name in enumerate(names)
    }


def _count_findings(
    experiment: Experiment, family: Family, threshold: float, variants: Sequence[str]
) -> tuple[list[int], list[int]]:
    """The findings and the false ones: of every method, of no correction, and of the variants."""
    order = experiment.p.argsort()
    ascending = experiment.p[order]
    by_method = selection_counts(ascending, family, [threshold])
    n_selected = [counts[0] for counts in by_method.values()]
    n_selected.append(count_at_most(ascending, threshold))
    n_null_among_first = np.append(0, experiment.is_null[order].cumsum())
    n_false = n_null_among_first[n_selected].tolist()
    for variant in variants:
        chosen = select_with(variant, experiment, threshold)
        n_selected.append(int(chosen.sum()))
        n_false.append(experiment.false_among(chosen))
    return n_selected, n_false


def variants_for(scenario: Scenario) -> list[str]:
    """The forms of Benjamini–Hochberg that answer this scenario and that it has the tests for."""
    suits = {
        "bh_weighted": scenario.covariate and scenario.n_tests >= MIN_TESTS_TO_WEIGHT,
        "bh_empirical": scenario.confounding and scenario.n_tests >= MIN_TESTS_FOR_EMPIRICAL,
    }
    return [name for name in VARIANTS if suits[name]]


def select_with(variant: str, experiment: Experiment, threshold: float) -> Mask:
    if variant == "bh_weighted":
        return analyze(experiment.p, threshold=threshold, covariate=experiment.covariate).selected
    try:
        return analyze(experiment.p, threshold=threshold, null="empirical").selected
    except InputError:  # a refusal finds nothing
        return np.zeros(len(experiment.p), dtype=bool)


def pi0_accuracy(
    scenario: Scenario,
    *,
    repeats: int = 1000,
    true_pi0s: Sequence[float] = TRUE_PI0S,
    progress: Progress | None = None,
) -> list[EstimatorAccuracy]:
    """Bias and RMSE of every estimator at each true π0 (the paper's Figure 6).

    The estimates are raw: clipped to [0, 1], but never replaced by the fallback to 1.

    Args:
        scenario: What to draw.
        repeats: How many experiments.
        true_pi0s: The values to try, in place of the scenario's own.
        progress: Called now and then with the share that is done.

    Returns:
        A record for each true π0 and estimator.

    Raises:
        InputError: The run would be too large, or a π0 is no share.

    Examples:
        >>> from fdrcore import simulation
        >>> len(simulation.pi0_accuracy(simulation.Scenario(), repeats=5, true_pi0s=[0.5, 1]))
        16
    """
    repeats = _check_size(scenario, repeats, len(true_pi0s))
    scenarios = [replace(scenario, pi0=pi0) for pi0 in true_pi0s]
    estimates = []
    for experiment in _experiments(scenarios, repeats, progress):
        sample = Pi0Sample(np.sort(experiment.p))
        estimates.append([raw_estimate(sample, name) for name in ESTIMATORS])
    by_scenario = np.split(np.array(estimates), len(scenarios))
    results = []
    for tried, block in zip(scenarios, by_scenario, strict=True):
        truth = tried.n_null / tried.n_tests
        for name, values in zip(ESTIMATORS, block.T, strict=True):
            mean = float(values.mean())
            rmse = math.sqrt(np.mean((values - truth) ** 2))
            results.append(EstimatorAccuracy(name, truth, mean, mean - truth, rmse))
    return results


def overall_accuracy(results: Sequence[EstimatorAccuracy]) -> dict[str, tuple[float, float]]:
    """Each estimator's mean absolute bias and mean RMSE over the true π0 values."""
    overall = {}
    for name in ESTIMATORS:
        errors = [(abs(result.bias), result.rmse) for result in results if result.estimator == name]
        bias, rmse = np.mean(errors, axis=0)
        overall[name] = (float(bias), float(rmse))
    return overall


def _experiments(
    scenarios: Sequence[Scenario], repeats: int, progress: Progress | None
) -> Iterator[Experiment]:
    generator = np.random.default_rng(scenarios[0].seed)
    total = len(scenarios) * repeats
    for done in range(total):
        if progress and done % max(total // _PROGRESS_STEPS, 1) == 0:
            progress(done / total)
        yield draw_experiment(scenarios[done // repeats], generator)


def _check_size(scenario: Scenario, repeats: int, n_scenarios: int) -> int:
    repeats = check_count("repeats", repeats, 2, MAX_REPEATS)
    if n_scenarios == 0:
        raise InputError("true_pi0s must hold at least one value.")
    draws = scenario.n_tests * repeats * n_scenarios
    if draws > MAX_DRAWS:
        raise InputError(
            f"This run would draw {draws:,} p-values; the limit is {MAX_DRAWS:,}. "
            "Use fewer tests or fewer repeats."
        )
    return repeats


def _monte_carlo(values: Floats) -> MonteCarlo:
    return MonteCarlo(float(values.mean()), float(values.std(ddof=1)) / math.sqrt(len(values)))
