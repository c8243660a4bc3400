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


def test_an_install_with_nowhere_to_cache(tmp_path):
    # A file where each cache folder would be stops root too, which permissions do not.
    shutil.copytree(ROOT / "gkls2py", tmp_path / "gkls2py", ignore=shutil.ignore_patterns("__pycache__"))
    blocked = tmp_path / "gkls2py" / "gkls" / "__pycache__"
    blocked.touch()
    env = {**os.environ, "HOME": str(blocked), "XDG_CACHE_HOME": str(blocked), "NUMBA_CACHE_DIR": ""}
    code = "import gkls2py; f = gkls2py.GKLS(); print(gkls2py.__file__, f(f.x_min))"
    assert python("-c", code, cwd=tmp_path, env=env).stdout.split() == [str(tmp_path / "gkls2py/__init__.py"), "-1.0"]
    assert not list(tmp_path.rglob("*.nbi"))


def test_a_second_process_compiles_nothing():
    code = "from gkls2py import GKLS; GKLS()([0, 0])"
    python("-c", code)
    log = python("-c", code, env={**os.environ, "NUMBA_DEBUG_CACHE": "1"}).stdout
    assert "data loaded" in log
    assert "data saved" not in log


@pytest.mark.parametrize(
    ("code", "unwanted"),
    [
        ("import gkls2py, matlab_compat; gkls2py.GKLS()", "scipy.optimize matplotlib oct2py dash distributed"),
        ("import gkls2py.cli", "numba scipy matplotlib"),
    ],
)
def test_imports_stay_light(code, unwanted):
    loaded = python("-c", f"{code}; import sys; print(*sys.modules)").stdout.split()
    assert not set(unwanted.split()) & set(loaded)
