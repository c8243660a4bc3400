"""The program optim, with its own names and orders of outputs.

`fun` is a function of a flat vector, the name of a built-in problem, or the name of a .m file in the current folder.
`ev` and `fv`, the old plotting grids, are accepted and ignored. A point comes back in the shape it was given in.
A call with several outputs gives the first `nargout` of them, or all.
"""

import math
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np
import scipy.io
from numpy.typing import ArrayLike

from gkls2py import problems
from gkls2py.errors import InputError, finite_number, whole_number
from gkls2py.methods.components import line
from gkls2py.methods.driver import Run, Watcher
from gkls2py.methods.local import hooke_jeeves
from gkls2py.methods.objective import Objective, Point
from gkls2py.methods.registry import METHODS
from gkls2py.methods.running import solve
from gkls2py.methods.status import Status, Stop
from gkls2py.support.arrays import Array, real_array
from gkls2py.support.atomic import replacing
from matlab_compat._named_problem import named_problem
from matlab_compat._outputs import outputs

__all__ = ["ch", "gc", "gradient", "gss", "hessian", "hj", "ini_brac", "lsfit", "nm", "nr", "opt_1_s", "sd", "test1"]

_TEST1 = problems.get("test1")


def test1(x: ArrayLike) -> float:
    """Return (x1 + x2 + 4)² + (x1 - 2 x2 + 1)², which is 0 at (-3, -1)."""
    return float(_TEST1(np.ravel(x)))


# Without this, pytest would collect it as a test from every file that imports it.
test1.__test__ = False  # type: ignore[attr-defined]


def _point(fun: str | Callable[..., float], x: ArrayLike, err: float | None = None) -> Point:
    flat = real_array("x", x).flatten()
    objective = Objective(named_problem(fun, len(flat))._for_start(real_array("x", x)))
    objective.difference_step = None if err is None else _positive(err)
    return Point(objective, flat)


def _positive(err: float) -> float:
    return finite_number("err", err, 1e-300)


def _solve(
    name: str, fun: str | Callable[..., float], x: ArrayLike, tol: Any, watch: Watcher | None = None, **options: Any
) -> tuple[Run, Array]:
    run = solve(
        named_problem(fun, np.size(x)),
        x,
        METHODS[f"optim-{name}"],
        {"tol": tol, **options},
        keep_path=True,
        watch=watch,
    )
    if run.status == Status.INTERRUPTED:
        raise KeyboardInterrupt
    return run, run.point.x.reshape(np.shape(x))


def _outputs(run: Run, nargout: int | None, *values: Any) -> Any:
    """Return the legacy outputs. Their tuple also has the attributes status, iter, nfev and path."""
    added = {"status": run.status.value, "iter": run.k, "nfev": run.objective.nfev, "path": np.array(run.path)}
    return outputs(nargout, *values, **added)


def _descent(name: str, title: str) -> Callable[..., Any]:
    """Return one of sd, gc and nr, which differ only in their preset."""

    def method(
        fun: str | Callable[..., float],
        v_x: ArrayLike,
        err: float | None = None,
        ev: ArrayLike | None = None,
        fv: ArrayLike | None = None,
        *,
        nargout: int | None = None,
    ) -> Any:
        run, x = _solve(name, fun, v_x, err)
        print(f"solution = {run.point.f:.10g}\nn_x = {x.ravel()}\niter = {run.k}\nstatus = {run.status}")
        return _outputs(run, nargout, run.point.f, x, run.seconds)

    method.__name__ = method.__qualname__ = name
    method.__doc__ = (
        f"Run {title} from v_x, and return the value, the point and the seconds, as (solution, n_x, temps).\n\n"
        "`err` is both the step of the differences and the length of a move at which it stops."
    )
    return method


sd = _descent("sd", "steepest descent")
gc = _descent("gc", "the conjugate gradients of Fletcher and Reeves")
nr = _descent("nr", "Newton's method")


def hj(
    fun: str | Callable[..., float],
    v_x: ArrayLike,
    err: float | None = None,
    dist: ArrayLike = 0.01,
    ev: ArrayLike | None = None,
    fv: ArrayLike | None = None,
    *,
    nargout: int | None = None,
) -> Any:
    """Run Hooke and Jeeves's search with the first steps `dist`, and return (solution, n_x, temps) as `sd` does."""
    run, x = _solve("hj", fun, v_x, err, steps=dist)
    print(f"n_x = {x.ravel()}\nstatus = {run.status}")
    return _outputs(run, nargout, run.point.f, x, run.seconds)


