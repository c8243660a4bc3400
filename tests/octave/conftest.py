import itertools

import pytest
from support import require_octave

from gkls2py.octave.session import call

_names = (f"script{k}" for k in itertools.count())


@pytest.fixture(autouse=True)
def _octave():
    require_octave()


@pytest.fixture
def script(tmp_path):
    """Run lines of Octave on the inputs `in{1}`, `in{2}`, ... and return the variable `out`."""

    def run(lines, *inputs):
        file = tmp_path / f"{next(_names)}.m"
        file.write_text(f"function out = {file.stem}(varargin)\nin = varargin;\nout = 0;\n{lines}\nend\n")
        return call(file.stem, *inputs, file=file, timeout=300)

    return run
