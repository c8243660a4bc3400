import numpy as np
import pytest
import scipy.optimize
from hypothesis import given
from hypothesis import strategies as st

from gkls2py import GKLS
from gkls2py.campaign.trials import Finished, count_trials
from gkls2py.methods.foreign import scipy_direct

F = GKLS.standard(1, 54, "D2")


@given(st.integers(0, 10**6), st.integers(1, 300))
def test_any_mix_of_calls_is_counted_point_by_point(seed, budget):
    rng, verdicts = np.random.default_rng(seed), []
    points = F.x_min + rng.uniform(-0.2, 0.2, (400, 2))
    f, _ = count_trials(F, 1e-4, budget, lambda *verdict: verdicts.append(verdict))
    for batch in np.split(points, np.sort(rng.integers(0, 400, 200))):
        given = batch[0] if len(batch) == 1 else batch
        try:
            rng.choice([f, f.gradient, f.hessian])(given.tolist() if len(batch) and rng.random() < 0.3 else given)
        except Finished:
            continue
    hits = [k for k, x in enumerate(points[:budget], 1) if max(abs(x - F.x_min)) <= 0.02]
    assert verdicts == [("solved", hits[0]) if hits else ("budget", budget)]


def test_the_solver_gets_the_values_and_not_the_minimizer():
    f, trials = count_trials(F, 1e-4, 10, print)
    assert (f([0, 0]), trials()) == (F([0, 0]), 1)
    assert set(vars(f)) == {"gradient", "hessian", "dim"}
    with pytest.raises(ValueError, match="shape"):
        f([0, 0, 0])


@pytest.mark.parametrize("locally_biased", [False, True])
@pytest.mark.parametrize("dim", [2, 4])
def test_direct_asks_for_the_same_points_when_it_outgrows_its_first_room(dim, locally_biased, monkeypatch):
    def points(optimize):
        f, seen = GKLS(dim), []

        def objective(x):
            seen.append(x.tolist())
            if len(seen) == 9000:
                raise Finished
            return f(x)

        with pytest.raises(Finished):
            optimize(objective, np.array(f.bounds))
        return seen

    monkeypatch.setattr(scipy_direct, "FIRST_ROOM", 2000)
    settings = {"eps": 1e-4, "vol_tol": 0, "len_tol": 0, "maxfun": 10**6, "maxiter": 10**6}
    expected = points(lambda f, box: scipy.optimize.direct(f, box.tolist(), locally_biased=locally_biased, **settings))
    assert points(lambda f, box: scipy_direct.search(f, box, 10**6, 0, locally_biased)) == expected
