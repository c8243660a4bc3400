import os

import pytest
from support import python

import gkls2py
from gkls2py.files import dedomena

FAILING_IMPORT = """
import os, signal, sys
signal.signal(signal.SIGINT, signal.default_int_handler)
class Hook:
    def find_spec(self, name, *_):
        if name == {module!r}:
            {action}
sys.meta_path.insert(0, Hook())
sys.argv = ["gkls2py", "minimize", "banana"]
from gkls2py.cli import main
main()
"""


@pytest.mark.parametrize("module", ["typer", "numpy", "scipy.optimize"])
@pytest.mark.parametrize(
    ("action", "line"),
    [
        ("signal.raise_signal(signal.SIGINT)", "Interrupted."),
        ("raise MemoryError", "Error: out of memory. Try a smaller problem."),
    ],
)
def test_ctrl_c_and_a_lack_of_memory_give_one_line(module, action, line):
    assert python("-c", FAILING_IMPORT.format(module=module, action=action), ok=False).stderr.strip() == line


@pytest.mark.parametrize("encoding", ["cp1251", "cp866"])
def test_a_legacy_console(encoding):
    env = {**os.environ, "PYTHONIOENCODING": encoding}
    assert "Ribiere" in python("-m", "gkls2py", "methods", "pr", env=env).stdout
    assert "Delta" in python("-m", "gkls2py", "bench", "--help", env=env).stdout


def test_the_public_names():
    assert python("-c", "import gkls2py; print(gkls2py.octave.folder().name)").stdout in ("octave\n", "m\n")
    assert all(getattr(gkls2py, name) for name in gkls2py.__all__)
    assert issubclass(gkls2py.SetupError, RuntimeError)


@pytest.mark.filterwarnings("always")
def test_a_growing_legacy_file_is_announced_and_can_be_left_empty(cli, monkeypatch, tmp_path):
    monkeypatch.setattr(dedomena, "FIRST_NOTICE", 10_000)
    (tmp_path / "dedomena.txt").write_text("b r 200 0.0001 1000 0")
    assert "--no-vectors" in cli("minimize", "--input", "dedomena.txt").err
    assert cli("minimize", "--input", "dedomena.txt", "--no-vectors").err == ""
    assert (tmp_path / "shmeiaR.txt").read_text("utf-8") == "" != (tmp_path / "RPROP J.txt").read_text("utf-8")


def test_only_scipys_direct_asks_for_a_newer_scipy(cli, monkeypatch):
    monkeypatch.setattr("scipy.__version__", "1.16.3")
    assert "scipy>=1.17.1" in cli("minimize", "banana", "-m", "direct", code=2).err
    assert "scipy>=1.17.1" in cli("bench", "--classes", 1, "-m", "direct-l", "--out", "run", code=2).err
    cli("minimize", "banana", "-m", "scipy-bfgs")
