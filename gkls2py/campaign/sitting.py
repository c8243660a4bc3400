"""One call's work on a folder that it holds: make the runs that are missing, and store each as it comes."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from gkls2py.campaign import store
from gkls2py.campaign.execution.executors import Cores
from gkls2py.campaign.execution.task import Task, tasks
from gkls2py.campaign.groups import GklsClass
from gkls2py.campaign.plan import Plan
from gkls2py.campaign.records import CUT_OFF, OUT_OF_TIME, Outcome, Record
from gkls2py.campaign.reporting.tally import Tally
from gkls2py.campaign.resuming import changed_source
from gkls2py.campaign.solvers import Solver
from gkls2py.errors import InputError


@dataclass
class Sitting:
    folder: Path
    plan: Plan
    groups: list[str]
    solvers: list[Solver]

    def work(self, place: Cores, replaced: set[str], progress: Callable[[int, int], None]) -> None:
        # The old results go first, so that a crash never leaves them under a new solver's digest.
        store.drop_records(self.folder, lambda record: record.key.method in replaced or self._deserves_time(record))
        store.write_plan(self.folder, self.plan)
        self._run_missing(place, progress)
        if self._find_late_randomness(place):
            self._run_missing(place, progress)

    def _deserves_time(self, record: Record) -> bool:
        outcome = record.outcome
        is_asked = record.key.group in self.groups and any(s.label == record.key.method for s in self.solvers)
        had = outcome.seconds if outcome.time_limit is None else outcome.time_limit  # format 1 kept no limit
        return is_asked and outcome.status in OUT_OF_TIME and had < self.plan.options.time_limit

    def _update(self, label: str, **changes: Any) -> None:
        entry = replace(self.plan.methods[label], **changes)
        self.plan = replace(self.plan, methods={**self.plan.methods, label: entry})
        store.write_plan(self.folder, self.plan)

    def _run_missing(self, place: Cores, progress: Callable[[int, int], None]) -> None:
        stored = Tally(self.folder)
        total = 0
        done = 0
        for task in tasks(self.plan, self.groups, self.solvers):
            total += 1
            done += stored.has(task.key)
        progress(done, total)
        missing = (task for task in tasks(self.plan, self.groups, self.solvers) if not stored.has(task.key))
        with store.appending(self.folder) as append:
            for task, outcome in place.perform(missing):
                self._watch_sources(task.solver.label, outcome)
                append(Record(task.key, outcome))
                done += 1
                progress(done, total)

    def _watch_sources(self, label: str, outcome: Outcome) -> None:
        known = self.plan.methods[label].sources
        if file := changed_source(known, outcome.sources):
            raise InputError(
                f"{file}, which {label} uses, changed while the campaign ran. The results from before are stored. "
                f"Undo the change to resume, or replace them with --rerun {label}."
            )
        if outcome.sources.keys() - known.keys():
            self._update(label, sources={**known, **outcome.sources})

    def _find_late_randomness(self, place: Cores) -> bool:
        """A solver's first points can be fixed and its later ones random. So one that seemed deterministic makes its
        longest runs again under a second seed, and counts as stochastic if any of them differs.
        """
        doubted = {s.label: s for s in self.solvers if self._seemed_deterministic(s.label)}
        longest: dict[tuple[str, str, str], Record] = {}
        for record in store.read_records(self.folder) if doubted else ():
            (group, label, _, _) = record.key
            outcome = record.outcome
            if label not in doubted or group in self.plan.methods[label].confirmed or outcome.status in CUT_OFF:
                continue
            if group in self.groups and isinstance(self.plan.groups[group], GklsClass):
                rival = longest.setdefault((group, label, outcome.status), record)
                if outcome.trials > rival.outcome.trials:
                    longest[group, label, outcome.status] = record

        first = {record.key._replace(repeat=1): record.outcome for record in longest.values()}
        again = (Task(doubted[key.method], key, self.plan.groups[key.group], self.plan.options) for key in first)
        random = {task.key.method for task, outcome in place.perform(again) if _differ(first[task.key], outcome)}
        for label in {key.method for key in first}:
            confirmed = {*self.plan.methods[label].confirmed, *(key.group for key in first if key.method == label)}
            self._update(label, stochastic=label in random, confirmed=tuple(sorted(confirmed)))
        return bool(random)

    def _seemed_deterministic(self, label: str) -> bool:
        entry = self.plan.methods[label]
        return entry.evidence == "observed" and not entry.stochastic


def _differ(first: Outcome, second: Outcome) -> bool:
    if second.status in CUT_OFF:
        return False
    same_history = first.best is None or first.best == second.best
    return (first.status, first.trials) != (second.status, second.trials) or not same_history
