"""The harness's cost, the gain from a second worker, and the coordinator's memory."""

import tempfile
from functools import partial

from benchmarks.engine import loop, uniform
from benchmarks.timing import PEAK_MB, best_times, in_new_process, show
from gkls2py import GKLS, campaign
from gkls2py.campaign.execution.counting import TrialCounter
from gkls2py.campaign.rules import Rule

OPPONENTS = "jones-direct,birect,adc,multk"


def opponents():
    def seconds(methods):
        with tempfile.TemporaryDirectory() as folder:
            run = partial(campaign.run, methods, folder, classes=range(1, 9))
            return best_times(run, rounds=1)[0]

    with tempfile.TemporaryDirectory() as folder:  # compiles them
        campaign.run(OPPONENTS, folder, classes=1, functions=[1])
    own, scipys = seconds(OPPONENTS), seconds("direct")
    show(
        "four opponents on 800 functions, against direct alone",
        own / scipys,
        most=1,
        detail=f"{own:.0f} s and {scipys:.0f} s",
    )


def main():
    opponents()
    f, x = GKLS.standard(1), uniform(100_000, 2)
    points = list(x[(abs(x - f.x_min) > 0.02).any(axis=1)])
    counted = TrialCounter(f, Rule().goal(f, 0.01), 10**9, print).function()
    bare, harnessed = best_times(partial(loop, f, points), partial(loop, counted, points)) * 1e6 / len(points)
    show("the harness's cost for a trial", harnessed - bare, "µs", most=1)

    with tempfile.TemporaryDirectory() as folder:

        def run_afresh(workers):
            out = tempfile.mkdtemp(dir=folder)
            campaign.run("direct,direct-l,bfgs", out, classes=[1, 2, 3, 4], repeats=2, workers=workers)

        one, two = best_times(partial(run_afresh, 1), partial(run_afresh, 2), rounds=3)
        show("two workers against one", one / two, least=1.7, detail=f"{one:.0f} s and {two:.0f} s")

        def peak(repeats):
            run = f"campaign.run('bfgs', '{folder}/r{repeats}', classes=1, budget=5, repeats={repeats})"
            return float(in_new_process(f"from gkls2py import campaign; {run}; print({PEAK_MB})"))

        few, many = peak(20), peak(200)
        show(
            "the coordinator's memory at ten times the runs", many / few, most=1.05, detail=f"{many:.0f} MB for 20,000"
        )
