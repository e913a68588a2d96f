import numpy as np
import pytest

from fdrcore.stats.checks import histogram_shapes as shapes
from fdrcore.stats.checks.diagnostics import _has_even_arms
from fdrcore.stats.weights import learning
from fdrcore.stats.weights.covariate import Strata


def even(count, low=0.0, high=1.0):
    return low + (high - low) * np.sort(np.arange(1, count + 1) * np.sqrt(2) % 1)


def test_lumps_and_local_bunches_are_told_from_a_trend():
    def counts(shares):
        table = np.zeros((len(shares), len(learning._BIN_EDGES) - 1))
        table[:, 0], table[:, -1] = 400 * shares, 400 * (1 - shares)
        return table

    strata = Strata(np.arange(20), [(0, 0)] * 20, [], np.zeros(20, bool))
    trend, bunch = np.linspace(0.05, 0.4, 20), np.where(np.arange(20) % 5 == 2, 0.3, 0.05)
    for check in (learning._is_lumpy, learning._is_local):
        assert check(counts(bunch), strata) and not check(counts(trend), strata)


def test_the_share_at_one():
    assert shapes.share_at_one(np.r_[np.linspace(0, 0.999, 70), np.ones(10)]) == 0.125
    assert shapes.share_at_one(np.r_[np.linspace(0, 0.999, 70), np.ones(9)]) == 0


@pytest.mark.parametrize(("late", "is_seen"), [(166, False), (167, True)])
def test_a_rise_must_be_four_standard_errors(late, is_seen):
    # 167 − 267/2 is above 4·√(267/4) + 1 only just.
    ascending = np.r_[np.full(99, 0.15), np.full(late, 0.25)]
    assert shapes._is_denser(ascending, (0.2, 0.3), (0.1, 0.2), 1) == is_seen


@pytest.mark.parametrize(
    ("left", "is_symmetric"), [(70, False), (80, True), (165, True), (175, False)]
)
def test_the_arms_of_a_u(left, is_symmetric):
    assert _has_even_arms(np.r_[even(left, 0.01, 0.09), even(100, 0.91, 0.99)]) == is_symmetric
