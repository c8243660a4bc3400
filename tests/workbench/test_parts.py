import numpy as np
import pytest
from support import ROOT, python, require_octave

from gkls2py import InputError, problems
from gkls2py.octave.session import call
from gkls2py.workbench import plugins, snippets
from gkls2py.workbench.lab import Lab
from gkls2py.workbench.plugins import Plugins
from gkls2py.workbench.state import Attempt, State, Subject, from_address, to_address

LAB = Lab(Plugins(ROOT / "examples" / "plugins"))


def test_an_address_of_version_1_still_opens():
    saved = "?v=1&problem=formula&formula=x%5E2%2By&x_from=-5&x_to=5&y_from=0&y_to=2.5&run=dfp,1,-0.5,,200"
    state = from_address(saved)
    assert state.subject.bounds == [(-5, 5), (0, 2.5)]
    assert (state.subject.formula, state.attempts) == ("x^2+y", (Attempt("dfp", 1, -0.5, None, 200),))
    assert to_address(state) == saved


@pytest.mark.parametrize("search", ["?v=2", "?minima=1e9", "?share=2", "?run=dfp,0", "?run=dfp,0,0,1,99999", "?kind=x"])
def test_an_address_is_checked_like_the_fields(search):
    with pytest.raises(InputError):
        from_address(search)


@pytest.mark.parametrize("name", [*problems.names()[1:], "formula"])
def test_the_octave_lines_give_the_same_function(name, tmp_path):
    require_octave()
    subject = Subject(name, formula="-x**2**-y / (2*y) - (x - -y)^3 * -exp(x)")
    problem = LAB.problem(subject)
    (tmp_path / "taken.m").write_text(
        f"function v = taken()\n{snippets.octave_lines(subject, problem)}\nv = f([.3 .7]);\nend"
    )
    assert call("taken", file=tmp_path / "taken.m") == pytest.approx(problem([0.3, 0.7]), rel=1e-12)


@pytest.mark.parametrize("name", ["gkls", "formula", "camel.py"])
def test_the_python_lines_repeat_the_runs(name):
    state = State(Subject(name), (Attempt("fixed_step.py", 0.5, 0.1, None, 9), Attempt("direct", 0, 0, 0.1, 20)))
    printed = python("-c", snippets.python_lines(state, LAB.problem(state.subject)), cwd=LAB.plugins.folder).stdout
    for attempt in state.attempts:
        assert f"fun: {LAB.run(state.subject, attempt).result.fun}\n" in printed


def test_a_python_plugin_cannot_run_for_ever(tmp_path, monkeypatch):
    (tmp_path / "endless.py").write_text("def method(*_, **__):\n    while True:\n        pass\n")
    monkeypatch.setattr(plugins, "PATIENCE", 0.5)
    outcome = Lab(Plugins(tmp_path)).run(Subject("banana"), Attempt("endless.py", 0, 0, None, 5))
    assert "endless.py did not finish" in outcome.error
    assert np.size(outcome.values) == 0
