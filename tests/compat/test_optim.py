import numpy as np
import pytest
import scipy.io
from scipy.optimize import rosen
from support import Tally, assert_trace, traces

from gkls2py import InputError
from matlab_compat import optim
from matlab_compat.optim import ch, gc, gradient, gss, hessian, hj, ini_brac, lsfit, nm, nr, opt_1_s, sd, test1


@pytest.mark.parametrize("trace", traces("optim"))
def test_the_reference_traces(trace):
    fun = Tally({"test1": test1, "rosenbrock": rosen}[trace["function"]])
    start = np.reshape(trace["start"], (1, 2) if trace["start_shape"] == "row" else (2, 1))
    if trace["method"] == "nm":
        x, value, nf, _ = outputs = nm(fun, start, stopit=[trace["err"]])
        assert nf == fun.calls
    else:
        value, x, _ = outputs = getattr(optim, trace["method"])(fun, start, trace["err"])
    assert x.shape == start.shape
    found = {"status": outputs.status, "iterations": outputs.iter, "F": fun.calls, "returned_value": value}
    assert_trace(trace["expected"], 1e-6, outputs.path, **found)


def test_the_helpers():
    fun = Tally(test1)
    assert gradient(fun, [[0, 0]], 1e-3) == pytest.approx(np.array([[10], [4]]))
    assert gradient(fun, [[0], [0]], 1e-3).shape == (1, 2)
    assert hessian(fun, [0, 0], 1e-3) == pytest.approx(np.array([[4, -2], [-2, 10]]))
    assert fun.calls == 4 + 4 + 16
    left, inner, right = ini_brac("test1", [0, 0], [-1, 0], 1e-3)
    assert left < min(inner, 2.5) <= max(inner, 2.5) < right
    assert gss("test1", [0, 0], [-1, 0], left, right, 1e-6) == pytest.approx(2.5, abs=1e-6)
    assert opt_1_s("test1", [0, 0], [-1, 0], 1e-6) == pytest.approx(2.5, abs=1e-6)
    new, old, x = ch("test1", [0, 0], [1, 0.5])
    assert (new, old, x.tolist()) == (7.25, 17, [-1, -0.5])


def test_lsfit(rng):
    x, y = rng.uniform(-1, 1, (2, 30))
    assert lsfit(x, y, 1 + 2 * x - 3 * x**2 * y, 2, 1) == pytest.approx(np.array([[1, 0], [2, 0], [0, -3]]), abs=1e-10)
    with pytest.raises(InputError, match="Add points"):
        lsfit(x[:3], y[:3], x[:3])


def test_repaired_line_search():
    assert (np.diff([rosen(x) for x in sd(rosen, [10, 10], 0.01).path]) <= 0).all()
    assert sd(lambda x: 1e16 * test1(x), [10, 10], 1e-5)[1] == pytest.approx([-3, -1], abs=1e-3)
    assert sd(lambda x: x[0], [0, 0], 1e-3).status == "unbounded"


def test_repaired_gc_and_nr():
    assert gc("test1", [[10, 10]])[0] < 1e-6
    assert gc("test1", [-3, -1])[1] == pytest.approx([-3, -1])
    assert nr(lambda x: (x[0] - 1) ** 2, [5, 5])[1] == pytest.approx([1, 5], abs=1e-3)
    assert nr(lambda x: sum(x**4 - x**2), [0.1, 0.2])[0] == pytest.approx(-0.5, abs=1e-5)


def test_repaired_hj():
    outputs = hj("test1", [0, 0])
    assert outputs[1] == pytest.approx([-3, -1], abs=2e-3)
    assert (np.diff([test1(x) for x in outputs.path]) < 0).all()
    assert hj("test1", [-3, -1]).path.tolist() == [[-3, -1]]


def test_repaired_nm(tmp_path, capsys):
    x, fmax, *_ = nm(lambda x: np.nan if x[0] > 10.1 else test1(x), [10, 10], savit=tmp_path / "best")
    assert x == pytest.approx([-3, -1], abs=1e-2)
    assert scipy.io.loadmat(tmp_path / "best.mat")["fmax"] == fmax == -test1(x)
    printed = capsys.readouterr().out
    assert all(word in printed for word in ("f(x0) = 6.5700e+02", "expand", "small simplex"))
    assert nm("test1", [10, 10], stopit=[1e-3, 2, np.inf, 1, 0]).status == "maxeval"
    assert capsys.readouterr().out == ""
    assert nm("test1", [10, 10], stopit=[0, np.inf, -1]).status == "target"


def test_the_weak_stop_rules_are_kept():
    found = [method(rosen, [10, 10]) for method in (sd, gc)] + [hj(rosen, [0, 0])]
    assert [outputs.status for outputs in found] == ["maxiter", "small step", "small step"]
    assert min(outputs[0] for outputs in found) > 0.01
