"""This module makes a problem of a GKLS function."""

from typing import TYPE_CHECKING, Any

import numpy as np

from gkls2py.problems.definition import Definition
from gkls2py.problems.problem import Problem

if TYPE_CHECKING:
    from gkls2py.gkls.function import GKLS


class Gkls(Definition):
    name = "gkls"
    title = "GKLS function"
    formula = "the paraboloid |x − T|², dented by basins whose minima are known"
    is_generated = True

    @classmethod
    def build(cls, n: int, **options: Any) -> Problem:
        from gkls2py.gkls.function import GKLS

        return from_gkls(GKLS(**{"dim": n, **options}))


def from_gkls(f: "GKLS") -> Problem:
    """Return a GKLS function as a problem that starts at the centre of its box."""
    return Problem(
        f,
        None if f.kind == "ND" else f.gradient,
        f.hessian if f.kind == "D2" else None,
        x0=np.mean(f.bounds, axis=1),
        bounds=f.bounds,
        confined=f.outside == "penalty",
        minimizers=f.minimizers,
        vectorized=True,
        name=f"GKLS function {f.number}",
    )
