"""GklsGUI's classes of problems."""

from typing import Any

import numpy as np

from gkls2py.errors import InputError, finite_number
from gkls2py.gkls.function import GKLS
from gkls2py.problems import catalogue
from gkls2py.problems.builtin.gkls import from_gkls
from gkls2py.problems.problem import Problem
from gkls2py.support.arrays import Array, real_array
from matlab_compat._arguments import check_class, check_mesh
from matlab_compat._cache import cached_function
from matlab_compat._outputs import outputs

MESH_TYPES = {1: (), 21: (1,), 22: (2,), 31: (1, 1), 32: (1, 2), 33: (2, 2)}


class problem:
    """The base class of GklsGUI's problems. It keeps the settings, the counters and the path.

    A subclass supplies problemValue(x, y), problemDeriv1(x, y, d) and problemDeriv2(x, y, d1, d2), all elementwise,
    and problemGrad(x, y), problemHess(x, y) and problemMinInfo().
    """

    problemValue: Any
    problemDeriv1: Any
    problemDeriv2: Any
    problemGrad: Any
    problemHess: Any
    problemMinInfo: Any

    def __init__(self, tol: float = 1e-6, maxiter: float = 200) -> None:
        self.setTol(tol).setMaxiter(maxiter).reset()

    def reset(self) -> "problem":
        """Zero the counters and empty the path."""
        self._counts = [0, 0, 0]
        self._failures = 0
        self._status = ""
        self._path: list[tuple[float, ...]] = []
        return self

    def _counted(self, order: int, evaluate: Any, x: Any) -> Array:
        self._counts[order] += 1
        return np.array(evaluate(*real_array("x", x).ravel()), dtype=float)

    def getValue(self, x: Any) -> float:
        """Return the value at x, and count the call."""
        return self._counted(0, self.problemValue, x).item()

    def getGrad(self, x: Any) -> Array:
        """Return the gradient at x as a column, and count the call."""
        return self._counted(1, self.problemGrad, x).reshape(-1, 1)

    def getHess(self, x: Any) -> Array:
        """Return the Hessian at x, and count the call."""
        return self._counted(2, self.problemHess, x)

    def nextPoint(self, x: Any) -> int:
        """Append x and its value, uncounted, to the path, and return the path's length."""
        point = real_array("x", x).ravel()
        self._path.append((*point, float(self.problemValue(*point))))
        return len(self._path)

    def getStart(self) -> Array:
        """Return the first point of the path, as a column."""
        if not self._path:
            raise InputError("The problem has no start. Give it one with nextPoint(p, [x, y]).")
        return np.array(self._path[0][:-1]).reshape(-1, 1)

    def getPath(self, *, nargout: int | None = None) -> Any:
        """Return the path's coordinates and its values, as x, y and z."""
        return outputs(nargout, *(np.array(self._path).T if self._path else np.empty((3, 0))))

    def getOpsDone(self, *, nargout: int | None = None) -> Any:
        """Return how many values, gradients and Hessians were asked for since the last reset."""
        return outputs(nargout, *self._counts)

    def getTol(self) -> float:
        """Return the norm of the gradient at which an algorithm stops."""
        return self._tol

    def setTol(self, tol: float) -> "problem":
        """Set the gradient norm at which an algorithm stops."""
        self._tol = finite_number("tol", tol, 0)
        return self

    def getMaxiter(self) -> float:
        """Return the most iterations of an algorithm."""
        return self._maxiter

    def setMaxiter(self, maxiter: float) -> "problem":
        """Set the most iterations of an algorithm."""
        limit = finite_number("maxiter", maxiter, 0)
        self._maxiter = int(limit) if limit.is_integer() else limit
        return self

    def getStatus(self) -> str:
        """Return why the last run ended, such as "converged" or "maxiter". It is empty if the algorithm did not say."""
        return self._status

    def setStatus(self, status: str) -> "problem":
        """Note why a run ended. An algorithm calls this."""
        self._status = status
        return self

    def _line_search_ended(self, status: str) -> None:
        """Note how a line search ended.

        Too many failures in a row are an error, because an algorithm that ignores them would never end.
        """
        self._status = status
        self._failures = self._failures + 1 if status else 0
        if self._failures > self._maxiter + 10:
            raise InputError(f"armijo finds no step ({status}), but the algorithm goes on. Test getStatus(p) after it.")

    def inDomain(self, x: Any, y: Any) -> Any:
        """Say for each (x, y) whether it is in the closed box [-1, 1]²."""
        return (abs(real_array("x", x)) <= 1) & (abs(real_array("y", y)) <= 1)

    def problemTitle(self) -> str:
        return type(self).__name__

    def __str__(self) -> str:
        values, gradients, hessians = self._counts
        return (
            f"  {self.problemTitle()}, with tol = {self._tol:g} and maxiter = {self._maxiter:g}\n"
            f"  values: {values}, gradients: {gradients}, Hessians: {hessians}\n"
            f"  points on the path: {len(self._path)}"
        )

    def disp(self) -> None:
        """Print the problem, its counts and the length of its path."""
        print(self)

    def getMinInfo(self) -> Array:
        """Return one row (value, x, y) for each minimizer."""
        return np.atleast_2d(np.array(self.problemMinInfo(), dtype=float))

    def evalMesh(self, a: Any, b: Any, type: int) -> Array:
        """Evaluate on a mesh without counting. The type is 1 for f, 21 f_x, 22 f_y, 31 f_xx, 32 f_xy or 33 f_yy."""
        if (indices := MESH_TYPES.get(type)) is None:
            raise InputError("The type must be 1 (f), 21 (f_x), 22 (f_y), 31 (f_xx), 32 (f_xy) or 33 (f_yy).")
        evaluate = getattr(self, ("problemValue", "problemDeriv1", "problemDeriv2")[len(indices)])
        return evaluate(*np.moveaxis(check_mesh(a, b), -1, 0), *indices)


