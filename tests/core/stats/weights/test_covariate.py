import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_array_equal

from fdrcore.stats.weights.covariate import Covariate, deal_folds, stratify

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
