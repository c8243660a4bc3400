import textwrap

import pytest

from gkls2py.campaign import Results


@pytest.fixture
def counts():
    """What must not depend on how a campaign was run, with each run stored exactly once."""

    def read(folder):
        keys = ("group", "method", "function", "repeat")
        records = list(Results(folder).records())
        found = {tuple(r[key] for key in keys): (r["status"], r["trials"]) for r in records}
        assert len(found) == len(records)
        return found

    return read


@pytest.fixture
def solver_file(tmp_path):
    def write(text, name="mine.py"):
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(textwrap.dedent(text), encoding="utf-8")
        return tmp_path / name

    return write
