import multiprocessing
import os
import shutil
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from support import ROOT, python

from gkls2py import GKLS


def test_python_threads_share_one_function(rng):
    f, batches = GKLS(4, 30), rng.uniform(-1, 1, (8, 100_000, 4))
    with ThreadPoolExecutor(8) as pool:
        assert np.array_equal(list(pool.map(f, batches)), f(batches))


@pytest.mark.filterwarnings("ignore:.*multi-threaded")
@pytest.mark.parametrize("start", multiprocessing.get_all_start_methods())
def test_child_processes_after_threads_ran(start, rng):
    f, x = GKLS(), rng.uniform(-1, 1, (300_000, 2))
    expected = f(x)
    with multiprocessing.get_context(start).Pool(1) as pool:
        assert np.array_equal(pool.apply_async(f, (x,)).get(120), expected)


@pytest.mark.extended
def test_an_install_with_nowhere_to_cache(tmp_path):
    # A file where each cache folder would be stops root too, which permissions do not.
    shutil.copytree(ROOT / "gkls2py", tmp_path / "gkls2py", ignore=shutil.ignore_patterns("__pycache__"))
    blocked = tmp_path / "gkls2py" / "gkls" / "__pycache__"
    blocked.touch()
    env = {**os.environ, "HOME": str(blocked), "XDG_CACHE_HOME": str(blocked), "NUMBA_CACHE_DIR": ""}
    code = "import gkls2py; f = gkls2py.GKLS(2, 300); print(gkls2py.__file__, f(f.x_min))"
    assert python("-c", code, cwd=tmp_path, env=env).stdout.split() == [str(tmp_path / "gkls2py/__init__.py"), "-1.0"]
    assert not list(tmp_path.rglob("*.nbi"))


def test_a_second_process_compiles_nothing():
    code = "from gkls2py import GKLS; GKLS()([[0, 0]] * 10_000)"
    python("-c", code)
    log = python("-c", code, env={**os.environ, "NUMBA_DEBUG_CACHE": "1"}).stdout
    assert "data loaded" in log
    assert "data saved" not in log


@pytest.mark.parametrize(
    ("code", "unwanted"),
    [
        ("import gkls2py, matlab_compat; gkls2py.GKLS()", "scipy.optimize matplotlib oct2py dash distributed"),
        ("import gkls2py.cli.app", "numba scipy matplotlib"),
        ("import gkls2py.files.points", "h5py openpyxl scipy"),
    ],
)
def test_imports_stay_light(code, unwanted):
    loaded = python("-c", f"{code}; import sys; print(*sys.modules)").stdout.split()
    assert not set(unwanted.split()) & set(loaded)


COMPILES_ONE_KERNEL = "from gkls2py.gkls.sequence import open_stream; print(open_stream(2000437)[1009] % 2**52)"


@pytest.mark.extended
def test_a_damaged_cache_is_compiled_again(tmp_path):
    env = {**os.environ, "NUMBA_CACHE_DIR": str(tmp_path)}
    expected = python("-c", COMPILES_ONE_KERNEL, env=env).stdout
    for pattern, damage in (
        ("*.nbc", lambda data: data[:600] + bytes(300) + data[900:]),
        ("*.nbc", lambda data: data[:100]),
        ("*.nbi", lambda data: b""),
    ):
        (file,) = tmp_path.rglob(pattern)
        file.write_bytes(damage(file.read_bytes()))
        assert python("-c", COMPILES_ONE_KERNEL, env=env).stdout == expected
    assert "data saved" not in python("-c", COMPILES_ONE_KERNEL, env={**env, "NUMBA_DEBUG_CACHE": "1"}).stdout


def test_a_zipped_package_with_nowhere_to_cache(tmp_path):
    archive = shutil.make_archive(tmp_path / "packed", "zip", ROOT, "gkls2py")
    env = {**os.environ, "PYTHONPATH": archive, "HOME": archive, "XDG_CACHE_HOME": archive, "NUMBA_CACHE_DIR": ""}
    code = f"{COMPILES_ONE_KERNEL}; import gkls2py as g; print(g.__file__, g.minimize(g.problems.get('test1')).status)"
    printed = python("-c", code, cwd=tmp_path, env=env).stdout.split()
    assert printed == ["4475030575758074", os.path.join(archive, "gkls2py", "__init__.py"), "converged"]


