import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy import optimize, stats
from scipy.special import ndtr

from fdrcore import InputError, analyze, analyze_groups
from fdrcore.stats.checks.null_width import null_band
from tests.samples import experiment


def test_inflation_and_width_match_their_definitions():
    p = experiment(null_sd=1.3)[0]
    z = stats.norm.isf(p / 2)
    cut = np.quantile(z, 0.75)
    best = optimize.minimize_scalar(
        lambda sd: -stats.truncnorm.logpdf(z[z <= cut], 0, cut / sd, scale=sd).sum(),
        bounds=(0.3, 5),
    )
    assert analyze(p).null_sd == pytest.approx(best.x, rel=1e-4)
    assert analyze(p).inflation == pytest.approx(np.median(z**2) / stats.chi2.median(1))


@pytest.mark.parametrize(("null_sd", "code"), [(1.25, "inflated"), (0.75, "conservative")])
def test_a_wrong_null_gets_a_calm_note(null_sd, code):
    (note,) = analyze(experiment(20_000, null_sd=null_sd)[0]).notices
    assert (note.code, note.serious) == (code, False)


def test_the_empirical_null_restores_control():
    shares = {"theoretical": [], "empirical": []}
    for seed in range(40):
        p, is_real = experiment(null_sd=1.25, seed=seed)
        for null, found in shares.items():
            found.append(1 - is_real[analyze(p, null=null).selected].mean())
    assert np.mean(shares["theoretical"]) > 0.25
    assert np.mean(shares["empirical"]) < 0.065


def test_the_empirical_null_keeps_the_raw_p_and_ends_the_note():
    p = experiment(20_000, null_sd=1.4)[0]
    result = analyze(p, null="empirical")
    assert_array_equal(result.p, p)
    assert_allclose(result.calibrated_p, 2 * stats.norm.sf(result.z / result.null_sd_used))
    assert result.null_sd_used == result.null_sd * np.exp(result.null_fit.log_error / 2)
    assert_array_equal(result.adjusted_p, analyze(result.calibrated_p).adjusted_p)
    assert not result.notices


def test_the_null_is_never_narrowed():
    p = experiment(null_sd=0.7)[0]
    assert_array_equal(analyze(p, null="empirical").adjusted_p, analyze(p).adjusted_p)


def test_a_one_sided_p_keeps_its_side():
    p = stats.norm.sf(1.5 * np.random.default_rng(0).standard_normal(3000))
    calibrated = analyze(p, null="empirical", alternative="greater").calibrated_p
    assert_array_equal(calibrated > 0.5, p > 0.5)


def test_the_empirical_null_is_refused_with_a_reason():
    p = experiment()[0]
    for values, settings, reason in [
        (p[:300], {}, "1,000 tests"),
        (p[p < 0.5], {}, "lacks some"),
        (p, {"n_tests": 9000}, "lacks some"),
        (np.ones(2000), {}, "no bell shape"),
    ]:
        with pytest.raises(InputError, match=reason):
            analyze(values, null="empirical", **settings)
    with pytest.raises(InputError, match="Group “b”"):
        analyze_groups(p, ["a"] * 4900 + ["b"] * 100, null="empirical")


def test_the_band_covers_null_tests():
    ordered = np.sort(np.random.default_rng(0).random((4000, 50)))
    low, high = null_band(np.arange(1, 51), 50)
    assert ((low < ordered) & (ordered < high)).mean() == pytest.approx(0.95, abs=0.01)


def test_a_flat_bulk_is_no_wider_than_the_z_values_allow():
    z = np.random.default_rng(0).uniform(-2.6, 2.6, 5000)
    result = analyze(2 * ndtr(-abs(z)))
    assert result.null_sd == pytest.approx(np.sqrt(np.mean(z**2)), rel=0.01)
    assert "inflated" in {notice.code for notice in result.notices}


def test_a_nearly_flat_bulk_whose_fit_runs_away_is_bounded_too():
    evenly = (np.arange(4000) + 0.5) / 4000
    z = 5 * stats.norm.ppf(0.5 + evenly * (ndtr(0.6) - 0.5))  # the middle of a curve 5 wide
    assert analyze(2 * ndtr(-z)).null_sd == pytest.approx(np.mean(z**2) ** 0.5)
