"""What the page shows: read from its fields or from its address, with one set of checks, and written to its address."""

import math
from collections.abc import Mapping
from typing import Any, NamedTuple
from urllib.parse import parse_qsl, urlencode

from gkls2py import problems
from gkls2py.errors import InputError
from gkls2py.files.text import parse_number
from gkls2py.gkls.parameters import KINDS
from gkls2py.plots import COLOURS

VERSION = "1"
MAX_MINIMA, MAX_ITERATIONS, MAX_RUNS, FARTHEST = 500, 10_000, len(COLOURS), 1e9
DISTANCES, SHARES = (0.05, 0.99), (0.05, 1.0)  # any pair in these ranges is a valid class
LIMITS = ("x_from", "x_to", "y_from", "y_to")
GKLS_FIELDS = ("minima", "number", "kind", "distance", "share")


class FieldError(InputError):
    def __init__(self, field: str, message: str) -> None:
        super().__init__(message)
        self.field = field


class Subject(NamedTuple):
    """The function on show. The defaults are the documented example."""

    problem: str = "gkls"
    minima: int = 5
    number: int = 38
    kind: str = "D2"
    distance: float = 0.8
    share: float = 1.0  # of the largest radius, which is half the distance
    formula: str = "(x^2 + y - 11)^2 + (x + y^2 - 7)^2"
    x_from: float = -1.0
    x_to: float = 1.0
    y_from: float = -1.0
    y_to: float = 1.0

    @property
    def bounds(self) -> list[tuple[float, float]]:
        return [(self.x_from, self.x_to), (self.y_from, self.y_to)]


class Attempt(NamedTuple):
    """One run. A tolerance of None is the method's own."""

    method: str
    x: float
    y: float
    tol: float | None
    maxiter: int


class State(NamedTuple):
    subject: Subject = Subject()
    attempts: tuple[Attempt, ...] = ()


def fields_of(problem: str) -> tuple[str, ...]:
    return GKLS_FIELDS if problem == "gkls" else ("formula", *LIMITS) if problem == "formula" else LIMITS


def _number(given: Mapping[str, Any], field: str, low: float, high: float, whole: bool = False) -> Any:
    value = parse_number(str(given.get(field)).strip().replace("\u2212", "-"))
    if value is None or not low <= value <= high or (whole and not value.is_integer()):
        raise FieldError(field, f"Enter a {'whole ' * whole}number from {low:g} to {high:g}.")
    return int(value) if whole else value


def read_subject(given: Mapping[str, Any]) -> Subject:
    name = str(given.get("problem"))
    if name == "gkls":
        if given.get("kind") not in KINDS:
            raise FieldError("kind", f"Choose one of {', '.join(KINDS)}.")
        counts = _number(given, "minima", 2, MAX_MINIMA, True), _number(given, "number", 1, 100, True)
        sizes = _number(given, "distance", *DISTANCES), _number(given, "share", *SHARES)
        return Subject(name, *counts, given["kind"], *sizes)
    chosen = {field: _number(given, field, -FARTHEST, FARTHEST) for field in LIMITS}
    for axis in "xy":
        if not chosen[f"{axis}_to"] - chosen[f"{axis}_from"] > 1e-9:
            raise FieldError(f"{axis}_to", "The upper limit must be above the lower one.")
    if name == "formula":
        chosen["formula"] = str(given.get("formula") or "")
        try:
            problems.formula(chosen["formula"], 2)
        except InputError as error:
            raise FieldError("formula", str(error)) from None
    return Subject(name, **chosen)


def read_attempt(method: str, given: Mapping[str, Any]) -> Attempt:
    x, y = (_number(given, field, -FARTHEST, FARTHEST) for field in "xy")
    tol = _number(given, "tol", 1e-300, 1000) if str(given.get("tol") or "").strip() else None
    return Attempt(method, x, y, tol, _number(given, "maxiter", 0, MAX_ITERATIONS, True))


def with_attempts(state: State, attempts: list[Attempt]) -> State:
    joined = tuple(dict.fromkeys([*state.attempts, *attempts]))
    if len(joined) > MAX_RUNS:
        raise FieldError("methods", f"The page holds {MAX_RUNS} runs. Remove some, or choose fewer methods.")
    return State(state.subject, joined)


def shown(value: Any) -> str:
    text = "" if value is None else str(value)
    return text.removesuffix(".0") if isinstance(value, float) and math.isfinite(value) else text


def to_address(state: State) -> str:
    subject = state.subject
    pairs = [
        ("v", VERSION),
        *((name, shown(getattr(subject, name))) for name in ("problem", *fields_of(subject.problem))),
    ]
    return "?" + urlencode(pairs + [("run", ",".join(map(shown, attempt))) for attempt in state.attempts], safe=",")


def from_address(search: str | None) -> State:
    pairs = parse_qsl((search or "").lstrip("?"))
    given = {**Subject()._asdict(), "v": VERSION, **dict(pairs)}
    if given["v"] != VERSION:
        raise FieldError("problem", "It comes from a newer gkls2py. Upgrade to open it.")
    runs = [dict(zip(Attempt._fields, text.rsplit(",", 4), strict=False)) for key, text in pairs if key == "run"]
    return with_attempts(State(read_subject(given)), [read_attempt(run["method"], run) for run in runs])
