import json
from pathlib import Path

import numpy as np
import pytest
from support import ROOT

from gkls2py import minimize, problems
from gkls2py.methods.registry import METHODS

PLUGINS = ROOT / "examples" / "plugins"


def results(outcome):
    return [json.loads(line) for line in outcome.out.splitlines()]


def test_methods_lists_the_registry(cli):
    assert set(METHODS) <= set(cli("methods").out.split())


def test_several_methods_with_options_and_a_plot(cli):
    found = results(
        cli("minimize", "rosenbrock", "--n", 6, "-m", "bfgs,pr", "-O", "restart=4", "--json", "--plot", "c.png")
    )
    expected = minimize(problems.get("rosenbrock", 6), method="pr", restart=4)
    assert (found[1]["nfev"], found[1]["x"]) == (expected.nfev, expected.x.tolist())
    assert Path("c.png").stat().st_size > 10_000


def test_each_kind_of_problem(cli):
    assert "1, 1" in cli("minimize", "(x-1)^2+(y-1)^2", "--x0", "-1.2,1").out
    assert "away, global" in cli("minimize", "--class", 1, "--number", 54, "-m", "direct").out
    own = cli("minimize", PLUGINS / "camel.py", "--x0", "0,0.5", "-m", PLUGINS / "fixed_step.py", "--json")
    assert results(own)[0]["fun"] == pytest.approx(-1.0316285)
    assert "unbounded" in cli("minimize", "x", code=1).out


def test_a_users_error_names_the_line(cli):
    Path("mine.py").write_text("def f(x):\n    return 1 / 0\n")
    assert (
        "ZeroDivisionError: division by zero (mine.py, line 2)"
        in cli("minimize", "mine.py:f", "--x0", "0,0", code=2).err
    )


def test_the_legacy_file_for_a_line_search_method(cli):
    Path("dedomena.txt").write_bytes(
        "V\r\nd\r\n100\r\n0,0001\r\nn\r\nc\r\n50\r\n100\r\n0,1\r\n2\r\n0,01\r\n\r\n".encode("utf-16")
    )
    (found,) = results(cli("minimize", "--input", "dedomena.txt", "--json"))
    p = problems.get("variably", 100)
    values, gradients = np.loadtxt("DFP re J.txt"), np.loadtxt("shmeia.txt", delimiter="\t")
    assert (values[0], values[-1], len(values)) == (p(p.x0), found["fun"], found["nit"] + 1)
    assert np.array_equal(gradients[0], p.gradient(p.x0))
    assert len(gradients) == len(np.loadtxt("DFP re cpu time.txt")) == len(values)
    Path("dedomena.txt").write_text("b p 20 1e-4 y g 0 100 0.1 2 0.618 0.01")
    cli("minimize", "--input", "dedomena.txt", "--out", "golden")
    assert sorted(path.name for path in Path("golden").iterdir()) == ["P-R J.txt", "P-R cpu time.txt", "shmeia.txt"]


def test_the_legacy_file_for_rprop(cli):
    Path("dedomena.txt").write_text("b\nr\n200\n0.0001\n1000\n0\n")
    (found,) = results(cli("minimize", "--input", "dedomena.txt", "--json"))
    first, second, *_ = rows = Path("shmeiaR.txt").read_text("utf-8").splitlines()
    assert (first.count(" "), second.count("\t"), len(rows)) == (199, 199, found["nit"] + 1)
    assert len(np.loadtxt("RPROP J.txt")) == len(np.loadtxt("RPROP cpu time.txt")) == found["nit"]
    assert (np.loadtxt("J.txt"), Path("shmeia.txt").read_text("utf-8")) == (211, "")
    assert np.loadtxt("cpu time.txt") >= np.loadtxt("RPROP cpu time.txt")[-1]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("x r 10 1e-4 1000 0", "the function must be one of"),
        ("z\nr\n1.000\n1e-4\n1000\n0", "line 3: n must be"),
        ("z r 10 1e-4 1000", "ends before cmin"),
        ("z b 10 1e-4 n c 0 100 1.5 2 0.01", "0 < sigma < 1"),
        ("z b 10 1e-4 n c 0 100 0.1 2 0.618 0.01", "one value too many"),
        ("z b 9000000 1e-4 n c 0 100 0.1 2 0.01", "rprop"),
    ],
)
def test_a_bad_legacy_file_changes_nothing(text, words, cli):
    Path("dedomena.txt").write_text(text)
    Path("shmeia.txt").write_text("precious")
    assert words in cli("minimize", "--input", "dedomena.txt", code=2).err
    assert (Path("shmeia.txt").read_text("utf-8"), len(list(Path().iterdir()))) == ("precious", 2)


def test_bounds_are_kept_or_refused_before_any_run(cli):
    asked = "minimize", "(x-1)^2+(y-1)^2", "--bounds", "2:3", "--json", "--method"
    assert json.loads(cli(*asked, "scipy-l-bfgs-b").out)["x"] == [2, 2]
    refused = cli(*asked, "scipy-l-bfgs-b,bfgs", code=2)
    assert "bfgs cannot keep to bounds" in refused.err and not refused.out
    assert "given both" in cli("minimize", "--tol", 1, "-O", "tol=2", code=2).err


@pytest.mark.parametrize(
    "command",
    [
        "minimize banana --kind D",
        "minimize banana --timeout 5",
        "minimize banana --out elsewhere",
        "minimize banana --no-vectors",
        "info --outside extend",
        "minimize banana -m adc --tol 1 --x0 0,0",
        "eval -a info --transpose",
        "gui --check --m-files-only",
    ],
)
def test_a_flag_without_effect_is_named(command, cli):
    flag = [word for word in command.split() if word.startswith("--")][-1]
    assert f"{flag} has no effect" in cli(*command.split()).err


def test_the_terminals_texts_are_short_and_agree_with_the_manual(cli):
    message = cli("minimize", "--methods", "bfsg", "--classes", 1, code=2).err
    assert "'bfgs'" in message and "rprop" not in message
    for name in METHODS:
        assert max(map(len, cli("methods", name).out.splitlines())) <= 80
    assert "converged" not in cli("methods", "jones-direct").out
    assert not {alias for method in METHODS.values() for alias in method.aliases} & METHODS.keys()
