"""AGS, against the published means and the figures of its specification."""

import math

import numba
import numpy as np
import pytest

from gkls2py import GKLS, InputError, minimize
from gkls2py.methods.partition import curve
from gkls2py.methods.registry import METHODS


@numba.njit
def point_on_curve(t, dim, density):
    y = np.empty(dim)
    curve.point_on_curve(t, density, y)
    return y


def cells(dim, density, count):
    places = (np.arange(count) + 0.5) / 2 ** (dim * density)
    return np.array([point_on_curve(t, dim, density) * 2**density for t in places]).astype(int)


def as_text(path):
    return " ".join("".join(map(str, cell)) for cell in path)


def test_the_curve():
    assert as_text(cells(2, 2, 16)) == "00 10 11 01 02 03 13 12 22 23 33 32 31 21 20 30"
    assert as_text(cells(3, 2, 10)) == "000 100 110 010 011 111 101 001 002 003"
    assert point_on_curve(0.3, 3, 12).tolist() == [0.4000244140625, 0.5999755859375, 0.5999755859375]
    assert point_on_curve(0.3, 5, 10).tolist() == [
        0.33349609375,
        0.60009765625,
        0.99951171875,
        0.39990234375,
        0.60009765625,
    ]


@pytest.mark.parametrize(("dim", "density"), [(2, 5), (3, 3), (4, 3), (6, 2)])
def test_the_curve_passes_through_every_cell_from_neighbour_to_neighbour(dim, density):
    path = cells(dim, density, 2 ** (dim * density))
    assert len(np.unique(path, axis=0)) == len(path)
    assert (abs(np.diff(path, axis=0)).sum(axis=1) == 1).all()


def trials_and_iterations(f, **options):
    asking = METHODS["ags"].rounds(np.array(f.bounds), **{**METHODS["ags"].defaults, **options})
    points = next(asking)
    for iteration in range(1, 100_000):
        hits = (abs(points - f.x_min) <= 0.02).all(axis=1)
        if hits.any():
            return (iteration - 1) * len(points) + hits.argmax() + 1, iteration
        points = asking.send(f(points))
    raise AssertionError("The function was not solved.")


def test_the_published_mean_of_class_1():
    trials = [trials_and_iterations(GKLS.standard(1, k), r=4.6)[0] for k in range(1, 101)]
    assert np.mean(trials) == pytest.approx(254.89)


def test_eight_points_an_iteration():
    counts = [trials_and_iterations(GKLS.standard(2, k), r=6.5, points=8) for k in range(1, 101)]
    assert np.mean(counts, axis=0) == pytest.approx([835.84, 104.86])


@pytest.mark.parametrize("dim", [1, 2, 3])
def test_it_copes_with_regions_that_have_no_value(dim):
    result = minimize(
        lambda x: ((x - 0.6) ** 2).sum() if x[0] > 0.3 else math.nan, np.zeros(dim), "ags", bounds=(-1, 1), maxfev=3000
    )
    assert result.fun < 1e-3
    assert minimize(lambda x: math.nan, np.zeros(dim), "ags", bounds=(-1, 1), maxfev=50).nfev == 50


def test_limits():
    for dim, options, words in ((11, {}, "at most 10"), (5, {"density": 11}, "at most 10"), (2, {"r": 1}, "1 < r")):
        with pytest.raises(InputError, match=words):
            minimize(GKLS(dim=dim), method="ags", **options)
    assert minimize(GKLS(dim=10), method="ags", maxfev=200).nfev == 200
    assert minimize(GKLS(), method="ags", tol=0.01).status == "finished"
