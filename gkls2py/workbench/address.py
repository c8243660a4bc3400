"""The page's state is the query of its address.

A run is `run=method,x,y,tol,maxiter`. Version 2 added the view, and `with=option=value` and `box=...`, which belong
to the run before them. So version 1 reads as version 2 with nothing of these. `colour=2` belongs to a run too, and is
left out where it equals the run's place.
"""

from collections.abc import Iterable
from typing import Any
from urllib.parse import parse_qsl, urlencode

from gkls2py.workbench.state import (
    MAX_RUNS,
    FieldError,
    ProblemChoice,
    RunRequest,
    State,
    View,
    fields_of,
    read_problem_choice,
    read_request,
    read_view,
    read_window,
    shown,
    with_requests,
)

VERSIONS = ("1", "2")
RUN_FIELDS = ("method", "x", "y", "tol", "maxiter")


def _listed(values: Iterable[Any]) -> str:
    return ",".join(map(shown, values))


def to_address(state: State, for_the_page: bool = False) -> str:
    """Return the query for a state.

    Only the page's own copy says what waits for a click, because in a link every plugin does.
    """
    choice = state.choice
    pairs = [("v", VERSIONS[-1])]
    pairs += [(name, shown(getattr(choice, name))) for name in ("problem", *fields_of(choice.problem))]
    for name, value, default in zip(View._fields, state.view, View(), strict=True):
        if value != default:
            pairs.append((name, value if isinstance(value, str) else _listed(value or ())))
    if state.waits and for_the_page:
        pairs.append(("problem_waits", "1"))
    for place, request in enumerate(state.requests):
        pairs.append(("run", _listed(getattr(request, name) for name in RUN_FIELDS)))
        pairs += [("with", f"{name}={text}") for name, text in request.options]
        if request.box:
            pairs.append(("box", _listed(request.box)))
        if request.colour not in (place, -1):
            pairs.append(("colour", str(request.colour)))
        if request.waits and for_the_page:
            pairs.append(("waits", "1"))
    return "?" + urlencode(pairs, safe=",")


def from_address(search: str | None) -> State:
    """Return the state in a query, checked as the page's fields are. What it leaves out has its default."""
    pairs = parse_qsl((search or "").lstrip("?"))
    given = {**ProblemChoice()._asdict(), **View()._asdict(), "v": VERSIONS[-1], **dict(pairs)}
    if given["v"] not in VERSIONS:
        raise FieldError("problem", "It comes from a newer gkls2py. Upgrade to open it.")
    requests: list[RunRequest] = []
    for key, text in pairs:
        if key == "run":
            run = dict(zip(RUN_FIELDS, text.rsplit(",", 4), strict=False))
            requests.append(read_request(run["method"], run)._replace(colour=len(requests)))
        elif key == "with" and requests:
            name, _, value = text.partition("=")
            requests[-1] = requests[-1]._replace(options=(*requests[-1].options, (name, value)))
        elif key == "box" and requests:
            requests[-1] = requests[-1]._replace(box=read_window(text.split(",")))
        elif key == "colour" and requests and text in set(map(str, range(MAX_RUNS))):
            requests[-1] = requests[-1]._replace(colour=int(text))
        elif key == "waits" and requests:
            requests[-1] = requests[-1]._replace(waits=True)
    zoom = read_window(given["zoom"].split(",")) if given["zoom"] else None
    state = State(read_problem_choice(given), view=read_view(given, zoom), waits="problem_waits" in given)
    return with_requests(state, requests)
