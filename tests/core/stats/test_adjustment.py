from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal

from fdrcore import adjust_pvalues, analyze
from fdrcore.stats.adjustment import METHODS, Family, selection_counts
from tests.samples import TABLE1, healthy

every_method = pytest.mark.parametrize("method", METHODS)
thousandths = st.integers(0, 60) | st.integers(0, 1000)
pvalues = st.lists(st.floats(0, 1) | thousandths.map(lambda n: n / 1000), min_size=1, max_size=30)


@every_method
@given(p=pvalues, random=st.randoms())
def test_row_order_does_not_matter(method, p, random):
    order = random.sample(range(len(p)), len(p))
    original, shuffled = analyze(p, method=method), analyze(np.array(p)[order], method=method)
    for column in ("adjusted_p", "fdr", "bh_fdr", "selected", "q_value", "local_fdr"):
        assert_array_equal(getattr(original, column)[order], getattr(shuffled, column))


@every_method
@given(p=pvalues)
def test_adjusted_p_is_monotone_and_between_p_and_one(method, p):
    adjusted = adjust_pvalues(np.sort(p), method)
    assert (np.diff(adjusted) >= 0).all()
    assert (adjusted <= 1).all()
    # BKY's second stage scales down by its own null share, so it can go below p.
    floor = np.sort(p) / (len(p) if method == "bky" else 1)
    assert (adjusted >= floor).all()


def textbook_count(method, p, level):
    """The published step rules, in exact fractions."""
    m = len(p)
    if method == "bky":
        first = textbook_count("bh", p, level / (1 + level))
        if first in (0, m):
            return first
        return textbook_count("bh", p, level / (1 + level) * m / (m - first))
    harmonic = sum(Fraction(1, j) for j in range(1, m + 1))
    rule = {
        "bh": lambda x, i: x <= level * i / m,
        "by": lambda x, i: x <= level * i / (m * harmonic),
        "bonferroni": lambda x, i: x <= level / m,
        "sidak": lambda x, i: (1 - x) ** m >= 1 - level,
        "holm": lambda x, i: x <= level / (m + 1 - i),
        "hochberg": lambda x, i: x <= level / (m + 1 - i),
        "holm_sidak": lambda x, i: (1 - x) ** (m + 1 - i) >= 1 - level,
    }[method]
    passes = [rule(x, i) for i, x in enumerate(sorted(p), start=1)]
    if method in ("holm", "holm_sidak"):
        return [*passes, False].index(False)
    return max((i for i, passed in enumerate(passes, start=1) if passed), default=0)


@every_method
@given(p=st.lists(thousandths, min_size=1, max_size=20), level=st.sampled_from([10, 50, 70, 200]))
def test_selection_follows_the_textbook_rule(method, p, level):
    expected = textbook_count(method, [Fraction(n, 1000) for n in p], Fraction(level, 1000))
    result = analyze(np.sort(p) / 1000, method=method, threshold=level / 1000)
    assert result.selected.tolist() == [at < expected for at in range(len(p))]


@every_method
@given(p=pvalues, unlisted=st.integers(1, 40))
def test_a_partial_list_equals_the_list_padded_with_ones(method, p, unlisted):
    partial = analyze(p, method=method, n_tests=len(p) + unlisted, pi0=0.5)
    padded = analyze(p + [1] * unlisted, method=method, pi0=0.5)
    for column in ("adjusted_p", "fdr", "selected", "rank", "q_value"):
        assert_array_equal(getattr(partial, column), getattr(padded, column)[: len(p)])


@every_method
def test_pi0_and_ties_never_touch_adjusted_p(method):
    p = healthy(200).round(2)
    changed = analyze(p, method=method, pi0=0.3, ties="min")
    assert_array_equal(changed.adjusted_p, adjust_pvalues(p, method))


@every_method
def test_the_rejection_line_reproduces_the_selection(method):
    results = analyze(healthy(), method=method).by_rank
    under = results.p <= results.rejection_line(np.arange(1.0, 2001))
    count = under.argmin() if METHODS[method].step == "down" else np.flatnonzero(under)[-1] + 1
    assert count == results.n_selected > 0


@every_method
def test_counts_by_threshold_equal_separate_analyses(method):
    p, levels = np.sort(healthy()), [0, 0.01, 0.05, 0.2]
    expected = [analyze(p, method=method, threshold=level).selected.sum() for level in levels]
    assert selection_counts(p, Family(len(p)), levels)[method] == expected


def test_rounding_does_not_flip_a_boundary():
    assert analyze([0.05] * 3).selected.all()
    exactly_on_the_line = analyze(np.arange(1, 101) / 2000)
    assert (exactly_on_the_line.adjusted_p <= 0.05).all()
    assert (exactly_on_the_line.fdr <= 0.05).all()
    assert not analyze([0.05 + 1e-12] * 3).selected.any()


def test_holm_follows_the_equations_not_the_r_package():
    assert_allclose(adjust_pvalues(TABLE1, "holm"), [0.025, 0.196, 0.196, 0.196, 0.7])


def test_sidak_keeps_tiny_values():
    assert_allclose(adjust_pvalues([1e-20, 0.5], "sidak"), [2e-20, 0.75])


def test_by_constants():
    negative = adjust_pvalues([0.001, 0.9], "by", by_correlation="negative")[0]
    assert negative == pytest.approx(0.002 * (np.log(2) + np.euler_gamma + 0.25))
    assert Family(20_000).c == pytest.approx(np.sum(1 / np.arange(1, 20_001)), rel=1e-14)
