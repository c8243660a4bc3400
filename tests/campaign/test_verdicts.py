"""What always holds of a report, on seeded random runs, and its tests against figures found by enumeration."""

import itertools
import json
import math
import os
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from scipy.stats import rankdata
from support import require_program

from gkls2py import campaign
from gkls2py.campaign import store
from gkls2py.campaign.groups import standard_group
from gkls2py.campaign.plan import MethodEntry, Options, Plan
from gkls2py.campaign.records import Outcome, Record, RunKey

FAILED = math.inf
CUT_OFF = math.nan


@pytest.fixture
def results_of(tmp_path):
    """Store runs, given as hits for each method and class, and open them. The last method is the control."""
    numbers = itertools.count()

    def make(hits, budget=1000, spent=None, errors=None, **options):
        folder = tmp_path / str(next(numbers))
        folder.mkdir()
        hits = {key if isinstance(key, tuple) else (key, 1): np.atleast_2d(value) for key, value in hits.items()}
        functions = tuple(range(1, next(iter(hits.values())).shape[1] + 1))
        groups = dict(standard_group(number) for _, number in hits)
        methods = {method: MethodEntry(True, "declared", repeats=len(runs)) for (method, _), runs in hits.items()}
        plan = Plan(Options(functions, budget, 1, **options), groups, methods)
        (folder / store.PLAN).write_text(json.dumps(plan.to_json()))
        lines = []
        for (method, number), runs in hits.items():
            for (repeat, function), hit in np.ndenumerate(runs):
                if math.isnan(hit):
                    outcome = Outcome("error", 7)
                elif hit == FAILED:
                    best = ((1, -1 + errors[method]),) if errors else None
                    outcome = Outcome("gave up", (spent or {}).get(method, 3), best=best)
                else:
                    outcome = Outcome("solved", int(hit), best=((int(hit), -1.0),))
                lines.append(Record(RunKey(f"class {number}", method, function + 1, repeat), outcome).to_json())
        (folder / store.RESULTS).write_text("\n".join(lines) + "\n")
        return campaign.Results(folder)

    return make


def row(results, table, method):
    return next(found for found in results.table(table) if found["method"] == method)


def random_hits(seed):
    rng = np.random.default_rng(seed)
    hits = {}
    for method, repeats in zip("abc", rng.choice([1, 2, 4], 3), strict=True):
        trials = np.minimum(rng.integers(1, 300, (repeats, 16)) * rng.uniform(0.3, 4), 999).round().clip(1)
        hits[method] = np.where(rng.random(trials.shape) < rng.choice([0, 0.1, 0.4, 0.7]), FAILED, trials)
    return hits


def curve(results, name, method, at):
    x = "tau" if name == "profile" else "trials"
    points = [(found[x], found["share"]) for found in results.table(name) if found["method"] == method]
    return np.array([max([0, *(share for place, share in points if place <= limit)]) for limit in at])


def standing(results, method):
    """Return the figures of a method, each signed so that higher is better."""
    wins = [
        found["A wins" if found["method A"] == method else "B wins"]
        for found in results.table("wins")
        if method in found.values()
    ]
    curves = [curve(results, name, method, np.geomspace(1, 1000, 30)) for name in ("profile", "characteristic")]
    return np.r_[-row(results, "table", method)["mean"], -row(results, "tests", method)["mean_rank"], wins, *curves]


@pytest.mark.parametrize("seed", range(25))
def test_a_failure_improves_nothing_and_a_mark_agrees_with_its_figures(seed, results_of):
    hits = random_hits(seed)
    before = results_of(hits)
    worse = np.where(np.random.default_rng(seed).random(hits["a"].shape) < 0.2, FAILED, hits["a"])
    after = results_of({**hits, "a": worse})
    assert (standing(after, "a") <= standing(before, "a") + 1e-12).all()
    assert row(after, "tests", "a")["mark"] != "+" or row(before, "tests", "a")["mark"] == "+"
    for results, method in itertools.product((before, after), "ab"):
        own, control, test = row(results, "table", method), row(results, "table", "c"), row(results, "tests", method)
        sign = {"+": 1, "−": -1}.get(test["mark"], 0)
        assert sign * (control["mean"] - own["mean"]) >= 0
        assert sign * (own["solved"] / own["runs"] - control["solved"] / control["runs"]) >= 0
        assert sign * (1 - test["ratio"]) >= 0
        assert not sign or test["p_holm"] < 0.05


