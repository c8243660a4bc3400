"""SciPy's optimizers, and any that follow its contract, under our counting and our statuses."""

import math
import warnings
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
import scipy.optimize

from gkls2py.arrays import Array
from gkls2py.gkls.parameters import PENALTY
from gkls2py.methods.contract import Method
from gkls2py.methods.direct_search import lower_nearby
from gkls2py.methods.driver import Run
from gkls2py.methods.objective import Point
from gkls2py.methods.parts import stop_rules
from gkls2py.methods.status import Status, Stop


class Guest:
    """The run as a foreign optimizer sees it. Such code reuses its arrays, so points are copied on the way in."""

    def __init__(self, run: Run) -> None:
        self.run, self.objective = run, run.objective
        self.latest = run.point

    def point(self, x: Any) -> Point:
        """The latest point again where it is the same one, so that nothing is evaluated twice."""
        for known in (self.latest, self.run.point):
            if np.array_equal(known.x, x):
                return known
        best = self.objective.best_f if np.array_equal(self.objective.best_x, x) else None  # type: ignore[arg-type]
        self.latest = Point(self.objective, np.array(x, dtype=float).reshape(self.run.dim), best)
        return self.latest

    def value(self, x: Array) -> float:
        point = self.point(x)
        if point.f < stop_rules.DEEP or (math.isfinite(point.f) and point.x @ point.x > stop_rules.FAR**2):
            raise Stop(Status.UNBOUNDED)
        return point.f if math.isfinite(point.f) else PENALTY  # SciPy backs away from a wall better than from NaN

    def gradient(self, x: Array) -> Array:
        return np.nan_to_num(self.point(x).g, nan=0.0)

    def hessian(self, x: Array) -> Array:
        return np.nan_to_num(self.point(x).h, nan=0.0)

    def callback(self, x: Any, *_: Any, **__: Any) -> None:
        point = self.point(getattr(x, "x", x))
        self.run.record(None if point is self.run.point else point)
        if self.run.k > self.run.maxiter:
            self.run.k -= 1
            raise Stop(Status.MAXITER)

    def finish(self, optimize: Callable[[], Any], verify: Callable[[Point, bool], bool] | None = None) -> Status:
        """`verify` decides on success, given the last point and the optimizer's own claim."""
        run = self.run
        if run.maxiter == 0:
            return Status.MAXITER
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # what they warn of ends in the status
            result = optimize()
        if (point := self.point(result.x)) is not run.point:
            run.k -= run.k > 0  # the last iteration, which was not reported
            run.record(point)
        claimed = bool(result.get("success", False))
        if verify(point, claimed) if verify else claimed:
            return Status.CONVERGED
        if run.k >= run.maxiter:
            return Status.MAXITER
        if not claimed:
            run.note = " ".join(np.ravel(result.get("message", "")))
        return Status.STALLED if verify else Status.FINISHED

    def exhaust(self, optimize: Callable[[], Any]) -> Status:
        """For a search that has no test of convergence, and claims success when its budget is spent."""
        self.finish(optimize)
        self.run.note = "The search has spent its budget. This is the best point it found."
        return Status.FINISHED


def _count(run: Run) -> int:
    return int(min(run.maxiter, 10**9))


def local(name: str, uses: str, settings: Callable[[float], dict], run: Run, *, bounds: Any = None) -> Status:
    guest = Guest(run)
    if not math.isfinite(run.point.f) or (uses != "values" and not np.isfinite(run.point.g).all()):
        return Status.NOT_FINITE
    optimize = partial(
        scipy.optimize.minimize,
        guest.value,
        run.point.x.copy(),
        method=name,
        jac=guest.gradient if uses != "values" else None,
        hess=guest.hessian if uses == "Hessian" else None,
        bounds=bounds,
        callback=lambda x, *_: guest.callback(x),
        options={"maxiter": _count(run), **settings(run.tol)},
    )

    def verify(point: Point, claimed: bool) -> bool:
        if uses == "values":
            return claimed and lower_nearby(point, run.tol, bounds) is None
        free = point.g if bounds is None else np.clip(-point.g, *(bounds.T - point.x))
        return bool(abs(free).max() <= run.tol)

    return guest.finish(optimize, verify)


def unbounded_local(name: str, uses: str, settings: Callable[[float], dict], run: Run) -> Status:
    return local(name, uses, settings, run)


def platform_quasi_newton(with_gradient: bool, run: Run) -> Status:
    """What fminunc is to MATLAB. Without the gradient, SciPy takes its own differences."""
    guest = Guest(run)
    if not math.isfinite(run.point.f):
        return Status.NOT_FINITE
    jac, options = guest.gradient if with_gradient else "3-point", {"maxiter": _count(run), "gtol": run.tol}
    arguments: dict[str, Any] = {"method": "BFGS", "jac": jac, "callback": guest.callback, "options": options}
    optimize = partial(scipy.optimize.minimize, guest.value, run.point.x.copy(), **arguments)
    return guest.finish(optimize, lambda _, claimed: claimed)


