import numpy as np
import pytest
import scipy.optimize
from support import differences, relative_error

from gkls2py import InputError, problems
from gkls2py.problems import catalogue


def nazareth(x, i):
    a, b = 5 * (1 + i[:, None] % 5 + i % 5), (i[:, None] + i) / 10
    return ((len(x) + i - a @ np.sin(x) - b @ np.cos(x)) ** 2).sum()


def sums(d, s):
    return d @ d + s**2 + s**4


DEFINITIONS = {
    "rosenbrock": lambda x, i: scipy.optimize.rosen(x),
    "broyden_tridiagonal": lambda x, i: (((3 - 2 * x) * x - np.r_[0, x[:-1]] - 2 * np.r_[x[1:], 0] + 1) ** 2).sum(),
    "variably_dimensioned": lambda x, i: sums(x - 1, i @ (x - 1)),
    "nazareth": nazareth,
    "zakharov": lambda x, i: sums(x, i @ x / 2),
    "trigonometric": lambda x, i: ((len(x) - np.cos(x).sum() + i * (1 - np.cos(x)) - np.sin(x)) ** 2).sum(),
    "dixon_price": lambda x, i: (x[0] - 1) ** 2 + i[1:] @ (2 * x[1:] ** 2 - x[:-1]) ** 2,
    "test1": lambda x, i: (x[0] + x[1] + 4) ** 2 + (x[0] - 2 * x[1] + 1) ** 2,
}


ANALYTIC = [name for name, definition in catalogue.DEFINITIONS.items() if not definition.is_generated]
SIZES = [(name, n) for name in ANALYTIC for n in (2, 3, 11) if name in catalogue.SCALABLE or n == 2]


@pytest.mark.parametrize(("name", "n"), SIZES)
def test_values_by_definition_and_derivatives_by_differences(name, n, rng):
    p, x = problems.get(name, n), rng.uniform(-1, 1, (6, n))
    if name in DEFINITIONS:
        assert p(x) == pytest.approx([DEFINITIONS[name](row, np.arange(1, n + 1)) for row in x], rel=1e-12)
    if n == 2:
        assert p(x) == pytest.approx(problems.formula(catalogue.DEFINITIONS[name].in_two_variables)(x), rel=1e-12)
    assert relative_error(p.gradient(x), differences(p, x)) < 1e-6
    assert relative_error(p.hessian(x), differences(p.gradient, x)) < 1e-6
    assert np.allclose(p.hessian_diagonal(x[0]), np.diag(p.hessian(x)[0]))
    if p.minimizers is not None:
        assert abs(p(p.minimizers)).max() < 1e-25


@pytest.mark.parametrize("name", catalogue.SCALABLE)
def test_a_million_variables_need_no_matrix(name):
    p = problems.get(name, 10**6)
    assert np.isfinite([p(p.x0), p.gradient(p.x0).sum(), p.hessian_diagonal(p.x0).sum()]).all()


def test_a_plain_function_gets_differences():
    p, x = problems.Problem(scipy.optimize.rosen), np.array([0.3, -0.7, 1.1])
    assert p.gradient(x) == pytest.approx(scipy.optimize.rosen_der(x), rel=1e-8)
    assert p.hessian(x) == pytest.approx(scipy.optimize.rosen_hess(x), abs=1e-3)
    assert p.hessian_diagonal(x) == pytest.approx(np.diag(scipy.optimize.rosen_hess(x)), rel=1e-5)


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: problems.get("rosenbrok"), "Did you mean 'rosenbrock'"),
        (lambda: problems.get("test1", 3), "from 2 to 2"),
        (lambda: problems.get("zakharov", 10**12), "smaller n"),
        (lambda: problems.get("Dixon-Price", 3)([0, 0]), "3 numbers"),
        (lambda: problems.Problem(lambda x: x)([0, 0]), "one number"),
    ],
)
def test_bad_input(call, words):
    with pytest.raises(InputError, match=words):
        call()
