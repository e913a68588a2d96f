from scipy.stats import kstest

from fdrcore.simulation import Scenario, simulate
from tests.samples import read


def test_distributions():
    uniform, beta = (simulate(Scenario(5000, 0.5, name)) for name in ("uniform", "beta"))
    assert kstest(uniform.p[uniform.is_null], "uniform").pvalue > 0.01
    assert kstest(uniform.p[~uniform.is_null] / 0.01, "uniform").pvalue > 0.01
    assert kstest(beta.p[~beta.is_null] ** 0.2, "uniform").pvalue > 0.01


def test_the_download_holds_the_experiment():
    experiment = simulate(Scenario())
    assert read(experiment.to_csv()).pvalues.tolist() == experiment.p.tolist()
    assert simulate(Scenario(seed=1)).p.tolist() != experiment.p.tolist()
