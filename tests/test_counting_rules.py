"""One table of cases holds the trial counters of Python and of Octave to the same rules."""

import json
from contextlib import suppress

import numpy as np
from support import ROOT, load, require_octave, run

from gkls2py import GKLS
from gkls2py.campaign.execution.counting import TrialCounter
from gkls2py.campaign.groups import custom_group, standard_group
from gkls2py.campaign.rules import Rule
from gkls2py.methods.solver_run import Finished

CASES = load("counting-cases.json")["cases"]
EXPECTED = {case["name"]: [case["status"], case["trials"], case["left_box"]] for case in CASES}


def arguments_of(case):
    """Return the case's class as keywords, its other options, and its calls as (points, outputs)."""
    options = dict(case["options"])
    chosen = {"dim": options.pop("dim")} if "dim" in options else {"classes": options.pop("class", 1)}
    f = GKLS(number=54, **chosen) if "dim" in chosen else GKLS.standard(chosen["classes"], 54)
    inwards = np.where(f.x_min < 0, -1, 1)
    calls = [(f.x_min + inwards * np.reshape(call["offsets"], (-1, f.dim)), call["outputs"]) for call in case["calls"]]
    return chosen, options, calls


def test_python():
    found = {}
    for case in CASES:
        chosen, options, calls = arguments_of(case)
        _, group = standard_group(chosen["classes"]) if "classes" in chosen else custom_group(chosen, {})
        f = GKLS(**group.keywords, number=54, outside=options.pop("outside", "penalty"))
        goal = Rule.parse(options.pop("rule", "box")).goal(f, group.side_share)
        outcomes = []
        counter = TrialCounter(f, goal, options.pop("budget", 100), outcomes.append, **options)
        with suppress(Finished):
            for points, outputs in calls:
                for evaluate in (counter.value, counter.gradient)[:outputs]:
                    evaluate(points[0] if len(points) == 1 else points)
        counter.end("gave up")
        found[case["name"]] = [outcomes[0].status, outcomes[0].trials, outcomes[0].left_box]
    assert found == EXPECTED


def test_octave(tmp_path):
    lines = []
    for case in CASES:
        chosen, options, calls = arguments_of(case)
        pairs = ", ".join(json.dumps(item) for pair in (chosen | options).items() for item in pair)
        rows = "; ".join(f"reshape({points.T.ravel().tolist()}, [], {points.shape[1]}), {k}" for points, k in calls)
        lines.append(f"one({{{rows}}}, {pairs});")
    (tmp_path / "cases.m").write_text(
        """1;
        function ask(f, calls), for call = calls', [results{1:call{2}}] = f(call{1}); end, end
        function one(calls, varargin)
            solver = @(f, bounds) ask(f, calls);
            text = evalc("runs = gkls_bench(solver, 'functions', 54, 'stochastic', false, varargin{:});");
            disp(jsonencode({runs.status{1}, runs.trials, ~isempty(strfind(text, 'left the box'))}));
        end
        """
        + "\n".join(lines)
    )
    printed = run(require_octave(), "--norc", "-q", "--path", ROOT / "octave", tmp_path / "cases.m").stdout
    assert dict(zip(EXPECTED, map(json.loads, printed.splitlines()), strict=True)) == EXPECTED
