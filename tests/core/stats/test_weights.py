import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy.special import ndtr
from scipy.stats import false_discovery_control

from fdrcore import InputError, adjust_pvalues, analyze, analyze_groups
from fdrcore.stats.weights.covariate import N_FOLDS, deal_folds
from tests.samples import codes


def screen(seed=0, count=4000, real=0.3, block=1, informative=True):
    """P-values, a covariate and the truth. A block shares its noise, and nearly its covariate."""
    generator = np.random.default_rng(seed)
    x = np.repeat(generator.random(count // block), block) + 0.01 * generator.random(count)
    is_real = generator.random(count) < real * (x**3 if informative else 0.25)
    shared = np.repeat(generator.standard_normal(count // block), block)
    z = 0.75 * shared + 0.4375**0.5 * generator.standard_normal(count) + 3 * is_real
    return 2 * ndtr(-abs(z)), x, is_real


P, X, _ = screen()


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
