"""Run a campaign."""

from collections.abc import Callable, Sequence
from contextlib import closing, suppress
from dataclasses import replace
from pathlib import Path
from typing import Any

from gkls2py.campaign import resuming, store
from gkls2py.campaign.execution.executors import Cluster, Cores
from gkls2py.campaign.execution.observation import examine
from gkls2py.campaign.groups import resolve_groups, warn_of_loose_rules
from gkls2py.campaign.plan import Options, Plan
from gkls2py.campaign.reporting.reports import report
from gkls2py.campaign.results import Results
from gkls2py.campaign.rules import Rule
from gkls2py.campaign.sitting import Sitting
from gkls2py.campaign.solvers import Solver, resolve_all
from gkls2py.errors import InputError, unknown_name, whole_number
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
    rule: str = "box",
    count: str = "evaluations",
    rerun: str | Sequence[str] = (),
    published: bool = True,
) -> Results:
    """Run every method on every problem, store each result in the folder `out` as it comes, and write the reports.

    Calling it again resumes; with more methods or classes it runs only what is new.

    Args:
        methods: names of the registry (with options: "bfgs:line_search=armijo"), "file.py:function", "file.m", or
            your own functions; or a mapping from your own labels to those.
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
        rule: when a function is solved: "box", "distance:0.01", "error:1e-4" or "percent:0.01".
        count: "evaluations", or "points" to make a value and its derivatives at one point one trial.
        rerun: the methods whose stored results are to be replaced.
        published: whether the reports quote the published means.
    """
    folder, solvers = Path(out), resolve_all(methods)
    options = Options.checked(functions, budget, repeats, kind, seed, time_limit, tol, rule, count)
    replaced = _labels([rerun] if isinstance(rerun, str) else rerun, solvers)
    processes = usable_cores() if workers is None else whole_number("workers", workers, 1, 1024)
    stored = store.plan_if_any(folder)
    groups = resolve_groups(classes, problems, sizes, stored.groups if stored else {})
    if stored:  # refuse at once what would be refused later
        resuming.require_same_options(folder, stored.options, options)
    warn_of_loose_rules(groups, Rule.parse(options.rule))

    with closing(Cluster(scheduler) if scheduler else Cores(processes)) as place:
        examined = [examine(place, solver, groups, options) for solver in solvers]
        with store.holding(folder):
            stored = store.plan_if_any(folder) or Plan(options, {}, {})
            resuming.require_same_options(folder, stored.options, options)
            kept = {label: entry for label, entry in stored.methods.items() if label not in replaced}
            entries = {s.label: resuming.merged_entry(folder, kept.get(s.label), entry, s) for s, entry in examined}
            plan = replace(
                stored, options=options, groups={**stored.groups, **groups}, methods={**stored.methods, **entries}
            )
            sitting = Sitting(folder, resuming.with_libraries(folder, plan), list(groups), [s for s, _ in examined])
            sitting.work(place, replaced, progress or (lambda *_: None))
            return report(folder, published=published)


def _labels(names: Sequence[str], solvers: list[Solver]) -> set[str]:
    """A method is named by its label, or as it was given."""
    labels = [solver.label for solver in solvers]
    found = set()
    for name in names:
        label = name
        if label not in labels:
            with suppress(InputError):
                label = resolve_all([name])[0].label
        if label not in labels:
            raise unknown_name("method to rerun", name, labels)
        found.add(label)
    return found
