"""A campaign's folder: campaign.json says what was asked, and results.jsonl gains a line for each finished run."""

import json
import os
import platform
import time
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from importlib.metadata import version
from pathlib import Path
from typing import Any

from filelock import FileLock, Timeout

from gkls2py.errors import InputError
from gkls2py.files.atomic import write_text
from gkls2py.files.text import decode_lines, read_bytes
from gkls2py.methods.status import Status

FORMAT = 1
PLAN, RESULTS = "campaign.json", "results.jsonl"
FIELDS = {
    "group": str,
    "method": str,
    "function": int,
    "repeat": int,
    "status": str,
    "trials": int,
    "seconds": int | float,
}
MISHAPS = ("gave up", "error", "timeout", "crashed")
STATUSES = {"solved", "budget", "too large", *MISHAPS, *Status}
NEEDED: dict[str, Callable[[Any], Any]] = {
    "functions": lambda numbers: list(map(int, numbers)),
    "budget": int,
    "repeats": int,
}
Record = dict[str, Any]


def read_plan(folder: Path) -> dict[str, Any]:
    path = folder / PLAN
    if not path.is_file():
        raise InputError(f"{folder} holds no campaign: {PLAN} is missing. Name the folder given to bench as --out.")
    try:
        plan = json.loads("\n".join(decode_lines(read_bytes(path, 2**26), str(path))))
        if plan["version"] > FORMAT:
            raise InputError(f"{path} has format {plan['version']}, from a newer gkls2py. Upgrade to read it.")
        plan["options"] = {**plan["options"], **{name: kind(plan["options"][name]) for name, kind in NEEDED.items()}}
        return {**plan, "groups": dict(plan["groups"].items()), "methods": dict(plan["methods"].items())}
    except InputError:
        raise
    except (ValueError, KeyError, TypeError, AttributeError) as error:
        raise InputError(f"{path} is damaged ({error!r}). Restore it from a copy, or use a new folder.") from None


def _parse(line: str) -> Record | None:
    try:
        record = json.loads(line)
        return (
            record
            if record["status"] in STATUSES and all(isinstance(record[name], kind) for name, kind in FIELDS.items())
            else None
        )
    except (ValueError, KeyError, TypeError):
        return None


def read_records(folder: Path) -> Iterator[Record]:
    """A last line that was cut off is passed over: its run simply has not finished."""
    path = folder / RESULTS
    if not path.exists():
        return
    with path.open(encoding="utf-8-sig", errors="replace") as file:
        for number, line in enumerate(file, 1):
            if record := _parse(line):
                yield record
            elif line.strip() and line.endswith("\n"):
                cure = "Save it as UTF-8." if "\0" in line else "Delete the line, and that run is made again."
                raise InputError(f"{path}, line {number} is not a result. {cure}")


def _mend_last_line(path: Path) -> None:
    with path.open("a+b") as file:
        size = file.seek(0, os.SEEK_END)
        file.seek(max(0, size - 2**20))
        tail = file.read().replace(b"\r", b"\n").rpartition(b"\n")[2]
        if _parse(tail.decode("utf-8-sig", errors="replace")):
            file.write(b"\n")
        else:
            file.truncate(size - len(tail))


def merged_plan(folder: Path, asked: dict[str, Any]) -> dict[str, Any]:
    """What the folder holds, with the new groups and methods added. Anything else must be the same."""
    libraries = {
        "python": platform.python_version(),
        **{name: version(name) for name in ("gkls2py", "numpy", "scipy", "numba")},
    }
    if not (folder / PLAN).exists():
        if folder.exists() and (not folder.is_dir() or any(not p.name.startswith(".") for p in folder.iterdir())):
            raise InputError(f"{folder} holds other files and no campaign. Choose a new or an empty folder.")
        return {"version": FORMAT, **asked, "libraries": [libraries]}
    plan = read_plan(folder)
    differences = [
        f"{name} is {_brief(plan['options'].get(name))} there and {_brief(value)} here"
        for name, value in asked["options"].items()
        if plan["options"].get(name) != value
    ]
    differences += [
        f"the code of {label} has changed"
        for label, now in asked["methods"].items()
        if plan["methods"].get(label, now) != now
    ]
    if differences:
        raise InputError(
            f"{folder} holds another campaign: {'; '.join(differences)}. "
            "Use what it was started with, give a changed solver a new name, or choose a new folder."
        )
    if libraries not in plan.setdefault("libraries", []):
        warnings.warn(f"{folder} was started with other library versions. {PLAN} lists them all.", stacklevel=2)
        plan["libraries"].append(libraries)
    return {**plan, **{key: plan[key] | asked[key] for key in ("groups", "methods")}}


def _brief(value: Any) -> str:
    is_range = isinstance(value, list) and len(value) > 2 and value == list(range(value[0], value[-1] + 1))
    return f"{value[0]}-{value[-1]}" if is_range else str(value)


@contextmanager
def writing(folder: Path, asked: dict[str, Any]) -> Iterator[Callable[[Record], None]]:
    """Hold the folder, and give a function that appends a record. A killed process loses its lock."""
    folder.mkdir(parents=True, exist_ok=True)
    try:
        lock = FileLock(folder / ".lock", timeout=0).acquire()
    except Timeout:
        raise InputError(f"Another campaign is writing to {folder}. Wait for it, or choose another folder.") from None
    with lock:
        write_text(folder / PLAN, json.dumps(merged_plan(folder, asked), indent=1) + "\n")
        for _ in read_records(folder):  # refuse a damaged file before touching it
            pass
        _mend_last_line(folder / RESULTS)
        with (folder / RESULTS).open("ab") as file:
            synced = time.monotonic()

            def append(record: Record) -> None:
                nonlocal synced
                file.write(json.dumps(record).encode() + b"\n")
                file.flush()
                if time.monotonic() - synced > 5:  # a power cut then costs seconds of work at most
                    os.fsync(file.fileno())
                    synced = time.monotonic()

            yield append
