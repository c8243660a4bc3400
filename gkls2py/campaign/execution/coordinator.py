"""This module checks what a campaign's folder holds, makes the runs that are missing, and stores each."""

import sys
import warnings
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from itertools import chain, islice
from pathlib import Path

from gkls2py.campaign import resuming, store
from gkls2py.campaign.execution.executors import LocalExecutor
from gkls2py.campaign.execution.randomness import Observation, observe, observe_again
from gkls2py.campaign.execution.replay import first_difference
from gkls2py.campaign.execution.task import Task
from gkls2py.campaign.groups import Group, ScalableProblem
from gkls2py.campaign.plan import MethodEntry, Options, Plan
from gkls2py.campaign.records import FAILED, OUT_OF_TIME, Outcome, Record, RunKey
from gkls2py.campaign.solvers import Solver
from gkls2py.errors import InputError
from gkls2py.support.atomic import remove

FIRST_RUNS = 4  # A new solver that fails on each of so many runs stops the campaign.


@dataclass
class Coordinator:
    """A job is what one call asks of a campaign's folder, which the caller has locked.

    Attributes:
        plan: the stored plan, grown by the asked groups and options.
        asked: the options as they were asked for. Their functions and repeats may be fewer than the plan's.
        rerun: the labels of the solvers whose asked runs are made again.
    """

    folder: Path
    plan: Plan
    asked: Options
    groups: Mapping[str, Group]
    solvers: list[Solver]
    rerun: set[str]
    executor: LocalExecutor
    progress: Callable[[int, int], None]
    _warned: set[str] = field(default_factory=set)

    def work(self) -> None:
        """Do the job.

        Nothing stored changes until every solver has been checked and each new one has made a run, so that a mistake in
        a solver costs no results.
        """
        self._start_hosts()
        observations = {s.label: observe(self.executor, s, self.groups, self.asked) for s in self.solvers}
        resumes = {s.label: self._enter_into_plan(s, observations[s.label].entry) for s in self.solvers}
        new_solvers = [solver for solver in self.solvers if not resumes[solver.label]]
        first_runs = self._first_runs([solver for solver in new_solvers if not solver.is_built_in])

        # The old results go first, so that a crash never leaves them under a new solver's digest.
        starting_over = {solver.label for solver in new_solvers}
        store.drop_records(self.folder, lambda r: r.key.method in starting_over or self._is_made_again(r))
        store.write_plan(self.folder, self.plan)
        self._run_missing(first_runs)
        turned_out_stochastic = [self._turns_out_stochastic(s, observations[s.label]) for s in self.solvers]
        if any(turned_out_stochastic):  # Their further repeats are now missing.
            self._run_missing([])

    def _start_hosts(self) -> None:
        """Let the new solvers load side by side, because the steps that follow would load them one by one."""
        label, group = next(iter(self.groups.items()))
        new = [solver for solver in self.solvers if solver.label not in self.plan.methods]
        copies = min(self.executor.slots(), FIRST_RUNS, len(self.asked.functions))
        own = [solver for solver in new if not solver.is_built_in][:1] * copies
        chosen = [*own, *(solver for solver in new if solver.is_built_in)]
        tasks = [Task(solver, RunKey(label, solver.label, 1, 0), group, self.asked, "check") for solver in chosen]
        for _ in self.executor.perform(tasks):
            pass  # A mistake in a solver is reported when it is observed.

    def _records_of(self, solver: Solver) -> Iterator[Record]:
        return (record for record in store.read_records(self.folder) if record.key.method == solver.label)

    def _is_made_again(self, record: Record) -> bool:
        """Say whether a stored run is to be made again, because it failed, has more time, or was asked to be."""
        group, method, function, repeat = record.key
        outcome = record.outcome
        if group not in self.groups or not any(solver.label == method for solver in self.solvers):
            return False
        is_asked = function in self.asked.functions and repeat < self.asked.repeats
        if not is_asked and not isinstance(self.groups[group], ScalableProblem):
            return False
        its_limit = outcome.seconds if outcome.time_limit is None else outcome.time_limit  # Format 1 kept no limit.
        has_more_time = outcome.status in OUT_OF_TIME and its_limit < self.asked.time_limit
        return method in self.rerun or outcome.status in FAILED or has_more_time

    def _enter_into_plan(self, solver: Solver, entry: MethodEntry) -> bool:
        """Enter a solver into the plan, and say whether it resumes stored results.

        Those are refused if their digests or a replay show that they are from another version of the solver.
        """
        stored = self.plan.methods.get(solver.label)
        kept = (r for r in self._records_of(solver) if r.outcome.status not in FAILED and not self._is_made_again(r))
        records = list(islice(kept, 1 if solver.is_built_in else None))  # A built-in method is not replayed.
        if stored and records:
            change = resuming.changed_code(stored, entry, solver)
            if not change and not solver.is_built_in:
                change = first_difference(self.executor, solver, self.plan, records)
            if change:
                raise self._refusal(solver, change, records)
            entry = resuming.merged_entry(stored, entry)
        self._set_entry(solver.label, entry)
        return bool(stored and records)

    def _refusal(self, solver: Solver, change: str, kept: list[Record]) -> InputError:
        """Return the error for stored results of another version of a solver, with the cure that suits the request."""
        if solver.label not in self.rerun:
            return InputError(
                f"{self.folder} holds other results: {change}. "
                f"Replace them with --rerun {solver.label}, give the solver a new name, or choose a new folder."
            )
        groups = ", ".join(dict.fromkeys(record.key.group for record in kept))
        return InputError(
            f"Nothing was deleted, because this would mix two versions: {change}, and {self.folder} holds runs of it "
            f"on {groups} that are not asked for now. Ask for all of its classes, functions and repeats."
        )

    def _first_runs(self, solvers: list[Solver]) -> list[tuple[Task, Outcome]]:
        """Make the first runs of new solvers, and stop if one of them fails every time."""
        is_new_folder = not (self.folder / store.PLAN).exists()
        if is_new_folder:  # These runs may be long, and meanwhile the folder should show what it is for.
            store.write_plan(self.folder, self.plan)
        tasks = [task for solver in solvers for task in islice(self._tasks(solver), FIRST_RUNS)]
        made = list(self.executor.perform(tasks))
        complaints = []
        for solver in solvers:
            outcomes = [outcome for task, outcome in made if task.solver is solver]
            if all(o.status in FAILED or (o.status == "timeout" and not o.trials) for o in outcomes):
                runs = "its first run" if len(outcomes) == 1 else f"each of its first {len(outcomes)} runs"
                complaints.append(f"{solver.label} failed on {runs}. {outcomes[0].message}\n{outcomes[0].traceback}")
        if complaints:
            if is_new_folder:
                remove(self.folder / store.PLAN)
            raise InputError("\n".join(complaints) + "\nThe campaign has stopped, and nothing was stored.")
        return made

    def _tasks(self, solver: Solver) -> Iterator[Task]:
        """Give every run that is asked of a solver. A deterministic one has no repeats, nor has a scalable problem."""
        repeats = self.asked.repeats if self.plan.methods[solver.label].stochastic else 1
        for label, group in self.groups.items():
            is_scalable = isinstance(group, ScalableProblem)
            for repeat in range(1 if is_scalable else repeats):
                for function in (1,) if is_scalable else self.asked.functions:
                    yield Task(solver, RunKey(label, solver.label, function, repeat), group, self.plan.options)

    def _run_missing(self, made: list[tuple[Task, Outcome]]) -> None:
        """Store the runs that are already made, and make and store all other asked ones that the folder lacks."""
        known = {record.key for record in store.read_records(self.folder)} | {task.key for task, _ in made}
        total = sum(1 for solver in self.solvers for _ in self._tasks(solver))
        done = sum(task.key in known for solver in self.solvers for task in self._tasks(solver)) - len(made)
        self.progress(done, total)
        missing = (task for solver in self.solvers for task in self._tasks(solver) if task.key not in known)
        with store.appending(self.folder) as append:
            for task, outcome in chain(made, self.executor.perform(missing)):
                if outcome.sources:
                    self._watch_sources(task.solver, outcome)
                append(Record(task.key, outcome))
                done += 1
                self.progress(done, total)

    def _watch_sources(self, solver: Solver, outcome: Outcome) -> None:
        """Store the digests of the user's files that a run has loaded, and stop if one of them has changed."""
        label = solver.label
        entry = self.plan.methods[label]
        if file := resuming.changed_source(entry.sources, outcome.sources):
            raise InputError(
                f"{file}, which {label} uses, changed while the campaign ran. The results from before are stored. "
                f"Undo the change to resume, or replace them with --rerun {label}."
            )
        if outcome.sources.keys() - entry.sources.keys():
            self._set_entry(label, replace(entry, sources={**entry.sources, **outcome.sources}))
            store.write_plan(self.folder, self.plan)
        if solver.kind == "function":
            for name in (outcome.sources.keys() & sys.modules.keys()) - {*solver.modules, *self._warned}:
                self._warned.add(name)
                warnings.warn(
                    f"{label} imports {name} in a way that we cannot see ahead, so its runs get that module without "
                    "the changes that your script made to it. Import it at the top of the solver's own module.",
                    stacklevel=2,
                )

    def _turns_out_stochastic(self, solver: Solver, observation: Observation) -> bool:
        """Test again a solver that has only seemed deterministic, and say whether it is stochastic after all."""
        entry = self.plan.methods[solver.label]
        if entry.evidence != "observed" or entry.stochastic:
            return False
        records = (record for record in self._records_of(solver) if record.key.group in self.groups)
        entry = observe_again(self.executor, solver, observation, self.plan, records)
        self._set_entry(solver.label, entry)
        store.write_plan(self.folder, self.plan)
        return entry.stochastic

    def _set_entry(self, label: str, entry: MethodEntry) -> None:
        self.plan = replace(self.plan, methods={**self.plan.methods, label: entry})
