import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy import stats

from fdrcore import analyze
from fdrcore.stats.local_fdr import _bandwidth
from fdrcore.stats.ranks import mean_ranks

RANDOM = np.random.default_rng(0)


@pytest.mark.parametrize(
    ("ties", "ranks"),
    [  # rank(c(.2, .1, .2, .2, .9), ties.method = ...)
        ("first", [2, 1, 3, 4, 5]),
        ("last", [4, 1, 3, 2, 5]),
        ("average", [3, 1, 3, 3, 5]),
        ("min", [2, 1, 2, 2, 5]),
        ("max", [4, 1, 4, 4, 5]),
    ],
)
def test_ties(ties, ranks):
    p = np.array([0.2, 0.1, 0.2, 0.2, 0.9])
    result = analyze(p, ties=ties)
    assert result.rank.tolist() == ranks
    assert_allclose(result.fdr, p * 5 / ranks)


def test_an_even_tie_has_half_ranks():
    p = [0.2, 0.9, 0.2, 0.1]
    assert analyze(p, ties="average").rank.tolist() == stats.rankdata(p).tolist()


def test_random_ties_are_seeded_and_stay_within_the_tie():
    p = [0.5] * 20 + [0.1]
    first, again, other = (analyze(p, ties="random", seed=seed).rank for seed in (1, 1, 2))
    assert first.tolist() == again.tolist() != other.tolist()
    assert sorted(first[:20]) == list(range(2, 22))


def test_mean_ranks_and_the_bandwidth():
    values = RANDOM.integers(20, size=50) / 7
    assert_array_equal(mean_ranks(values), stats.rankdata(values))
    assert _bandwidth(np.array([0.0, 4])) == pytest.approx(1.35 * 2 / 1.34 * 2**-0.2)
    assert _bandwidth(np.array([3.0])) == pytest.approx(1.35)
