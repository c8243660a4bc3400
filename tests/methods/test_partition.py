"""The partition methods, against published counts and classic functions."""

import itertools
import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from gkls2py import GKLS, campaign, minimize, problems
from gkls2py.methods.registry import FAMILIES

NAMES = [method.name for method in FAMILIES["Global methods"]]


def branin(x):
    valley = x[1] - 5.1 * x[0] ** 2 / (4 * math.pi**2) + 5 * x[0] / math.pi - 6
    return valley**2 + 10 * (1 - 1 / (8 * math.pi)) * math.cos(x[0]) + 10


def shekel(x):
    centres = np.array([[4, 4, 4, 4], [1, 1, 1, 1], [8, 8, 8, 8], [6, 6, 6, 6], [3, 7, 3, 7]])
    return -(1 / (((x - centres) ** 2).sum(axis=1) + np.array([0.1, 0.2, 0.2, 0.4, 0.4]))).sum()


def hartmann(x):
    widths = np.array([[3, 10, 30], [0.1, 10, 35], [3, 10, 30], [0.1, 10, 35]])
    centres = 1e-4 * np.array([[3689, 1170, 2673], [4699, 4387, 7470], [1091, 8732, 5547], [381, 5743, 8828]])
    return -np.array([1, 1.2, 3, 3.2]) @ np.exp(-(widths * (x - centres) ** 2).sum(axis=1))


# With the trials that Jones, Perttunen and Stuckman (1993) give for an error of 0.01%.
CLASSICS = {
    "Branin": (branin, [(-5, 10), (0, 15)], 0.397887357729739, 195),
    "Shekel 5": (shekel, [(0, 10)] * 4, -10.1531996790582, 155),
    "Hartmann 3": (hartmann, [(0, 1)] * 3, -3.86277978733266, 199),
}


def recorded(f, method, **options):
    seen = []

    def recording(x):
        seen.append(x.copy())
        return f(x)

    return minimize(recording, method=method, **options), np.array(seen)


@pytest.mark.parametrize("name", CLASSICS)
@pytest.mark.parametrize("method", NAMES)
def test_classic_functions(method, name):
    f, bounds, minimum, published = CLASSICS[name]
    result, seen = recorded(f, method, bounds=bounds, maxfev=20_000 if method in ("adc", "multk", "ags") else 3000)
    if (method, name) == ("ags", "Shekel 5"):  # AGS has no local phase, so it is slow to go down so narrow a well.
        assert result.fun < -5.2  # The next best minimum is -5.1.
    else:
        assert result.fun == pytest.approx(minimum, rel=1e-3)
    if method == "jones-direct":
        first = next(k for k, x in enumerate(seen, 1) if f(x) - minimum < 1e-4 * abs(minimum))
        assert 0.7 * published < first <= 1.05 * published


def test_the_published_means_of_class_1(tmp_path):
    results = campaign.run(NAMES, tmp_path, classes=1, count="points")
    published = {"jones-direct": 198.89, "gablonsky-direct": 292.79, "birect": 156.44, "adc": 176.25, "multk": 97.22}
    for method, mean in published.items():
        assert results.trials["class 1", method].mean() == pytest.approx(mean, rel=0.01)
    assert results.trials["class 1", "jones-direct"].mean() == 198.85  # as NLopt's GN_ORIG_DIRECT


@pytest.mark.extended
@pytest.mark.parametrize("count", ["evaluations", "points"])
def test_a_campaign_counts_as_one_by_one_evaluation_would(count, tmp_path):
    results = campaign.run(NAMES, tmp_path, classes=3, functions=[7], count=count)
    f = GKLS.standard(3, 7)
    for method in NAMES:
        _, seen = recorded(f, method, jac=f.gradient, bounds=f.bounds, maxfev=6000)
        points = 1 + (abs(seen - f.x_min) <= 0.02).all(axis=1).argmax()
        expected = 2 * points - 1 if (method, count) == ("multk", "evaluations") else points
        assert results.trials["class 3", method].item() == expected > 10
        assert len(np.unique(seen, axis=0)) == len(seen)


@pytest.mark.parametrize("method", NAMES)
def test_a_vectorized_function_gets_the_same_points(method):
    f, batches = GKLS.standard(2, 3), []
    batched = problems.Problem(lambda x: batches.append(np.atleast_2d(x)) or f(x), f.gradient, vectorized=True)
    minimize(batched, method=method, bounds=f.bounds, maxfev=777)
    assert np.array_equal(np.vstack(batches), recorded(f, method, jac=f.gradient, bounds=f.bounds, maxfev=777)[1])


@given(st.sampled_from(NAMES), st.integers(1, 7), st.integers(-200, 300), st.sampled_from([0, -0.5, 1e5]))
def test_no_point_leaves_the_box(method, dim, exponent, offset):
    side = 10.0**exponent
    low = offset * side
    result, seen = recorded(lambda x: np.cos(x / side * 5).sum(), method, bounds=[(low, low + side)] * dim, maxfev=300)
    assert ((low <= seen) & (seen <= low + side)).all()
    assert 300 - dim <= result.nfev == len(seen) <= 300


@pytest.mark.parametrize("hole", [math.nan, math.inf, -math.inf, 1e308])
@pytest.mark.parametrize("method", NAMES)
def test_a_function_that_is_defined_on_a_small_island(method, hole):
    def f(x):
        squared = (x[0] - 0.77) ** 2 + (x[1] - 0.21) ** 2
        return 1 + squared if squared < 0.01 else hole

    assert minimize(f, method=method, bounds=[(0, 1)] * 2, maxfev=5000).fun == pytest.approx(1, abs=1e-3)


@pytest.mark.parametrize("method", NAMES)
def test_fixed_variables_change_nothing_else(method):
    _, plain = recorded(branin, method, bounds=[(-5, 10), (0, 15)], maxfev=200)
    _, seen = recorded(lambda x: branin(x[::2]), method, bounds=[(-5, 10), (0.1, 0.1), (0, 15)], maxfev=200)
    assert np.array_equal(seen[:190, ::2], plain[:190])
    assert set(seen[:, 1]) == {0.1}
    result = minimize(branin, method=method, bounds=[(1, 1), (2, 2)])
    assert (result.x.tolist(), result.nfev, result.status) == ([1, 2], 1, "finished")


@pytest.mark.parametrize("method", NAMES)
def test_every_way_to_end(method):
    def run(f=branin, **options):
        return minimize(f, [99, 99], method, bounds=[(-5, 10), (0, 15)], **options)

    def third_stops(_, calls=itertools.count(1)):  # noqa: B008
        if next(calls) % 3 == 0:
            raise StopIteration

    assert (run().status, run(lambda x: 0.0).status) == ("finished", "finished")
    assert (run(maxiter=4, maxfev=10**15).nit, run(callback=third_stops).nit) == (4, 3)
    assert run(maxtime=0.05).status == "maxtime"
    assert "as small as tol" in run(tol=1).message
    assert run(maxiter=0).x.max() <= 15
    assert run(maxfev=1).nfev == 1
