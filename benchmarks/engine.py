"""This times the engine beside the PyPI package `gkls`, which wraps the C library and loops over ready-made lists.

Its random numbers differ, so it gets the same class and not the same function. Everything is of kind D2.
"""

from functools import partial

import gkls
import numpy as np
from numba import njit
from threadpoolctl import threadpool_limits

from benchmarks.timing import PEAK_MB, best_times, in_new_process, show
from gkls2py import GKLS, jit, set_threads
from matlab_compat import gkls2matlab2

NUMBERS = (1, 2, 3, 4, 5)
SHAPE = (0.66, 0.2)  # These are global_dist and global_radius.
POINTS = 10**6
PEER_CALLS = ("get_d2_f", "get_d2_grad", "get_d2_hess")


def ours(dim, minima, number):
    return GKLS(dim, minima, -1.0, *SHAPE, number, "D2")


def peer(dim, minima, number):
    return gkls.GKLS(dim, minima, [-1, 1], -1, *SHAPE, gen=number)


def uniform(count, dim):
    return np.random.default_rng(dim).uniform(-1, 1, (count, dim))


def loop(call, points):
    for point in points:
        call(point)


def on_one_thread(evaluate, x):
    set_threads(1)
    evaluate(x)
    set_threads(None)


@njit
def total(x):
    bits = 0
    for word in x.ravel().view(np.int64):
        bits ^= word
    return bits


def floor(x, order):
    """Read the input once and write a new output once, on one thread."""
    total(x)
    np.empty((len(x), x.shape[1] ** order)).fill(1.0)


def batch(what, dim, minima, order, least):
    x = uniform(POINTS, dim)
    lists, times = x[: 200_000 // (1 + minima // 30 + 5 * order)].tolist(), []
    for number in NUMBERS:
        f = ours(dim, minima, number)
        evaluate = (f, f.gradient, f.hessian)[order]
        theirs = partial(loop, getattr(peer(dim, minima, number), PEER_CALLS[order]), lists)
        works = theirs, partial(evaluate, x), partial(on_one_thread, evaluate, x), partial(floor, x, order)
        times.append(best_times(*works, rounds=7))
    other, every, one, lowest = np.mean(times, axis=0) * 1e9 / (len(lists), POINTS, POINTS, POINTS)
    detail = f"{every:.1f} ns; one thread {one:.1f} ({other / one:.0f}×); floor {lowest:.1f}; peer {other:.0f}"
    show(f"{what}, {dim}-D, {minima:,} minima", other / every, least=least, detail=detail)


@njit
def compiled_loop(data, points, out, with_gradient):
    result = 0.0
    for point in points:
        if with_gradient:
            jit.gradient(data, point, out)
            result += out[0]
        else:
            result += jit.value(data, point)
    return result


def single_points():
    x = uniform(20_000, 2)
    points, pairs, times = list(x), x.tolist(), []

    def legacy(number):
        for a, b in pairs:
            gkls2matlab2(10, -1, 0.66, 0.2, "D2_func", number, a, b)

    for number in NUMBERS:
        f = ours(2, 10, number)
        calls = [partial(loop, call, points) for call in (peer(2, 10, number).get_d2_f, f)]
        compiled = [partial(compiled_loop, f.data, x, np.empty(2), flag) for flag in (False, True)]
        times.append(best_times(*calls, partial(legacy, number), *compiled))
    other, own, through_legacy, value, gradient = np.mean(times, axis=0) * 1e9 / len(x)
    show("f(x) for one NumPy point", other / own, least=1.3, detail=f"{own:.0f} ns; peer {other:.0f}")
    show("one-point gkls2matlab2, in f(x) calls", through_legacy / own, most=10, detail=f"{through_legacy:.0f} ns")
    show("value from @njit code", value, "ns", detail=f"gradient {gradient:.0f} ns")


def many_variables(dim, minima):
    """The product writes into memory that is ready. In blocks of 1,000 points, its result also stays in the cache."""
    x, times = uniform(100_000, dim), []
    singles, out = x.astype(np.float32), np.ones((len(x), minima), np.float32)
    for number in NUMBERS:
        f = ours(dim, minima, number)
        centres = f.minimizers.T.astype(np.float32, order="C")
        whole = partial(np.dot, singles, centres, out)
        in_blocks = partial(loop, partial(np.dot, b=centres, out=out[:1000]), np.split(singles, 100))
        with threadpool_limits(1):
            times.append(best_times(whole, in_blocks, partial(on_one_thread, f, x), rounds=7))
    product, in_cache, own = np.mean(times, axis=0) * 1e9 / len(x)
    detail = f"{own:.0f} ns; product {product:.0f}; {own / in_cache:.2f}× the product in blocks"
    show(f"values, {dim}-D, {minima:,} minima, in float32 matrix products", own / product, most=1.3, detail=detail)


def making():
    def make_all(make, dim, minima, numbers):
        return lambda: [make(dim, minima, number) for number in numbers]

    standard = [best_times(*(make_all(make, dim, 10, range(1, 101)) for make in (peer, ours))) for dim in (2, 3, 4, 5)]
    other, own = np.mean(standard, axis=0) * 1e4
    show("making a standard function", other / own, least=1, detail=f"{own:.0f} µs; peer {other:.0f}")
    other, own = best_times(*(make_all(make, 2, 10_000, NUMBERS[:3]) for make in (peer, ours)), rounds=2) * 1e3 / 3
    show("making a 2-D function with 10,000 minima", other / own, least=20, detail=f"{own:.1f} ms; peer {other:.0f}")


def scaling(dim):
    sizes, x = (10, 100, 1000, 10_000, 100_000), uniform(POINTS, dim)
    values, makings = [], []
    for number in NUMBERS[:3]:
        values.append(best_times(*(partial(ours(dim, size, number), x) for size in sizes), rounds=9))
        makings.append(best_times(*(partial(ours, dim, size, number) for size in sizes), rounds=3))
    for what, times, unit, most in (("time a point", values, "ns", 2), ("generation", makings, "ms", 15)):
        mean = np.mean(times, axis=0) * 1e3
        detail = f"{unit} for 10 to 100,000 minima: {', '.join(f'{t:.3g}' for t in mean)}"
        show(f"{what} at ten times the minima, {dim}-D, worst", max(mean[1:] / mean[:-1]), most=most, detail=detail)


def memory():
    code = f"""
import numpy as np, gkls2py
f, x = gkls2py.GKLS(2, 1000, kind="D2"), np.random.default_rng(0).uniform(-1, 1, (10**7, 2))
f(x[:1000])
before = {PEAK_MB}
result = f(x)
print({PEAK_MB} - before - result.nbytes / 1e6)"""
    show("memory beyond input and output, 10⁷ points, 1,000 minima", max(0, float(in_new_process(code))), "MB")


def main():
    batch("values", 2, 10, 0, 30)
    batch("values", 5, 10, 0, 15)
    batch("values", 10, 100, 0, 15)
    batch("values", 2, 1000, 0, 80)
    batch("gradients", 5, 10, 1, 25)
    batch("Hessians", 5, 10, 2, 40)
    single_points()
    many_variables(10, 1000)
    many_variables(30, 100)
    making()
    scaling(2)
    scaling(3)
    memory()
