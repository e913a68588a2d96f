"""A cubic smoothing spline with three degrees of freedom on an evenly spaced grid."""

from functools import cache

import numpy as np

from fdrcore.arrays import Floats, read_only

DEGREES_OF_FREEDOM = 3  # Storey and Tibshirani (2003)


@cache
def spline_weights(points: int) -> Floats:
    """The matrix that takes `points` values to the fit at each and at one step past the last.

    Reinsch's form: the fit is (I + a·Q R⁻¹ Qᵀ)⁻¹ y, with second derivatives R⁻¹ Qᵀ fit.
    """
    inner = points - 2
    second_differences = np.diff(np.eye(points), n=2, axis=0)
    band = (4 * np.eye(inner) + np.eye(inner, k=1) + np.eye(inner, k=-1)) / 6
    curvature = np.linalg.solve(band, second_differences)
    roughness, basis = np.linalg.eigh(second_differences.T @ curvature)
    roughness[:2] = 0  # straight lines are not penalised

    low, high = 1e-6, 1e9
    for _ in range(80):
        penalty = (low * high) ** 0.5
        shrinkage = 1 / (1 + penalty * roughness)
        low, high = (penalty, high) if shrinkage.sum() > DEGREES_OF_FREEDOM else (low, penalty)
    smoother = (basis * shrinkage) @ basis.T

    end_slope = smoother[-1] - smoother[-2] + (curvature @ smoother)[-1] / 6
    return read_only(np.vstack([smoother, smoother[-1] + end_slope]))
