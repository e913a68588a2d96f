import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_array_equal

from fdrcore.stats.speedups import sort_with_order


def assert_stable_sort(p):
    ascending, order = sort_with_order(p)
    assert_array_equal(order, np.argsort(p, kind="stable"))
    assert_array_equal(ascending, np.sort(p))


@given(st.lists(st.floats(0, 1), min_size=1))
def test_any_values(values):
    assert_stable_sort(np.array(values))


@pytest.mark.parametrize("spread", [3, 1000, 10**6])
@pytest.mark.parametrize("count", [50_000, 300_001])  # the larger is sorted in halves
def test_values_that_differ_only_in_their_last_bits(spread, count):
    generator = np.random.default_rng(0)
    bases = generator.choice([0.0, 1e-300, 0.05, 0.5], count).view(np.int64)
    assert_stable_sort((bases + generator.integers(0, spread, len(bases))).view(np.float64))


def test_a_long_list_with_no_near_ties():
    assert_stable_sort(np.random.default_rng(0).permutation(300_001) / 300_001)
