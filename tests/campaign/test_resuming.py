import errno
import fcntl
import json
import shutil

import pytest
from support import ROOT, require_octave

from gkls2py import InputError, campaign
from gkls2py.campaign.fingerprints import code_digest
from gkls2py.campaign.object_digest import object_digest

SMALL = {"classes": 1, "functions": [1], "budget": 50, "workers": 1}


def test_an_edited_helper_is_noticed_and_rerun_replaces_its_results(solver_file, tmp_path, counts):
    solver_file("SIZE = 3", "near.py")
    solver_file("MORE = 0", "late.py")
    file = solver_file("""
        from near import SIZE
        def solve(f, bounds):
            from late import MORE
            f([[0, 0]] * (SIZE + MORE))
    """)
    campaign.run([file, "direct"], tmp_path / "run", **SMALL)
    solver_file('"""Sizes."""\nSIZE  =  (3)  # three', "near.py")
    file.write_text(f"# A comment.\n\n{file.read_text()}")
    campaign.run([file, "direct"], tmp_path / "run", **SMALL)
    solver_file("MORE = 4", "late.py")
    with pytest.raises(InputError, match=r"late.py, which mine uses, has changed.*--rerun mine"):
        campaign.run([file, "direct"], tmp_path / "run", **SMALL)
    campaign.run(file, tmp_path / "run", rerun="mine", **SMALL)
    assert sorted(counts(tmp_path / "run").values()) == [("gave up", 7), ("solved", 48)]


def test_an_edited_m_helper_is_noticed(solver_file, tmp_path):
    require_octave()
    (tmp_path / "private").mkdir()
    solver_file("function n = many()\nn = 3;\nend\n", "private/many.m")
    file = solver_file("function mine(f, bounds)\nf(zeros(many(), 2));\nend\n", "mine.m")
    campaign.run(file, tmp_path / "run", **SMALL)
    solver_file("function n = many()\n% How many.\n\n    n=3;  % it's three\nend", "private/many.m")
    solver_file("function unrelated()\nend\n", "unrelated.m")
    campaign.run(file, tmp_path / "run", **SMALL)
    solver_file("function n = many()\nn = 4;\nend\n", "private/many.m")
    with pytest.raises(InputError, match=r"private/many\.m, which mine uses"):
        campaign.run(file, tmp_path / "run", **SMALL)


@pytest.mark.parametrize(
    ("a", "b", "same"),
    [
        ("x = [a - b];", "x=[a-b]; % c", True),
        ("x = [a - b];", "x = [a -b];", False),
        ("x = [1, 2];", "x = [1 ...\n 2];", True),
        ("s = 'a % b';", "s = 'a % c';", False),
        ("y = x'; % it's", "y = x';", True),
        ("%{\nold\n%}\nx = 1;", "x = 1;", True),
    ],
)
def test_only_the_meaning_of_m_code_counts(a, b, same):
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
        "import numpy as np\nW = np.full(5000, 0.5); W[2500] = 1\ndef solve(f, bounds):\n    f(W)",
        "class S:\n    def __call__(self, f, bounds):\n        f(self.step)\nsolve = S(); solve.step = 1",
        "class S:\n    def step(self):\n        return 1\n    def go(self, f, bounds):\n        pass\nsolve = S().go",
        "import functools\nsolve = functools.partial(lambda f, bounds, step: 0, step=1)",
    ],
)
def test_what_a_function_in_memory_reads_is_part_of_it(cell):
    commented = "# Another layout.\n\n" + cell.replace(":\n", ":  # why\n\n")
    assert object_digest(notebook(cell)) == object_digest(notebook(commented))
    assert object_digest(notebook(cell)) != object_digest(notebook(cell.replace(" 1", " 2").replace("=1", "=2")))


@pytest.mark.filterwarnings("ignore:.*other library versions", "ignore:.*outside the global basin")
def test_a_folder_of_format_1_resumes_with_the_same_counts(tmp_path, counts):
    """It was written by release 0.1.0, with the command that is repeated here."""
    home = shutil.copytree(ROOT / "tests" / "data" / "campaign-v1-solver", tmp_path / "home")
    before, results = counts(home / "run"), home / "run" / "results.jsonl"
    results.write_text("".join(line for line in results.read_text().splitlines(True) if '"function": 2' not in line))
    methods = ["direct", "bfgs", "nelder-mead", "scipy-l-bfgs-b", "differential-evolution", home / "sweep.py"]
    options = {"classes": [1, {"dim": 10}], "functions": [1, 2, 3], "repeats": 2, "budget": 3000}
    campaign.run(methods, home / "run", **options)
    assert counts(home / "run") == before
    assert json.loads((home / "run" / "campaign.json").read_text())["version"] == 2
    campaign.run(methods, home / "run", **options)


def test_a_folder_that_lacks_an_option_resumes(tmp_path):
    campaign.run("direct", tmp_path, **SMALL)
    plan = json.loads((tmp_path / "campaign.json").read_text())
    del plan["options"]["count"]
    (tmp_path / "campaign.json").write_text(json.dumps(plan))
    assert len(list(campaign.run("direct,direct-l", tmp_path, **SMALL).records())) == 2
    with pytest.raises(InputError, match="count is evaluations there and points here"):
        campaign.run("direct", tmp_path, count="points", **SMALL)


def test_a_file_system_that_refuses_locks(tmp_path, monkeypatch):
    def refuse(*_):
        raise OSError(errno.ENOLCK, "No locks available")

    monkeypatch.setattr(fcntl, "flock", refuse)
    with pytest.warns(UserWarning, match="refuses locks"):
        assert len(list(campaign.run("direct", tmp_path, **SMALL).records())) == 1
