import numpy as np
import pytest

from fdrcore import analyze
from fdrcore.stats.checks.discreteness import permutation_count
from tests.samples import codes


def found(p, **settings):
    return codes(analyze(p, **settings).notices)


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


def test_discrete_values_and_rounded_zeros():
    assert found(np.random.default_rng(0).integers(1, 50, 500) / 50) == {"discrete"}
    assert found([0, 0, 0.001, 0.2, 0.9]) == {"discrete"}
    assert "discrete" in found([0] * 20)
    assert not found([0, 0, 1e-200, 0.2, 0.9])


@pytest.mark.parametrize("count", [100, 999, 3000, 10**5, 10**7])
def test_permutation_zeros_at_any_number_of_permutations(count):
    hits = np.floor(np.random.default_rng(0).random(20_000) * count)
    hits[:2] = 0
    (zeros,) = analyze(hits / count).notices
    assert zeros.voids_guarantee
    assert "(b + 1)/(B + 1)" in zeros.message
    assert zeros.fixes[0].changes == {"permutations": count}
    assert not any(one.voids_guarantee for one in analyze((hits + 1) / (count + 1)).notices)
