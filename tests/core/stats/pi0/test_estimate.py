import numpy as np
import pytest
from scipy.stats import binomtest

from fdrcore import analyze, estimate_pi0
from fdrcore.examples import EXAMPLES
from fdrcore.stats.pi0.bins import histogram
from fdrcore.stats.pi0.estimate import last_bin_interval
from fdrcore.stats.pi0.estimators import ESTIMATORS, Pi0Sample
from tests.samples import TABLE1, codes, healthy, hill, read

every_estimator = pytest.mark.parametrize("method", ESTIMATORS)


@pytest.mark.parametrize("estimator", ESTIMATORS)
def test_unsafe_pi0_falls_back(estimator):
    p = read(EXAMPLES["hedenfalk"].read_bytes()).pvalues
    for values in (p[p <= 0.95], p[p <= 0.98], hill()):
        result = analyze(values, pi0=estimator)
        assert result.pi0.value == 1
        assert "pi0_fallback" in codes(result.notices)
    assert not analyze(p, pi0=estimator).pi0.fell_back


@every_estimator
def test_recovers_the_truth_without_notices(method):
    estimate = estimate_pi0(healthy(50_000), method)
    assert 0.79 < estimate.value < 0.87
    assert (estimate.raw, estimate.notices) == (estimate.value, ())


@every_estimator
def test_cut_off_and_partial_lists_fall_back_to_one(method):
    p = healthy()
    for estimate in (estimate_pi0(p[p < 0.05], method), analyze(p, pi0=method, n_tests=5000).pi0):
        assert estimate.value == 1
        assert "pi0_fallback" in codes(estimate.notices)


@every_estimator
@pytest.mark.parametrize("p", [[0.3], [0, 1], [0] * 50, [1] * 50, [0.5] * 50, [0, 1e-320, 1e-300]])
def test_degenerate_lists_give_a_usable_value(method, p):
    assert 0 < estimate_pi0(p, method).value <= 1


def test_an_estimate_of_zero_is_never_used():
    estimate = estimate_pi0(TABLE1, bins=10)
    assert (estimate.raw, estimate.value) == (0, 1)
    assert codes(estimate.notices) == {"pi0_fallback", "few_tests"}


def test_a_value_on_an_edge_belongs_to_the_bin_below():
    noisy_edges = np.array([0, 0.1, 0.1 + 0.2, 0.1 * 7, 0.9, 1])
    assert histogram(noisy_edges, 10).tolist() == [2, 0, 1, 0, 0, 0, 1, 0, 1, 1]


def test_meinshausen_takes_the_threshold_as_its_level():
    p = healthy()
    in_analysis = analyze(p, pi0="meinshausen", threshold=0.3).pi0.value
    assert in_analysis == estimate_pi0(p, "meinshausen", alpha=0.3).value
    assert in_analysis < estimate_pi0(p, "meinshausen").value


def test_last_bin_interval_is_the_exact_binomial_one():
    sample = Pi0Sample(np.sort(healthy()), bins=10)
    expected = binomtest(int(sample.counts[-1]), 2000).proportion_ci()
    assert last_bin_interval(sample) == pytest.approx((10 * expected.low, 10 * expected.high))
