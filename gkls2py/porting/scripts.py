"""Running the two scripts of a comparison, each in a process of its own and in its own folder."""

import os
import pickle
import subprocess
import sys
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from gkls2py.errors import InputError
from gkls2py.octave import distribution
from gkls2py.octave.program import start_octave
from gkls2py.octave.text import unescaped
from gkls2py.porting.saved import saved_variables
from gkls2py.support.processes import descendants, end_processes

CALLS = "calls"  # These are the names of the files in a script's scratch folder.
VARIABLES = "variables"
OUTPUT = "output"
_RUN_SCRIPT = "addpath(getenv('GKLS2PY_TOOLBOX')); source(fullfile(getenv('GKLS2PY_PORTING'), 'gkls2py_run_script.m'));"
_SHOWN_BYTES = 3000


@dataclass
class Workspace:
    """The variables that a script has left, in their plain form, and what else is known of its run."""

    variables: dict[str, Any]
    loop_counters: set[str] = field(default_factory=set)
    draws_random_numbers: bool = False
    calls_in_optimizers: int = 0


def run_in_octave(script: Path, scratch: Path, timeout: float) -> Workspace:
    """Run a .m script, with the user's startup files unless oct2py's switch says otherwise."""
    names = {
        "GKLS2PY_TOOLBOX": distribution.folder(),
        "GKLS2PY_PORTING": Path(__file__).resolve().with_name("m"),
        "GKLS2PY_BRIDGE": distribution.BRIDGE,
        "GKLS2PY_SCRIPT": script.absolute(),
        "GKLS2PY_SCRATCH": scratch,
    }
    (scratch / "gnuplot").write_text("#!/bin/sh\necho gnuplot 5.4 patchlevel 0\n")  # gkls2py_hide_plots.m says why.
    (scratch / "gnuplot").chmod(0o700)
    startup = os.environ.get("OCT2PY_LOAD_OCTAVERC", "").lower() not in ("0", "false", "no", "off", "f", "n")
    with (scratch / OUTPUT).open("wb") as errors:
        process = start_octave(_RUN_SCRIPT, script.parent, names, startup, stdout=subprocess.DEVNULL, stderr=errors)
    _wait(process, script, scratch, timeout)
    saved = saved_variables(scratch / VARIABLES, unescaped)
    return Workspace(saved["variables"], set(), bool(saved["is_random"].item()), int(saved["in_optimizers"].item()))


def run_in_python(script: Path, scratch: Path, timeout: float) -> Workspace:
    """Run a Python script in a fresh interpreter that finds the same libraries as this one."""
    path = [os.path.abspath(entry) for entry in sys.path]
    code = f"import sys; sys.path[:] = {path!a}; import gkls2py.porting.python_script as m; m.main()"
    environment = os.environ | {"MPLBACKEND": "agg", "PYTHONDONTWRITEBYTECODE": "1", "PYTHONIOENCODING": "utf-8"}
    with (scratch / OUTPUT).open("wb") as errors:
        process = subprocess.Popen(
            [sys.executable, "-c", code, script.absolute(), scratch],
            cwd=script.parent,
            env=environment,
            stdin=subprocess.DEVNULL,
            stdout=subprocess.DEVNULL,
            stderr=errors,
        )
    _wait(process, script, scratch, timeout)
    return pickle.loads((scratch / VARIABLES).read_bytes())


def _wait(process: Any, script: Path, scratch: Path, timeout: float) -> None:
    """Wait for a script, and raise its own error if it has failed."""
    try:
        status = process.wait(timeout)
    except subprocess.TimeoutExpired:
        raise InputError(
            f"{script} did not finish within {timeout:g} s. Look for an endless loop, or raise the timeout."
        ) from None
    finally:
        if process.poll() is None:
            end_processes(descendants(process.pid))
            process.kill()
            process.wait()
    if status or not (scratch / VARIABLES).exists():
        with (scratch / OUTPUT).open("rb") as output:
            output.seek(max(0, output.seek(0, os.SEEK_END) - _SHOWN_BYTES))
            lines = output.read().decode(errors="replace").splitlines()
        # Octave 7 prints this at every exit.
        said = "\n".join(line for line in lines if "ignoring const execution_exception" not in line).strip()
        raise InputError(f"{script} failed{f' with status {status}' if not said else ':'}\n{said}".strip())
