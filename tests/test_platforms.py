"""What differs between computers: locked files, limits on memory, and the place of Octave."""

import os
import sys
from pathlib import Path

import pytest
from support import python

from gkls2py import InputError
from gkls2py.support import memory
from gkls2py.support.atomic import remove, replacing, write_text

windows_only = pytest.mark.skipif(sys.platform != "win32", reason="Only Windows behaves so.")


@pytest.mark.parametrize(
    ("line", "files"),
    [
        ("0::/job/step", {"memory.max": "max", "job/memory.max": "2000000000", "job/step/memory.max": "max"}),
        ("0::/seen/from/outside", {"memory.max": "2000000000"}),
        ("3:cpu:/x\n4:memory:/job", {"memory/job/memory.limit_in_bytes": "2000000000"}),
    ],
)
def test_the_memory_check_heeds_a_container(line, files, tmp_path, monkeypatch):
    for name, text in {"proc/self/cgroup": line, **{f"sys/fs/cgroup/{k}": v for k, v in files.items()}}.items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(text + "\n")
    limits = memory.container_limits(tmp_path)
    assert limits == [2_000_000_000]
    monkeypatch.setattr(memory, "container_limits", lambda root: limits)
    memory.require_memory(10**8, "This", "")
    with pytest.raises(InputError, match=r"1\.6 GB.*1\.0 GB"):
        memory.require_memory(2 * 10**8, "This", "")


def test_drafts_have_new_names_and_fit_beside_the_longest_name(tmp_path):
    drafts = set()
    target = tmp_path / ("n" * (100 if sys.platform == "win32" else 255))
    for _ in range(3):
        with replacing(target) as file:
            drafts.add(file.name)
    assert len(drafts) == 3
    assert list(tmp_path.iterdir()) == [target]


def test_a_file_that_is_open_in_another_program(tmp_path, monkeypatch):
    def refuse(*_, **__):
        raise PermissionError(13, "Access is denied")

    table = tmp_path / "table.csv"
    table.write_text("old")
    with table.open():
        if sys.platform != "win32":  # Elsewhere an open file does not block, so the refusal is made up.
            monkeypatch.setattr(Path, "replace", refuse)
            monkeypatch.setattr(Path, "unlink", refuse)
        for change in (lambda: write_text(table, "new"), lambda: remove(table)):
            with pytest.raises(InputError, match="open in Excel"):
                change()
    assert table.read_text("utf-8") == "old"


@windows_only
@pytest.mark.parametrize("quote", ["", '"'])
def test_octave_under_program_files_is_found_by_its_bare_name(quote, tmp_path):
    """oct2py splits the command twice, as a POSIX shell would and as Windows does, and starts the first word."""
    program = tmp_path / "Program Files" / "GNU Octave" / "octave-cli.bat"
    program.parent.mkdir(parents=True)
    program.write_text("@echo started\n")
    code = """if True:
        import os, shlex, subprocess
        from gkls2py.octave.session import _oct2py_settings
        os.environ.update(_oct2py_settings())
        command = shlex.join(shlex.split(os.environ["OCTAVE_EXECUTABLE"].replace(os.sep, "/")))
        print(subprocess.check_output(shlex.split(command, posix=False), text=True))"""
    done = python("-c", code, env={**os.environ, "OCTAVE_EXECUTABLE": f"{quote}{program}{quote}"})
    assert done.stdout.strip() == "started"
