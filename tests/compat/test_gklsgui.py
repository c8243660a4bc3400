import numpy as np
import pytest
from support import assert_trace, traces

from gkls2py import InputError, problems
from gkls2py.validation.documented import INFO, MESH
from matlab_compat import gklsgui
from matlab_compat.gklsgui import (
    armijo,
    bananaProblem,
    evalMesh,
    getGrad,
    getMinInfo,
    getOpsDone,
    getPath,
    getStatus,
    gklsProblem,
    ldltfactsys,
    nextPoint,
    problem,
    reset,
)

pytestmark = pytest.mark.filterwarnings("ignore:The Hessian is not positive")


class Typed(problem):
    def __init__(self, text, n=2):
        super().__init__(1e-6, 200)
        self.f = problems.formula(text, n)

    def problemValue(self, *x):
        return self.f(x)

    def problemGrad(self, *x):
        return self.f.gradient(x)

    def problemHess(self, *x):
        return self.f.hessian(x)


def run(algorithm, p, start):
    nextPoint(reset(p), start)
    getattr(gklsgui, algorithm)(p)
    return np.column_stack(getPath(p))


@pytest.mark.parametrize("trace", traces("gklsgui"))
def test_the_reference_traces(trace):
    kind, *shape = trace["problem"].values()
    p = bananaProblem(1e-6, 200) if kind == "banana" else gklsProblem(1e-6, 200, *shape)
    path = run(trace["algorithm"], p, trace["start"])[:, :2]
    assert_trace(trace["expected"], 1e-7, path, status=getStatus(p), **dict(zip("FGH", getOpsDone(p), strict=True)))


def test_the_problem_calls():
    p = gklsProblem(1e-6, 200, 5, -1, 0.8, 0.4, 38)
    a, b = np.meshgrid(np.linspace(-1, 1, 6), np.linspace(-1, 1, 6))
    assert np.array_equal(evalMesh(p, a, b, 1).round(4), MESH)
    assert np.array_equal(getMinInfo(p).round(4), INFO[:, [0, 2, 3]])
    assert (nextPoint(p, [[0.6], [0]]), getOpsDone(p)) == (1, (0, 0, 0))
    assert getGrad(p, [0.6, 0]).tolist() == [[evalMesh(p, 0.6, 0.0, 21)], [evalMesh(p, 0.6, 0.0, 22)]]
    assert evalMesh(bananaProblem(0, 1), [1, 2], [0, 0], 32).tolist() == [-400, -800]
    assert getOpsDone(p) == (0, 1, 0)


def test_ldltfactsys():
    d, factor = ldltfactsys([[4, 2], [2, 3]], [6, 5])
    assert (d, factor) == (pytest.approx(np.ones((2, 1))), pytest.approx(np.array([[4, 0], [0.5, 2]])))
    for singular in ([[2, 2], [2, 2]], [[1, 0], [0, -1]], [[np.nan, 0], [0, 1]]):
        assert not ldltfactsys(singular, [1, 1])[0].any()


@pytest.mark.parametrize(
    ("text", "x", "d", "status"),
    [("x", 0, -1, "unbounded"), ("x^2", 1, 1, "stalled"), ("log(x)", -1, -1, "not finite"), ("x-log(x)", 3, -90, "")],
)
def test_repaired_armijo(text, x, d, status):
    p = Typed(text)
    point, _ = armijo(p, [x, 0], [d, 0], [0.5, 0])
    assert (getStatus(p), point[0] == x) == (status, bool(status))


def test_an_algorithm_that_ignores_armijo_cannot_loop_for_ever():
    p = Typed("x^2")
    with pytest.raises(InputError, match="goes on"):
        while True:
            armijo(p, [1, 0], [1, 0], [2, 0])


def test_repaired_dogleg_stays_in_its_region(rng):
    for start in rng.uniform(-1.5, 1.5, (40, 2)):
        path = run("TrustRegionDogleg", gklsProblem(1e-6, 200, 10, -1, 0.66, 0.2, 97), start)
        steps = np.linalg.norm(np.diff(path[:, :2], axis=0), axis=1)
        assert (steps <= np.minimum(0.2 * 2.0 ** np.arange(len(steps)), 0.5) + 1e-12).all()


@pytest.mark.parametrize("algorithm", ["DFP", "DFPScaling"])
def test_repaired_dfp_never_goes_uphill(algorithm):
    assert (np.diff(run(algorithm, gklsProblem(1e-6, 200, 10, -1, 0.66, 0.2, 97), [0.93, -1.17])[:, 2]) < 0).all()


def test_repaired_cauchy_grows_its_radius_and_ends():
    steps = np.linalg.norm(np.diff(run("TrustRegionCauchy", Typed("x^2+y^2"), [7.1, 3.3])[:4, :2], axis=0), axis=1)
    assert steps == pytest.approx([0.2, 0.4, 0.5])
    p = gklsProblem(1e-300, 10**9, 5, -1, 0.8, 0.4, 38)
    run("TrustRegionCauchy", p, [0.5, 0])
    assert getStatus(p) in ("stalled", "converged")
    assert run("TrustRegionCauchy", Typed("x+sqrt(x)+y^2"), [0.1, 0])[-1, 0] >= 0


@pytest.mark.parametrize("algorithm", ["LevMarq", "TrustRegionDogleg"])
def test_repaired_shift_for_a_zero_hessian_in_three_variables(algorithm):
    end = run(algorithm, Typed("x^4+x+y^4+y+z^4+z", 3), [0, 0, 0])[-1, :3]
    assert end == pytest.approx([-(0.25 ** (1 / 3))] * 3, abs=1e-6)


def test_repaired_steepest_descent():
    assert len(run("SteepestDescent", bananaProblem(1e-6, 0), [0, 0])) == 1
    p = bananaProblem(1e-6, 200)
    run("SteepestDescent", p, [1, 1])
    assert getOpsDone(p) == (0, 1, 0)
    assert len({len(run("SteepestDescent", Typed(f"x^2+3*y^2+{lift}"), [1, 1])) for lift in (0, 1e6)}) == 1


@pytest.mark.parametrize("algorithm", ["FMinGrad", "FMinValue"])
def test_the_platforms_method_records_each_point_once(algorithm):
    p = bananaProblem(1e-6, 200)
    path = run(algorithm, p, [-1.2, 1])
    assert len(np.unique(path, axis=0)) == len(path)
    assert path[-1, :2] == pytest.approx([1, 1], abs=1e-4)
    assert (getOpsDone(p)[1] > 0) == (algorithm == "FMinGrad")
