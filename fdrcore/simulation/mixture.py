"""The share of tests at least as strong as p, which every FDR estimate divides by."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from fdrcore.arrays import Floats
from fdrcore.simulation.scenario import Scenario, draw_experiment
from fdrcore.simulation.two_group import TwoGroupModel
from fdrcore.stats.adjustment import METHODS, Family
from fdrcore.stats.zvalues import z_from_p

MIXTURE_SCREEN = Scenario(n_tests=1000, pi0=0.8)
MIXTURE_CUT = 0.01  # the p-value at which the lesson compares the estimates
MIXTURE_REPEATS = 400
_METHODS_SHOWN = ("bh", "by", "holm", "bonferroni", "sidak")


class TailEstimates(NamedTuple):
    """At the cut: the share of tests and the FDR, in truth and as experiments estimate them.

    `fdr_range` holds the estimates of the middle 80% of the experiments.
    """

    true_share: float
    mean_share: float
    true_fdr: float
    fdr_range: tuple[float, float]


def implied_mixtures(ascending: Floats) -> dict[str, Floats]:
    """A method's value v(p, r) is p / F, so it stands for the estimate F = p / v."""
    ranks = np.arange(1.0, len(ascending) + 1)
    family = Family(len(ascending))
    return {
        name: ascending / METHODS[name].per_rank(ascending, ranks, family)
        for name in _METHODS_SHOWN
    }


def true_mixture(p: Floats) -> Floats:
    """Both tails together."""
    model = TwoGroupModel(MIXTURE_SCREEN.pi0, MIXTURE_SCREEN.parameter)
    cutoffs = z_from_p(p, "two-sided")
    return np.array([model.mixture_tail(z) + 1 - model.mixture_tail(-z) for z in cutoffs])


def tail_estimates(correlation: float, seed: int) -> TailEstimates:
    generator = np.random.default_rng(seed)
    scenario = replace(MIXTURE_SCREEN, correlation=correlation)
    experiments = (draw_experiment(scenario, generator) for _ in range(MIXTURE_REPEATS))
    shares = np.array([(experiment.p <= MIXTURE_CUT).mean() for experiment in experiments])
    null_share = scenario.pi0 * MIXTURE_CUT
    estimates = null_share / np.maximum(shares, 1 / scenario.n_tests)
    low, high = np.quantile(estimates, [0.1, 0.9])
    true_share = float(true_mixture(np.array([MIXTURE_CUT]))[0])
    return TailEstimates(true_share, float(shares.mean()), null_share / true_share, (low, high))
