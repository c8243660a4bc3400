"""Python and Octave must both refuse these calls with the same text. A call with two faults shows which comes first."""

import numpy as np

NAN, INF = float("nan"), float("inf")
POINT, MESH = np.array([[0.1, 0.2]]), np.zeros((2, 3))
POINTS = "Wrong target points matrix dimension"
INTERNAL = "Internal error generating the function: check input data to be consistent"


def one(*tail, dim=2, m=5, value=-1, dist=0.8, radius=0.4, action="D2_func", number=38):
    return "gkls2matlab", (dim, m, value, dist, radius, action, number, *tail)


def two(*tail, **changes):
    return "gkls2matlab2", one(*tail, **changes)[1][1:]


BAD_CALLS = [
    (one(POINT, action="d2_func", dim=1), "Wrong action string", "Did you mean 'D2_func'"),
    (one(POINT, action="hessian"), "Wrong action string", "Did you mean 'D2_hessian'"),
    (two(action="100%s \\n'"), "Wrong action string", "100%s \\n'"),
    (one(POINT, action=10), "Wrong action number", "got 10"),
    (one(POINT, action=-0.5), "Wrong action number", "got -0.5"),
    (one(POINT, action=NAN), "Wrong action number", "NaN"),
    (one(POINT, action=POINT), "Wrong action number", "1 x 2"),
    (one(dim=1), "Wrong input arguments number", "takes points"),
    (two(0.1), "Wrong input arguments number", "takes x, y"),
    (one(POINT, action=4), "Wrong input arguments number", "d1"),
    (one(POINT, 1, 1, action=5), "Wrong input arguments number", "no d2"),
    (two(0.1, 0.2, 1, action=6), "Wrong input arguments number", "d1, d2"),
    (one(POINT, dim=1.9, m=1), "Wrong dimension: must be a scalar >= 2", "got 1.9"),
    (one(POINT, dim=INF), "Wrong dimension: must be a scalar >= 2", "Inf"),
    (one(POINT, dim="2"), "Wrong dimension: must be a scalar >= 2", "the text '2'"),
    (one(POINT, m=1, value=NAN), "Wrong minima number: must be a scalar >=2", "got 1"),
    (one(POINT, value=-1j, dist=0), "Wrong global minimizer value: must be a scalar", "complex"),
    (one(POINT, value=-INF), "Wrong global minimizer value: must be a scalar", "-Inf"),
    (one(POINT, dist=0, radius=0), "Wrong distance: must be a scalar > 0", "got 0"),
    (two(0.1, 0.2, dist=POINT), "Wrong distance: must be a scalar > 0", "1 x 2"),
    (one(POINT, radius=NAN, number=0), "Wrong radius: must be a scalar > 0", "NaN"),
    (one(MESH, number=0.5), "Wrong test number: must be an integer 0 < i <= 100", "0.5"),
    (one(POINT, number=101), "Wrong test number: must be an integer 0 < i <= 100", "101"),
    (one(MESH, value=1), f"{POINTS}: must be n x dim", "transpose it"),
    (one(POINT * 1j), f"{POINTS}: must be n x dim", "complex"),
    (one("ab"), f"{POINTS}: must be n x dim", "the text 'ab'"),
    (one(np.zeros((3, 2, 2))), f"{POINTS}: must be n x dim", "3 x 2 x 2"),
    (two(MESH, MESH.T), f"{POINTS}: must have the same dimension", "3 x 2"),
    (two(0.1, 1j), f"{POINTS}: must have the same dimension", "complex"),
    (one(MESH.T, action=7), f"{POINTS} for specified action", "got 3"),
    (two(MESH, MESH, action=9), f"{POINTS} for specified action", "got 6"),
    (one(POINT, 0, 0, action=6), "Wrong first partial derivative index", "start at 1"),
    (two(0.1, 0.2, 3, action=4, value=1), "Wrong first partial derivative index", "got 3"),
    (one(POINT, 1, NAN, action=6), "Wrong second partial derivative index", "NaN"),
    (one(action=0, dim=1009, value=1), "Error allocating domain", "1008"),
    (one(POINT, value=0), INTERNAL, "global_value < -1e-10"),
    (one(POINT, dist=1), INTERNAL, "global_dist < 1"),
    (two(0.1, 0.2, radius=0.41), INTERNAL, "global_radius <= 0.4"),
    (one(action=0, dim=100, m=1e9), INTERNAL, "at most 10000"),
]
