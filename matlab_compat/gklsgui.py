"""GklsGUI's problems and algorithms. Points may be rows or columns, and results are columns.

A call with several outputs gives the first `nargout` of them, or all.
"""

import inspect
import warnings
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from gkls2py.errors import InputError
from gkls2py.methods.components import line, linear
from gkls2py.methods.driver import Run
from gkls2py.methods.objective import Objective, Point
from gkls2py.methods.registry import METHODS
from gkls2py.methods.running import solve
from gkls2py.methods.status import Status, Stop
from gkls2py.problems.problem import Problem
from gkls2py.support.arrays import real_array
from matlab_compat._outputs import outputs
from matlab_compat._problem import bananaProblem, gklsProblem, problem

__all__ = [
    "DFP",
    "DFPScaling",
    "FMinGrad",
    "FMinValue",
    "LevMarq",
    "NewtonDamped",
    "SteepestDescent",
    "TrustRegionCauchy",
    "TrustRegionDogleg",
    "armijo",
    "bananaProblem",
    "disp",
    "evalMesh",
    "getGrad",
    "getHess",
    "getMaxiter",
    "getMinInfo",
    "getOpsDone",
    "getPath",
    "getStart",
    "getStatus",
    "getTol",
    "getValue",
    "gklsProblem",
    "inDomain",
    "ldltfactsys",
    "nextPoint",
    "problem",
    "reset",
    "setMaxiter",
    "setStatus",
    "setTol",
]


def _call(method: Callable[..., Any]) -> Callable[..., Any]:
    """Return MATLAB's form name(p, ...) of the method p.name(...), which a subclass can override."""

    def call(p: problem, *arguments: Any, **keywords: Any) -> Any:
        return getattr(p, method.__name__)(*arguments, **keywords)

    call.__name__ = call.__qualname__ = method.__name__
    call.__doc__ = method.__doc__
    own, *others = inspect.signature(method).parameters.values()
    call.__signature__ = inspect.Signature([own.replace(name="p"), *others])  # type: ignore[attr-defined]
    return call


getValue = _call(problem.getValue)
getGrad = _call(problem.getGrad)
getHess = _call(problem.getHess)
nextPoint = _call(problem.nextPoint)
getStart = _call(problem.getStart)
getPath = _call(problem.getPath)
getTol = _call(problem.getTol)
setTol = _call(problem.setTol)
getMaxiter = _call(problem.getMaxiter)
setMaxiter = _call(problem.setMaxiter)
getStatus = _call(problem.getStatus)
setStatus = _call(problem.setStatus)
getOpsDone = _call(problem.getOpsDone)
reset = _call(problem.reset)
getMinInfo = _call(problem.getMinInfo)
evalMesh = _call(problem.evalMesh)
inDomain = _call(problem.inDomain)
disp = _call(problem.disp)


def _counted(p: problem) -> Problem:
    return Problem(p.getValue, p.getGrad, p.getHess)


def armijo(p: problem, x: ArrayLike, d: ArrayLike, g: ArrayLike) -> list[Any]:
    """Return the point and its value after a line search from x along d, where g is the gradient at x.

    Where there is no step, the point is x itself and getStatus(p) says why.
    """
    given = real_array("x", x)
    start = Point(Objective(_counted(p)), given.flatten())
    direction = real_array("d", d).ravel()
    start.g = real_array("g", g).ravel()
    if not len(start.x) == len(direction) == len(start.g):
        raise InputError("x, d and g must be vectors of one length.")
    try:
        with np.errstate(all="ignore"):
            end = line.armijo(line.Line(start, direction))
    except Stop as stop:
        p._line_search_ended(stop.status.value)
        return [given.copy(), float(p.problemValue(*start.x))]
    p._line_search_ended("")
    return [end.x.reshape(given.shape), end.f]


def ldltfactsys(A: ArrayLike, b: ArrayLike, *, nargout: int | None = None) -> Any:
    """Solve A d = b for a symmetric A, and return d and the factor. That holds D on its diagonal and L below it.

    Unless every pivot of L D Lᵀ is positive, d is all zeros and A comes back as it was.
    """
    matrix = np.atleast_2d(real_array("A", A))
    right = real_array("b", b).reshape(-1, 1)
    if matrix.shape != (len(right),) * 2:
        raise InputError(f"A must be n x n and b of length n; got shapes {matrix.shape} and {np.shape(b)}.")
    if (root := linear.cholesky(matrix)) is None:
        return outputs(nargout, np.zeros(right.shape), matrix.copy())
    factor = np.tril(root / root.diagonal(), -1) + np.diag(root.diagonal() ** 2)
    return outputs(nargout, linear.solve_with(root, right), factor)


def _algorithm(name: str) -> Callable[[problem], problem]:
    """Return a legacy preset as GklsGUI's call p = Name(p), which counts on p and adds to its path."""

    def algorithm(p: problem) -> problem:
        last = start = p.getStart().ravel()

        def follow(run: Run) -> None:
            nonlocal last
            if not np.array_equal(run.point.x, last):
                p.nextPoint(last := run.point.x)

        limits = {"tol": p.getTol(), "maxiter": np.ceil(p.getMaxiter())}
        run = solve(_counted(p), start, METHODS[f"gklsgui-{name}"], limits, watch=follow)
        p.setStatus(run.status.value)
        if run.status == Status.NOT_POSITIVE_DEFINITE:
            warnings.warn("The Hessian is not positive definite. Try LevMarq.", RuntimeWarning, stacklevel=2)
        if run.status == Status.INTERRUPTED:
            raise KeyboardInterrupt
        return p

    algorithm.__name__ = algorithm.__qualname__ = name
    algorithm.__doc__ = f"Run {name} from getStart(p); getPath, getOpsDone and getStatus tell the rest."
    return algorithm


SteepestDescent = _algorithm("SteepestDescent")
NewtonDamped = _algorithm("NewtonDamped")
LevMarq = _algorithm("LevMarq")
DFP = _algorithm("DFP")
DFPScaling = _algorithm("DFPScaling")
TrustRegionCauchy = _algorithm("TrustRegionCauchy")
TrustRegionDogleg = _algorithm("TrustRegionDogleg")
FMinGrad = _algorithm("FMinGrad")
FMinValue = _algorithm("FMinValue")
