"""A cubic smoothing spline with three degrees of freedom, on an evenly spaced grid."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from fdrcore.arrays import Floats, read_only

DEGREES_OF_FREEDOM = 3  # Storey and Tibshirani (2003)
_PENALTY_RANGE = (1e-6, 1e9)  # from all but interpolating to all but a straight line


@dataclass(frozen=True)
class SmoothingSpline:
    """The spline for a grid of so many points. Its fit is linear in the values."""

    n_points: int

    @cached_property
    def weights(self) -> Floats:
        """The matrix that takes the values to the fit at each point, and one step past the last.

        In Reinsch's form the fit is (I + a·Q R⁻¹ Qᵀ)⁻¹ y, with second derivatives R⁻¹ Qᵀ fit.
        """
        n_inner = self.n_points - 2
        second_differences = np.diff(np.eye(self.n_points), n=2, axis=0)  # Qᵀ
        band = (4 * np.eye(n_inner) + np.eye(n_inner, k=1) + np.eye(n_inner, k=-1)) / 6  # R
        curvature = np.linalg.solve(band, second_differences)
        roughness, basis = np.linalg.eigh(second_differences.T @ curvature)
        roughness[:2] = 0  # straight lines are not penalised

        shrinkage = 1 / (1 + _penalty_for(roughness) * roughness)
        smoother = (basis * shrinkage) @ basis.T

        end_slope = smoother[-1] - smoother[-2] + (curvature @ smoother)[-1] / 6
        return read_only(np.vstack([smoother, smoother[-1] + end_slope]))


def _penalty_for(roughness: Floats) -> float:
    """The penalty a at which the smoother's trace, its degrees of freedom, is as wanted."""
    from scipy.optimize import brentq  # slow to import, and most runs do without it

    def excess_freedom(penalty: float) -> float:
        return float(np.sum(1 / (1 + penalty * roughness))) - DEGREES_OF_FREEDOM

    return float(brentq(excess_freedom, *_PENALTY_RANGE, xtol=1e-15, maxiter=200))