SMALL_REQUESTS = """
import sys, numpy as np
from gkls2py import GKLS
from gkls2py.gkls import interpreter
interpreter.microseconds_left = float(sys.argv[1])
for dim, kind, outside in [(2, "D2", "penalty"), (3, "ND", "extend"), (11, "D", "paraboloid")]:
    f = GKLS(dim, 7, number=38, kind=kind, outside=outside)
    x = np.vstack([f.minimizers, f.minimizers * 0.97, [[3.0] * dim, [np.nan] * dim, [1e200] * dim]])
    calls = [f, f.gradient, f.hessian][: len({"ND": "f", "D": "fg", "D2": "fgh"}[kind])]
    print(repr(f(x[8])), [a.tobytes() for a in (f.data[0], *(call(p) for call in calls for p in (x, x[9:10])))])
"""


def test_small_first_requests_compile_nothing_and_give_the_same_bits(tmp_path):
    env = {**os.environ, "NUMBA_CACHE_DIR": str(tmp_path)}
    interpreted = python("-W", "error::RuntimeWarning", "-c", SMALL_REQUESTS, "inf", env=env).stdout
    python("-m", "gkls2py", "info", env=env)
    assert not list(tmp_path.rglob("*.nbi"))
    assert interpreted == python("-c", SMALL_REQUESTS, "0").stdout


ON_A_TERMINAL = "import sys; sys.stderr.isatty = lambda: True\n"


@pytest.mark.extended
def test_only_our_own_compilation_is_announced_once_and_only_on_a_terminal(tmp_path):
    def notices(code, cache):
        env = {**os.environ, "NUMBA_CACHE_DIR": str(tmp_path / cache)}
        return python("-c", code, env=env).stderr.count("compiling")

    two_kernels = f"{COMPILES_ONE_KERNEL}; from gkls2py.methods.partition import samples; import numpy as np; "
    two_kernels += "samples.grid_to_points(np.ones((1, 1), int), 0, 1, np.zeros((3, 1)), np.zeros((1, 1)))"
    users_own = "; import numba; __name__ = 'gkls2py.of_a_user'; numba.njit(lambda: 1)()"
    assert notices(COMPILES_ONE_KERNEL, "piped") == 0
    assert notices(ON_A_TERMINAL + two_kernels, "watched") == 1
    assert notices(ON_A_TERMINAL + two_kernels + users_own, "watched") == 0


EVERY_PATH = """
import zlib, numpy as np
from gkls2py import GKLS, jit, minimize
from gkls2py.gkls import interpreter
interpreter.microseconds_left = 0
for dim, minima in [(2, 10), (2, 60), (7, 22)]:  # a scan, a grid and a sieve
    f = GKLS(dim, minima, kind="D2")
    x = np.vstack([np.tile(f.minimizers * 0.99, (30, 1))[:270], [[3.0] * dim, [np.nan] * dim]])
    print(repr(f(x[1].tolist())), repr(f(x[1])), [zlib.crc32(call(x)) for call in (f, f.gradient, f.hessian)])
print(float(jit.value(f.data, x[1])))
for method in ("jones-direct", "birect", "adc", "multk"):
    print(minimize(GKLS(), method=method, maxfev=150).x.tolist())
"""


@pytest.mark.extended
def test_everything_works_with_the_compiler_disabled():
    plain = python("-W", "error::RuntimeWarning", "-c", EVERY_PATH, env={**os.environ, "NUMBA_DISABLE_JIT": "1"})
    assert plain.stdout == python("-c", EVERY_PATH).stdout


WITHOUT_NUMBAS_INTERNALS = """
import sys, numba
from numba.core import caching, cpu, event
from unittest.mock import patch
with patch.dict(vars(caching)), patch.dict(vars(event)), patch.object(cpu, "CPUTargetOptions", object):
    del caching.CompileResultCacheImpl, event.Listener
    from gkls2py.gkls import compile, point, sequence
assert "_nrt" not in compile.SHARED_OPTIONS
import gkls2py
f = gkls2py.GKLS(2, 5, -1, 0.8, 0.4, 38, "D2")
print(sequence.open_stream(2000437)[1009] % 2**52, round(point.packed_value(*f.data, f._pack(-1, -1)), 4))
"""


@pytest.mark.extended
def test_numbas_public_interface_is_enough(tmp_path):
    done = python("-c", WITHOUT_NUMBAS_INTERNALS, env={**os.environ, "NUMBA_CACHE_DIR": str(tmp_path)})
    assert done.stdout.split() == ["4475030575758074", "6.414"]
    assert list(tmp_path.rglob("*.nbi"))
