import pytest

from fdrcore import InputError, analyze
from fdrcore.simulation import Scenario, error_rates, pi0_accuracy, simulate
from fdrcore.simulation.repeats import overall_accuracy
from fdrcore.simulation.scenario import ALTERNATIVE_SHAPES


def test_simulated_weights_hold_the_fdr_and_find_more():
    rates = error_rates(Scenario(2000, 0.9, covariate=True), repeats=40)
    assert rates["bh_weighted"].fdr.mean < 0.05 + 2 * rates["bh_weighted"].fdr.standard_error
    assert rates["bh_weighted"].power.mean > 1.15 * rates["bh"].power.mean


def test_confounding_breaks_bh_where_correlation_does_not_and_the_empirical_null_helps():
    related = error_rates(Scenario(5000, 0.95, correlation=0.3), repeats=60)
    confounded = error_rates(Scenario(5000, 0.95, confounding=0.75), repeats=60)
    assert related["bh"].fdr.mean < 0.06 < 0.3 < confounded["bh"].fdr.mean
    assert confounded["bh_empirical"].fdr.mean < 0.07


@pytest.mark.parametrize("alternative", ALTERNATIVE_SHAPES)
@pytest.mark.parametrize("pi0", [0.5, 0.8, 1])
def test_realised_error_rates(alternative, pi0):
    rates = error_rates(Scenario(100, pi0, alternative), repeats=2000, threshold=0.1)
    assert rates["bh"].fdr.mean == pytest.approx(pi0 * 0.1, abs=3 * rates["bh"].fdr.standard_error)
    for method in ("bonferroni", "holm"):
        assert rates[method].fwer.mean <= 0.1 + 3 * rates[method].fwer.standard_error
    assert rates["uncorrected"].fwer.mean > 0.98


def test_correlation_keeps_the_guarantees_and_widens_the_spread():
    independent, correlated = (error_rates(Scenario(500, correlation=r)) for r in (0, 0.6))
    assert correlated["bh"].fdr.mean < 0.05
    assert correlated["holm"].fwer.mean < 0.05
    assert correlated["bh"].fdr.standard_error > 2 * independent["bh"].fdr.standard_error


def test_the_first_repeat_is_the_single_experiment():
    scenario = Scenario(1000, seed=4)
    experiment = simulate(scenario)
    selected = analyze(experiment.p).selected
    first = error_rates(scenario, repeats=2)["bh"].false_discovery_proportions[0]
    assert first == experiment.false_among(selected) / selected.sum() > 0


def test_estimator_accuracy_uses_raw_estimates():
    progress = []
    results = pi0_accuracy(Scenario(alternative="uniform"), repeats=200, progress=progress.append)
    no_nulls = next(one for one in results if one.estimator == "last_hist" and one.true_pi0 == 0)
    assert no_nulls.mean == 0  # the fallback would have made it 1
    assert all(one.rmse >= abs(one.bias) - 1e-12 for one in results)
    overall = overall_accuracy(results)
    assert overall["pounds"][1] < overall["last_hist"][1]
    assert progress == sorted(progress) and progress[-1] > 0.9


def test_runs_are_bounded():
    with pytest.raises(InputError, match="fewer tests or fewer repeats"):
        pi0_accuracy(Scenario(100_000))
    with pytest.raises(InputError, match="n_tests"):
        Scenario(10**7)
