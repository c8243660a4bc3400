"""This method follows SciPy's contract for `method=`. It makes gradient steps of a fixed size."""

import numpy as np
from scipy.optimize import OptimizeResult


def method(fun, x0, jac, callback, tol, maxiter, **_):
    x = x0
    for _ in range(maxiter):
        g = jac(x)
        if np.linalg.norm(g) <= tol:
            return OptimizeResult(x=x, success=True)
        x = x - 0.02 * g
        callback(x)
    return OptimizeResult(x=x, success=False)
