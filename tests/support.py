"""Several test files share these helpers."""

import json
import os
import shutil
import subprocess
import sys
import time
from importlib.util import find_spec
from pathlib import Path

import numpy as np
import pytest
import scipy

ROOT = Path(__file__).parent.parent
OLD_SCIPY = np.lib.NumpyVersion(scipy.__version__) < "1.17.1"
CLASS_FIELDS = ("dim", "num_minima", "global_value", "global_dist", "global_radius", "number")
CLASS_38 = (2, 5, -1, 0.8, 0.4, 38)
FLAGS_38 = ("--minima", 5, "--global-dist", 0.8, "--global-radius", 0.4, "--number", 38)


def load(name):
    return json.loads((ROOT / "tests" / "data" / name).read_text("utf-8"))


def require_program(*names):
    """Return the first of the programs that is on the PATH. Without one, the test skips, or fails in CI."""
    for name in names:
        if path := shutil.which(name):
            return path
    reason = f"{names[0]} is not installed. Get it from your package manager or, without root, from conda-forge."
    pytest.fail(reason) if os.environ.get("CI") else pytest.skip(reason)


posix_only = pytest.mark.skipif(os.name != "posix", reason="It needs signals, a shell or file locks of POSIX.")


def require_fork():
    if not hasattr(os, "fork"):
        pytest.skip("This platform has no fork.")


def run(*command, ok=True, **options):
    options = {"stdin": subprocess.DEVNULL, "errors": "replace", **options}
    done = subprocess.run(list(map(str, command)), capture_output=True, text=True, timeout=500, **options)
    assert (done.returncode == 0) == ok, done.stdout + done.stderr
    return done


def wait_until(condition):
    """The limit only keeps a broken test from hanging; no machine is that slow."""
    deadline = time.monotonic() + 400
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.02)


def python(*arguments, **options):
    return run(sys.executable, *arguments, **options)


def relative_error(result, expected):
    """Return the largest error of any row, relative to that row."""
    result, expected = np.asarray(result), np.asarray(expected)
    assert result.shape == expected.shape
    result, expected = result.reshape(len(result), -1), expected.reshape(len(expected), -1)
    return (abs(result - expected).max(axis=1) / (1 + abs(expected).max(axis=1))).max()


def differences(function, x, step=1e-6):
    """Return central differences, with the variable along the last axis."""
    return np.stack([(function(x + h) - function(x - h)) / (2 * step) for h in step * np.eye(x.shape[-1])], axis=-1)


def in_basins(f, rng, count, low=0.0, high=1.0):
    """Return points that lie between the shares `low` and `high` of a basin's radius from its minimizer."""
    rows = rng.integers(1, f.num_minima, count)
    directions = rng.normal(size=(count, f.dim))
    directions /= np.linalg.norm(directions, axis=1, keepdims=True)
    return f.minimizers[rows] + directions * (f.radii[rows] * rng.uniform(low, high, count))[:, None]


def require_octave():
    if not os.environ.get("CI") and find_spec("oct2py") is None:
        pytest.skip("oct2py is not installed; `make test` installs it")
    return require_program("octave-cli", "octave")


def traces(program):
    found = load(f"{program}-traces.json")["traces"]
    return [pytest.param(t, id=f"{i}-{t.get('algorithm') or t['method']}") for i, t in enumerate(found)]


def assert_trace(expected, atol, path, **found):
    """Assert that the counts and statuses are exact, and that the points are within the tolerance."""
    found.update(path_length=len(path), first_points=path[:6], final_point=path[-1])
    for name, value in expected.items():
        if name in ("first_points", "final_point", "returned_value"):
            np.testing.assert_allclose(found[name], value, rtol=1e-12, atol=atol, err_msg=name)
        else:
            assert found[name] == value, name


class Tally:
    """This counts calls independently of the counter under test."""

    def __init__(self, function):
        self.function, self.calls = function, 0

    def __call__(self, *arguments):
        self.calls += 1
        return self.function(*arguments)