def nm(
    fun: str | Callable[..., float],
    x: ArrayLike,
    ev: ArrayLike | None = None,
    fv: ArrayLike | None = None,
    stopit: ArrayLike = (),
    savit: Any = None,
    *,
    nargout: int | None = None,
) -> Any:
    """Run Nelder and Mead's method. Return (x, fmax, nf, temps), where fmax is minus the minimum.

    `stopit` holds the first few of: size tolerance (1e-3), evaluation limit (inf), target for -f (inf), simplex
    shape (0 regular, else right-angled), trace (1). `savit` names a .mat file for x, fmax and nf at each improvement.
    """
    given = real_array("stopit", () if stopit is None else stopit).ravel().tolist()
    if len(given) > 5:
        raise InputError(f"stopit has at most 5 entries; got {len(given)}.")
    tol, evaluations, target, shape, trace = given + [1e-3, math.inf, math.inf, 0, 1][len(given) :]
    lowest = math.nan

    def follow(run: Run) -> None:
        """Print and save each improvement, as optim does."""
        nonlocal lowest
        if not run.operation:
            return
        if run.k == 0:
            lowest = run.start.f
            if trace:
                print(f"f(x0) = {lowest:.4e}")
        if (f := run.point.f) < lowest:
            nf = run.objective.nfev
            gain = 100 * (lowest - f) / (abs(lowest) or 1)
            lowest = f
            if trace:
                print(f"pass {run.k + 1:3}  {run.operation:8}  nf = {nf:4}  f = {f:11.4e}  ({gain:.1f}%)")
            if savit:
                with replacing(Path(savit) if Path(savit).suffix else Path(f"{savit}.mat")) as file:
                    scipy.io.savemat(file, {"x": run.point.x.reshape(np.shape(x)), "fmax": -f, "nf": float(nf)})

    run, best = _solve("nm", fun, x, tol, follow, evaluations=evaluations, target=-target, regular=shape == 0)
    if trace:
        print(f"{run.status}: {run.status.message}")
    return _outputs(run, nargout, best, -run.point.f, run.objective.nfev, run.seconds)


def gradient(fun: str | Callable[..., float], x0: ArrayLike, err: float) -> Array:
    """Return central differences with the step err, transposed: a column for a row or a flat vector."""
    g = _point(fun, x0, err).g
    return g[None] if np.shape(x0) == (len(g), 1) else g[:, None]


def hessian(fun: str | Callable[..., float], x0: ArrayLike, err: float) -> Array:
    """Return the central differences of `gradient`, which are not symmetrized."""
    return _point(fun, x0, err).h


def _along(
    search: Callable[..., Any], fun: str | Callable[..., float], v_x: ArrayLike, v_d: ArrayLike, *arguments: float
) -> Any:
    """Run one of optim's searches along the direction v_d from v_x."""
    if np.size(v_d) != np.size(v_x):
        raise InputError(f"v_d must have the length of v_x, {np.size(v_x)}; got {np.size(v_d)}.")
    try:
        with np.errstate(all="ignore"):
            return search(line.Line(_point(fun, v_x), real_array("v_d", v_d).ravel()), *arguments)
    except Stop:
        raise InputError("The function is unbounded along v_d: it still falls after a step of 1e60.") from None


def ini_brac(
    fun: str | Callable[..., float], v_x: ArrayLike, v_d: ArrayLike, err: float, *, nargout: int | None = None
) -> Any:
    """Return a left, an inner and a right multiple of v_d that enclose a minimum along it."""
    return outputs(nargout, *_along(line.doubling_bracket, fun, v_x, v_d, _positive(err)))


def gss(
    fun: str | Callable[..., float], v_x: ArrayLike, v_d: ArrayLike, init_a: float, init_b: float, err: float
) -> float:
    """Return the best multiple of v_d between init_a and init_b, by golden section."""
    ends = finite_number("init_a", init_a), finite_number("init_b", init_b)
    return _along(line.optim_section, fun, v_x, v_d, *ends, _positive(err))[0]


def opt_1_s(fun: str | Callable[..., float], v_x: ArrayLike, v_d: ArrayLike, err: float) -> float:
    """Return the best multiple of v_d, by `ini_brac` and `gss`."""
    return _along(line.optim_step, fun, v_x, v_d, _positive(err))[0]


def ch(fun: str | Callable[..., float], v_x: ArrayLike, dist: ArrayLike, *, nargout: int | None = None) -> Any:
    """Explore once along the axes with the steps `dist`. Return the new value, the old value and the new point."""
    start = _point(fun, v_x)
    start.f = start.objective.value_or_inf(start.x)
    end = hooke_jeeves.explore(start, hooke_jeeves.one_step_each(dist, len(start.x)))
    return outputs(nargout, end.f, start.f, end.x.reshape(np.shape(v_x)))


def lsfit(x: ArrayLike, y: ArrayLike, z: ArrayLike, degree_x: int = 2, degree_y: int | None = None) -> Array:
    """Fit z by least squares, and print and return the coefficients. Entry [i, j] multiplies x^i y^j."""
    xs, ys, zs = (real_array(name, values).ravel() for name, values in (("x", x), ("y", y), ("z", z)))
    if not len(xs) == len(ys) == len(zs) or not np.isfinite([xs, ys, zs]).all():
        raise InputError("x, y and z must be finite and of one size. To make a mesh from two vectors, use meshgrid.")
    degrees = [whole_number("A degree", d, 0, 20) for d in (degree_x, degree_x if degree_y is None else degree_y)]
    design = np.polynomial.polynomial.polyvander2d(xs, ys, degrees)
    scale = np.maximum(np.linalg.norm(design, axis=0), 1e-300)
    solution, _, rank, _ = np.linalg.lstsq(design / scale, zs)
    if rank < len(scale):
        raise InputError(f"The points fix only {rank} of {len(scale)} coefficients. Add points, or lower the degrees.")
    coefficients = (solution / scale).reshape(degrees[0] + 1, -1)
    print(coefficients)
    return coefficients
