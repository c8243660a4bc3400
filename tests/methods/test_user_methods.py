"""A user's function in `minimize`, on the command line and on the page."""

import json
import multiprocessing
import shutil
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing

import numpy as np
import pytest
from scipy.optimize import differential_evolution, rosen
from support import ROOT, Tally, python, require_fork, require_octave

from gkls2py import GKLS, InputError, Option, declare, minimize, octave, problems
from gkls2py.workbench.backend import Backend
from gkls2py.workbench.plugins import Plugins
from gkls2py.workbench.state import ProblemChoice, RunRequest

F = GKLS.standard(1, 54)


def endless(f, bounds, rng, size=7):
    while True:
        f(rng.uniform(*np.transpose(bounds), (size, len(bounds))))


def test_an_endless_solver_gets_a_budget_and_its_batches_set_the_best_point():
    result = minimize(F, method=endless)
    assert (result.status, result.nfev) == ("finished", 20_000)
    assert result.fun == F(result.x) < -0.99
    tally = Tally(rosen)
    result = minimize(tally, method=endless, bounds=[(-2, 2)] * 3, maxfev=100, size=30)
    assert (result.status, result.nfev, tally.calls) == ("maxeval", 100, 100)
    assert minimize(F, method=endless, maxiter=2).nit == 2


def test_a_solver_of_gradients_alone_ends_too():
    def solve(f, bounds):
        while True:
            f.gradient([0, 0])

    assert minimize(F, method=solve, maxfev=50).njev == 50


@pytest.mark.filterwarnings("ignore:.*multi-threaded")
def test_a_solvers_processes_are_counted_and_cannot_keep_it_going():
    def evolve(f, bounds, workers=1):
        differential_evolution(f, bounds, workers=workers, updating="deferred", rng=1, polish=False, maxiter=5)

    def starts_processes_for_ever(f, bounds):
        while True:
            child = multiprocessing.get_context(multiprocessing.get_all_start_methods()[0]).Process(
                target=f, args=([0, 0],)
            )
            child.start()
            child.join()

    alone, pooled = (minimize(F, method=evolve, workers=workers) for workers in (1, 2))
    assert (pooled.nfev, pooled.fun) == (alone.nfev, alone.fun)
    assert minimize(F, method=evolve, workers=2, maxfev=50).nfev == 50
    assert minimize(F, method=starts_processes_for_ever, maxfev=3).status == "maxeval"


def test_a_solver_is_stopped_even_if_python_discards_the_first_interruption(monkeypatch):
    monkeypatch.setattr("gkls2py.user_code.stopping.CLEAN_UP", 0.5)

    def wait_for_ever():
        while True:
            time.sleep(0.01)

    class SlowToFree:
        def __del__(self):
            wait_for_ever()  # Python discards an exception that is raised in a finalizer.

    def solve(f, bounds):
        with ThreadPoolExecutor(1) as pool:
            pool.submit(f, np.zeros((4, 2)))  # The limit is met in another thread, and the solver never looks.
        SlowToFree()
        wait_for_ever()

    with pytest.warns(match="clean-up was cut short"):
        assert minimize(F, method=solve, maxfev=3).status == "maxeval"


def test_a_forked_child_is_refused_and_not_kept_waiting_once_the_run_is_gone():
    require_fork()
    script = """
import os, time
from gkls2py import GKLS, InputError, minimize

def solve(f, bounds):
    owner = os.getpid()
    if os.fork():
        os._exit(0)
    while os.getppid() == owner:
        time.sleep(0.01)
    try:
        f([0, 0])
    except InputError as error:
        print(error, flush=True)
    os._exit(0)

minimize(GKLS.standard(1, 54), method=solve)
"""
    assert "its run is over" in python("-c", script).stdout


