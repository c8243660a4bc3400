"""Add trial counts that another program made to a campaign."""

import math
import warnings
from collections import defaultdict
from collections.abc import Mapping
from dataclasses import asdict, replace
from pathlib import Path
from typing import Any

from gkls2py.campaign import store
from gkls2py.campaign.groups import standard_group
from gkls2py.campaign.plan import MethodEntry, Options, Plan
from gkls2py.campaign.records import Outcome, Record, RunKey
from gkls2py.campaign.resuming import brief
from gkls2py.errors import InputError
from gkls2py.files.counts import SETTINGS, Count, read_counts
from gkls2py.files.text import parse_number

MOST_REPEATS = 1000


def import_counts(source: str, folder: Path, settings: Mapping[str, Any], replacing: bool = False) -> None:
    """`settings` are those of budget, kind, rule and count that the user declares the counts were made with.

    Nothing is written unless every line can be used.
    """
    counts = read_counts(source)
    new_plan = Plan(Options(tuple(sorted({count.function for count in counts})), budget=1_000_000, repeats=5), {}, {})
    declared = _declared(counts, settings, new_plan.options, source)
    new_plan = replace(new_plan, options=replace(new_plan.options, **declared))
    _records(counts, (store.plan_if_any(folder) or new_plan).options, source)  # before a folder is made
    with store.holding(folder):
        plan = store.plan_if_any(folder) or new_plan
        for name, value in declared.items():
            if (stored := getattr(plan.options, name)) != value:
                raise InputError(
                    f"{folder} holds another campaign: {name} is {stored} there and {value} for {source}. "
                    "Choose a new folder."
                )
        records = _records(counts, plan.options, source)
        _warn_of_doubts(counts, plan.options.budget, source)
        methods = list(dict.fromkeys(count.method for count in counts))
        kept = {} if replacing else _kept_records(folder, plan, methods, records)
        store.drop_records(folder, lambda record: replacing and record.key.method in methods)
        store.write_plan(folder, _with_methods(plan, methods, [*kept, *records], counts))
        with store.appending(folder) as append:
            for key, outcome in records.items():
                if key not in kept:
                    append(Record(key, outcome))


def _declared(counts: list[Count], given: Mapping[str, Any], usual: Options, source: str) -> dict[str, Any]:
    """The settings that the user or the file's own columns state. They must agree."""

    def checked(name: str, value: Any) -> Any:
        if name == "budget" and isinstance(value, str):
            value = parse_number(value) or value
        return getattr(Options.checked(**{**asdict(usual), name: value}), name)

    declared = {name: checked(name, given[name]) for name in SETTINGS if given.get(name) is not None}
    first_lines = {setting: count.line for count in reversed(counts) for setting in count.settings.items()}
    for (name, text), line in sorted(first_lines.items(), key=lambda item: item[1]):
        try:
            value = checked(name, text)
        except InputError as error:
            raise InputError(f"{source}, line {line}: {error}") from None
        if declared.setdefault(name, value) != value:
            raise InputError(
                f"{source}, line {line}: the {name} is {value}, but {declared[name]} was given before. "
                f"A campaign has one {name}, so import these counts into another."
            )
    return declared


def _outcome(count: Count, budget: int, place: str) -> Outcome:
    is_beyond = count.trials > budget or (count.trials == budget and count.status in ("", "unsolved", "budget"))
    if is_beyond:
        return Outcome("budget", budget)
    if count.status == "budget":
        raise InputError(
            f"{place}: the budget ended after {count.trials:.0f} trials, but the campaign's is {budget}. "
            "Give --budget, with a new folder."
        )
    status = {"": "solved", "unsolved": "gave up"}.get(count.status, count.status)
    return Outcome(status, int(count.trials), message="" if status == "solved" else f"Imported from line {count.line}.")


def _records(counts: list[Count], options: Options, source: str) -> dict[RunKey, Outcome]:
    labels: dict[tuple[str, int], set[int]] = defaultdict(set)
    for count in counts:
        labels[count.method, count.class_number].add(count.repeat)
    if max(map(len, labels.values())) > MOST_REPEATS:
        raise InputError(
            f"{source} has more than {MOST_REPEATS} repeats of a method. Number them alike on each function."
        )
    repeats = {cell: {label: k for k, label in enumerate(sorted(found))} for cell, found in labels.items()}

    records: dict[RunKey, Outcome] = {}
    lines: dict[RunKey, int] = {}
    for count in counts:
        place = f"{source}, line {count.line}"
        if count.function not in options.functions:
            raise InputError(
                f"{place} has function {count.function}, but the campaign has only {brief(options.functions)}. "
                "Remove such lines, or choose a new folder."
            )
        repeat = repeats[count.method, count.class_number][count.repeat]
        key = RunKey(f"class {count.class_number}", count.method, count.function, repeat)
        if lines.setdefault(key, count.line) != count.line:
            raise InputError(f"{place} is the same run as line {lines[key]}. Remove one, or add a column repeat.")
        records[key] = _outcome(count, options.budget, place)
    return records


def _warn_of_doubts(counts: list[Count], budget: int, source: str) -> None:
    first_miss = {"": budget, "solved": budget + 1}
    if unsolved := [count for count in counts if count.trials >= first_miss.get(count.status, math.nan)]:
        warnings.warn(
            f"{source}: {len(unsolved)} runs reach the budget of {budget}, first on line {unsolved[0].line}. "
            "They count as unsolved. If the budget was another, give --budget.",
            stacklevel=2,
        )
    most = max(count.trials for count in counts)
    at_most = [count for count in counts if count.trials == most and not count.status]
    if most < budget and most % 1000 == 0 and at_most:
        warnings.warn(
            f"{source}: the largest count is {most:.0f}, first on line {at_most[0].line}, and it counts as solved. "
            f"If that was the budget, import it into a new folder with --budget {most:.0f}.",
            stacklevel=2,
        )
    spellings = defaultdict(set)
    for count in counts:
        spellings[count.method.casefold()].add(count.method)
    for names in spellings.values():
        if len(names) > 1:
            warnings.warn(f"{source}: {' and '.join(sorted(names))} count as different methods.", stacklevel=2)


def _kept_records(
    folder: Path, plan: Plan, methods: list[str], records: Mapping[RunKey, Outcome]
) -> dict[RunKey, Outcome]:
    """What the campaign already has of these methods. It may gain runs, but none changes."""
    cure = "Give --replace to replace its results, or rename the method in the file."
    for method in methods:
        if method in plan.methods and plan.methods[method].evidence != "imported":
            raise InputError(f"{folder} has its own runs of {method}. {cure}")
    kept = {record.key: record.outcome for record in store.read_records(folder) if record.key.method in methods}
    for key, outcome in records.items():
        if key in kept and (kept[key].status, kept[key].trials) != (outcome.status, outcome.trials):
            raise InputError(
                f"{folder} has other counts of {key.method} on {key.group}, function {key.function}. {cure}"
            )
    return kept


def _with_methods(plan: Plan, methods: list[str], keys: list[RunKey], counts: list[Count]) -> Plan:
    repeats = dict.fromkeys(methods, 1)
    for key in keys:
        repeats[key.method] = max(repeats[key.method], key.repeat + 1)
    entries = {method: MethodEntry(count > 1, "imported", repeats=count) for method, count in repeats.items()}
    groups = dict(map(standard_group, sorted({count.class_number for count in counts})))
    return replace(plan, groups={**plan.groups, **groups}, methods={**plan.methods, **entries})
