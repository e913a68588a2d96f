import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import stats

from fdrcore import InputError, analyze, lower_bound_fdr
from fdrcore.stats.zvalues import neg_log10_from_z, z_from_neg_log10


def test_z_values():
    assert_allclose(analyze([0.025], alternative="greater").z, 1.959963985)
    assert_allclose(analyze([0.025], alternative="less").z, -1.959963985)
    assert_allclose(analyze([1e-300, 0, 1]).z, [37.0657879, np.inf, 0])
    supplied = analyze([0.5, 0.01], z=[-2, 1])
    assert_allclose(supplied.lower_bound, 1 / (1 + np.exp([2, 0.5])))


def test_lower_bound_with_odds_and_without_overflow():
    assert_allclose(lower_bound_fdr([0, 50, 1e200, np.inf], odds=0.25), [0.8, 0, 0, 0])
    with pytest.raises(InputError, match="odds"):
        lower_bound_fdr([1], odds=0)


@pytest.mark.parametrize(
    ("side", "sign", "tails"), [("two-sided", -1, 2), ("greater", 1, 1), ("less", -1, 1)]
)
def test_z_and_the_logarithm_of_p(side, sign, tails):
    z = np.array([3.0, 40, 300])
    logs = -(stats.norm.logsf(z) + np.log(tails)) / np.log(10)
    assert_allclose(neg_log10_from_z(sign * z, side), logs, rtol=1e-12)
    assert_allclose(z_from_neg_log10(logs, side), z * (-1 if side == "less" else 1), rtol=1e-9)
