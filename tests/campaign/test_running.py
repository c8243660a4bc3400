import csv
import json
import shutil
import signal
import subprocess
import sys
import time
from pathlib import Path

import numpy as np
import psutil
import pytest
from support import ROOT, require_octave

from gkls2py import GKLS, InputError, campaign, problems

MY_SOLVER = ROOT / "examples" / "my_solver.py"


def wait_until(condition):
    deadline = time.monotonic() + 300
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.02)


def test_the_reference_figures_of_scipys_direct(cli):
    printed = cli("bench", "--classes", "1-2", "--methods", "direct,direct-l", "--out", "run").out
    assert [line.split()[1:] for line in printed.splitlines() if line.startswith("class ")][1:] == [
        ["1", "direct", "100/100", "128", "1179", "(84)", "212.59", "212.59"],
        ["1", "direct-l", "100/100", "171", "2448", "(27)", "304.37", "304.37"],
        ["2", "direct", "100/100", "1123", "3469", "(84)", "1179.76", "1179.76"],
        ["2", "direct-l", "100/100", "1475", "4194", "(100)", "1405.86", "1405.86"],
    ]


def test_counts_depend_on_the_seed_alone(tmp_path, counts):
    def from_the_global_state(f, bounds):
        while True:
            f(np.random.uniform(-1, 1, (100, 2)))

    methods = ["nelder-mead", "dual-annealing", "bfgs:line_search=armijo", MY_SOLVER, from_the_global_state]
    options = {"classes": [1], "functions": [3, 4], "repeats": 2, "budget": 3000}
    campaign.run(methods, tmp_path / "one", workers=1, **options)
    campaign.run(methods[::-1], tmp_path / "three", workers=3, **options)
    campaign.run(methods, tmp_path / "other", seed=1, **options)
    assert counts(tmp_path / "one") == counts(tmp_path / "three") != counts(tmp_path / "other")
    assert len(counts(tmp_path / "one")) == 5 * 2 * 2
    assert {status for status, _ in counts(tmp_path / "one").values()} <= {"solved", "budget"}


def test_solvers_that_misbehave(solver_file, tmp_path, counts):
    file = solver_file(f"""
        import os, time
        def raises(f, bounds): print("noise"); 1 / 0
        def hangs(f, bounds): time.sleep(1000)
        def dies(f, bounds): os._exit(7)
        def quits(f, bounds): f([[0, 0], [1, 1]])
        def swallows(f, bounds):
            while True:
                try: f([0, 0])
                except BaseException: pass
        def hits_and_hangs(f, bounds):
            try: f([[0, 0], [1, 1], {GKLS.standard(1, 1).x_min.tolist()}])
            finally: time.sleep(1000)
    """)
    expected = {
        "raises": ("error", 0),
        "hangs": ("timeout", 0),
        "dies": ("crashed", 0),
        "quits": ("gave up", 2),
        "swallows": ("budget", 500),
        "hits_and_hangs": ("solved", 3),
    }
    methods = {name: f"{file}:{name}" for name in expected}
    results = campaign.run(methods, tmp_path / "run", classes=1, functions=[1], budget=500, time_limit=3)
    assert {key[1]: outcome for key, outcome in counts(tmp_path / "run").items()} == expected
    assert "ZeroDivisionError: division by zero (mine.py, line 3)" in str(results)
    assert ">500.00 (1)" in str(results)
    assert all(f"1 by {cause}" in str(results) for cause in ("time", "an error", "a crash"))


def test_an_octave_solver_counts_like_its_python_twin(solver_file, tmp_path, counts):
    require_octave()
    twin = solver_file(
        """
        def solve(f, bounds):
            f([0, 0]), f.gradient([0, 0])
            for i in range(61): f([[-1 + i / 30, -1 + j / 30] for j in range(61)])
    """,
        "twin.py",
    )
    sweep = "[~, ~] = f([0; 0]); for i = 0:60, try, f([-1 + i / 30 + zeros(61, 1), -1 + (0:60)' / 30]); end, end"
    bodies = {"sweep": sweep, "stubborn": f"while true, try, {sweep}; end, end", "wrong": "error('oops');"}
    files = [solver_file(f"function {name}(f, bounds)\n{body}\nend\n", f"{name}.m") for name, body in bodies.items()]
    methods = [twin, *files, ROOT / "examples" / "random_search.m"]
    for name in ("run", "again"):
        chosen = methods if name == "run" else methods[-1:]
        results = campaign.run(chosen, tmp_path / name, classes=1, functions=[1, 2], repeats=2, budget=3500)
        assert len(results.trials["class 1", "random_search"]) == 2
    found = counts(tmp_path / "run")
    for function in (1, 2):
        assert len({found["class 1", name, function, 0] for name in ("twin", "sweep", "stubborn")}) == 1
        assert found["class 1", "wrong", function, 0][0] == "error"
    assert found["class 1", "sweep", 1, 0][0] == "solved"
    assert counts(tmp_path / "again").items() <= found.items()


@pytest.mark.parametrize("how", [signal.SIGKILL, signal.SIGINT])
def test_kill_and_resume(how, cli, counts):
    arguments = ["bench", "--classes", "1", "--functions", "1-40", "--methods", f"direct,{MY_SOLVER}", "--repeats", "2"]
    stored = Path("killed/results.jsonl")
    command = [sys.executable, "-m", "gkls2py", *arguments, "--out", "killed"]
    # A shell starts background jobs with Ctrl-C ignored, and the child would inherit that.
    with subprocess.Popen(command, preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)) as first:
        wait_until(lambda: stored.exists() and stored.read_bytes().count(b"\n") >= 3)
        workers = psutil.Process(first.pid).children(recursive=True)
        first.send_signal(signal.SIGSTOP)
        assert "Another campaign is writing" in cli(*arguments, "--out", "killed", code=2).err
        first.send_signal(how)
        first.send_signal(signal.SIGCONT)
    assert first.returncode == (130 if how == signal.SIGINT else -signal.SIGKILL)
    wait_until(lambda: not any(p.is_running() and p.status() != psutil.STATUS_ZOMBIE for p in workers))
    kept = stored.read_bytes()[:-25]
    stored.write_bytes(kept)
    assert kept.count(b"\n") < 119
    assert "unfinished" in cli("report", "killed").out
    assert cli(*arguments, "--out", "killed").out.replace("killed", "whole") == cli(*arguments, "--out", "whole").out
    assert stored.read_bytes().startswith(kept.rpartition(b"\n")[0])
    assert counts("killed") == counts("whole")