@pytest.mark.parametrize("seed", range(10))
def test_a_method_that_solves_nothing_is_never_ahead(seed, results_of):
    hits = {"lazy": np.full(16, FAILED), **random_hits(seed)}
    results = results_of(hits)
    for method in "abc":
        assert (standing(results, "lazy")[:2] <= standing(results, method)[:2]).all()
    assert not standing(results, "lazy")[2:].any()
    assert ": lazy " not in repr(results)
    for until_stop in (False, True):
        assert row(results_of(hits, until_stop=until_stop), "tests", "lazy")["mark"] != "+"


@pytest.mark.parametrize("seed", range(10))
def test_no_curve_depends_on_the_budget_and_each_ends_at_the_share_solved(seed, results_of):
    hits = random_hits(seed)
    hits["b"][0, :3] = CUT_OFF
    small, large = results_of(hits), results_of(hits, budget=10**6)
    for name in ("profile", "characteristic"):
        assert small.table(name) == large.table(name)
        ends = pd.DataFrame(small.table(name)).groupby("method")["share"].last()
        assert ends.to_dict() == pytest.approx({method: np.isfinite(runs).mean() for method, runs in hits.items()})


def test_whatever_is_left_out_is_named_and_so_is_the_number_of_functions(results_of, figures):
    hits = random_hits(0)
    hits["b"][0, :3] = CUT_OFF
    folder = results_of({("a", 1): hits["a"], ("b", 1): hits["b"], ("b", 2): hits["b"], ("z", 3): hits["c"]}).folder
    results = campaign.report(folder, control="a")
    legend = results.plot("profile").get_legend()
    assert [text.get_text() for text in legend.get_texts()] == ["a", "b (at least: 3 unknown)"]
    assert all(name in " ".join(legend.get_title().get_text().split()) for name in (": z.", "class 2, class 3"))
    for name, suffix in itertools.product(("table", "paper", "tests", "wins"), ("md", "tex", "csv")):
        text = (folder / "report" / f"{name}.{suffix}").read_text("utf-8").replace(r"\hspace{0pt}", "")
        assert "16 functions" in text or set(pd.read_csv(folder / "report" / f"{name}.csv")["functions"]) == {16}
        assert suffix == "csv" or ("class 2" in text and "class 3" in text)
    assert list(pd.read_csv(folder / "report" / "profile.csv")) == ["method", "tau", "share"]
    assert "There are no runs of a on class 2, class 3; b on class 3" in " ".join(repr(results).split())
    campaign.report(folder, methods="a,b")
    assert not list(folder.glob("report/*class-3*"))


@pytest.mark.parametrize(
    "differences",
    [[-1, -2, -3, -4, -5], [-1, -2, -3, -4, -5, -6], [-9, 2, -3, -4, 5, -6, -7, -8], [-3, -3, 3, -3, -1, -3, -3]],
)
def test_wilcoxons_p_is_that_of_all_choices_of_signs(differences, results_of):
    ranks = rankdata(np.abs(differences))
    sums = [abs(ranks @ signs) for signs in itertools.product((-1, 1), repeat=len(ranks))]
    exact = np.mean(np.array(sums) >= abs(ranks @ np.sign(differences)))
    control = np.full(100, 500)
    found = row(results_of({"a": control + np.pad(differences, (0, 100 - len(ranks))), "c": control}), "tests", "a")
    assert (found["p"], found["mark"]) == (pytest.approx(exact), "+" if exact < 0.05 else "≈")


