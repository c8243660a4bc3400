import numpy as np
import pytest
from support import ROOT, assert_trace, traces

from gkls2py import GKLS, InputError, minimize, octave, problems
from matlab_compat import optim

PLUGINS = ROOT / "examples" / "plugins"
RUN = """
    reset(p); nextPoint(p, in{2}); feval(in{1}, p);
    [F, G, H] = getOpsDone(p); [x, y] = getPath(p);
    out = struct('F', F, 'G', G, 'H', H, 'path', [x; y]', 'status', getStatus(p));
"""
QUARTIC = {
    "quartic": "function p = quartic(tol, maxiter)\np = class(struct('c', 1), 'quartic', problem(tol, maxiter));",
    "problemValue": "function z = problemValue(p, x, y)\nz = x .^ 4 + y .^ 4 + p.c * (x + y);",
    "problemGrad": "function g = problemGrad(p, x, y)\ng = 4 * [x; y] .^ 3 + p.c;",
    "problemHess": "function h = problemHess(p, x, y)\nh = diag(12 * [x, y] .^ 2);",
}


@pytest.mark.parametrize("trace", traces("gklsgui"))
def test_the_reference_traces(trace, script):
    kind, *shape = trace["problem"].values()
    found = script(
        f"p = {kind}Problem(1e-6, 200, in{{3:end}}); {RUN}", trace["algorithm"], np.array(trace["start"], float), *shape
    )
    assert_trace(trace["expected"], 1e-7, **found)


@pytest.mark.parametrize("algorithm", ["LevMarq", "TrustRegionDogleg", "DFP", "FMinGrad", "FMinValue"])
def test_a_users_own_problem_class_from_a_zero_hessian(algorithm, script, tmp_path):
    (tmp_path / "@quartic").mkdir()
    for name, text in QUARTIC.items():
        (tmp_path / "@quartic" / f"{name}.m").write_text(text + "\nend\n")
    found = script(f"p = quartic(1e-8, 200); {RUN}", algorithm, np.zeros(2))
    assert found["path"][-1] == pytest.approx([-(0.25 ** (1 / 3))] * 2, abs=1e-3)
    assert len(np.unique(found["path"], axis=0)) == len(found["path"])
    assert (found["G"] > 0) == (algorithm != "FMinValue")


def test_a_users_algorithm_counts_the_same_in_octave_and_through_the_bridge(script, tmp_path):
    (tmp_path / "Momentum.m").write_bytes((PLUGINS / "Momentum.m").read_bytes())
    found = script(f"p = gklsProblem(1e-6, 200, 5, -1, .8, .4, 38); {RUN}", "Momentum", np.array([0.5, 0]))
    f = GKLS(2, 5, -1, 0.8, 0.4, 38, "D2", outside="paraboloid")
    result = minimize(f, [0.5, 0], octave.algorithm(PLUGINS / "Momentum.m"))
    assert (result.status, result.nfev, result.njev) == ("converged", found["F"], found["G"])
    assert result.path == pytest.approx(found["path"], abs=1e-9)


def test_a_shipped_algorithm_on_a_large_python_problem():
    p = problems.get("broyden", 120)
    there = minimize(p, method=octave.algorithm(octave.folder() / "multidimAlg" / "LevMarq.m"))
    here = minimize(p, method="gklsgui-LevMarq")
    assert (there.status, there.nit, there.nfev, there.nhev) == ("converged", here.nit, here.nfev, here.nhev)


def test_a_users_objective(monkeypatch, cli):
    p = octave.objective(PLUGINS / "himmelblau.m", x0=[2.5, 2.5])
    assert minimize(p).x == pytest.approx([3, 2], abs=1e-6)
    both = cli("minimize", PLUGINS / "himmelblau.m", "--x0", "3.1,2", "-m", PLUGINS / "Momentum.m", "--tol", 0.1)
    assert "converged" in both.out
    monkeypatch.chdir(PLUGINS)
    assert optim.gradient("himmelblau", [0, 0], 1e-5).ravel() == pytest.approx([-14, -22])


@pytest.mark.parametrize(
    ("body", "words"),
    [("v = nothing(1);", "Broken.m failed: 'nothing' undefined"), ("while true, end", "Broken.m did not finish")],
)
def test_an_error_or_a_hang_names_the_file(body, words, tmp_path):
    file = tmp_path / "Broken.m"
    file.write_text(f"function v = Broken(x)\n{body}\nend\n")
    timeout = 2 if "while" in body else 60
    with pytest.raises(InputError, match=words):
        minimize(octave.objective(file, timeout=timeout), [0, 0])
    with pytest.raises(InputError, match=words):
        minimize(problems.get("banana"), method=octave.algorithm(file, timeout=timeout))


def test_an_algorithm_that_ignores_armijo_ends_as_stalled(tmp_path):
    file = tmp_path / "Uphill.m"
    file.write_text(
        "function p = Uphill(p)\nx = getStart(p); g = getGrad(p, x);\nwhile true, armijo(p, x, g, g); end\nend"
    )
    assert minimize(problems.get("banana"), method=octave.algorithm(file), maxiter=5).status == "stalled"
