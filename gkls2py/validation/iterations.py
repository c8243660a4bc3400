"""The 191 iteration counts and the ranking of the RPROP comparison, recomputed."""

import csv
import math
from collections.abc import Callable
from importlib import resources
from typing import Any, NamedTuple

import numpy as np

from gkls2py import minimize, problems
from gkls2py.campaign.reporting.ranking import rank_scores
from gkls2py.validation.findings import Finding, Group, Verdict, verdict_on

PRINTED_SCORES = {
    "pr restart": 0.33,
    "pr": 0.34,
    "fr restart": 0.45,
    "rprop": 0.49,
    "fr": 0.51,
    "dfp": 0.59,
    "bfgs": 0.62,
    "bfgs restart": 0.68,
    "dfp restart": 0.75,
    "sd": 0.79,
}
STARTS = {"-5": [-5.0], "alternating 10 -5": [10.0, -5.0]}  # Only Zakharov's tables have starts of their own.
NEAR = 0.15  # A count that rounding moves is close within this share.
SCORE_TOLERANCE = 0.06  # The thesis printed its seconds rounded, so some ties differ.
MISPRINTS = {("4.4.5", "fr"), ("4.4.5", "pr")}


class Row(NamedTuple):
    """A row is one printed count of iterations, with the settings of its run."""

    table: str
    function: str
    n: int
    start: str
    method: str
    restart: int
    options: dict[str, Any]
    printed: int
    printed_seconds: float
    agreement: str  # It is "exact", "near" or "none".

    @property
    def label(self) -> str:
        return f"{self.method} restart" if self.restart else self.method

    @property
    def is_slow(self) -> bool:
        """Whether it takes more than about a tenth of a second."""
        cost = (self.n + 2000) * (1 if self.method == "rprop" else 4) + self.n**2 / 4 * (self.method in ("dfp", "bfgs"))
        return self.printed * cost > 1e7

    @property
    def reason(self) -> str:
        """Why the count need not be the printed one."""
        if (self.table, self.label) in MISPRINTS:
            return "probably misprinted: it repeats table 4.4.3"
        return {"near": "rounding moves it", "none": "swings with rounding, or rests on a repaired defect"}.get(
            self.agreement, ""
        )

    def compute(self) -> int | None:
        """Return the count as the thesis prints it, or None if the run is not over after three times that count.

        The thesis prints one less than the iterations of a line-search method, and two more than the moves of RPROP.
        """
        x0 = np.resize(STARTS[self.start], self.n) if self.start in STARTS else None
        problem = problems.get(self.function, self.n)
        result = minimize(
            problem, x0, f"large-scale-{self.method}", path=False, maxiter=3 * self.printed, **self.options
        )
        if result.status == "interrupted":
            raise KeyboardInterrupt
        return None if result.status == "maxiter" else result.nit + (2 if self.method == "rprop" else -1)


def rows() -> list[Row]:
    def parse(r: dict[str, str]) -> Row:
        options: dict[str, Any] = {name: float(r[name]) for name in ("tol", "ftol", "sigma") if r[name]}
        if restart := int(r["restart_period"]):
            options["restart"] = restart
        printed = int(r["printed_iterations"]), float(r["printed_seconds"]), r["agreement"]
        return Row(r["table"], r["function"], int(r["n"]), r["start"], r["method"], restart, options, *printed)

    text = resources.files("gkls2py.validation").joinpath("iteration_tables.csv").read_text("utf-8")
    return [parse(r) for r in csv.DictReader(text.splitlines())]


def _finding(row: Row, is_run: bool) -> Finding:
    """Return the verdict on one row. A count that does not depend on rounding must be equal."""
    cells = [row.table, row.function, row.label, str(row.n), str(row.printed)]
    if not is_run:
        return Finding((*cells, "-"), Verdict.NOT_TESTED, "slow")
    computed = row.compute()
    cells.append(f">{3 * row.printed}" if computed is None else str(computed))
    difference = math.inf if computed is None else computed - row.printed
    if row.agreement == "exact":
        return Finding(cells, verdict_on(difference, 0))
    verdict = verdict_on(difference, 0, NEAR * row.printed)
    if verdict == Verdict.EQUAL:
        return Finding(cells, verdict)
    return Finding(cells, Verdict.DIFFERENT if verdict == Verdict.MISMATCH else verdict, row.reason)


def counts_groups(slow: bool, show: Callable[[str], None]) -> list[Group]:
    """Recompute the iteration counts, and the slow ones too if asked. `show` gets the progress.

    The first group holds the counts that must be equal, and the second those that depend on rounding.
    """
    every = rows()
    fixed: list[Finding] = []
    sensitive: list[Finding] = []
    for done, row in enumerate(every):
        show(f"iteration tables: row {done + 1} of {len(every)}")
        (fixed if row.agreement == "exact" else sensitive).append(_finding(row, slow or not row.is_slow))
    must_be_equal = "A fixed count of the RPROP thesis does not depend on rounding, and must be equal."
    may_differ = (
        f"A sensitive count need not be: it is close within {NEAR:.0%}, and beyond that it is off for a known reason."
    )
    header = ("table", "function", "method", "n", "printed", "computed")
    return [
        Group("RPROP thesis, fixed counts", must_be_equal, header, fixed, left=3),
        Group("RPROP thesis, sensitive counts", may_differ, header, sensitive, left=3),
    ]


def scores_group() -> Group:
    """Apply the thesis's rule of ranking to its printed seconds."""
    scores = rank_scores((row.function, row.table, row.label, row.printed_seconds) for row in rows())
    findings = []
    for (method, printed), in_its_place in zip(PRINTED_SCORES.items(), scores, strict=True):
        cells = (method, f"{printed:.2f}", f"{scores[method]:.2f}")
        if in_its_place == method:
            findings.append(Finding(cells, verdict_on(scores[method] - printed, 0.005, SCORE_TOLERANCE)))
        else:
            findings.append(Finding(cells, Verdict.MISMATCH, f"{in_its_place} has its place"))
    meaning = (
        "The rank scores are recomputed from the printed seconds, which are rounded. "
        f"They must come in the printed order, each within {SCORE_TOLERANCE}."
    )
    return Group("RPROP thesis, rank scores", meaning, ("method", "printed", "computed"), findings)
