"""Stored results are kept only while they are those of the same solver."""

import errno
import json
import shutil
from dataclasses import replace
from pathlib import Path

import pytest
from support import ROOT, posix_only, require_octave, require_program, run

from gkls2py import InputError, campaign
from gkls2py.campaign.execution.replay import differ
from gkls2py.campaign.records import Outcome
from gkls2py.user_code.fingerprints import code_digest
from gkls2py.user_code.sending import pack

SMALL = {"classes": 1, "functions": [1], "budget": 50, "workers": 1}


@pytest.mark.extended
def test_an_edited_helper_is_noticed_and_rerun_replaces_its_results(solver_file, tmp_path, counts):
    solver_file("SIZE = 3", "near.py")
    solver_file("MORE = 0", "late.py")
    file = solver_file("""
        from near import SIZE
        def solve(f, bounds):
            from late import MORE
            f([[0, 0]] * (SIZE + MORE))
    """)
    method = f"{file}:stochastic=false"
    campaign.run([method, "direct"], tmp_path / "run", **SMALL)
    solver_file('"""Sizes."""\nSIZE  =  (3)  # three', "near.py")
    file.write_text(f"# A comment.\n\n{file.read_text('utf-8')}")
    campaign.run([method, "direct"], tmp_path / "run", **SMALL)
    solver_file("MORE = 2 + 2", "late.py")
    with pytest.raises(InputError, match=r"late.py, which mine uses, has changed.*--rerun mine"):
        campaign.run([method, "direct"], tmp_path / "run", **SMALL)
    campaign.run(method, tmp_path / "run", rerun="mine", **SMALL)
    assert sorted(counts(tmp_path / "run").values()) == [("gave up", 7), ("solved", 48)]


@pytest.mark.extended
def test_an_edited_m_helper_is_noticed(solver_file, tmp_path):
    require_octave()
    solver_file("function n = many()\nn = 3;\nend\n", "private/many.m")
    file = solver_file("function mine(f, bounds)\nf(zeros(many(), 2));\nend\n", "mine.m")
    campaign.run(file, tmp_path / "run", **SMALL)
    solver_file("function n = many()\n% How many.\n\n    n = 3;  \nend", "private/many.m")
    solver_file("function unrelated()\nend\n", "unrelated.m")
    campaign.run(file, tmp_path / "run", **SMALL)
    solver_file("function n = many()\nn = 4;\nend\n", "private/many.m")
    with pytest.raises(InputError, match=r"private/many\.m, which mine uses"):
        campaign.run(file, tmp_path / "run", **SMALL)


@pytest.mark.extended
def test_a_data_file_errors_and_rerun(solver_file, tmp_path, counts):
    """No digest sees the data file, so it is the replay that notices."""
    data = solver_file("3", "size.txt")
    file = solver_file(f"""
        def solve(f, bounds):
            size = int(open({str(data)!r}).read())
            if f([1.0] * len(bounds)) and len(bounds) == 3:
                open({str(tmp_path / "permit")!r})
            f([[0] * len(bounds)] * size)
    """)
    method, out, options = f"{file}:stochastic=false", tmp_path / "run", {**SMALL, "classes": [1, 3]}
    campaign.run(method, out, **options)
    assert sorted(counts(out).values()) == [("error", 1), ("gave up", 4)]
    (tmp_path / "permit").touch()
    campaign.run(method, out, **options)
    assert sorted(counts(out).values()) == [("gave up", 4)] * 2
    campaign.run(method, out, rerun="mine", **SMALL)
    stored = (out / "results.jsonl").read_text("utf-8")
    assert stored.count("gave up") == 2
    data.write_text("5")
    with pytest.raises(InputError, match="was 'gave up' after 4 trials, and is now 'gave up' after 6"):
        campaign.run(method, out, **options)
    with pytest.raises(InputError, match=r"Nothing was deleted.*on class 3"):
        campaign.run(method, out, rerun="mine", **SMALL)
    assert (out / "results.jsonl").read_text("utf-8") == stored


@pytest.mark.extended
def test_a_solver_that_does_not_repeat_itself_resumes_with_a_warning(solver_file, tmp_path):
    file = solver_file("import numpy as np\ndef solve(f, bounds): f(np.random.default_rng().uniform(-1, 1, (9, 2)))")
    campaign.run(file, tmp_path / "run", **SMALL)
    with pytest.warns(UserWarning, match="only its files were checked"):
        campaign.run(file, tmp_path / "run", **SMALL)


@pytest.mark.extended
def test_a_rebuilt_library_is_noticed_and_its_callback_ends_quietly(solver_file, tmp_path, capfd):
    core = solver_file(
        "void search(double (*f)(double), long n) { for (long i = 0; i < n; i++) f(STEP * i); }", "core.c"
    )
    file = solver_file(f"""
        import ctypes
        def solve(f, bounds, budget):
            callback = ctypes.CFUNCTYPE(ctypes.c_double, ctypes.c_double)(lambda x: f([x, x]))
            ctypes.CDLL({str(tmp_path / "core.so")!r}).search(callback, ctypes.c_long(3 * budget))
    """)
    build = require_program("cc"), "-shared", "-fPIC", core, "-o", tmp_path / "core.so"
    run(*build, "-DSTEP=0.004")
    campaign.run(file, tmp_path / "run", **SMALL)
    assert capfd.readouterr().err == ""
    run(*build, "-DSTEP=-0.004")
    with pytest.raises(InputError, match="now sees other values"):
        campaign.run(file, tmp_path / "run", **SMALL)


