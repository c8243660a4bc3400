"""What a type checker, and so an editor, knows of a user's script."""

import pytest
from support import ROOT, python

SCRIPT = """
from typing import assert_type

import numpy as np
from numpy.typing import NDArray

from gkls2py import GKLS, campaign, minimize, problems
from matlab_compat import gkls2matlab, gkls2matlab2

f = GKLS.standard(1, number=54)
assert_type(f([0.5, 0.25]), float)
assert_type(f(f.x_min), float)
assert_type(f(np.zeros(2)), float)
assert_type(f([[0.5, 0.25]]), NDArray[np.float64])
population = np.zeros((10, 2))
assert_type(f(population), NDArray[np.float64])
f(np.random.default_rng().uniform(-1, 1, (10, 2))).min()  # Its shape is not known, so nothing may be claimed.
assert_type(f.partial((0.5, 0.25), 0), float)
assert_type(f.gradient([0, 0]), NDArray[np.float64])
assert_type(problems.get("banana")([1, 1]), float)
assert_type(gkls2matlab2(5, -1, 0.8, 0.4, "D2_func", 38, -1, -1), float)
assert_type(gkls2matlab(2, 5, -1, 0.8, 0.4, "info", 38), NDArray[np.float64])
assert_type(campaign.run(["adc", minimize], "run", classes=[1, {"dim": 3}]), campaign.Results)

# Strict mode refuses a comment that ignores nothing, so each of these lines must be an error.
minimize("banana")  # type: ignore[arg-type]
GKLS(bounds=print)  # type: ignore[arg-type]
campaign.run("adc", "run", classes=1.5)  # type: ignore[arg-type]
"""


@pytest.mark.extended
def test_a_users_script(tmp_path):
    (tmp_path / "script.py").write_text(SCRIPT)
    python("-m", "mypy", "--strict", "--follow-imports=silent", tmp_path / "script.py", cwd=ROOT)
