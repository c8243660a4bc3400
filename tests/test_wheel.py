import os
import sys
import tarfile
import zipfile

import pytest
from support import ROOT, python, run


@pytest.mark.extended
def test_the_wheel_works_in_a_new_environment_outside_the_checkout(tmp_path):
    python("-m", "build", "--outdir", tmp_path, ROOT)  # The wheel is built from the source archive, which proves both.
    (wheel,) = tmp_path.glob("*.whl")
    assert {"gkls2py/py.typed", "matlab_compat/py.typed", "gkls2py/workbench/assets/landscape.js"} <= set(
        zipfile.ZipFile(wheel).namelist()
    )
    run(sys.executable, "-m", "venv", tmp_path / "env")
    programs = tmp_path / "env" / ("Scripts" if os.name == "nt" else "bin")
    run(programs / "pip", "install", "--no-compile", wheel)
    environment = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}

    def command(*arguments, **options):
        return run(programs / "gkls2py", *arguments, cwd=tmp_path, env=environment, **options)

    run(programs / "python", ROOT / "scripts" / "check_wheel.py", cwd=tmp_path, env=environment)
    assert command("octave", "path").stdout.startswith(str(programs.parent))
    with tarfile.open(tmp_path / command("octave", "package").stdout.strip()) as package:
        assert {"gkls2py/inst/c/gkls.h", "gkls2py/inst/optim/sd.m", "gkls2py/inst/@problem/problem.m"} <= set(
            package.getnames()
        )
        assert b"Permission is hereby granted" in package.extractfile("gkls2py/COPYING").read()
    assert 'pip install ".[gui]"' in command("gui", ok=False).stderr
