"""The 191 iteration counts printed in the thesis that compared RPROP with five other methods, and its ranking."""

import csv
from importlib import resources
from typing import Any, NamedTuple

import numpy as np

from gkls2py import minimize, problems
from gkls2py.campaign.reporting.ranking import rank_scores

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
STARTS = {"-5": [-5.0], "alternating 10 -5": [10.0, -5.0]}  # Zakharov's; the others are the problems' own
MISPRINTS = {("4.4.5", "fr"), ("4.4.5", "pr")}


class Row(NamedTuple):
    table: str
    function: str
    n: int
    start: str
    method: str
    restart: int
    options: dict[str, Any]
    printed: int
    printed_seconds: float
    agreement: str  # exact, near or none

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
        """The count as the thesis prints it: one less than the passes, or for RPROP two more than the moves.

        None if the run is not over after three times the printed count.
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


def scores() -> dict[str, float]:
    """The ranking rule on the printed seconds."""
    return rank_scores((row.function, row.table, row.label, row.printed_seconds) for row in rows())
