import numpy as np
import pytest
from support import CLASS_FIELDS, load, relative_error

from gkls2py import GKLS
from gkls2py.gkls.actions import info_table
from gkls2py.gkls.sequence import BLOCK, MASK, open_stream

CASES = load("gkls-cases.json")["cases"]


def test_the_seeding_gives_the_known_words():
    words = (open_stream(2000437)[BLOCK:] & MASK).tolist()
    assert (words[0], words[1], words[99]) == (4475030575758074, 3535084030644582, 771462445233653)


@pytest.mark.parametrize("kind", ["ND", "D", "D2"])
@pytest.mark.parametrize("case", CASES, ids=lambda c: f"{c['dim']}d-{c['num_minima']}-{c['number']}")
def test_against_the_authors_library(case, kind):
    f = GKLS(*(case[name] for name in CLASS_FIELDS), kind=kind, bounds=case["bounds"])
    assert relative_error(info_table(f)[case.get("info_rows", slice(None))], case["info"]) <= 1e-14
    assert f.delta == case["delta"]
    assert relative_error(f(case["points"]), case[f"{kind}_func"]) <= 1e-12
    if kind != "ND":
        assert relative_error(f.gradient(case["points"]), case[f"{kind}_gradient"]) <= 1e-10
    if kind == "D2":
        assert relative_error(f.hessian(case["points"]), case["D2_hessian"]) <= 1e-10


@pytest.mark.parametrize(
    ("label", "number", "published"),
    [
        (1, 54, (0.6841412937, 0.0664381137)),
        (1, 58, (-0.2371142181, 0.5791244672)),
        (2, 87, (-0.7666182501, -0.0761813931)),
    ],
)
def test_published_global_minimizers(label, number, published):
    np.testing.assert_allclose(GKLS.standard(label, number).x_min, published, rtol=0, atol=5e-11)
