import numpy as np
import pytest

from fdrcore.simulation import simulate
from fdrcore.simulation.mixture import (
    MIXTURE_SCREEN,
    implied_mixtures,
    tail_estimates,
    true_mixture,
)


def test_only_bh_estimates_the_mixture():
    p = np.sort(simulate(MIXTURE_SCREEN).p)
    implied = implied_mixtures(p)
    assert implied["bh"][100:] == pytest.approx(true_mixture(p[100:]), rel=0.15)
    assert implied["bonferroni"] == pytest.approx(1 / len(p))
    assert implied["holm"] == pytest.approx(1 / np.arange(len(p), 0, -1))


def test_correlation_adds_noise_to_the_estimate_but_no_bias_to_the_count():
    alone, related = tail_estimates(0, 0), tail_estimates(0.6, 0)
    for tail in (alone, related):
        assert tail.mean_share == pytest.approx(tail.true_share, rel=0.06)
        assert tail.fdr_range[0] < tail.true_fdr < tail.fdr_range[1]
    assert np.ptp(related.fdr_range) > 3 * np.ptp(alone.fdr_range)