def test_a_folder_takes_new_work_and_refuses_other_options(cli, solver_file):
    file = solver_file("def solve(f, bounds): f([0] * len(bounds))")
    base = ["bench", "--functions", "1-3", "--out", "run"]
    cli(*base, "--classes", 1, "--methods", file)
    before = Path("run/results.jsonl").read_text()
    cli(*base, "--classes", 1, "--minima", 20, "--methods", f"direct,{file}")
    after = Path("run/results.jsonl").read_text()
    assert (after.startswith(before), after.count("\n")) == (True, 12)
    plan = json.loads(Path("run/campaign.json").read_text())
    assert (plan["version"], plan["libraries"][0]["numpy"]) == (2, np.__version__)
    refusal = cli(*base, "--classes", 1, "--methods", "direct", "--budget", 5, code=2).err
    assert "budget is 1000000 there and 5 here" in refusal
    solver_file("def solve(f, bounds): pass")
    assert "the code of mine has changed" in cli(*base, "--classes", 1, "--methods", file, code=2).err
    assert Path("run/results.jsonl").read_text() == after


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (("--classes", "1-9", "-m", "direct"), "from 1 to 8"),
        (("--classes", "one", "-m", "direct"), "such as 1-4"),
        (("-m", "direct"), "Choose classes"),
        (("--classes", 1, "-m", "dirct"), "Did you mean 'direct'"),
        (("--classes", 1, "-m", "direct,DIRECT"), "name of its own"),
        (("--classes", 1, "-m", "missing.py:solve"), "no file missing.py"),
        (("--classes", 1, "-m", f"{MY_SOLVER}:solv"), "Did you mean 'solve'"),
        (("--problems", "banana", "-m", "bfgs"), "or all"),
    ],
)
def test_bad_input_stores_nothing(arguments, words, cli):
    assert words in cli("bench", "--out", "run", *arguments, code=2).err
    assert not Path("run").exists()


def calls_of_descend_alone():
    p = problems.get("broyden", 1000)
    x, calls = p.x0, 1
    while np.linalg.norm(gradient := p.gradient(x)) > 1e-2:
        x, calls = x - 0.005 * gradient, calls + 2
    return calls


def test_scalable_problems(tmp_path):
    def descend(f, bounds):
        x = f.x0
        while True:
            x = x - 0.005 * f.gradient(x)
            f(x)

    methods = ["large-scale-fr", "large-scale-rprop", "bfgs", descend]
    results = campaign.run(methods, tmp_path / "run", problems="broyden", sizes=[1000, 100_000])
    found = {(r["group"].split()[1], r["method"]): r for r in results.records()}
    assert (found["1000", "large-scale-fr"]["iterations"], found["1000", "large-scale-rprop"]["iterations"]) == (25, 52)
    assert [found["100000", name]["status"] for name in ("bfgs", "descend")] == ["too large", "converged"]
    assert found["1000", "bfgs"]["history"][0][1] == 1011
    assert found["1000", "descend"]["trials"] == calls_of_descend_alone() == 219
    assert len(list(csv.DictReader((tmp_path / "run/report/ranking.csv").read_text().splitlines()))) == 4
    assert (tmp_path / "run/report/value-broyden_tridiagonal-1000.pdf").exists()


def test_a_dask_cluster_that_loses_a_worker(tmp_path, counts):
    dask, address_file = Path(sys.executable).with_name("dask"), tmp_path / "scheduler.json"
    loopback = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
    commands = [["scheduler", "--port", "0"], *[["worker", "--nthreads", "1", "--no-nanny"]] * 2]
    cluster = [
        subprocess.Popen([dask, *c, *loopback, "--scheduler-file", address_file], cwd=tmp_path) for c in commands
    ]
    file = Path(shutil.copy(MY_SOLVER, tmp_path))
    options = {"classes": [1], "functions": range(1, 31), "repeats": 2}

    def sabotage(done, _):
        file.unlink(missing_ok=True)  # from here on the workers can only have the copy that was sent
        if done == 10:
            assert psutil.Process(cluster[1].pid).children() or psutil.Process(cluster[2].pid).children()
            next(worker for worker in cluster[1:] if psutil.Process(worker.pid).children()).kill()

    try:
        wait_until(lambda: address_file.exists() and address_file.read_text().endswith("}"))
        address = json.loads(address_file.read_text())["address"]
        campaign.run(["direct", file], tmp_path / "cluster", scheduler=address, progress=sabotage, **options)
        assert sorted(worker.poll() is None for worker in cluster[1:]) == [False, True]
    finally:
        for process in cluster:
            process.kill()
            process.wait()
    campaign.run(["direct", MY_SOLVER], tmp_path / "local", **options)
    assert counts(tmp_path / "cluster") == counts(tmp_path / "local")


def test_a_folder_with_other_files_is_left_alone(tmp_path):
    (tmp_path / "notes.txt").touch()
    with pytest.raises(InputError, match="holds other files"):
        campaign.run("direct", tmp_path, classes=1)