def test_one_function_is_tested_by_its_repeats(results_of):
    own, control = [[5], [7], [9], [30], [11]], [[20], [40], [FAILED], [50], [60]]
    ranks = rankdata(np.ravel([own, control]))
    exact = 2 * np.mean([sum(chosen) <= ranks[:5].sum() for chosen in itertools.combinations(ranks, 5)])
    assert row(results_of({"a": own, "c": control}), "tests", "a")["p"] == pytest.approx(exact)

    few, many = [[50]] * 9 + [[FAILED]] * 21, [[400]] * 30
    found = row(results_of({"few": few, "many": many}, spent={"few": 50}, until_stop=True), "tests", "few")
    assert found["successes_p"] == pytest.approx(2 * math.comb(30, 21) / math.comb(60, 21))
    assert (found["mark"], found["successes_mark"]) == ("+", "−")


NUMBERS = np.arange(1, 101)


@pytest.mark.parametrize(
    ("own", "control", "mark"),
    [
        ([1, 2, 3, 4, 5], [9] * 5, "too few"),
        (np.where(NUMBERS <= 80, 100 + NUMBERS // 2, FAILED), 200 + NUMBERS, "±"),
        (np.where(NUMBERS <= 50, 1, FAILED), np.full(100, FAILED), "small budget"),
        (np.where(NUMBERS <= 51, 1, FAILED), np.full(100, FAILED), "+"),
        (np.where(NUMBERS <= 4, CUT_OFF, 500 + NUMBERS), NUMBERS + 20, "−"),
        (np.where(NUMBERS <= 4, CUT_OFF, NUMBERS), NUMBERS + 200, "open"),
    ],
)
def test_marks(own, control, mark, results_of):
    assert row(results_of({"a": own, "c": control}, budget=10**6), "tests", "a")["mark"] == mark


def successes(counts):
    """Return ten repeats on each function, of which the given number are solved."""
    return np.where(np.arange(10)[:, np.newaxis] < counts, 5, FAILED)


@pytest.mark.parametrize(("losses", "objection"), [(0, "solves fewer"), (6, "solves as many")])
def test_a_test_of_successes_that_their_number_contradicts_is_mixed(losses, objection, results_of):
    hits = {"a": successes(np.where(NUMBERS <= 80, 10, losses)), "c": successes(np.where(NUMBERS <= 80, 9, 10))}
    found = row(results_of(hits, until_stop=True), "tests", "a")
    assert found["successes_mark"] == "±"
    assert f"on successes, the test favours it, but it {objection}" in found["reason"]


def test_equal_differences_of_successes_are_tied(results_of):
    own, control = np.array([8] * 6 + [9] * 2), np.array([7] * 6 + [10] * 2)
    found = row(results_of({"a": successes(own), "c": successes(control)}, until_stop=True), "tests", "a")
    assert found["successes_p"] == pytest.approx(2 * sum(math.comb(8, k) for k in range(3)) / 2**8)


def test_a_small_budget_tests_the_errors_and_shows_them(results_of):
    nothing = np.full(20, FAILED)
    results = campaign.report(results_of({"a": nothing, "c": nothing}, errors={"a": 0.1, "c": 0.5}).folder)
    assert row(results, "tests", "a")["errors_mark"] == "+"
    assert "budget is too small" in " ".join(repr(results).split())
    assert 'id="errors"' in (results.folder / "report/index.html").read_text("utf-8")


def test_sizes_the_last_row_the_expected_running_time_and_the_opening(results_of):
    hits = {("a", 1): NUMBERS * 2, ("a", 2): NUMBERS * 8, ("c", 1): NUMBERS, ("c", 2): NUMBERS}
    results = results_of(hits)
    *_, last = results.table("tests")
    assert (last["class"], last["ratio"], last["mark"]) == ("all classes", pytest.approx(4), "−")
    assert (last["ratio_low"], last["ratio_high"]) == pytest.approx(
        4 * 2 ** (np.array([-1.96, 1.96]) / 200**0.5), rel=0.02
    )
    opening = (
        "On class 2, 2-D hard: c needs the fewest trials, 50.50 on average. The runner-up, a, needs 8.00 times as many."
    )
    assert f"{opening} That difference is significant" in " ".join(repr(results).split())
    assert row(results_of({"a": [10, 20, FAILED]}, spent={"a": 70}), "table", "a")["ert"] == 50


def test_a_solver_that_gives_up_ranks_last_and_seconds_never_decrease(cli):
    Path("lazy.py").write_text("def solve(f, bounds):\n    f(f.x0)\n")
    cli(
        "bench",
        "--problems",
        "broyden,dixon_price",
        "--methods",
        "lazy.py,rprop,bfgs",
        "--control",
        "rprop",
        "--out",
        "run",
    )
    results = campaign.Results("run")
    assert results.table("ranking")[-1] == {"method": "lazy", "score": 1, "successes": 0}
    for record in results.records():
        assert (np.diff([seconds for seconds, _ in record["history"]]) >= 0).all()


def test_the_control_is_stored_and_an_option_is_no_digest(cli):
    bench = ("bench", "--classes", 1, "--functions", "1-2", "--repeats", 1, "--budget", 50, "--out", "run", "--methods")
    assert "method, is adc." in cli(*bench, "bfgs:sigma=0.3333333333333333,birect,adc").out
    cli(*bench, "adc", "--control", "birect")
    assert "method, is birect." in cli("report", "run").out


@pytest.mark.parametrize("largest", [1, 9, 700, 10**6, 10**9])
def test_no_label_is_clipped_or_overprinted(largest, results_of):
    from gkls2py.campaign.reporting.charts import all_charts
    from gkls2py.campaign.reporting.figures import whole_figure

    names = ["W" * 90, *(f"method {k}" for k in range(11))]
    hits = np.geomspace(max(1, largest // 10**7), largest, 12).round()
    results = results_of({name: np.roll(hits, k) for k, name in enumerate(names)}, budget=10**9)
    for chart in all_charts(results._comparisons):
        figure = whole_figure(chart, results._tally)
        figure.draw_without_rendering()
        (ax,) = figure.axes
        texts = [ax.title, ax.xaxis.label, ax.yaxis.label, *ax.get_xticklabels(), *ax.get_yticklabels()]
        boxes = [text.get_window_extent() for text in (*texts, *figure.legends[0].get_texts())]
        assert all(figure.bbox.contains(*box.min) and figure.bbox.contains(*box.max) for box in boxes)
        assert not any(a.overlaps(b) for a, b in itertools.combinations(boxes, 2))
        assert ax.get_xlim()[1] == max(line.get_xdata()[-1] for line in ax.lines)


@pytest.mark.extended
def test_the_page_reads_on_a_phone_and_its_links_lead_somewhere(results_of, figures):
    if os.name == "nt":  # The environment for Windows has no browser.
        pytest.importorskip("playwright")
    from browser import NAMES, chromium

    report = campaign.report(results_of(random_hits(1)).folder).folder / "report"
    with chromium(require_program(*NAMES)) as browser:
        page = browser.new_page(viewport={"width": 390, "height": 844}, is_mobile=True)
        page.goto((report / "index.html").as_uri())
        assert page.evaluate("document.documentElement.scrollWidth") <= 390
        assert page.locator("h1 + p").inner_text().startswith("On class 1")
        assert page.locator("h2").all_inner_texts()[:3] == [
            "Trials to the first hit",
            "Operational characteristics",
            "Contents",
        ]
        links = page.locator("a").evaluate_all("all => all.map(link => link.getAttribute('href'))")
        assert "characteristic-class-1.csv" in links
        assert all(page.locator(link).count() if link.startswith("#") else (report / link).is_file() for link in links)
