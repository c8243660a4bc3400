"""This measures what a campaign costs beyond its solver, what a second worker gains, and the campaign's memory."""

import subprocess
import tempfile
from functools import partial
from pathlib import Path

from benchmarks.engine import loop, uniform
from benchmarks.timing import PEAK_MB, best_times, in_new_process, show
from gkls2py import GKLS, campaign
from gkls2py.campaign.execution.counting import TrialCounter
from gkls2py.campaign.rules import Rule
from gkls2py.user_code.program import method as program_method
from gkls2py.user_code.shared_function import SharedFunction
from gkls2py.validation.published_means import AGS_RELIABILITIES

OPPONENTS = "jones-direct,birect,adc,multk"
ASKING = r"""
#include <stdio.h>
#include <stdlib.h>
int main(void) {
    char head[999];
    double value;
    if (!fgets(head, sizeof head, stdin)) return 1;
    for (int k = 0; k < 50000; k++) {
        printf("%.17g %.17g\n", 2.0 * rand() / RAND_MAX - 1, -0.3);
        fflush(stdout);
        if (scanf("%lf", &value) != 1) return 1;
    }
}
"""


def opponents():
    def seconds(methods):
        with tempfile.TemporaryDirectory() as folder:
            return best_times(partial(campaign.run, methods, folder, classes=range(1, 9)), rounds=1)[0]

    def ags_with_the_published_r():
        """Each r is a method of its own, so each class is a campaign of its own, with its start-up and its report."""
        for number, r in enumerate(AGS_RELIABILITIES, 1):
            with tempfile.TemporaryDirectory() as folder:
                campaign.run(f"ags:r={r}", folder, classes=number)

    with tempfile.TemporaryDirectory() as folder:  # This compiles them.
        campaign.run(f"{OPPONENTS},ags", folder, classes=1, functions=[1])
    own, scipys, ags = seconds(OPPONENTS), seconds("direct"), best_times(ags_with_the_published_r, rounds=1)[0]
    detail = f"{own:.0f} s and {scipys:.0f} s"
    show("four opponents on 800 functions, against direct alone", own / scipys, most=0.33, detail=detail)
    show("ags with the published r, in eight campaigns", ags / scipys, most=0.25, detail=f"{ags:.0f} s")


def a_programs_trials():
    """The program asks for random points that are no hits, and a bare loop answers it with a constant."""
    with tempfile.TemporaryDirectory() as folder:
        program = Path(folder, "ask")
        subprocess.run(["cc", "-O2", "-x", "c", "-", "-o", program], input=ASKING, text=True, check=True)

        def bare():
            with subprocess.Popen([program], stdin=subprocess.PIPE, stdout=subprocess.PIPE) as process:
                process.stdin.write(b"2 0 0 -1 1 -1 1\n")
                process.stdin.flush()
                for _ in process.stdout:
                    process.stdin.write(b"0.12345678901234567\n")
                    process.stdin.flush()

        def counted():
            f = GKLS.standard(1)
            function = TrialCounter(f, Rule().goal(f, 0.01), 10**9, print).function(0)
            program_method(program, [], 600).search(function, list(f.bounds), 10**9, 0)

        own, exchange = best_times(counted, bare) * 1e6 / 50_000
    show("a program's trial, in bare exchanges of lines", own / exchange, most=1.5, detail=f"{own:.1f} µs")


def main():
    opponents()
    a_programs_trials()
    f, x = GKLS.standard(1), uniform(100_000, 2)
    points = list(x[(abs(x - f.x_min) > 0.02).any(axis=1)])
    counter = TrialCounter(f, Rule().goal(f, 0.01), 10**9, print)
    counted = SharedFunction((counter.value, counter.gradient, counter.hessian), f.x_min)
    bare, harnessed = best_times(partial(loop, f, points), partial(loop, counted, points)) * 1e6 / len(points)
    show("the harness's cost for a trial", harnessed - bare, "µs", most=1)

    with tempfile.TemporaryDirectory() as folder:

        def run_afresh(workers):
            out = tempfile.mkdtemp(dir=folder)
            campaign.run("direct,direct-l,bfgs", out, classes=[1, 2, 3, 4], repeats=2, workers=workers)

        one, two = best_times(partial(run_afresh, 1), partial(run_afresh, 2), rounds=1)
        show("two workers against one", one / two, least=1.7, detail=f"{one:.0f} s and {two:.0f} s")

        def peak(repeats):
            run = f"campaign.run('bfgs', '{folder}/r{repeats}', classes=1, budget=5, repeats={repeats})"
            return float(in_new_process(f"from gkls2py import campaign; {run}; print({PEAK_MB})"))

        few, many = peak(20), peak(200)
        show(
            "the coordinator's memory at ten times the runs", many / few, most=1.05, detail=f"{many:.0f} MB for 20,000"
        )
