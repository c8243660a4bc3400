"""This module finds Newton steps from a Hessian that may not be positive definite."""

import math

import numpy as np
from scipy.linalg import lapack

from gkls2py.methods.status import Status, Stop
from gkls2py.problems.differences import EPSILON
from gkls2py.support.arrays import Array


def cholesky(matrix: Array) -> Array | None:
    """Return the lower Cholesky factor, or None unless the matrix is positive definite."""
    factor, failed = lapack.dpotrf(matrix, lower=True)
    # The square roots can turn a pivot of exactly zero into a rounding error.
    return None if failed or not (factor.diagonal() ** 2 > 2 * EPSILON * matrix.diagonal()).all() else factor


def solve_with(factor: Array, right: Array) -> Array:
    return lapack.dpotrs(factor, right, lower=True)[0]


def solve_definite(matrix: Array, right: Array) -> Array | None:
    factor = cholesky(matrix)
    return None if factor is None else solve_with(factor, right)


class ShiftedNewton:
    """This adds a multiple of the identity to the Hessian until it is positive definite. It starts near the last one.

    A coarse shift grows by the Hessian's own size, as in GklsGUI. A fine one doubles from a thousandth of that.
    """

    def __init__(self, coarse: bool) -> None:
        self.coarse = coarse
        self.shift = 0.0

    def __call__(self, hessian: Array, g: Array) -> tuple[Array, Array]:
        """Return the shifted matrix and its Newton step."""
        # The largest row sum bounds the eigenvalues, so a few shifts of this size always suffice.
        size = abs(hessian).sum(axis=1).max() / len(g) or 1.0
        self.shift = max(0.0, self.shift - size) if self.coarse else self.shift / 4
        matrix = hessian
        while (step := solve_definite(matrix, -g)) is None:
            self.shift += size if self.coarse else self.shift or size / 1000
            if not math.isfinite(self.shift):
                raise Stop(Status.NOT_FINITE)
            matrix = hessian + np.diag(np.full(len(g), self.shift))
        if matrix is hessian and not self.coarse:
            self.shift = 0.0
        return matrix, step
