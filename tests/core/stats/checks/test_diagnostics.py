import numpy as np
import pytest
from scipy.special import ndtr

from fdrcore import adjust_pvalues, analyze
from fdrcore.simulation import Scenario, simulate
from fdrcore.stats.checks.diagnostics import filter_edge
from tests.samples import TABLE1, codes, healthy


def found(p, **settings):
    return codes(analyze(p, **settings).notices)


def test_a_filters_edge_must_be_sharp_and_well_filled():
    even, rising = np.linspace(1, 2, 100), 1 + np.linspace(0, 1, 100) ** 0.3
    assert filter_edge(even, only_hits=False) == 1
    assert filter_edge(rising, only_hits=False) is None
    assert filter_edge(even, only_hits=True) is None
    assert filter_edge(np.linspace(1, 1.5, 100), only_hits=True) == 1
    assert filter_edge(np.linspace(1, 1.5, 19), only_hits=False) is None
    assert filter_edge(np.linspace(1, 1.5, 20), only_hits=False) == 1


@pytest.mark.parametrize("count", [20, 100, 1000, 20_000])
@pytest.mark.parametrize("pi0", [0.3, 0.8, 1])
def test_healthy_data_raise_nothing(count, pi0):
    alarms = [found(simulate(Scenario(count, pi0, seed=seed)).p) for seed in range(30)]
    # A majority of weak real effects cannot be told from a wide null, and gets that calm note.
    assert set().union(*alarms) <= ({"inflated"} if pi0 < 0.5 else set())


def test_small_or_lightly_rounded_lists_raise_nothing():
    assert not found(TABLE1)
    assert not found([0.001, 0.01, 0.03])
    assert not found([float(f"{p:.3g}") for p in healthy(50_000)])


@pytest.mark.parametrize("cut", [1e-5, 0.05, 0.25, 0.5, 0.8])
def test_top_hits(cut):
    p = healthy()
    assert found(p[p < cut]) == {"truncated"}
    assert not found(p[p < cut], n_tests=2000)


def test_a_short_list_of_hits_is_queried_without_alarm():
    hits = [1e-12, 3e-10, 4e-9, 0.002, 0.04]
    assert [(one.code, one.serious) for one in analyze(hits).notices] == [("all_small", False)]
    assert not found(hits, n_tests=5)
    assert not found([*hits, 0.3])


def test_u_shape_and_pile_at_one():
    p = healthy()
    assert found(np.concatenate([p, 1 - p[p < 0.1] - 0.002])) == {"u_shaped"}
    assert found(np.concatenate([p, np.ones(200)])) == {"u_shaped"}


@pytest.mark.parametrize("digits", [17, 4])
def test_adjusted_values_under_a_raw_name(digits):
    adjusted = [float(f"{value:.{digits}g}") for value in adjust_pvalues(healthy())]
    assert "looks_adjusted" in found(adjusted)


@pytest.mark.parametrize("steps", [100, 1000, 3001])
def test_even_steps_are_not_taken_for_adjusted_values(steps):
    assert "looks_adjusted" not in found(np.ceil(healthy(20_000) * steps) / steps)


def test_a_one_sided_wide_null_is_not_called_safe():
    p = ndtr(1.5 * np.random.default_rng(0).standard_normal(5000))
    (shape,) = analyze(p).notices
    assert (shape.code, shape.voids_guarantee) == ("u_shaped", True)
    assert analyze(p).selected.sum() > 50
    repaired = analyze(p, **shape.fixes[0].changes)
    assert (repaired.notices, repaired.selected.sum()) == ((), 0)
