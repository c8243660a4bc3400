import numpy as np
import pytest
import scipy.optimize
from hypothesis import given
from hypothesis import strategies as st
from support import differences, relative_error

from gkls2py import InputError
from gkls2py.problems import formula
from gkls2py.problems.jets import FUNCTIONS


@pytest.mark.parametrize(
    "text",
    [
        "100*(x(2)-x(1)^2)^2+(1-x(1))^2",
        "100*(x2 - x1**2)**2 + (1 - x1)**2",
        "@(x, y) 100.*(y-x.^2).^2+(1-x).^2;",
        "1E2*(x[1]-x[0]**2)**2+np.abs(1-x[0])**2",
        "100×(Y−X²)²+(1−X)²",
    ],
)
def test_every_spelling_is_rosenbrock(text):
    p, x = formula(text), np.array([-1.2, 0.7])
    assert p(x) == pytest.approx(scipy.optimize.rosen(x))
    assert p.gradient(x) == pytest.approx(scipy.optimize.rosen_der(x))
    assert p.hessian(x) == pytest.approx(scipy.optimize.rosen_hess(x))


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("-x^2", -4),
        ("x^3^2", 64),
        ("x**3**2", 512),
        ("x^-1", 0.5),
        ("8/x/2", 2),
        ("1-x-1", -2),
        ("2.^x", 4),
        ("9^9^9^9^9", np.inf),
    ],
)
def test_precedence(text, value):
    assert formula(text)([2.0]) == value


@pytest.mark.parametrize("text", [*(f"{name}(x*y/z)" for name in FUNCTIONS), "x^y/(z+pi)", "2^x*y^1-e", "3"])
def test_derivatives_are_exact_on_any_mesh(text, rng):
    p, x = formula(text, 3), rng.uniform(0.5, 0.7, (3, 3, 3))
    assert relative_error(p.gradient(x), differences(p, x)) < 1e-7
    assert relative_error(p.hessian(x), differences(p.gradient, x)) < 1e-7


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("__import__('os').system('true')", "unknown name"),
        ("x.__class__", "needs an operator"),
        ("<b>x</b>", "needs a number"),
        ("2x", "operator such as"),
        ("(x", "needs '\\)'"),
        ("", "has nothing"),
        ("x(0)", "run from x"),
        ("x1000000", "run from x"),
        ("x + x(2)", "both as one variable"),
        ("(" * 200 + "x" + ")" * 200, "nested"),
        ("x+" * 2000 + "x", "at most 2000"),
    ],
)
def test_anything_else_is_refused(text, words):
    with pytest.raises(InputError, match=words):
        formula(text)


@given(st.lists(st.sampled_from([*"xy12.()[]+-*/^ e,", "sin(", "**", "0"]), max_size=9).map("".join))
def test_random_text_gives_a_number_or_a_message(text):
    try:
        p = formula(text)
    except InputError as error:
        assert "formula" in str(error)
    else:
        assert p.hessian(p.x0).shape == (p.dim, p.dim)
