import dataclasses

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from fdrcore import InputError, adjust_pvalues, analyze
from tests.samples import TABLE1, codes


@pytest.mark.parametrize(
    "p",
    [
        [0.01, None, 0.04],
        [0.01, pd.NA, 0.04],
        pd.Series([0.01, None, 0.04], dtype="Float64", index=[7, 8, 9]),
        np.ma.masked_equal([0.01, 9, 0.04], 9),
    ],
)
def test_missing_values_keep_their_row(p):
    result = analyze(p)
    assert (result.m, result.selected.tolist()) == (2, [True, False, True])
    assert result.summary().n_missing == 1
    assert_array_equal(result.adjusted_p, [0.02, np.nan, 0.04])
    assert (
        result.to_frame(q_values=True)
        .drop(columns=["selected", "local_fdr_note"])
        .iloc[1]
        .isna()
        .all()
    )
    assert analyze(p, drop_missing=False).adjusted_p[0] == pytest.approx(0.03)


@pytest.mark.parametrize(("name", "largest"), [("seed", 2**32 - 1), ("n_tests", 10**15)])
def test_the_largest_settings(name, largest):
    assert getattr(analyze([0.1], **{name: largest}).settings, name) == largest
    with pytest.raises(InputError, match=name):
        analyze([0.1], **{name: largest + 1})


def test_a_single_p_value():
    result = analyze(0.051)
    assert codes(result.notices) == {"single_test"}
    assert result.lower_bound.round(2) == 0.13


def test_the_fdr_is_capped_after_pi0_is_applied():
    assert_allclose(analyze([0.3, 0.4, 0.9], method="bonferroni", pi0=0.5).fdr, [0.45, 0.6, 1])


def test_bh_fdr_comes_with_every_method():
    assert_array_equal(analyze(TABLE1, method="holm").bh_fdr, analyze(TABLE1).fdr)


def test_sorted_output_keeps_the_input_index():
    assert analyze([0.5, None, 0.1]).to_frame(sort=True).index.tolist() == [2, 0, 1]


def test_inputs_are_not_modified_and_results_cannot_be():
    p = np.array([0.5, -0.0, 0.1])
    before = p.tobytes()
    result = analyze(p)
    assert p.tobytes() == before
    p[0] = 0.001
    assert result.adjusted_p[0] == 0.5
    for column in result.to_frame(q_values=True):
        assert not getattr(result, column).flags.writeable
    with pytest.raises(dataclasses.FrozenInstanceError):
        result.fdr = p


@pytest.mark.parametrize(
    ("p", "arguments", "message"),
    [
        ([0.1, 4.2, -1], {}, "p must lie between 0 and 1; got 4.2 at index 1 and -1.0 at index 2"),
        ([0.1, np.inf], {}, "inf at index 1"),
        ([0.1, "low"], {}, "only numbers; got 'low' at index 1"),
        ([True, False], {}, "only numbers"),
        ([[0.1, 0.3], [0.2, 0.4]], {}, "one-dimensional"),
        ([[0.1], [0.2, 0.3]], {}, "flat list"),
        ([], {}, "at least one"),
        ([np.nan], {}, "at least one"),
        (TABLE1, {"method": "best"}, "method must be one of bh, .*best"),
        (TABLE1, {"threshold": 5}, "threshold must be .* at most 1; got 5"),
        (TABLE1, {"threshold": np.nan}, "threshold"),
        (TABLE1, {"pi0": 0}, "pi0 must be a number above 0"),
        (TABLE1, {"pi0": "guess"}, "pi0.*last_hist"),
        (TABLE1, {"odds": 0}, "odds"),
        (TABLE1, {"bins": 2.5}, "bins"),
        (TABLE1, {"bins": "many"}, "bins"),
        (TABLE1, {"ties": "dense"}, "ties"),
        (TABLE1, {"alternative": "both"}, "alternative"),
        (TABLE1, {"by_correlation": "none"}, "by_correlation"),
        (TABLE1, {"drop_missing": "no"}, "drop_missing"),
        (TABLE1, {"seed": -1}, "seed"),
        (TABLE1, {"n_tests": 4}, "n_tests.*at least the 5"),
        (TABLE1, {"z": [1, 2]}, "z must have one value per p-value"),
    ],
)
def test_invalid_arguments(p, arguments, message):
    with pytest.raises(InputError, match=message):
        analyze(p, **arguments)


def test_adjust_pvalues_returns_an_ordinary_array():
    assert adjust_pvalues(TABLE1).flags.writeable
