"""What the lessons say, against their simulations."""

import numpy as np
import pytest

from fdrcore import analyze
from fdrcore.notices.catalog import NOTICES
from fdrcore.simulation import Scenario, error_rates, simulate
from fdrcore.simulation.edge import list_and_edge
from fdrcore.simulation.histogram_shapes import SHAPES, findings_and_fdr
from fdrcore.simulation.mistakes import MISTAKES, count_bound_held, mean_outcomes
from fdrcore.simulation.mixture import (
    MIXTURE_SCREEN,
    implied_mixtures,
    tail_estimates,
    true_mixture,
)

SEEDS = range(3)


@pytest.mark.parametrize("seed", SEEDS)
def test_a_list_at_five_per_cent_is_a_fifth_false_at_its_edge(seed):
    edge = list_and_edge(0.05, seed)
    results = edge.example.by_rank
    assert edge.false_in_list == pytest.approx(0.045, abs=0.005)
    assert edge.false_at_edge == pytest.approx(0.19, abs=0.04)
    assert results.local_fdr[results.n_selected - 1] == pytest.approx(edge.false_at_edge, abs=0.06)


@pytest.mark.parametrize("name", SHAPES)
def test_each_shape_raises_the_notice_that_links_to_it(name):
    notices = analyze(SHAPES[name].draw(np.random.default_rng(0)).p).notices
    assert {one.template.picture for one in notices} == {name} - {"healthy", "no_signal"}
    fdr = findings_and_fdr(SHAPES[name], 0)[1]
    assert fdr > 0.25 if name in ("u", "spikes", "cut_off", "inflated") else fdr < 0.13


def test_every_notices_picture_exists():
    assert {kind.picture for kind in NOTICES.values()} - {None} <= set(SHAPES)


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("name", MISTAKES)
def test_each_mistake_does_the_harm_that_it_is_said_to(name, seed):
    mistaken, honest = mean_outcomes(MISTAKES[name], seed).values()
    assert honest.fdr < 0.07
    if MISTAKES[name].loses_findings:
        assert mistaken.real_found < 0.5 * honest.real_found
    else:
        assert mistaken.fdr > 0.1


def test_the_bound_holds_after_a_cut_by_fold_change():
    assert count_bound_held(0, 100) >= 95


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


def test_confounding_breaks_bh_where_correlation_does_not_and_the_empirical_null_helps():
    related = error_rates(Scenario(5000, 0.95, correlation=0.3), repeats=60)
    confounded = error_rates(Scenario(5000, 0.95, confounding=0.75), repeats=60)
    assert related["bh"].fdr.mean < 0.06 < 0.3 < confounded["bh"].fdr.mean
    assert confounded["bh_empirical"].fdr.mean < 0.07
