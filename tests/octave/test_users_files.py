"""A user's .m file behaves as it does in their own Octave."""

import os
import shutil
from importlib.metadata import version

import numpy as np
import pytest
from support import ROOT, python, require_octave, run

from gkls2py import minimize, octave


def function(folder, name, body):
    (folder / f"{name}.m").write_text(f"function v = {name}(x)\nv = {body};\nend\n")
    return folder / f"{name}.m"


def test_rows_and_columns(tmp_path, recwarn):
    shape = octave.objective(function(tmp_path, "rows_of", "size(x, 1)"))
    assert [minimize(shape, np.zeros(size), maxfev=1).fun for size in ((2, 1), (1, 2))] == [2, 1]
    assert octave.objective(function(tmp_path, "product", "[1 2] * x"))([3, 4]) == 11
    assert octave.objective(function(tmp_path, "mirrored", "x * [1; 2]"))([3, 4]) == 11
    assert not recwarn
    with pytest.warns(UserWarning, match="gets columns"):
        assert octave.objective(function(tmp_path, "gap", "norm(x - [1; 2])"))([1, 2]) == 0
    with pytest.warns(UserWarning, match="gets rows, but gives 1 for a row and 2"):
        assert shape([0, 0]) == 1


def test_a_new_objective_runs_what_is_on_disk_and_its_folder_may_go(tmp_path):
    folder = tmp_path / "job"
    folder.mkdir()
    for centre in (1, 2):
        for file in (function(folder, "helper", centre), function(folder, "bowl", f"helper(x) + {10 * centre}")):
            os.utime(file, (1e9, 1e9))
        assert octave.objective(folder / "bowl.m")([0]) == 11 * centre
    shutil.rmtree(folder)
    assert octave.objective(function(tmp_path, "other", 5))([0]) == 5


def test_the_startup_file_is_read_and_the_users_session_is_left_alone(tmp_path):
    (tmp_path / "lib").mkdir()
    (tmp_path / ".octaverc").write_text(f"addpath('{tmp_path / 'lib'}');\n")
    function(tmp_path / "lib", "offset", 7)
    (tmp_path / "job").mkdir()
    function(tmp_path / "job", "cost", "exist('offset')")
    code = """if True:
        from gkls2py import octave
        print(octave.objective("job/cost.m")([0]))
        from oct2py import octave as mine
        mine.push("kept", 7)
        octave.close()
        print(mine.pull("kept"), mine.exist("cost"))"""
    has_the_switch = not version("oct2py").startswith("5.")
    for switch, found in (("true", "2.0"), ("false", "0.0" if has_the_switch else "2.0")):
        env = {**os.environ, "HOME": str(tmp_path), "OCT2PY_LOAD_OCTAVERC": switch}
        printed = python("-c", code, env=env, cwd=tmp_path).stdout.split()
        assert list(map(float, printed)) == [float(found), 7, 0]


OLD_FOLDER = {
    "armijo": "function r = armijo(p, x, d, g)\ns = 1;\n"
    "while getValue(p, x + s * d) > getValue(p, x) + s * d' * g / 2\n"
    "s = s / 2;\nend\nr = {x + s * d, getValue(p, x + s * d)};",
    "@gklsProblem/gklsProblem": "function p = gklsProblem(t, m)\n"
    "p = class(struct('cn', 1), 'gklsProblem', problem(t, m));",
    "@problem/problem": "function p = problem(t, m)\np = class(struct('tol', t, 'most', m), 'problem');",
    "@problem/getTol": "function t = getTol(p)\nt = p.tol;",
    "@problem/getMaxiter": "function m = getMaxiter(p)\nm = p.most;",
    "@problem/getStart": "function x = getStart(p)\nx = [0.9; 0.8];",
    "@problem/getValue": "function v = getValue(p, x)\nv = problemValue(p, x(1), x(2));",
    "@problem/getGrad": "function g = getGrad(p, x)\ng = problemGrad(p, x(1), x(2));",
    "@problem/nextPoint": "function nextPoint(p, x)\nglobal last\nlast = x;",
}


@pytest.mark.parametrize("with_base_class", [False, True])
def test_the_old_folder(with_base_class, tmp_path):
    for name, text in OLD_FOLDER.items():
        if with_base_class or not name.startswith("@problem"):
            (tmp_path / name).parent.mkdir(exist_ok=True)
            (tmp_path / f"{name}.m").write_text(f"{text}\nend\n")
    code = f"addpath('{ROOT / 'octave'}'); global last; p = bananaProblem(1e-6, 200); nextPoint(p, [.9 .8]); DFP(p);"
    if with_base_class:
        code += (
            "assert(last, [1; 1], 1e-4); assert(getStatus(p), ''); save saved p; load saved; assert(getTol(p), 1e-6);"
        )
    else:
        code += (
            "assert(getStatus(p), 'converged'); assert(strfind(evalc('disp(gklsProblem(1, 2))'), 'gklsProblem'), 3);"
        )
    run(require_octave(), "--norc", "--eval", code, cwd=tmp_path)
