"""P-values below the smallest float keep their order."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import stats

from fdrcore import analyze, analyze_table
from fdrcore.stats.adjustment import METHODS
from fdrcore.tables.results import result_column_names
from fdrcore.words.answer import build_answer
from tests.samples import as_csv, codes, read, study_of

LOGS = np.array([350, 900, 400, 350.1, 2, 0.1])
COLUMNS = {
    "LOG10P": LOGS,
    "p": ["1e-350", "1×10⁻⁹⁰⁰", "1E-400", "7.943282347e-351", 0.01, 10**-0.1],
}


@pytest.mark.parametrize(("method", "factor"), [("by", 3 * 11 / 6 / 2), ("holm", 3 / 2)])
def test_a_tiny_fdr_estimate_is_exact(method, factor):
    z = np.array([60.0, 50, 1])
    results = analyze(2 * stats.norm.sf(z), z=z, method=method, pi0=0.5).by_rank
    exact = -(stats.norm.logsf(50) + np.log(2 * 0.5 * factor)) / np.log(10)
    assert results.neg_log10_false_share[1] == pytest.approx(exact, abs=1e-9)


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("column", COLUMNS)
def test_results_equal_those_of_the_same_values_scaled_up(column, method):
    study = study_of(as_csv(**{"snp": list("abcdef"), column: COLUMNS[column]}), method=method)
    shift = np.array([[300, 800, 330, 300, 0, 0]])[0]
    scaled = analyze(10.0 ** -(LOGS - shift), method=method)
    assert study.column("rank").tolist() == [4, 1, 2, 3, 5, 6]
    assert_allclose(study.column("neg_log10_adjusted_p"), shift - np.log10(scaled.adjusted_p))
    assert_allclose(stats.norm.logsf(study.column("z")) + np.log(2), -LOGS * np.log(10))
    assert codes(study.notices) == {"underflow"}


def test_z_scores_and_groups():
    data = as_csv(snp=list("abcd"), z=[40, -60, 50, 1], set=list("xxyy"))
    assert study_of(data).column("rank").tolist() == [3, 1, 2, 4]
    assert study_of(data, group_by="set").column("rank").tolist() == [2, 1, 1, 2]
    assert analyze([0, 0, 0.5], z=[40, 50, 0.67]).rank.tolist() == [2, 1, 3]
    own_z = read(as_csv(p=[0, 0, 0.5], stat=[40, 50, 0.67]), z_column="stat")
    assert analyze_table(own_z).column("rank").tolist() == [2, 1, 3]


def test_only_such_files_gain_the_column_and_sentences_are_exact():
    study = study_of(as_csv(snp=list("abcdef"), LOG10P=LOGS))
    assert "neg_log10_adjusted_p" in result_column_names(study, q_values=False)
    assert "neg_log10_adjusted_p" not in result_column_names(
        study_of("1e-300, 0.5"), q_values=False
    )
    assert "raw p-value of 1e-900" in build_answer(study).explain(1)[0]
    assert "is 6e-900, from 1e-900 × 6 / 1" in build_answer(study).explain(1)[1]
