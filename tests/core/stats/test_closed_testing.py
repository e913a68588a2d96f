from itertools import combinations

import numpy as np
import pytest

from fdrcore import InputError, analyze, analyze_groups
from tests.samples import experiment


def subsets(items):
    return [set(some) for size in range(len(items) + 1) for some in combinations(items, size)]


def brute_force(p, alpha):
    """Each list's size less its largest part that lies in a set which Simes' test accepts."""
    lists = subsets(range(len(p)))
    accepted = [
        one
        for one in lists
        if all(len(one) * value > j * alpha for j, value in enumerate(sorted(p[list(one)]), 1))
    ]
    return [(one, len(one) - max(len(one & other) for other in accepted)) for one in lists]


@pytest.mark.parametrize("seed", range(12))
@pytest.mark.parametrize("confidence", [0.5, 0.95])
def test_the_bound_equals_closed_testing(seed, confidence):
    p = np.random.default_rng(seed).random(7) ** (1 + seed % 6)
    p[seed % 7] = p[0]
    result = analyze(p)
    for subset, expected in brute_force(p, 1 - confidence):
        assert result.true_at_least(sorted(subset), confidence) == expected


def test_unlisted_tests_count_as_ones_and_missing_ones_not_at_all():
    p = np.sort(experiment(500, 0.3)[0])[:150]
    padded = analyze(np.append(p, np.ones(350))).true_at_least(range(150))
    assert analyze(p, n_tests=500).true_at_least(p < 2) == padded > 30
    assert analyze([*p, None], n_tests=500).true_at_least(range(151)) == padded


def test_groups_share_the_risk():
    p = experiment(2000, 0.3)[0]
    halves = [analyze(half).true_at_least(half < 0.01, 0.975) for half in (p[::2], p[1::2])]
    assert analyze_groups(p, ["a", "b"] * 1000).true_at_least(p < 0.01) == sum(halves)


def test_the_empirical_null_applies():
    result = analyze(experiment(null_sd=1.4)[0], null="empirical")
    everything = range(5000)
    assert result.true_at_least(everything) == analyze(result.calibrated_p).true_at_least(
        everything
    )


@pytest.mark.parametrize("arguments", [([True],), ([3],), ([-1],), (["a"],), ([0], 1), ([0], 95)])
def test_bad_arguments(arguments):
    with pytest.raises(InputError, match=r"subset must|confidence must"):
        analyze([0.1, 0.2, 0.3]).true_at_least(*arguments)
