import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.spatial.distance import cdist
from support import differences, in_basins, relative_error

from gkls2py import GKLS
from gkls2py.gkls import grid


@st.composite
def functions(draw, kinds=("ND", "D", "D2")):
    dist = draw(st.floats(0.2, 0.95))
    shape = draw(st.integers(2, 12)), draw(st.sampled_from([2, 3, 10, 40, 150]))
    basin = draw(st.floats(-5, -0.1)), dist, dist * draw(st.floats(0.1, 0.5))
    return GKLS(*shape, *basin, draw(st.integers(1, 100)), draw(st.sampled_from(kinds)), outside="extend")


def seeded():
    return np.random.default_rng(829)


@given(functions(("D", "D2")))
def test_derivatives_match_finite_differences(f):
    x, step = in_basins(f, seeded(), 30, 0.05, 0.95), 1e-5 * f.radii.min()
    assert relative_error(differences(f, x, step), f.gradient(x)) < 1e-5
    if f.kind == "D2":
        assert relative_error(differences(f.gradient, x, step), f.hessian(x)) < 1e-5


@given(functions())
def test_smooth_across_basin_edges(f):
    inner, outer = (in_basins(f, seeded(), 30, share, share) for share in (1 - 1e-11, 1 + 1e-11))
    for derivative in (f, f.gradient, f.hessian)[: len({"ND": "f", "D": "fg", "D2": "fgh"}[f.kind])]:
        assert relative_error(derivative(inner), derivative(outer)) < 1e-8 / f.radii.min() ** 2


@given(functions())
def test_basins_are_disjoint(f):
    gaps = cdist(f.minimizers, f.minimizers) - f.radii[:, None] - f.radii
    np.fill_diagonal(gaps, np.inf)
    assert gaps[1:, 1:].min() > 0


@given(functions())
def test_nothing_lies_below_the_global_value(f):
    assert f(in_basins(f, seeded(), 3000, 0, 1.2)).min() >= f.f_min
    assert np.array_equal(f(f.minimizers), f.minima)
    assert f(f.x_min) == f.f_min < np.delete(f.minima, 1).min()


@pytest.mark.parametrize(
    ("dim", "num_minima", "bounds"),
    [(2, 3000, None), (3, 900, None), (6, 700, None), (2, 500, [(0, 1), (-300, 300)]), (4, 400, (1e6, 1e6 + 3))],
)
def test_the_grid_changes_no_bit(dim, num_minima, bounds, monkeypatch, rng):
    indexed = GKLS(dim, num_minima, kind="D2", bounds=bounds, outside="extend")
    monkeypatch.setattr(grid, "worth_a_grid", lambda *_: False)
    scanned = GKLS(dim, num_minima, kind="D2", bounds=bounds, outside="extend")
    assert len(indexed.data[1]) > 0 == len(scanned.data[1])
    assert np.array_equal(indexed.radii, scanned.radii)
    assert np.array_equal(indexed.minima, scanned.minima)
    x = np.vstack([in_basins(indexed, rng, 20_000, 0, 1.5), in_basins(indexed, rng, 5000, 1, 1)])
    assert np.array_equal(indexed.hessian(x), scanned.hessian(x))


@given(st.integers(-6, 49), st.sampled_from([0, 1, -30, 1e4, -1e9]), st.sampled_from([(2, 10), (3, 200), (8, 10)]))
def test_any_scale_and_offset_of_the_box(exponent, offset, shape):
    side = 10.0**exponent
    low = np.clip(offset * side, -1e50, 1e50 - side)
    f = GKLS(*shape, kind="D2", bounds=(low, low + side))
    assert ((low <= f.minimizers) & (f.minimizers <= low + side)).all()
    assert np.array_equal(f(f.minimizers), f.minima)
    x = in_basins(f, seeded(), 300, 0, 1.2).clip(low, low + side)
    assert f(x).min() >= f.f_min
    assert np.isfinite(f.hessian(x)).all()


@pytest.mark.parametrize(
    ("dim", "num_minima", "bounds"),
    [
        (7, 300, None),
        (10, 1001, (1e9, 1e9 + 2)),
        (33, 50, (-1e-5, 1e-5)),
        (400, 30, (0, 1e25)),
        (8, 200, [(0, 1)] * 7 + [(-1e4, 1e4)]),
    ],
)
def test_the_sieve_changes_no_bit(dim, num_minima, bounds, rng):
    f = GKLS(dim, num_minima, kind="D2", bounds=bounds, outside="extend")
    rims = [in_basins(f, rng, 1500, share, share) for share in (1 - 1e-7, 1 - 1e-15, 1, 1 + 1e-7)]
    x = np.vstack([in_basins(f, rng, 3000, 0, 1.5), *rims, np.outer([1e30, 1e200, np.nan], np.ones(dim))])
    assert f._evaluator.sieve is not None
    assert np.array_equal(f.partial(x, 0, 1), [f.partial(point, 0, 1) for point in x], equal_nan=True)
    assert np.array_equal(f(x), [f(point) for point in x], equal_nan=True)


@given(functions(("D2",)), st.sampled_from([0, 1, 2, 20, 200, 201]))
def test_small_batches_equal_large_ones(f, count):
    x = in_basins(f, seeded(), 300, 0, 1.3)
    for evaluate in (f, f.gradient, f.hessian):
        assert np.array_equal(evaluate(x[:count]), evaluate(x)[:count])
