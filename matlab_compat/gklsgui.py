"""GklsGUI's problems and algorithms under their own names. Points may be rows or columns; results are columns."""

import warnings
from collections.abc import Callable
from typing import Any

import numpy as np

from gkls2py.arrays import Array, real_array
from gkls2py.errors import InputError
from gkls2py.methods.driver import Run
from gkls2py.methods.minimization import solve
from gkls2py.methods.objective import Objective, Point
from gkls2py.methods.parts import line, linear
from gkls2py.methods.registry import METHODS
from gkls2py.methods.status import Status, Stop
from gkls2py.problems.problem import Problem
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
    """MATLAB's name(p, ...) is p.name(...), so that a subclass can override it."""

    def call(p: problem, *arguments: Any) -> Any:
        return getattr(p, method.__name__)(*arguments)

    call.__name__, call.__qualname__, call.__doc__ = method.__name__, method.__name__, method.__doc__
    return call


getValue, getGrad, getHess = _call(problem.getValue), _call(problem.getGrad), _call(problem.getHess)
nextPoint, getStart, getPath = _call(problem.nextPoint), _call(problem.getStart), _call(problem.getPath)
getTol, getMaxiter, getStatus = _call(problem.getTol), _call(problem.getMaxiter), _call(problem.getStatus)
setTol, setMaxiter, setStatus = _call(problem.setTol), _call(problem.setMaxiter), _call(problem.setStatus)
getOpsDone, reset = _call(problem.getOpsDone), _call(problem.reset)
getMinInfo, evalMesh = _call(problem.getMinInfo), _call(problem.evalMesh)
inDomain, disp = _call(problem.inDomain), _call(problem.disp)


def _counted(p: problem) -> Problem:
    return Problem(p.getValue, p.getGrad, p.getHess)


def armijo(p: problem, x: Any, d: Any, g: Any) -> list[Any]:
    """[point, value] after a line search from x along d, where g is the gradient at x.

    Where there is no step, the point is x itself and getStatus(p) says why.
    """
    given = real_array("x", x)
    start, direction = Point(Objective(_counted(p)), given.flatten()), real_array("d", d).ravel()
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


def ldltfactsys(A: Any, b: Any) -> tuple[Array, Array]:
    """(d, factor) with A d = b, for a symmetric A. The factor holds D on its diagonal and L below it.

    Unless every pivot of L D Lᵀ is positive, d is all zeros and A comes back as it was.
    """
    matrix, right = np.atleast_2d(real_array("A", A)), real_array("b", b).reshape(-1, 1)
    if matrix.shape != (len(right),) * 2:
        raise InputError(f"A must be n x n and b of length n; got shapes {matrix.shape} and {np.shape(b)}.")
    if (root := linear.cholesky(matrix)) is None:
        return np.zeros(right.shape), matrix.copy()
    return linear.solve_with(root, right), np.tril(root / root.diagonal(), -1) + np.diag(root.diagonal() ** 2)


def _algorithm(name: str) -> Callable[[problem], problem]:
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


SteepestDescent, NewtonDamped, LevMarq = map(_algorithm, ("SteepestDescent", "NewtonDamped", "LevMarq"))
DFP, DFPScaling, FMinGrad, FMinValue = map(_algorithm, ("DFP", "DFPScaling", "FMinGrad", "FMinValue"))
TrustRegionCauchy, TrustRegionDogleg = map(_algorithm, ("TrustRegionCauchy", "TrustRegionDogleg"))