def test_a_custom_method_gets_the_bounds_and_its_own_options():
    seen = {}

    @declare(options=[Option("rate", 0.5, kind=float, low=0, high=1)])
    def method(fun, x0, bounds, rate, tol, momentum=0, **_):
        seen.update(bounds=bounds, rate=rate, momentum=momentum, tol=tol)
        fun(np.array([x0, F.x_min]))

    assert minimize(F, method=method, bounds=(-0.9, 0.9), momentum=2, tol=0.1).fun == -1
    assert seen == {"bounds": [(-0.9, 0.9)] * 2, "rate": 0.5, "momentum": 2, "tol": 0.1}
    with pytest.raises(InputError, match="rate must be at most 1"):
        minimize(F, method=method, rate=2)
    with pytest.raises(InputError, match="must be callable as solve"):
        minimize(F, method=lambda f: 0)


@pytest.mark.parametrize("name", ["my_solver.py", "random_search.m", "plugins/fixed_step.py", "plugins/Momentum.m"])
def test_each_example_runs_on_the_command_line_and_on_the_page(name, cli, tmp_path):
    require_octave()
    file = shutil.copy(ROOT / "examples" / name, tmp_path)
    p = problems.get("test1")
    printed = cli("minimize", "test1", "-m", f"{file}:maxfev=1500", "--tol", 1e-3, "--json", code=None).out
    assert json.loads(printed)["fun"] < p(p.x0) / 100
    with closing(Plugins(tmp_path)) as plugins:
        outcome = Backend(plugins).run(ProblemChoice("test1"), RunRequest(name.split("/")[-1], 1, 1, None, 3))
    assert outcome.run.result.fun < p([1, 1])


def test_an_m_solver_follows_its_seed():
    require_octave()
    method = octave.algorithm(ROOT / "examples" / "random_search.m")
    first, same, other = (minimize(F, method=method, maxfev=60, seed=seed).fun for seed in (1, 1, 2))
    assert first == same != other


def test_limits_work_after_a_name(cli):
    assert "maxeval" in cli("minimize", "banana", "-m", "bfgs:tol=1e-3:maxiter=90", "-O", "maxfev=5", code=1).out
    assert "sigma = 0.9" in cli("methods", "bfgs").out


@pytest.mark.extended
def test_one_new_file_adds_a_method_or_a_problem_and_the_tests_catch_an_idle_method(tmp_path):
    for folder in ("gkls2py", "tests"):
        shutil.copytree(ROOT / folder, tmp_path / folder)
    shutil.copy(ROOT / "pyproject.toml", tmp_path)
    (tmp_path / "gkls2py/methods/local/idle.py").write_text(
        "from gkls2py.methods.contract import Method\nfrom gkls2py.methods.status import Status\n"
        "METHODS = [Method(name=f'idle-{g}', summary='Idle.', solve=lambda run: Status.FINISHED, is_global=g)"
        " for g in (False, True)]"
    )
    (tmp_path / "gkls2py/problems/builtin/extra.py").write_text(
        "from gkls2py.problems.builtin.rosenbrock import Rosenbrock\nclass Extra(Rosenbrock):\n    name = 'extra'"
    )
    assert "idle-True" in python("-m", "gkls2py", "methods", cwd=tmp_path).stdout
    assert "extra" in python("-m", "gkls2py", "minimize", "--help", cwd=tmp_path).stdout
    chosen = ("tests/methods/test_registry.py", "-k", "idle and (improves or global_minimum or ridge)")
    report = python("-m", "pytest", "-q", *chosen, cwd=tmp_path, ok=False).stdout
    assert " failed" in report
    assert "passed" not in report


def test_an_interruption_waits_for_the_hooks_of_a_fork():
    require_fork()
    script = """
import os, time

def slow_hook():
    time.sleep(0.3)
    print("the hook finished", flush=True)
    os._exit(0)

os.register_at_fork(before=lambda: alarm.note_late_call(), after_in_parent=slow_hook)
from gkls2py.user_code import stopping

stopping.CLEAN_UP = stopping.NOTICE = 0
alarm = stopping.Alarm()
os.fork()
os._exit(0)
"""
    assert "the hook finished" in python("-c", script).stdout
