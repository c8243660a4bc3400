"""This times our methods on large problems, beside SciPy's on the same functions."""

import math

import nlopt
import numpy as np
import scipy.optimize

from benchmarks.timing import PEAK_MB, best_times, in_new_process, show
from gkls2py import minimize, problems


def direct_on_a_plain_function():
    def f(x):
        return (x[0] - 0.3) ** 2 + math.sin(5 * x[1]) + x[2] * x[3]

    bounds, results = [(-1, 1)] * 4, {}
    settings = {"locally_biased": False, "vol_tol": 0, "len_tol": 0, "maxfun": 20_000, "maxiter": 20_000}
    peer = nlopt.opt(nlopt.GN_DIRECT, 4)
    peer.set_lower_bounds(-1)
    peer.set_upper_bounds(1)
    peer.set_maxeval(20_000)
    peer.set_min_objective(lambda x, _: (x[0] - 0.3) ** 2 + math.sin(5 * x[1]) + x[2] * x[3])
    *others, own = best_times(
        lambda: results.update(scipy=scipy.optimize.direct(f, bounds, **settings)),
        lambda: peer.optimize(np.zeros(4)),
        lambda: results.update(own=minimize(f, method="jones-direct", bounds=bounds, maxfev=20_000)),
        rounds=9,
    )
    own *= 1e6 / results["own"].nfev
    for name, seconds, trials in zip(
        ("SciPy", "NLopt"), others, (results["scipy"].nfev, peer.get_numevals()), strict=True
    ):
        theirs = seconds / trials * 1e6
        detail = f"{own:.2f} µs; {name} {theirs:.2f}"
        show(f"a trial of jones-direct against {name}'s, plain function", own / theirs, most=1, detail=detail)


def main():
    direct_on_a_plain_function()
    for method in ("rprop", "polak-ribiere"):
        run = f"g.minimize(g.problems.get('broyden', 500_000), method='{method}')"
        peak = in_new_process(f"import gkls2py as g; assert {run}.success; print({PEAK_MB})")
        show(f"Broyden, n = 500,000, {method}: the whole process", float(peak), "MB", most=300)

    p, results = problems.get("broyden", 500_000), {}
    options = {"gtol": 1e-5, "norm": 2}
    theirs, own, unchecked = best_times(
        lambda: results.update(theirs=scipy.optimize.minimize(p, p.x0, jac=p.gradient, method="CG", options=options)),
        lambda: results.update(own=minimize(p, method="polak-ribiere", tol=1e-5)),
        lambda: results.update(unchecked=minimize(p, method="polak-ribiere", tol=1e-5, check=False)),
    )
    assert all(np.linalg.norm(p.gradient(result.x)) <= 1e-5 for result in results.values())
    show(
        "polak-ribiere against SciPy's CG, to |g| ≤ 1e-5",
        theirs / own,
        least=1,
        detail=f"{own:.2f} s; SciPy {theirs:.2f}",
    )
    show("the same without the final check", theirs / unchecked, least=1, detail=f"{unchecked:.2f} s")

    results.clear()
    p = problems.get("rosenbrock", 1000)
    theirs, own = best_times(
        lambda: results.update(
            theirs=scipy.optimize.minimize(p, p.x0, jac=p.gradient, method="BFGS", options={"maxiter": 40})
        ),
        lambda: results.update(own=minimize(p, method="bfgs", maxiter=40)),
        rounds=3,
    )
    assert [result.nit for result in results.values()] == [40, 40]
    show(
        "bfgs against SciPy's, n = 1,000, an iteration",
        theirs / own,
        least=5,
        detail=f"{own * 25:.2f} ms; SciPy {theirs * 25:.0f}",
    )
