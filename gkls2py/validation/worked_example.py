"""In the worked example of optim, all five methods reach (-3, -1) on test1 from their usual starts."""

import numpy as np

from gkls2py import minimize, problems
from gkls2py.support.arrays import Array
from gkls2py.validation.findings import Finding, Group, verdict_on

STARTS = {"sd": (10.0, 10.0), "gc": (10.0, 10.0), "nr": (10.0, 10.0), "nm": (10.0, 10.0), "hj": (0.0, 0.0)}
MINIMIZER = np.array([-3.0, -1.0])
HALF_A_DIGIT = 0.005


def _in_python(name: str) -> Array:
    return minimize(problems.get("test1"), STARTS[name], f"optim-{name}").x


def _in_octave(name: str) -> Array:
    from gkls2py.octave import distribution
    from gkls2py.octave.session import call

    function = "hooke_jeeves" if name == "hj" else name
    file = distribution.folder() / "optim" / f"{function}.m"
    first, second = call(function, "test1", np.array(STARTS[name]), outputs=2, file=file)
    return np.ravel(first if name == "nm" else second)


def group(language: str) -> Group:
    findings = []
    for name in STARTS:
        x = _in_octave(name) if language == "Octave" else _in_python(name)
        cells = (name, "-3, -1", f"{x[0]:.4f}, {x[1]:.4f}")
        findings.append(Finding(cells, verdict_on(abs(x - MINIMIZER).max(), HALF_A_DIGIT)))
    meaning = "On test1, a method of optim must reach (-3, -1) to two decimals."
    return Group(f"optim's example in {language}", meaning, ("method", "documented", "computed"), findings)
