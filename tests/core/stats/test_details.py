"""The small parts of the weights and the checks, each against a calculation by hand."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy import stats

from fdrcore import analyze, read_pvalues
from fdrcore.stats.checks import histogram_shapes as shapes
from fdrcore.stats.checks.diagnostics import filter_edge
from fdrcore.stats.checks.discreteness import permutation_count
from fdrcore.stats.local_fdr import _bandwidth
from fdrcore.stats.ranks import mean_ranks
from fdrcore.stats.weights import learning
from fdrcore.stats.weights.covariate import Covariate, Strata, deal_folds, stratify
from fdrcore.stats.zvalues import neg_log10_from_z, z_from_neg_log10
from tests.samples import AIRWAY, DATA, healthy

RANDOM = np.random.default_rng(0)


def strata_of(values):
    covariate = Covariate.from_argument(values, len(values))
    return stratify(covariate, covariate.values)


def test_strata_hold_equal_shares_and_name_their_spans():
    values = RANDOM.permutation(np.r_[np.arange(1000.0), [np.nan] * 7])
    strata = strata_of(values)
    assert_array_equal(strata.codes, np.nan_to_num(values // 100, nan=10))
    assert strata.spans == [(low, low + 99) for low in range(0, 1000, 100)]
    assert strata.names == ["missing"]
    assert_array_equal(strata.is_frequent, np.isnan(values))
    assert strata_of(np.arange(9000.0)).count == 40


@pytest.mark.parametrize(("run", "is_frequent"), [(50, False), (51, True), (400, True)])
def test_a_value_of_more_than_half_a_fold_is_frequent(run, is_frequent):
    values = np.arange(1000.0)
    values[500 - run // 2 :][:run] = 500 - run // 2
    values = RANDOM.permutation(values)
    assert_array_equal(strata_of(values).is_frequent, is_frequent & (values == 500 - run // 2))


@pytest.mark.parametrize(("distinct", "is_frequent"), [(18, True), (19, True), (20, False)])
def test_few_values_are_all_frequent(distinct, is_frequent):
    values = np.r_[np.arange(distinct - 1.0).repeat(2), [99.0] * 2]
    assert strata_of(values).is_frequent[:-2].tolist() == [is_frequent] * (2 * distinct - 2)


def test_small_categories_share_a_stratum():
    sizes = {"b": 100, "a": 150, "rare": 99, "": 120, "few": 3}
    values = RANDOM.permutation(np.repeat(list(sizes), list(sizes.values())))
    strata = strata_of(values)
    assert strata.names == ["a", "b", "missing", "other"]
    named = pd.Series(np.array(strata.names)[strata.codes], values).groupby(level=0).unique()
    assert named.map("".join).tolist() == ["missing", "a", "b", "other", "other"]
    assert strata_of(["a", "b"] * 100).names == ["a", "b"]


def test_folds_are_even_and_keep_equal_values_together():
    values, p = np.arange(5000.0).repeat(2), RANDOM.random(10_000)
    for frequent in (False, True):
        folds = deal_folds(p, values, np.full(10_000, frequent))
        assert np.bincount(folds).min() > 850 and folds.max() == 9
        assert np.mean(folds[::2] == folds[1::2]) == pytest.approx(0.1 if frequent else 1, abs=0.02)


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


@pytest.mark.parametrize(("method", "factor"), [("by", 3 * 11 / 6 / 2), ("holm", 3 / 2)])
def test_a_tiny_fdr_estimate_is_exact(method, factor):
    z = np.array([60.0, 50, 1])
    results = analyze(2 * stats.norm.sf(z), z=z, method=method, pi0=0.5).by_rank
    exact = -(stats.norm.logsf(50) + np.log(2 * 0.5 * factor)) / np.log(10)
    assert results.neg_log10_false_share[1] == pytest.approx(exact, abs=1e-9)


def test_lumps_and_local_bunches_are_told_from_a_trend():
    def counts(shares):
        table = np.zeros((len(shares), len(learning._BIN_EDGES) - 1))
        table[:, 0], table[:, -1] = 400 * shares, 400 * (1 - shares)
        return table

    strata = Strata(np.arange(20), [(0, 0)] * 20, [], np.zeros(20, bool))
    trend, bunch = np.linspace(0.05, 0.4, 20), np.where(np.arange(20) % 5 == 2, 0.3, 0.05)
    for check in (learning._is_lumpy, learning._is_local):
        assert check(counts(bunch), strata) and not check(counts(trend), strata)


@pytest.mark.parametrize(
    ("side", "sign", "tails"), [("two-sided", -1, 2), ("greater", 1, 1), ("less", -1, 1)]
)
def test_z_and_the_logarithm_of_p(side, sign, tails):
    z = np.array([3.0, 40, 300])
    logs = -(stats.norm.logsf(z) + np.log(tails)) / np.log(10)
    assert_allclose(neg_log10_from_z(sign * z, side), logs, rtol=1e-12)
    assert_allclose(z_from_neg_log10(logs, side), z * (-1 if side == "less" else 1), rtol=1e-9)


def test_mean_ranks_and_the_bandwidth():
    values = RANDOM.integers(20, size=50) / 7
    assert_array_equal(mean_ranks(values), stats.rankdata(values))
    assert _bandwidth(np.array([0.0, 4])) == pytest.approx(1.35 * 2 / 1.34 * 2**-0.2)
    assert _bandwidth(np.array([3.0])) == pytest.approx(1.35)


def test_the_share_at_one():
    assert shapes.share_at_one(np.r_[np.linspace(0, 0.999, 70), np.ones(10)]) == 0.125
    assert shapes.share_at_one(np.r_[np.linspace(0, 0.999, 70), np.ones(9)]) == 0


@pytest.mark.parametrize(("late", "is_seen"), [(166, False), (167, True)])
def test_a_rise_must_be_four_standard_errors(late, is_seen):
    # 167 − 267/2 is above 4·√(267/4) + 1 only just.
    ascending = np.r_[np.full(99, 0.15), np.full(late, 0.25)]
    assert shapes._is_denser(ascending, (0.2, 0.3), (0.1, 0.2), 1) == is_seen


@pytest.mark.parametrize(
    ("values", "count"),
    [
        (np.arange(1, 60) / 2500, 2500),
        (np.arange(1, 60, 2) / 2500, 2500),
        (np.array([3, 17, 950]) / 1000, 1000),
        (np.array([123, 457, 4571]) / 10**5, 10**5),
        (np.array([123, 457, 4570]) / 10**5, None),  # three significant digits
        (np.sqrt(np.arange(2, 60)) / 100, None),
    ],
)
def test_the_number_of_permutations(values, count):
    assert permutation_count(values) == count


def test_a_filters_edge_must_be_sharp_and_well_filled():
    even, rising = np.linspace(1, 2, 100), 1 + np.linspace(0, 1, 100) ** 0.3
    assert filter_edge(even, only_hits=False) == 1
    assert filter_edge(rising, only_hits=False) is None
    assert filter_edge(even, only_hits=True) is None
    assert filter_edge(np.linspace(1, 1.5, 100), only_hits=True) == 1
    assert filter_edge(np.linspace(1, 1.5, 19), only_hits=False) is None
    assert filter_edge(np.linspace(1, 1.5, 20), only_hits=False) == 1
