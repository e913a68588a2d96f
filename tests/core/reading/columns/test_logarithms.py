import numpy as np
import pytest
from numpy.testing import assert_allclose

from fdrcore import InputError
from tests.samples import as_csv, read

P = [0.001, 0.04, 0.7]
DECOY = [0.9, 0.2, 0.3]


@pytest.mark.parametrize("name", ["LOG10P", "-log10(p)", "neg_log_10_p_value", "mlog10p", "-Log P"])
def test_minus_log10_is_told_by_the_header(name):
    table = read(as_csv(**{"gene": list("abc"), name: DECOY}))
    assert table.scale == "neg_log10"
    assert_allclose(table.pvalues, 10.0 ** -np.array(DECOY))


def test_plain_log10_and_z_scores():
    assert_allclose(read("gene,log10(p)\na,-2\nb,0").pvalues, [0.01, 1])
    scores = "gene,z\na,-1.959963985\nb,0"
    assert_allclose(read(scores).pvalues, [0.05, 1])
    assert_allclose(read(scores, alternative="less").pvalues, [0.025, 0.5])
    assert read(scores).z.tolist() == [-1.959963985, 0]


@pytest.mark.parametrize("sign", [1, -1])
@pytest.mark.parametrize("chosen", [None, "LogP"])
def test_a_logarithm_without_a_base_is_read_to_base_ten_with_a_warning(sign, chosen):
    data = as_csv(**{"term": list("ab"), "LogP": [3 * sign, sign], "Log(q-value)": [2 * sign, 0]})
    table = read(data, p_column=chosen)
    assert_allclose(table.pvalues, [0.001, 0.1])
    assert [(one.code, "natural" in one.message) for one in table.notices] == [
        ("guessed_column", True)
    ]
    assert not read(data, p_column="LogP", scale=table.scale).notices


def test_a_log_posterior_is_not_taken_for_log_p():
    with pytest.raises(InputError, match="No p-value column"):
        read("draw,lp__\n1,-7.2\n2,-6.9")


@pytest.mark.parametrize(
    ("name", "sign"), [("ln_p", 1), ("-ln(p)", -1), ("log_e P", 1), ("neg natural log p", -1)]
)
def test_natural_logs_by_name(name, sign):
    table = read(as_csv(**{"gene": list("abc"), name: sign * np.log(P)}))
    assert_allclose(table.pvalues, P)
    assert not table.notices


@pytest.mark.parametrize("log", [np.log, np.log10])
def test_a_rounded_p_settles_the_base_and_the_column_with_the_digits_wins(log):
    p = np.array([3e-9, 5e-9, 2e-4, 0.03, 0.3, 0.8])
    rounded = [f"1e{int(np.log10(value))}" for value in p]
    table = read(as_csv(**{"P-value": rounded, "Log P-value": log(p)}))
    assert_allclose(table.pvalues, p)
    assert not table.notices
    assert read(as_csv(**{"P-value": p, "Log P-value": log(p).round(2)})).p_column == "P-value"
    assert read("P,LOG10P\n0,400.5\n0.01,2\n0.5,0.30103").p_column == "LOG10P"
