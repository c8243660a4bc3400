from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from gkls2py.campaign import Results

CLEAN = "method,class,function,trials\nmy ES,1,1,120\nmy ES,1,2,4500\nmy ES,1,3,1000000\n"
EXPECTED = [[120, 4500, np.inf]]
SAVED = {
    "clean": CLEAN.encode(),
    "Excel": CLEAN.replace(",", ";").replace("\n", "\r\n").encode("utf-8-sig"),
    "UTF-16": CLEAN.replace(",", "\t").encode("utf-16"),
    "no header": CLEAN.partition("\n")[2].encode(),
    "case and gaps": CLEAN.replace("method,class", "Method, CLASS").replace("\n", "\n\n").encode(),
    "decimal commas": CLEAN.replace(",", ";").replace("120", "120,0").replace("1000000", "1,00E+06").encode(),
    "lower bound": CLEAN.replace("1000000", ">1000000").encode(),
    "joined files": CLEAN.replace("my ES,1,2", "method,class,function,trials\nmy ES,1,2").encode(),
}


@pytest.mark.parametrize("content", SAVED.values(), ids=SAVED)
def test_counts_as_people_save_them(content, cli):
    Path("counts.csv").write_bytes(content)
    assert ">334873.33 (1)" in cli("import", "counts.csv", "--out", "run").out
    assert Results("run").trials["class 1", "my ES"].tolist() == EXPECTED


@pytest.mark.parametrize("suffix", ["csv", "xlsx"])
def test_counts_from_pandas(suffix, cli):
    columns = {"trials": [5, 7, np.nan, 9], "repeat": [0, 0, 1, 1], "function": [1, 2, 1, 2], "class": 3}
    frame = pd.DataFrame({**columns, "method": "a", "status": ["solved", "solved", "failed", "Solved"]})
    (frame.to_csv if suffix == "csv" else frame.to_excel)(f"counts.{suffix}")
    cli("import", f"counts.{suffix}", "--out", "run")
    assert Results("run").trials["class 3", "a"].tolist() == [[5, 7], [np.inf, 9]]


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("my ES,9,4,5", "class must be"),
        ("my ES,1,0,5", "function must be"),
        ("my ES,1,4,0", "trials must be"),
        ("my ES,1,4,-5", "trials must be"),
        ("my ES,1,4,-inf", "trials must be"),
        ("my ES,1,4,12.5", "trials must be"),
        ("my ES,1,4,", "empty"),
        ("my ES,1,4,1,234", "5 cells"),
        ("my ES,1,4,12.000", "decimals or thousands"),
        ("my ES,1,4,>5000", "--budget"),
        ("my ES,1,2,7", "same run as line 3"),
        ("Total,3,6,4620", "looks like a summary"),
        (",1,4,7", "no printable name"),
    ],
)
def test_a_bad_line_is_named_and_nothing_is_written(line, message, cli):
    Path("counts.csv").write_text(CLEAN + line)
    error = cli("import", "counts.csv", "--out", "run", code=2).err
    assert "line 5" in error
    assert message in error
    assert not Path("run").exists()


def write_counts(rows, columns="method,class,function,repeat,trials"):
    Path("counts.csv").write_text("\n".join([columns, *(",".join(map(str, row)) for row in rows)]))


def test_classes_may_have_unequal_repeats_and_gain_more_later(cli):
    write_counts(("ga", c, f, r, 100 * f + r) for c, n in ((1, 3), (2, 2)) for f in (1, 2) for r in range(1, n + 1))
    assert "unfinished" not in cli("import", "counts.csv", "--out", "run").out
    write_counts(("ga", 1, f, r, 100 * f + r) for f in (1, 2) for r in (4, 5))
    assert "unfinished" not in cli("import", "counts.csv", "--out", "run").out
    assert Results("run").trials["class 1", "ga"][:, 1].tolist() == [201, 202, 203, 204, 205]
    assert Results("run").trials["class 2", "ga"].shape == (2, 2)


def test_counts_until_the_stop(cli):
    rows = [("ga", 1, 1, 500, "solved"), ("ga", 1, 2, 300, "failed"), ("ga", 1, 3, 1000, "solved")]
    write_counts(rows, "method,class,function,trials,status")
    printed = cli("import", "counts.csv", "--out", "run", "--until-stop", "--budget", 1000, "--rule", "box:0.01").out
    assert "600.00 (66.7%)" in printed
    assert "if its best trial is one within 0.01 times" in " ".join(printed.split())
    Path("counts.csv").write_text(CLEAN)
    assert "needs its trials, and a status" in cli("import", "counts.csv", "-o", "other", "--until-stop", code=2).err


@pytest.mark.extended
def test_it_joins_a_campaign_and_replaces_only_when_told(cli):
    bench = ("bench", "--classes", 1, "--functions", "1-3", "--methods", "jones-direct", "--out", "run")
    cli(*bench)
    Path("counts.csv").write_text(CLEAN)
    for _ in range(2):
        cli("import", "counts.csv", "--out", "run")
    assert len(list(Results("run").records())) == 6
    assert "my ES" in Path("run/report/wins.csv").read_text("utf-8")
    assert "budget is 1000000 there" in cli("import", "counts.csv", "-o", "run", "--budget", 9000, code=2).err
    Path("counts.csv").write_text(CLEAN.replace("120", "121"))
    assert "--replace" in cli("import", "counts.csv", "--out", "run", code=2).err
    cli("import", "counts.csv", "--out", "run", "--replace")
    assert "my ES (imported)" in cli(*bench).out
    assert Results("run").trials["class 1", "my ES"][0, 0] == 121
