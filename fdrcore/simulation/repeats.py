"""Many experiments: the error rates of the methods and the accuracy of the π0 estimators."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from fdrcore.arrays import Floats, Mask, count_at_most
from fdrcore.errors import InputError
from fdrcore.simulation.scenario import Experiment, Scenario, draw
from fdrcore.stats.adjustment import METHODS, Family, selection_counts
from fdrcore.stats.analysis.analyze import analyze
from fdrcore.stats.checks.null_width import MIN_TESTS_FOR_EMPIRICAL
from fdrcore.stats.pi0.estimate import raw_estimate
from fdrcore.stats.pi0.estimators import ESTIMATORS, Pi0Sample
from fdrcore.stats.validation import check_count, check_number
from fdrcore.stats.weights.weighting import MIN_TESTS_TO_WEIGHT

MAX_REPEATS = 5_000
MAX_DRAWS = 120_000_000
UNCORRECTED = "uncorrected"
VARIANTS = {"bh_weighted": "BH, weighted", "bh_empirical": "BH, empirical null"}
TRUE_PI0S = tuple(step / 10 for step in range(11))

Progress = Callable[[float], object]


class MonteCarlo(NamedTuple):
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

    Examples:
        >>> from fdrcore import simulation
        >>> round(simulation.error_rates(simulation.Scenario())["bh"].fdr.mean, 2)
        0.04
    """
    repeats = _check_size(scenario, repeats, 1)
    threshold = check_number("threshold", threshold, 0, 1)
    variants, family = variants_for(scenario), Family(scenario.n_tests)
    names = [*METHODS, UNCORRECTED, *variants]
    selected, false = np.zeros((2, len(names), repeats))
    for repeat, experiment in enumerate(_experiments([scenario], repeats, progress)):
        order = experiment.p.argsort()
        ascending = experiment.p[order]
        counts = [count for (count,) in selection_counts(ascending, family, [threshold]).values()]
        counts.append(count_at_most(ascending, threshold))
        wrong = np.append(0, experiment.is_null[order].cumsum())[counts].tolist()
        for name in variants:
            chosen = select_with(name, experiment, threshold)
            counts.append(int(chosen.sum()))
            wrong.append(experiment.false_among(chosen))
        selected[:, repeat], false[:, repeat] = counts, wrong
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

    Examples:
        >>> from fdrcore import simulation
        >>> len(simulation.pi0_accuracy(simulation.Scenario(), repeats=5, true_pi0s=[0.5, 1]))
        16
    """
    repeats = _check_size(scenario, repeats, len(true_pi0s))
    scenarios = [replace(scenario, pi0=pi0) for pi0 in true_pi0s]
    samples = (Pi0Sample(np.sort(each.p)) for each in _experiments(scenarios, repeats, progress))
    estimates = np.array([[raw_estimate(one, name) for name in ESTIMATORS] for one in samples])
    results = []
    for each, block in zip(scenarios, np.split(estimates, len(scenarios)), strict=True):
        truth = each.n_null / each.n_tests
        for name, values in zip(ESTIMATORS, block.T, strict=True):
            mean, rmse = float(values.mean()), math.sqrt(np.mean((values - truth) ** 2))
            results.append(EstimatorAccuracy(name, truth, mean, mean - truth, rmse))
    return results


def overall_accuracy(results: Sequence[EstimatorAccuracy]) -> dict[str, tuple[float, float]]:
    """Each estimator's mean absolute bias and mean RMSE over the true π0 values."""
    overall = {}
    for name in ESTIMATORS:
        errors = [(abs(each.bias), each.rmse) for each in results if each.estimator == name]
        bias, rmse = np.mean(errors, axis=0)
        overall[name] = (float(bias), float(rmse))
    return overall


def _experiments(
    scenarios: Sequence[Scenario], repeats: int, progress: Progress | None
) -> Iterator[Experiment]:
    generator = np.random.default_rng(scenarios[0].seed)
    total = len(scenarios) * repeats
    for done in range(total):
        if progress and done % max(total // 50, 1) == 0:
            progress(done / total)
        yield draw(scenarios[done // repeats], generator)


def _check_size(scenario: Scenario, repeats: int, settings: int) -> int:
    repeats = check_count("repeats", repeats, 2, MAX_REPEATS)
    if settings == 0:
        raise InputError("true_pi0s must hold at least one value.")
    draws = scenario.n_tests * repeats * settings
    if draws > MAX_DRAWS:
        raise InputError(
            f"This run would draw {draws:,} p-values; the limit is {MAX_DRAWS:,}. "
            "Use fewer tests or fewer repeats."
        )
    return repeats


def _monte_carlo(values: Floats) -> MonteCarlo:
    return MonteCarlo(float(values.mean()), float(values.std(ddof=1)) / math.sqrt(len(values)))
