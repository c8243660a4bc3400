import io

import numpy as np
import pytest
import scipy.io
import scipy.sparse
from bad_calls import BAD_CALLS
from support import CLASS_38

import matlab_compat
from gkls2py import GKLS
from gkls2py.validation.documented import INFO, MESH
from matlab_compat import _cache, gkls2matlab, gkls2matlab2

CLASS = CLASS_38[:5]
X = np.array([[0.6, -0.2], [-0.2, -0.3], [0.9, 0.9]])


def test_the_documented_example_to_every_digit():
    a, b = np.meshgrid(np.linspace(-1, 1, 6), np.linspace(-1, 1, 6))
    assert np.array_equal(gkls2matlab2(5, -1, 0.8, 0.4, "D2_func", 38, a, b).round(4), MESH)
    column = gkls2matlab(*CLASS, "D2_func", 38, np.column_stack([a.ravel("F"), b.ravel("F")]))
    assert np.array_equal(column.round(4), MESH.reshape(36, 1, order="F"))
    assert np.array_equal(gkls2matlab(*CLASS, "info", 38).round(4), INFO)
    assert np.array_equal(gkls2matlab2(*CLASS[1:], 0, 38).round(4), INFO)


def test_every_action_by_name_and_number():
    nd, d, d2 = (GKLS(*CLASS_38, kind) for kind in ("ND", "D", "D2"))
    expected = {
        "ND_func": (X, (), nd(X)),
        "D_func": (X, (), d(X)),
        "D2_func": (X, (), d2(X)),
        "D_deriv": (X, (2,), d.gradient(X)[:, 1]),
        "D2_deriv1": (X, (1,), d2.gradient(X)[:, 0]),
        "D2_deriv2": (X, (2, 1), d2.hessian(X)[:, 1, 0]),
        "D_gradient": (X[:1], (), d.gradient(X[0])),
        "D2_gradient": (X[:1], (), d2.gradient(X[0])),
        "D2_hessian": (X[:1], (), d2.hessian(X[0])),
    }
    for number, (name, (points, indices, result)) in enumerate(expected.items(), 1):
        columns = result.reshape(len(result), -1)
        for action in (name, number, number + 0.9):
            assert np.array_equal(gkls2matlab(*CLASS, action, 38, points, *indices), columns)
            mesh = gkls2matlab2(*CLASS[1:], action, 38, *points.T, *indices)
            assert np.array_equal(mesh, result if number <= 6 else columns)


def test_layouts_at_the_edges():
    assert gkls2matlab(*CLASS, 2, 38, np.zeros((0, 2))).shape == (0, 1)
    assert gkls2matlab(*CLASS, 2, 38, [2, 0]).tolist() == [[1e100]]
    assert type(gkls2matlab2(*CLASS[1:], 6, 38, 0, 0.5, 1, 2)) is float
    assert gkls2matlab2(*CLASS[1:], 1, 38, np.zeros((2, 1, 3)), np.zeros((2, 1, 3))).shape == (2, 1, 3)
    assert gkls2matlab(*CLASS, 2, 38, X, "ignored", 99).shape == (3, 1)


def test_rounding_keywords_and_loadmat_arguments():
    expected = gkls2matlab(*CLASS, "D2_deriv1", 38, X, 2)
    assert np.array_equal(gkls2matlab(2.9, np.int8(5), np.float32(-1), 0.8, 0.4, 5, 38.5, points=X, d1=2.7), expected)
    file = io.BytesIO()
    scipy.io.savemat(file, dict(zip("abcdefghi", (*CLASS, "D2_deriv1", 38, X, 2), strict=True)))
    loaded = scipy.io.loadmat(file)
    assert np.array_equal(gkls2matlab(*(loaded[name] for name in "abcdefghi")), expected)


@pytest.mark.parametrize(
    "convert", [np.ndarray.tolist, np.float32, np.bool_, np.asfortranarray, scipy.sparse.csr_array]
)
def test_points_of_any_real_type(convert):
    assert np.array_equal(gkls2matlab(*CLASS, 3, 38, convert(np.eye(2))), gkls2matlab(*CLASS, 3, 38, np.eye(2)))


@pytest.mark.parametrize("sparse", [scipy.sparse.csr_array, scipy.sparse.csc_matrix, scipy.sparse.dok_matrix])
@pytest.mark.parametrize("position", range(10))
def test_any_number_may_be_a_sparse_matrix_of_one_entry(position, sparse):
    arguments = [5, -1, 0.8, 0.4, 6, 38, 0.6, -0.2, 1, 2]
    expected = gkls2matlab2(*arguments)
    arguments[position] = sparse([[arguments[position]]])
    assert gkls2matlab2(*arguments) == expected


def test_results_are_fresh():
    gkls2matlab(*CLASS, "info", 38)[:] = 7
    assert np.array_equal(gkls2matlab(*CLASS, "info", 38).round(4), INFO)


@pytest.mark.parametrize(("call", "start", "detail"), BAD_CALLS)
def test_errors_in_their_order(call, start, detail):
    with pytest.raises(ValueError) as error:
        getattr(matlab_compat, call[0])(*call[1])
    assert str(error.value).startswith(start)
    assert detail in str(error.value)


def test_a_loop_generates_once_and_the_cache_is_bounded(monkeypatch):
    made = []
    monkeypatch.setattr(_cache, "GKLS", lambda *key, kind: made.append(key) or GKLS(*key, kind=kind))
    for x in np.linspace(-1, 1, 50):
        gkls2matlab2(6, -1.25, 0.8, 0.4, 3, 1, x, x)
    assert len(made) == 1
    for k in range(300):
        gkls2matlab2(2, -2 - k, 0.8, 0.4, 3, 1, 0, 0)
    gkls2matlab2(6, -1.25, 0.8, 0.4, 3, 1, 0, 0)
    assert len(made) == 302
