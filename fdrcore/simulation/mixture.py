"""The share of tests at least as strong as p, which every FDR estimate divides by."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from fdrcore.arrays import Floats
from fdrcore.simulation.scenario import Scenario, draw
from fdrcore.simulation.two_group import TwoGroupModel
from fdrcore.stats.adjustment import METHODS, Family
from fdrcore.stats.zvalues import z_from_p

SCREEN = Scenario(n_tests=1000, pi0=0.8)
SHOWN_METHODS = ("bh", "by", "holm", "bonferroni", "sidak")
CUT = 0.01
REPEATS = 400


class TailEstimates(NamedTuple):
    """At `CUT`: the share of tests and the FDR, in truth and as experiments estimate them."""

    true_share: float
    mean_share: float
    true_fdr: float
    fdr_range: tuple[float, float]


def implied_mixtures(ascending: Floats) -> dict[str, Floats]:
    """A method's v(p, r) is p / F, so it stands for the estimate F = p / v."""
    ranks, family = np.arange(1.0, len(ascending) + 1), Family(len(ascending))
    return {
        name: ascending / METHODS[name].per_rank(ascending, ranks, family) for name in SHOWN_METHODS
    }


def true_mixture(p: Floats) -> Floats:
    model = TwoGroupModel(SCREEN.pi0, SCREEN.parameter)
    z = z_from_p(p, "two-sided")
    return np.array([model.mixture_tail(cut) + 1 - model.mixture_tail(-cut) for cut in z])


def tail_estimates(correlation: float, seed: int) -> TailEstimates:
    """`fdr_range` holds the middle 80% of the experiments."""
    generator, scenario = np.random.default_rng(seed), replace(SCREEN, correlation=correlation)
    shares = np.array([(draw(scenario, generator).p <= CUT).mean() for _ in range(REPEATS)])
    estimates = SCREEN.pi0 * CUT / np.maximum(shares, 1 / SCREEN.n_tests)
    truth, (low, high) = float(true_mixture(np.array([CUT]))[0]), np.quantile(estimates, [0.1, 0.9])
    return TailEstimates(truth, float(shares.mean()), SCREEN.pi0 * CUT / truth, (low, high))
