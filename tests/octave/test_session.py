import multiprocessing
import os
import subprocess
import sys

import psutil
import pytest
from support import python, require_octave

from gkls2py.octave import close, objective
from gkls2py.octave.session import OctaveError, OctaveTimeoutError, call


@pytest.mark.parametrize(
    ("body", "error", "words"),
    [
        ("v = 1;\nerror('no %s', 'good');", OctaveError, r"mine.m failed: no good \(in mine, line 3\)"),
        ("v = (1;", OctaveError, "mine.m failed: (parse|syntax) error"),
        ("exit(3);", OctaveError, "mine.m ended Octave"),
        ("while true, try, disp(1); catch, end, end", OctaveTimeoutError, "mine.m did not finish within 2 s"),
    ],
)
def test_trouble_names_the_file_and_the_next_call_works(body, error, words, tmp_path):
    (tmp_path / "mine.m").write_text(f"function v = mine()\n{body}\nend\n")
    with pytest.raises(error, match=words):
        call("mine", file=tmp_path / "mine.m", timeout=2 if error is OctaveTimeoutError else 60)
    assert call("plus", 1, 2) == 3
    assert [path.name for path in tmp_path.iterdir()] == ["mine.m"]


def test_text_survives_both_ways(script):
    text = "ü1 遗传 😀 100%41 'q' \\n\n"
    assert script("out = double(in{1});", text).ravel().tolist() == list(text.encode())
    found = script("out = struct('cells', {{in{1}, 2}}, 'field', in{2}.name);", text, {"name": text})
    assert (found["cells"].ravel().tolist(), found["field"]) == ([text, 2], text)


def test_a_folder_with_letters_beyond_ascii_runs_its_own_file(tmp_path):
    for name, body in {"ü": "v = 0;", "ü1": "v = 1;", "遗传": "error('größer');"}.items():
        (tmp_path / name).mkdir()
        (tmp_path / name / "obj.m").write_text(f"function v = obj(x)\n{body}\nend\n", encoding="utf-8")
    assert objective(tmp_path / "ü1" / "obj.m")([0, 0]) == 1
    with pytest.raises(OctaveError, match=r"größer \(in obj, line 2\)"):
        objective(tmp_path / "遗传" / "obj.m")([0, 0])


def test_octave_ends_with_close_and_with_python():
    pid = int(call("getpid"))
    close()
    assert not psutil.pid_exists(pid)
    done = python("-c", "from gkls2py.octave.session import call; print(int(call('getpid')))")
    assert not psutil.pid_exists(int(done.stdout))
    assert done.stderr == ""


@pytest.mark.extended
@pytest.mark.parametrize(
    ("setting", "words"), [({"PATH": ""}, "Octave was not found"), ({"OCTAVE_EXECUTABLE": "false"}, "did not start")]
)
def test_without_octave(setting, words):
    done = python("-m", "gkls2py", "validate", "--octave", env={**os.environ, **setting}, ok=False)
    assert words in done.stderr
    assert "Traceback" not in done.stderr


def test_without_the_extra(cli, monkeypatch):
    close()
    monkeypatch.setitem(sys.modules, "oct2py", None)
    assert 'pip install ".[octave]"' in cli("validate", "--octave", code=2).err


def test_a_fork_leaves_the_parents_octave_alone():
    close()
    pid = call("getpid")
    with multiprocessing.get_context("fork").Pool(1) as pool:
        assert pool.apply(call, ("getpid",)) != pid
    assert call("getpid") == pid


def test_a_path_with_spaces_and_an_octave_that_reports_a_strangers_id(tmp_path):
    folder = tmp_path / "Program Files"
    folder.mkdir()
    (folder / "octave").write_text(f'#!/bin/sh\nexec {require_octave()} --path "{folder}" "$@"\n')
    (folder / "octave").chmod(0o755)
    with subprocess.Popen(["sleep", "300"]) as stranger:
        (folder / "getpid.m").write_text(f"function id = getpid()\nid = {stranger.pid};\nend\n")
        code = "from gkls2py.octave.session import call; print(int(call('getpid')))"
        done = python("-c", code, env={**os.environ, "OCTAVE_EXECUTABLE": str(folder / "octave")})
        survived = stranger.poll() is None
        stranger.kill()
    assert (int(done.stdout), survived) == (stranger.pid, True)