def test_a_replay_that_runs_out_of_time_counts_as_far_as_it_got():
    stored = Outcome("solved", 900, best=((1, 5.0), (40, 2.0), (900, -1.0)))
    brief = Outcome("timeout", 120, best=((1, 5.0), (40, 2.0), (110, 1.0)))
    assert not differ(stored, brief)
    assert differ(stored, replace(brief, best=((1, 5.0), (40, 2.5))))
    assert differ(stored, replace(brief, trials=901))


@pytest.mark.parametrize(
    ("a", "b", "same"),
    [
        ("x = 1;\ny = 2;", "% A note.\n  x = 1;\r\n\n\ty = 2;  ", True),
        ("x = [1 2];", "x = [12];", False),
        ("x = [a -b];", "x = [a - b];", False),
        ("s = 'a % b';", "s = 'a % c';", False),
        ("%{\nx = 2;\n%}\nx = 1;", "x = 2;\nx = 1;", False),
    ],
)
def test_only_whole_lines_of_comment_and_indentation_do_not_count_in_m_code(a, b, same):
    assert (code_digest(a.encode(), ".m") == code_digest(b.encode(), ".m")) == same


def notebook(cell):
    names = {"__name__": "__main__"}
    exec(cell, names)
    return names["solve"]


@pytest.mark.parametrize(
    "cell",
    [
        "STEP = 1\ndef solve(f, bounds):\n    f(STEP)",
        "def helper():\n    return [x + 1 for x in {'a', 'b'}]\ndef solve(f, bounds):\n    helper()",
        "class S:\n    def step(self):\n        return 1\n    def go(self, f, bounds):\n        pass\nsolve = S().go",
    ],
)
def test_a_notebooks_code_has_a_digest_although_it_has_no_file(cell):
    commented = "# Another layout.\n\n" + cell.replace(":\n", ":  # why\n\n")
    assert pack(notebook(cell)).code == pack(notebook(commented)).code
    assert pack(notebook(cell)).code != pack(notebook(cell.replace(" 1", " 2"))).code


@pytest.mark.extended
def test_the_state_of_a_callable_object_is_checked_by_replay(tmp_path):
    solver = notebook("class S:\n    def __call__(self, f, bounds):\n        f([self.x, 0])\nsolve = S()")
    solver.x = 0.1
    campaign.run(solver, tmp_path, **SMALL)
    solver.x = 0.2
    with pytest.raises(InputError, match="now sees other values"):
        campaign.run(solver, tmp_path, **SMALL)


RELEASED = {
    "campaign-v1-solver": (["differential-evolution", "sweep.py"], {"classes": [1, {"dim": 10}]}),
    "campaign-v2": (["adc", "walk.py"], {"classes": [1, 3]}),
}


@pytest.mark.filterwarnings("ignore:.*other library versions", "ignore:.*outside the global basin")
@pytest.mark.parametrize("name", RELEASED)
def test_a_released_folder_resumes_with_the_same_counts(name, tmp_path, counts, monkeypatch):
    """Releases 0.1.0 and 0.2.0 wrote them, with the call that is repeated here."""
    home = shutil.copytree(ROOT / "tests" / "data" / name, tmp_path / "home")
    monkeypatch.chdir(home)
    before, results = counts("run"), home / "run" / "results.jsonl"
    lines = results.read_text("utf-8").splitlines(True)
    results.write_text("".join(line for line in lines if '"function": 2' not in line or "theirs" in line))
    methods, classes = RELEASED[name]
    methods = ["direct", "bfgs", "nelder-mead", "scipy-l-bfgs-b", *methods]
    campaign.run(methods, "run", functions=[1, 2, 3], repeats=2, budget=3000, workers=1, **classes)
    assert counts("run") == before
    assert json.loads((home / "run" / "campaign.json").read_text("utf-8"))["version"] == 4


@pytest.mark.extended
@pytest.mark.filterwarnings("ignore:.*other library versions")
def test_a_folder_of_format_3_resumes_with_the_same_counts(tmp_path, counts, monkeypatch):
    """Release 0.3.0 wrote it, with this call. A limit among a method's options then changed its route and its seed."""
    require_octave()
    monkeypatch.chdir(shutil.copytree(ROOT / "tests" / "data" / "campaign-v3", tmp_path / "home"))
    before, results = counts("run"), Path("run/results.jsonl")
    lines = results.read_text("utf-8").splitlines(True)
    results.write_text("".join(line for line in lines if '"function": 2' not in line))
    methods = (
        "direct,bfgs,nelder-mead,scipy-l-bfgs-b,scipy-powell,scipy-nelder-mead:maxfev=60,direct:tol=0.01,"
        "adc:maxiter=30,multk,differential-evolution,roam.py:solve,roam.py:solve:size=9,roam.py:solve:maxfev=900,"
        "roam.py:method,hop.m"
    )
    campaign.run(methods, "run", classes=1, functions=[1, 2, 3], repeats=2, budget=3000)
    assert counts("run") == before


def test_a_folder_that_lacks_an_option_resumes(tmp_path):
    campaign.run("direct", tmp_path, **SMALL)
    plan = json.loads((tmp_path / "campaign.json").read_text("utf-8"))
    del plan["options"]["count"]
    (tmp_path / "campaign.json").write_text(json.dumps(plan))
    assert len(list(campaign.run("direct,direct-l", tmp_path, **SMALL).records())) == 2
    with pytest.raises(InputError, match="count is evaluations there and points here"):
        campaign.run("direct", tmp_path, count="points", **SMALL)


@posix_only
def test_a_file_system_that_refuses_locks(tmp_path, monkeypatch):
    def refuse(*_):
        raise OSError(errno.ENOLCK, "No locks available")

    monkeypatch.setattr("fcntl.flock", refuse)
    with pytest.warns(UserWarning, match="refuses locks"):
        assert len(list(campaign.run("direct", tmp_path, **SMALL).records())) == 1
