import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_array_equal

from fdrcore import analyze, analyze_groups
from tests.samples import healthy


@pytest.mark.parametrize("method", ["bh", "bky", "holm"])
def test_groups_equal_separate_runs(method):
    p, groups = healthy(900), np.random.default_rng(1).choice(["a", "b", "c"], 900)
    p[::50] = np.nan
    frame = analyze_groups(p, groups, method=method, pi0="storey").to_frame(q_values=True)
    for name in "abc":
        apart = analyze(p[groups == name], method=method, pi0="storey").to_frame(q_values=True)
        together = frame[frame["group"] == name].drop(columns="group").reset_index(drop=True)
        pd.testing.assert_frame_equal(together, apart)


def test_blank_and_empty_groups():
    result = analyze_groups([0.01, 0.02, None, 0.03], [None, None, "gone", 7])
    assert {name: summary.m for name, summary in result.summary().items()} == {"(blank)": 2, "7": 1}
    assert_array_equal(result.column("adjusted_p"), [0.02, 0.02, np.nan, 0.03])
    assert "Group “7”" in result.notices[0].message
