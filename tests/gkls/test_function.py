import pickle

import numpy as np
import pytest
import scipy.optimize
from numba import njit
from support import CLASS_38, in_basins

from gkls2py import GKLS, InputError, jit, set_threads


@pytest.mark.parametrize("outside", ["penalty", "paraboloid", "extend"])
@pytest.mark.parametrize(("dim", "num_minima"), [(2, 10), (3, 10), (4, 10), (5, 10), (11, 30), (2, 500), (4, 300)])
def test_a_point_gives_the_same_bits_alone_and_in_any_batch(dim, num_minima, outside, rng):
    f = GKLS(dim, num_minima, kind="D2", outside=outside)
    x = np.vstack([in_basins(f, rng, 400, 0, 1.3), in_basins(f, rng, 99, 1, 1), f.minimizers[:9], np.ones(dim)])
    x[3, 0], x[4, 1], x[5] = np.nan, np.inf, (np.nan, *[7] * (dim - 1))
    for evaluate in (f, f.gradient, f.hessian):
        alone = np.array([evaluate(point) for point in x])
        np.testing.assert_array_equal(evaluate(x), alone)
        np.testing.assert_array_equal(evaluate(np.asfortranarray(x)[::-3]), alone[::-3])
    np.testing.assert_array_equal(f.partial(x, 1), f.gradient(x)[:, 1])
    np.testing.assert_array_equal(f.partial(x, 0, dim - 1), f.hessian(x)[:, 0, -1])


def test_the_thread_count_changes_no_bit(rng):
    f, x = GKLS(3, 20), rng.uniform(-1.01, 1.01, (300_001, 3))
    results = []
    for count in (1, 5, None):
        set_threads(count)
        results.append(f(x).tobytes() + f.gradient(x).tobytes())
    assert len(set(results)) == 1


@pytest.mark.parametrize("leading", [(), (0,), (1,), (4, 3), (1, 1), (2, 0, 5)])
def test_the_leading_shape_is_kept(leading):
    f, x = GKLS(3, kind="D2"), np.zeros((*leading, 3), dtype=np.int8)
    shapes = [np.shape(result) for result in (f(x), f.partial(x, 2), f.gradient(x), f.hessian(x))]
    assert shapes == [leading, leading, (*leading, 3), (*leading, 3, 3)]


def test_the_outside_rules():
    penalty, paraboloid, extend = (GKLS(*CLASS_38, "D2", outside=r) for r in ("penalty", "paraboloid", "extend"))
    edge, beyond = [1, -0.92], [1 + 1e-9, -0.92]
    assert penalty(beyond) == 1e100
    assert (penalty.gradient(beyond) == 1e100).all()
    assert penalty([1 + 5e-11, -0.92]) == pytest.approx(0.559, abs=5e-4)
    assert (paraboloid(edge), paraboloid(beyond)) == pytest.approx((0.559, 2.220), abs=5e-4)
    assert extend(beyond) == pytest.approx(extend(edge), abs=1e-8)
    assert np.isnan(penalty.hessian([np.nan, 0])).all()
    assert penalty([np.nan, 2]) == 1e100


def test_at_a_minimizer():
    f = GKLS(3, kind="D2")
    assert not f.gradient(f.minimizers).any()
    assert np.array_equal(f.hessian(f.x_min), f.delta * np.eye(3))


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: GKLS(kind="ND").gradient([0, 0]), "kind='D' or kind='D2'"),
        (lambda: GKLS().hessian([0, 0]), "kind='D2'"),
        (lambda: GKLS()(np.zeros((2, 5))), "Transpose"),
        (lambda: GKLS()([1j, 0]), "complex"),
        (lambda: GKLS().partial([0, 0], 2), "from 0 to 1"),
        (lambda: GKLS(1009), "from 2 to 1008"),
        (lambda: GKLS(2, 10**9), "at most 1000000"),
        (lambda: GKLS(1000, 10**5), "at most"),
        (lambda: GKLS(global_value=0), "< -1e-10"),
        (lambda: GKLS(global_dist=1), "half the shortest side"),
        (lambda: GKLS(global_dist=np.nan), "finite"),
        (lambda: GKLS(global_radius=0.4), "half of global_dist"),
        (lambda: GKLS(number=101), "from 1 to 100"),
        (lambda: GKLS(bounds=(1, 0)), "lo < hi"),
        (lambda: GKLS(2, 5000, bounds=(0, 1e-9)), "too small"),
        (lambda: GKLS(outside="extnd"), "Did you mean 'extend'"),
        (lambda: GKLS.standard(9), "from 1 to 8"),
        (lambda: GKLS(1000, 2, kind="D2").hessian(np.broadcast_to(0.0, (10**6, 1000))), "smaller batches"),
    ],
)
def test_bad_input_names_the_cure(call, words):
    with pytest.raises(InputError, match=words):
        call()


def test_a_hundred_thousand_minima():
    f = GKLS(2, 100_000)
    assert np.array_equal(f(f.minimizers), f.minima)


def test_immutable_and_rebuilt_by_repr_and_pickle():
    f = GKLS(3, 7, -2, 0.5, 0.1, 9, "D2", [(0, 2), (1, 4), (-3, 3)], "extend")
    assert pickle.loads(pickle.dumps(f)) == f != GKLS()
    assert repr(f) == (
        "GKLS(dim=3, num_minima=7, global_value=-2.0, global_dist=0.5, global_radius=0.1, number=9, kind='D2', "
        "bounds=((0.0, 2.0), (1.0, 4.0), (-3.0, 3.0)), outside='extend')"
    )
    with pytest.raises(AttributeError):
        f.number = 2
    with pytest.raises(ValueError, match="read-only"):
        f.x_min[0] = 0


def test_it_goes_straight_into_scipy():
    f = GKLS.standard(1, 54)
    near = scipy.optimize.direct(f, f.bounds, locally_biased=False).x
    assert scipy.optimize.minimize(f, near, jac=f.gradient, bounds=f.bounds).x == pytest.approx(f.x_min, abs=1e-6)


def test_compiled_code_calls_it_directly(rng):
    @njit
    def both(data, x, out):
        jit.gradient(data, x, out)
        return jit.value(data, x)

    for f in (GKLS(3), GKLS(3, 400)):
        for x in in_basins(f, rng, 50, 0, 1.5):
            out = np.empty(3)
            assert both(f.data, x, out) == f(x)
            assert np.array_equal(out, f.gradient(x))
    with pytest.raises(ValueError, match="as many entries"):
        both(f.data, np.zeros(2), np.zeros(2))


def test_a_list_is_read_like_an_array():
    f = GKLS(3)
    for x in ([0.1, 0.2, 0.3], [0.5, 0, True], [0.5, np.float32(0.25), 0], [0.5, 0.5, 2.0], f.x_min.tolist()):
        assert f(x) == f(np.array(x, dtype=float))
    for bad in ("1", None, 1j, np.complex128(1j), [0.1], np.zeros(1), 10**400):
        with pytest.raises(InputError):
            f([0.1, 0.2, bad])
