"""A campaign in the format of IOHprofiler, for IOHanalyzer and iohinspector.

A class is a function there, and its 100 functions are the instances. The value is the error, so the optimum is 0.
"""

import itertools
import json
import re
import warnings
from collections import defaultdict
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

from gkls2py.campaign.groups import GklsClass, standard_number
from gkls2py.campaign.history import errors_of
from gkls2py.campaign.records import Record
from gkls2py.campaign.reporting.tally import Tally
from gkls2py.errors import InputError
from gkls2py.gkls.parameters import PENALTY, STANDARD_CLASSES
from gkls2py.support.atomic import remove, write_text

FORMAT = "0.3.18"
WRITTEN = ".written-by-gkls2py"  # This file lists those of an export, so that the next one can replace them.


def export(tally: Tally, target: Path) -> None:
    """Write the runs in IOHprofiler's format, with one subfolder for each method."""
    files = dict(_files(tally))
    if not files:
        raise InputError(
            f"{tally.folder} has no GKLS run with a history. Imported counts and format 1 store none; run bench again."
        )
    _clear(target)
    write_text(target / WRITTEN, "\n".join(files))
    for name, text in files.items():
        (target / name).parent.mkdir(parents=True, exist_ok=True)
        write_text(target / name, text)


def _clear(target: Path) -> None:
    """Delete the files of an earlier export. A folder that holds any others is refused."""
    target.mkdir(parents=True, exist_ok=True)
    earlier = (target / WRITTEN).read_text("utf-8").split() if (target / WRITTEN).is_file() else []
    present = {path.relative_to(target).as_posix() for path in target.rglob("[!.]*") if path.is_file()}
    if not present <= set(earlier):
        raise InputError(f"{target} holds files that are not from an earlier export. Choose a new or an empty folder.")
    for name in present:
        remove(target / name)
        for folder in Path(name).parents[:-1]:
            with suppress(OSError):  # A folder can be removed only when its last file has gone.
                (target / folder).rmdir()


def _files(tally: Tally) -> Iterator[tuple[str, str]]:
    """Give the name and the text of each file of the export."""
    runs: dict[tuple[str, str], list[Record]] = defaultdict(list)
    for _, record in tally.records():
        runs[record.key.group, record.key.method].append(record)
    custom_ids = itertools.count(len(STANDARD_CLASSES) + 1)
    taken = set()
    for label, group in tally.plan.groups.items():
        if not isinstance(group, GklsClass):
            continue
        number = standard_number(group)
        function_id = number if number and number not in taken else next(custom_ids)  # A class may come in two kinds.
        taken.add(function_id)
        for place, method in enumerate(tally.methods, 1):
            records = sorted(runs[label, method], key=lambda record: record.key)
            if records and tally.cells[label, method].convergence.lacks_history:
                warnings.warn(f"{method} is left out of {label}: some of its runs have no history.", stacklevel=2)
            elif records:
                folder = f"{place}-{re.sub('[^A-Za-z0-9]+', '-', method)[:60]}"
                for name, text in _pair(records, group, function_id).items():
                    yield f"{folder}/{name}", text


def _pair(records: list[Record], group: GklsClass, function_id: int) -> dict[str, str]:
    """Return the description and the data file of one method on one class."""
    lines, runs = [], []
    for record in records:
        trials, errors = errors_of(record.outcome.best or (), group.global_value)
        # A run must start at evaluation 1, even if that showed no value. JSON has no infinity to stand for that.
        logged = {1: PENALTY}
        logged.update(zip(map(int, trials), errors.tolist(), strict=True))
        best_at = max(logged)
        last = max(record.outcome.trials, 1)
        logged[last] = logged[best_at]
        lines += ["evaluations raw_y", *(f"{trial} {error!r}" for trial, error in logged.items())]
        best = {"evals": best_at, "y": logged[best_at], "x": []}  # A campaign keeps no points.
        runs.append({"instance": record.key.function, "evals": last, "best": best})
    data_file = f"data_f{function_id}/IOHprofiler_f{function_id}_DIM{group.dim}.dat"
    description = {
        "version": FORMAT,
        "suite": "GKLS",
        "function_id": function_id,
        "function_name": records[0].key.group,
        "maximization": False,
        "algorithm": {"name": records[0].key.method, "info": ""},
        "attributes": ["evaluations", "raw_y"],
        "scenarios": [{"dimension": group.dim, "path": data_file, "runs": runs}],
    }
    return {f"IOHprofiler_f{function_id}.json": json.dumps(description), data_file: "\n".join(lines) + "\n"}
