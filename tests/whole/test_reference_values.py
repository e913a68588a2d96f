"""Against the paper, and against the software named in tests/data/README.md."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

import fdrcore
from fdrcore.examples import EXAMPLES
from tests.samples import DATA, TABLE1, read

PI0 = pd.read_csv(DATA / "reference/pi0.csv", index_col="dataset")
TABLES = {
    name: pd.read_csv(DATA / f"reference/{name}.csv", dtype=str).map(float)
    for name in ["table1", *PI0.index]
}


def test_table_1():
    result = fdrcore.analyze(TABLE1, threshold=0.07)
    assert result.z.round(3).tolist() == [2.807, 1.969, 1.960, 1.951, 0.385]
    assert result.adjusted_p.round(3).tolist() == [0.025, 0.064, 0.064, 0.064, 0.7]
    assert_allclose(result.fdr, [0.025, 0.1225, 0.25 / 3, 0.06375, 0.7])
    assert result.lower_bound.round(3).tolist() == [0.019, 0.126, 0.128, 0.130, 0.481]
    assert result.selected.tolist() == [True, True, True, True, False]
    summary = result.summary()
    assert (summary.n_selected, summary.n_fdr_within, summary.n_selected_only) == (4, 2, 2)


def test_the_papers_null_proportion():
    assert fdrcore.estimate_pi0(read(EXAMPLES["simulated"].read_bytes()).pvalues).value == 0.85


@pytest.mark.parametrize(("example", "selected"), [("golub", 695), ("hedenfalk", 94)])
def test_published_studies(example, selected):
    assert fdrcore.analyze(read(EXAMPLES[example].read_bytes()).pvalues).selected.sum() == selected


def test_hedenfalk_matches_qvalue():
    result = fdrcore.analyze(TABLES["hedenfalk"]["p"], pi0="qvalue_smoother")
    assert round(result.pi0.value, 3) == 0.670
    assert (result.q_value <= 0.05).sum() == 162


@pytest.mark.parametrize(
    ("name", "column"), [(name, column) for name in TABLES for column in TABLES[name].columns[1:]]
)
def test_per_test_values(name, column):
    table = TABLES[name].sample(frac=1, random_state=0)
    kind, _, method = column.partition("_")
    if kind in ("adjusted", "fdr"):
        result = fdrcore.analyze(table["p"], method=method)
        assert_allclose(result.fdr if kind == "fdr" else result.adjusted_p, table[column], 1e-10)
    else:
        result = fdrcore.analyze(table["p"], pi0="qvalue_smoother")
        tolerance = {"rtol": 1e-4} if column == "q_value" else {"atol": 5e-3}
        assert_allclose(getattr(result, column), table[column], **tolerance)


@pytest.mark.parametrize(
    ("name", "column"),
    [(n, c) for n in PI0.index for c in PI0.columns[3:] if not np.isnan(PI0.loc[n, c])],
)
def test_null_proportions(name, column):
    bins = {"last_hist_sturges": "sturges", "last_hist_fd": "fd", "last_hist_20": 20}
    method = "last_hist" if column in bins else column
    estimate = fdrcore.estimate_pi0(TABLES[name]["p"], method, bins=bins.get(column, "scott"))
    spline = column in ("storey", "qvalue_smoother")  # R finds its 3 df only approximately
    assert estimate.raw == pytest.approx(PI0.loc[name, column], abs=1e-4 if spline else 1e-12)
