"""Making the runs that a campaign's folder lacks, and storing each."""

import sys
import time
import warnings
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from itertools import chain, islice

from gkls2py.campaign import store, versions
from gkls2py.campaign.admission import admit
from gkls2py.campaign.execution.executors import LocalExecutor
from gkls2py.campaign.execution.randomness import Observation, observe, observe_again
from gkls2py.campaign.execution.replay import changes_while_running
from gkls2py.campaign.execution.task import Task
from gkls2py.campaign.plan import MethodEntry, Plan
from gkls2py.campaign.records import CUT_OFF, FAILED, OUT_OF_TIME, Outcome, Record, RunKey
from gkls2py.campaign.request import Request
from gkls2py.campaign.solvers import Solver
from gkls2py.errors import InputError
from gkls2py.support.atomic import remove

FIRST_RUNS = 4  # A new solver that fails on each of so many runs stops the campaign.
EARLIEST_RUNS = 3  # So many of a source's earliest runs on each class are made again at the end, if the time allows.


@dataclass
class Coordinator:
    """The one writer of a campaign's folder, which the caller has locked. `plan` has the asked groups and options."""

    plan: Plan
    request: Request
    executor: LocalExecutor
    progress: Callable[[int, int], None]
    _warned: set[str] = field(default_factory=set)
    _earliest: dict[tuple[str, str], list[tuple[Task, Outcome]]] = field(default_factory=lambda: defaultdict(list))

    def work(self) -> None:
        """Carry out the request.

        Nothing stored changes until every solver has been checked and each new one has made a run, so that a mistake in
        a solver costs no results.
        """
        started = time.monotonic()
        folder = self.request.folder
        rerun = self.request.rerun
        observations = observe(self.executor, self.plan, self.request)
        entries = {label: observation.entry for label, observation in observations.items()}
        self.request, resuming = admit(self.executor, self.plan, self.request, entries)
        entries |= {label: versions.merged_entry(self.plan.methods[label], entries[label]) for label in resuming}
        entries |= {label: replace(entries[label], rerun_scope=self.request.scope) for label in rerun}
        staying = {label: entry for label, entry in self.plan.methods.items() if label not in self.request.dropped}
        self.plan = replace(self.plan, methods={**staying, **entries})
        starting = entries.keys() - resuming
        first_runs = self._first_runs([label for label, entry in entries.items() if label in starting and entry.is_own])

        # The old results go first, so that a crash never leaves them under a new solver's digest.
        store.drop_records(folder, lambda r: r.key.method in starting or self.request.replaces(self.plan, r))
        store.write_plan(folder, self.plan)
        older = sum(1 for _ in store.read_records(folder))
        self._run_missing(first_runs)
        if self._some_turn_out_stochastic(observations):  # Their further repeats are now missing.
            self._run_missing([])
        self._check_at_the_end(observations, older, max(2.0, (time.monotonic() - started) / 10))
        self._update({label: replace(self.plan.methods[label], rerun_scope="") for label in entries})

    def _update(self, entries: Mapping[str, MethodEntry]) -> None:
        if (plan := self.plan.with_entries(entries)) != self.plan:
            self.plan = plan
            store.write_plan(self.request.folder, plan)

    def _solver(self, label: str) -> Solver:
        return replace(self.request.solvers[label], has_old_route=self.plan.methods[label].has_old_route)

    def _tasks(self, label: str, known: set[RunKey]) -> Iterator[Task]:
        solver = self._solver(label)
        return (Task.of(self.plan, solver, key) for key in self.request.keys(self.plan, label) if key not in known)

    def _first_runs(self, labels: list[str]) -> list[tuple[Task, Outcome]]:
        """Make the first runs of new solvers, and stop if one of them fails every time."""
        folder = self.request.folder
        is_new_folder = not (folder / store.PLAN).exists()
        if is_new_folder:  # These runs may be long, and meanwhile the folder should show what it is for.
            store.write_plan(folder, self.plan)
        made = list(
            self.executor.perform(task for label in labels for task in islice(self._tasks(label, set()), FIRST_RUNS))
        )
        complaints = []
        for label in labels:
            outcomes = [outcome for task, outcome in made if task.key.method == label]
            if all(o.status in FAILED or (o.status == "timeout" and not o.trials) for o in outcomes):
                runs = "its first run" if len(outcomes) == 1 else f"each of its first {len(outcomes)} runs"
                complaints.append(f"{label} failed on {runs}. {outcomes[0].message}\n{outcomes[0].traceback}")
        if complaints:
            if is_new_folder:
                remove(folder / store.PLAN)
            raise InputError("\n".join(complaints) + "\nThe campaign has stopped, and nothing was stored.")
        return made

    def _run_missing(self, made: list[tuple[Task, Outcome]]) -> None:
        """Store the runs that are already made, and make and store all other asked ones that the folder lacks."""
        labels = list(self.request.solvers)
        known = {record.key for record in store.read_records(self.request.folder)} | {task.key for task, _ in made}
        is_known = Counter(key in known for label in labels for key in self.request.keys(self.plan, label))
        done = is_known[True] - len(made)
        self.progress(done, is_known.total())
        missing = (task for label in labels for task in self._tasks(label, known))
        with store.appending(self.request.folder) as append:
            for task, outcome in chain(made, self.executor.perform(missing)):
                if not task.solver.is_built_in:
                    self._watch(task, outcome)
                append(Record(task.key, outcome))
                done += 1
                self.progress(done, is_known.total())

    def _watch(self, task: Task, outcome: Outcome) -> None:
        """Store the digests of the user's files that a run has used, and stop if one of them has changed."""
        solver = task.solver
        entry = self.plan.methods[solver.label]
        if file := versions.changed_source(entry.sources, outcome.sources):
            raise _changed_file(file, solver)
        if outcome.sources.keys() - entry.sources.keys():
            self._update({solver.label: replace(entry, sources={**entry.sources, **outcome.sources})})
        earliest = self._earliest[entry.source, task.key.group]
        if len(earliest) < EARLIEST_RUNS and outcome.status not in (*CUT_OFF, *OUT_OF_TIME):
            earliest.append((task, outcome))
        if solver.kind == "function":
            for name in (outcome.sources.keys() & sys.modules.keys()) - {*solver.modules, *self._warned}:
                self._warned.add(name)
                warnings.warn(
                    f"{solver.label} imports {name} in a way that we cannot see ahead, so its runs get that module "
                    "without the changes that your script made to it. Import it at the top of the solver's own module.",
                    stacklevel=2,
                )

    def _some_turn_out_stochastic(self, observations: Mapping[str, Observation]) -> bool:
        """Test again the solvers that have only seemed deterministic, and say whether one is stochastic after all."""
        entries = {
            k: e for k in observations if (e := self.plan.methods[k]).evidence == "observed" and not e.stochastic
        }
        longest: dict[str, dict[tuple[str, str], Record]] = {label: {} for label in entries}
        for record in store.read_records(self.request.folder) if entries else ():
            if record.key.method in entries and record.key.group in self.request.groups:
                rivals, ending = longest[record.key.method], (record.key.group, record.outcome.status)
                rivals[ending] = max(rivals.get(ending, record), record, key=lambda run: run.outcome.trials)
        for label, records in longest.items():
            entries[label] = observe_again(
                self.executor, self._solver(label), observations[label], self.plan, records.values()
            )
        self._update(entries)
        return any(entry.stochastic for entry in entries.values())

    def _check_at_the_end(self, observations: Mapping[str, Observation], older: int, seconds: float) -> None:
        """Raise an error if a source has changed meanwhile, and set aside its runs but for the `older` ones."""
        by_rank = [
            run for rank in range(EARLIEST_RUNS) for runs in self._earliest.values() for run in runs[rank : rank + 1]
        ]
        repeatable = [run for run in by_rank if observations[run[0].key.method].follows_its_seed]
        changes = dict(changes_while_running(self.executor, repeatable, seconds))
        if changes:
            sources = {self.plan.methods[label].source for label in changes}
            made_now = (record.key for record in islice(store.read_records(self.request.folder), older, None))
            unsound = {key for key in made_now if self.plan.methods[key.method].source in sources}
            store.set_aside(self.request.folder, lambda record: record.key in unsound)
            raise InputError(
                f"A solver changed while the campaign ran: {'; '.join(changes.values())}. The {len(unsound)} runs that "
                f"this call made of it are moved to {store.UNSOUND}, and count for nothing. Give the command again."
            )
        for label, solver in self.request.solvers.items():
            if file := versions.changed_on_disk(self.plan.methods[label], solver, {}):
                raise _changed_file(file, solver)


def _changed_file(file: str, solver: Solver) -> InputError:
    return InputError(
        f"{file}, which {solver.label} uses, changed while the campaign ran. The results from before are stored. Undo "
        f"the change to resume, or replace them with --rerun {solver.origin} (in Python, rerun={solver.origin!r})."
    )
