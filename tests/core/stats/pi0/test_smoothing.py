import numpy as np
from numpy.testing import assert_allclose
from scipy.interpolate import make_smoothing_spline
from scipy.optimize import brentq

from fdrcore.stats.pi0.smoothing import SmoothingSpline


def test_the_spline_is_scipys_with_three_degrees_of_freedom():
    x = np.arange(12.0)

    def smoother(penalty):
        return np.column_stack([make_smoothing_spline(x, y, lam=penalty)(x) for y in np.eye(12)])

    penalty = brentq(lambda tried: np.trace(smoother(tried)) - 3, 1, 1000)
    assert_allclose(SmoothingSpline(12).weights[:-1], smoother(penalty), atol=1e-7)
