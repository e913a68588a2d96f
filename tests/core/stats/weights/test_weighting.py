import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy import stats
from scipy.special import ndtr
from scipy.stats import false_discovery_control

from fdrcore import InputError, adjust_pvalues, analyze, analyze_groups, read_pvalues
from fdrcore.stats.weights.covariate import N_FOLDS, deal_folds
from tests.samples import AIRWAY, DATA, codes, healthy


def weight_cases():
    table = read_pvalues(AIRWAY)
    # Typed, as folds follow from the bits, and a power's last bit differs between processors.
    random, p = np.random.default_rng(3), np.array([float(f"{one:.8g}") for one in healthy(6000)])
    depth = np.where(p < 0.01, 0.5, 0) + random.random(6000)
    lumps = np.where(p < 0.01, random.integers(6, size=6000) / 5 + 0.1 * depth, depth)
    return {
        "airway": (table.pvalues, table.numbers("baseMean")),
        "trend": (p, depth),
        "lumps": (p, lumps),
        "few strata": (p[:700], depth[:700]),
        "gaps": (p, np.where(random.random(6000) < 0.1, np.nan, depth.round(1))),
        "categories": (p, np.array(list("abcd"))[(2.6 * depth).astype(int)]),
    }


def screen(seed=0, count=4000, real=0.3, block=1, informative=True):
    """P-values, a covariate and the truth. A block shares its noise, and nearly its covariate."""
    generator = np.random.default_rng(seed)
    x = np.repeat(generator.random(count // block), block) + 0.01 * generator.random(count)
    is_real = generator.random(count) < real * (x**3 if informative else 0.25)
    shared = np.repeat(generator.standard_normal(count // block), block)
    z = 0.75 * shared + 0.4375**0.5 * generator.standard_normal(count) + 3 * is_real
    return 2 * ndtr(-abs(z)), x, is_real


P, X, _ = screen()


def even(count, low=0.0, high=1.0):
    return low + (high - low) * np.sort(np.arange(1, count + 1) * np.sqrt(2) % 1)


@pytest.mark.parametrize("name", weight_cases())
def test_the_weights_are_those_that_published_lists_were_made_with(name):
    """No other software has this recipe, so the reference is version 1.1.0."""
    p, covariate = weight_cases()[name]
    weights = analyze(p, covariate=covariate).weights
    released = pd.read_csv(DATA / "released_weights.csv")[name]
    assert_allclose(weights[:: len(p) // len(released)][: len(released)], released, rtol=1e-6)


def test_bands_are_quarters_of_the_strata():
    p, depth = weight_cases()["trend"]
    weighting = analyze(p, covariate=depth).weighting
    bands = weighting.bands()
    assert_array_equal(bands.codes, (stats.rankdata(depth[weighting.unweighted.order]) - 1) // 1500)
    assert_array_equal(bands.spans, np.sort(depth).reshape(4, -1)[:, [0, -1]])


@pytest.mark.parametrize(("share", "is_thin"), [(0.43, True), (0.45, False)])
def test_large_p_values_that_thin_out_are_seen(share, is_thin):
    even = (np.arange(20_000) + 0.5) / 20_000
    favoured = np.interp(even, [0, 0.2, 0.6, 1 - 0.4 * share, 1], [0, 0.001, 0.5, 0.75, 1])
    result = analyze(np.r_[favoured, even], covariate=np.repeat(["a", "b"], 20_000))
    assert result.weighting.shapes_large_p == is_thin


def test_weights_reach_p_values_that_are_too_small_to_store():
    p, depth = weight_cases()["trend"]
    z = np.r_[50, stats.norm.isf(p[1:] / 2)]
    result = analyze(2 * stats.norm.sf(z), z=z, covariate=depth)
    exact = -(stats.norm.logsf(50) + np.log(2 * 6000 / result.weights[0])) / np.log(10)
    assert result.weights[0] != 1 and result.neg_log10_adjusted_p[0] == pytest.approx(exact)


def test_it_is_bh_on_p_over_weights_that_average_one():
    result = analyze(P, covariate=X)
    assert result.weights.mean() == pytest.approx(1)
    assert_allclose(result.adjusted_p, false_discovery_control(np.minimum(P / result.weights, 1)))
    assert result.selected.sum() > 1.1 * analyze(P).selected.sum()
    for name in ("p", "z", "lower_bound", "local_fdr"):
        assert_array_equal(getattr(result, name), getattr(analyze(P), name))
    assert_array_equal(result.adjusted_p, analyze(P, covariate=X, threshold=0.2).adjusted_p)
    assert result.true_at_least(P < 0.01) == analyze(P).true_at_least(P < 0.01)


def test_no_weight_depends_on_the_p_values_of_its_own_fold():
    folds, weights = deal_folds(P, X, np.zeros(len(P), bool)), analyze(P, covariate=X).weights
    for fold in range(N_FOLDS):
        own = folds == fold
        changed = analyze(np.where(own, P**3, P), covariate=X).weights
        assert_array_equal(changed[own], weights[own])
        assert (changed[~own] != weights[~own]).any()


@pytest.mark.parametrize("covariate", [np.ones(len(P)), ["a"] * len(P), np.arange(len(P)) % 7])
def test_equal_weights_give_plain_bh_exactly(covariate):
    result = analyze(P, covariate=covariate)
    assert (result.weights == 1).all()
    assert_array_equal(result.adjusted_p, adjust_pvalues(P))


@pytest.mark.parametrize("kind", ["numbers", "missing", "categories", "counts"])
def test_every_kind_of_covariate_gains_in_any_row_order(kind):
    x = {
        "numbers": X,
        "missing": np.where(np.arange(len(X)) % 9, X, np.nan),
        "categories": np.array(["low", "mid", None, "top"])[(X * 3.9).astype(int)],
        "counts": np.floor(X * 5),
    }[kind]
    p, order = (
        np.where(np.arange(len(P)) % 50, P, np.nan),
        np.random.default_rng(0).permutation(len(P)),
    )
    result = analyze(p, covariate=x)
    assert result.selected.sum() > 1.05 * analyze(p).selected.sum()
    assert np.nanmean(result.weights) == pytest.approx(1)
    assert_array_equal(analyze(p[order], covariate=x[order]).adjusted_p, result.adjusted_p[order])


@pytest.mark.parametrize(
    "world",
    [
        {"real": 0},
        {},
        {"informative": False},
        {"block": 50},
        {"block": 50, "real": 0},
        {"block": 50, "count": 1000},
    ],
    ids=str,
)
def test_the_fdr_holds(world):
    shares = []
    for seed in range(150):
        p, x, is_real = screen(seed, **world)
        selected = analyze(p, covariate=x, threshold=0.1).selected
        shares.append((selected & ~is_real).sum() / max(selected.sum(), 1))
    assert np.mean(shares) <= 0.1 + 2 * np.std(shares) / len(shares) ** 0.5


def test_groups_are_weighted_apart_and_a_small_one_says_why_not():
    result = analyze_groups(P, ["big"] * 3900 + ["small"] * 100, covariate=X)
    assert_array_equal(
        result.column("weight")[:3900], analyze(P[:3900], covariate=X[:3900]).weights
    )
    assert "Group “small”" in result.notices[0].message


@pytest.mark.parametrize(
    ("rows", "settings", "reason"),
    [
        (slice(300), {}, "500 tests"),
        (P < 0.3, {}, "lacks some"),
        (slice(None), {"n_tests": 9000}, "lacks some"),
        (slice(None), {"method": "holm"}, "not Holm"),
    ],
)
def test_where_it_does_not_apply_it_says_why(rows, settings, reason):
    result = analyze(P[rows], covariate=X[rows], **settings)
    assert reason in result.notices[-1].message
    assert_array_equal(result.adjusted_p, analyze(P[rows], **settings).adjusted_p)


def test_a_covariate_made_from_p_is_refused_or_flagged():
    with pytest.raises(InputError, match="follow the p-values"):
        analyze(P, covariate=-np.log(P))
    noise = np.random.default_rng(0).standard_normal(len(P))
    assert "dependent_covariate" in codes(analyze(P, covariate=P + 0.3 * noise).notices)
    assert not analyze(P, covariate=X).notices


@pytest.mark.parametrize(("others", "is_bare"), [(6000, True), (1500, False)])
def test_a_band_without_large_p_values_counts_only_if_the_study_has_many(others, is_bare):
    p = np.r_[even(3000, 0, 0.001), even(others)]
    result = analyze(p, covariate=np.repeat(["a", "b"], [3000, others]))
    assert result.weighting.shapes_large_p == is_bare