class _BuiltIn(problem):
    """An adapter that gives one of our problems the methods that GklsGUI asks of a subclass."""

    def __init__(self, tol: float, maxiter: float, f: Problem) -> None:
        super().__init__(tol, maxiter)
        self._f = f

    def problemValue(self, x: Any, y: Any) -> Any:
        return self._f(check_mesh(x, y))

    def problemDeriv1(self, x: Any, y: Any, d: int) -> Any:
        return self._f.gradient(check_mesh(x, y))[..., d - 1]

    def problemDeriv2(self, x: Any, y: Any, d1: int, d2: int) -> Any:
        return self._f.hessian(check_mesh(x, y))[..., d1 - 1, d2 - 1]

    def problemGrad(self, x: Any, y: Any) -> Array:
        return self._f.gradient((x, y))[:, None]

    def problemHess(self, x: Any, y: Any) -> Array:
        return self._f.hessian((x, y))

    def problemMinInfo(self) -> Array:
        points: Any = self._f.minimizers
        return np.column_stack([self._f(points), points])


class bananaProblem(_BuiltIn):
    """Rosenbrock's function 100 (y - x²)² + (1 - x)²."""

    def __init__(self, tol: float = 1e-6, maxiter: float = 200) -> None:
        super().__init__(tol, maxiter, catalogue.get("banana"))


class gklsProblem(_BuiltIn):
    """GKLS function `cn` of kind D2 in two variables. Outside [-1, 1]² it is the bare paraboloid.

    It has `mn` minima, the global value `gmv` at the distance `dgp` from the vertex, and a global basin of radius `ar`.
    """

    def __init__(
        self,
        tol: float = 1e-6,
        maxiter: float = 200,
        mn: int = 5,
        gmv: float = -1,
        dgp: float = 0.8,
        ar: float = 0.4,
        cn: int = 38,
    ) -> None:
        key = check_class(2, mn, gmv, dgp, ar, cn)
        cached_function(key, "D2")  # This makes the legacy checks, with their messages.
        super().__init__(tol, maxiter, from_gkls(GKLS(*key, kind="D2", outside="paraboloid")))

    def problemTitle(self) -> str:
        f: Any = self._f.fun
        return (
            f"gklsProblem: function {f.number} with {f.num_minima} minima, global value {f.global_value:g}, "
            f"distance {f.global_dist:g} and radius {f.global_radius:g}"
        )
