"""Run a campaign."""

from collections.abc import Callable, Sequence
from contextlib import closing
from pathlib import Path
from typing import Any

from gkls2py.campaign import plan, store
from gkls2py.campaign.reporting.reports import report
from gkls2py.campaign.results import Results
from gkls2py.campaign.running.executors import Cluster, Cores
from gkls2py.campaign.solvers import resolve_all
from gkls2py.errors import InputError, whole_number
from gkls2py.gkls.threads import usable_cores


def run(
    methods: Any,
    out: str | Path,
    *,
    classes: Any = (),
    problems: Any = (),
    sizes: Any = (100,),
    functions: Sequence[int] = range(1, 101),
    kind: str = "D",
    budget: int = 1_000_000,
    repeats: int = 5,
    seed: int = 0,
    time_limit: float = 600,
    tol: float | None = None,
    workers: int | None = None,
    scheduler: str | None = None,
    progress: Callable[[int, int], None] | None = None,
) -> Results:
    """Run every method on every problem, store each result in the folder `out` as it comes, and write the reports.

    Calling it again resumes; with more methods or classes it runs only what is new.

    Args:
        methods: names of the registry (with options: "bfgs:line_search=armijo"), "file.py:function", "file.m", or
            functions `solve(f, bounds)`; or a mapping from your own labels to those.
        classes: standard classes, 1 to 8, or mappings with the keywords of GKLS and optionally `accuracy`.
        problems, sizes: scalable functions by name, or "all", and their numbers of variables.
        functions: which functions of each class.
        budget: the most trials of one run.
        repeats: how often a stochastic method runs on each GKLS function.
        time_limit: the most seconds of one run.
        tol: for scalable functions, the gradient norm at which a run stops; by default that of the printed tables.
        workers: processes on this computer; by default one for each core.
        scheduler: the address of a Dask scheduler, to use in their place.
        progress: called with the number of finished runs and of all runs.
    """
    folder, solvers, groups = Path(out), resolve_all(methods), plan.resolve_groups(classes, problems, sizes)
    options = plan.resolve_options(functions, kind, budget, repeats, seed, time_limit, tol)
    if any(map(plan.is_scalable, groups.values())) and any(solver.kind == "octave" for solver in solvers):
        raise InputError("A .m solver runs on GKLS classes only. Give the scalable problems a campaign of their own.")
    count = usable_cores() if workers is None else whole_number("workers", workers, 1, 1024)
    asked = {"options": options, "groups": groups, "methods": {solver.label: solver.describe() for solver in solvers}}
    store.merged_plan(folder, asked)  # refuse at once what would be refused later

    with closing(Cluster(scheduler) if scheduler else Cores(count)) as place:
        own = (next(plan.tasks(groups, [solver], options)) for solver in solvers if solver.kind != "method")
        for task, outcome in place.perform("check", own):
            if outcome["status"] != "ready":
                raise InputError(f"{task.solver.label} cannot be used. {outcome['message']}")
        with store.writing(folder, asked) as append:
            stored = Results(folder)

            def is_new(task: plan.Task) -> bool:
                return not stored._has(task.label, task.solver.label, task.function, task.repeat)

            total = done = 0
            for task in plan.tasks(groups, solvers, options):
                total, done = total + 1, done + (not is_new(task))
            show = progress or (lambda *_: None)
            show(done, total)
            for task, outcome in place.perform("run", filter(is_new, plan.tasks(groups, solvers, options))):
                append(task.record(**outcome))
                show(done := done + 1, total)
            return report(folder)