def custom(method: Callable[..., Any], run: Run) -> Status:
    """A user's function that follows SciPy's contract for `method=`."""
    guest = Guest(run)
    shared: dict[str, Any] = {"args": (), "hessp": None, "bounds": None, "constraints": (), "callback": guest.callback}

    def optimize() -> Any:
        result = method(
            lambda x: run.objective.value(np.array(x, dtype=float)),
            run.point.x.copy(),
            jac=lambda x: run.objective.gradient(np.array(x, dtype=float)),
            hess=lambda x: run.objective.hessian(np.array(x, dtype=float)),
            tol=run.tol,
            maxiter=_count(run),
            **shared,
        )
        if isinstance(result, dict):
            return scipy.optimize.OptimizeResult(result)
        return scipy.optimize.OptimizeResult(x=run.point.x if result is None else result)

    return guest.finish(optimize)


def run_direct(f: Callable[[Array], float], box: Array, locally_biased: bool, budget: int, **options: Any) -> Any:
    """DIRECT with the settings behind the published comparisons."""
    settings = {"eps": 1e-4, "vol_tol": 0, "len_tol": 0, "maxfun": budget, "maxiter": budget, **options}
    return scipy.optimize.direct(f, box.tolist(), locally_biased=locally_biased, **settings)


def direct(locally_biased: bool, run: Run, *, bounds: Any = None) -> Status:
    guest, maxfev = Guest(run), run.objective.maxfev
    budget = int(min(maxfev, 10**7)) + 1 if maxfev < math.inf else min(10_000 * run.dim, 100_000)

    def callback(x: Array) -> None:  # SciPy passes the last box it divided, which need not be the best
        guest.callback(x if run.objective.best_x is None else run.objective.best_x)

    options = {"len_tol": min(run.tol, 1.0), "callback": callback}
    return guest.finish(partial(run_direct, guest.value, bounds, locally_biased, budget, **options))


def differential_evolution(run: Run, *, bounds: Any = None, seed: int = 0) -> Status:
    guest = Guest(run)
    options = {"maxiter": _count(run), "tol": run.tol, "atol": run.tol**2, "rng": seed, "callback": guest.callback}
    return guest.finish(partial(scipy.optimize.differential_evolution, guest.value, bounds, **options))


def dual_annealing(run: Run, *, bounds: Any = None, seed: int = 0) -> Status:
    guest = Guest(run)
    options = {"maxiter": _count(run), "rng": seed, "callback": guest.callback}
    return guest.exhaust(partial(scipy.optimize.dual_annealing, guest.value, bounds, **options))


def basin_hopping(run: Run, *, bounds: Any = None, seed: int = 0) -> Status:
    guest = Guest(run)
    options = {"niter": _count(run) - 1, "stepsize": np.ptp(bounds, axis=1).mean() / 4, "callback": guest.callback}
    inner = {"method": "L-BFGS-B", "bounds": bounds}
    hop = partial(scipy.optimize.basinhopping, guest.value, run.point.x.copy(), minimizer_kwargs=inner, rng=seed)
    return guest.exhaust(partial(hop, **options))


def shgo(run: Run, *, bounds: Any = None) -> Status:
    guest = Guest(run)
    options = {"n": 128, "sampling_method": "sobol", "callback": guest.callback}
    return guest.exhaust(partial(scipy.optimize.shgo, guest.value, bounds, **options))


def _local(name: str, uses: str, matrices: int, bounded: bool, settings: Callable[[float], dict]) -> Method:
    solve = partial(local if bounded else unbounded_local, name, uses, settings)
    return Method(f"scipy-{name.lower()}", f"SciPy's {name}.", solve, uses, matrices, maxiter=20_000)


def _global(name: str, summary: str, solve: Callable[..., Status], maxiter: int, matrices: int = 30) -> Method:
    return Method(name, summary, solve, "values", matrices, maxiter=maxiter, is_global=True)


METHODS = [
    _local("BFGS", "gradient", 6, False, lambda tol: {"gtol": tol}),
    _local("CG", "gradient", 0, False, lambda tol: {"gtol": tol}),
    _local("L-BFGS-B", "gradient", 0, True, lambda tol: {"gtol": tol, "ftol": 0, "maxfun": 10**9}),
    _local("SLSQP", "gradient", 10, True, lambda tol: {"ftol": tol**2 / 1e4}),
    _local("Newton-CG", "Hessian", 3, False, lambda tol: {"xtol": tol**2}),
    _local("trust-ncg", "Hessian", 3, False, lambda tol: {"gtol": tol}),
    _local("trust-exact", "Hessian", 6, False, lambda tol: {"gtol": tol}),
    _local("Nelder-Mead", "values", 4, True, lambda tol: {"xatol": tol, "fatol": tol, "adaptive": True}),
    _local("Powell", "values", 2, False, lambda tol: {"xtol": tol, "ftol": tol**2}),
    _local("COBYQA", "values", 20, True, lambda tol: {"final_tr_radius": min(tol, 1.0), "maxfev": 10**6}),
    _global("direct", "SciPy's DIRECT: divides the box evenly; deterministic.", partial(direct, False), 100_000),
    _global("direct-l", "SciPy's DIRECT, biased towards the best point so far.", partial(direct, True), 100_000),
    _global("differential-evolution", "SciPy's differential evolution; random.", differential_evolution, 1000),
    _global("dual-annealing", "SciPy's annealing with local searches; random.", dual_annealing, 1000),
    _global("basinhopping", "SciPy's random hops between local searches.", basin_hopping, 100),
    _global("shgo", "SciPy's local searches from a triangulated sample; few variables only.", shgo, 10_000),
]
