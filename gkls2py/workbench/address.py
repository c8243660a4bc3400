"""The page's state is the query of its address.

A run is `run=method,x,y,tol,maxiter`. Version 2 added the view, and `with=option=value` and `box=...`, which belong
to the run before them. So version 1 reads as version 2 with nothing of these.
"""

from collections.abc import Iterable
from typing import Any
from urllib.parse import parse_qsl, urlencode

from gkls2py.workbench.state import (
    Attempt,
    FieldError,
    State,
    Subject,
    View,
    fields_of,
    read_attempt,
    read_subject,
    read_view,
    read_window,
    shown,
    with_attempts,
)

VERSIONS = ("1", "2")
RUN_FIELDS = ("method", "x", "y", "tol", "maxiter")


def _listed(values: Iterable[Any]) -> str:
    return ",".join(map(shown, values))


def to_address(state: State, for_the_page: bool = False) -> str:
    """Return the query. Only the page's own copy says which runs wait, because in a link every plugin's run does."""
    subject = state.subject
    pairs = [("v", VERSIONS[-1])]
    pairs += [(name, shown(getattr(subject, name))) for name in ("problem", *fields_of(subject.problem))]
    for name, value, default in zip(View._fields, state.view, View(), strict=True):
        if value != default:
            pairs.append((name, value if isinstance(value, str) else _listed(value or ())))
    for attempt in state.attempts:
        pairs.append(("run", _listed(getattr(attempt, name) for name in RUN_FIELDS)))
        pairs += [("with", f"{name}={text}") for name, text in attempt.options]
        if attempt.box:
            pairs.append(("box", _listed(attempt.box)))
        if attempt.waits and for_the_page:
            pairs.append(("waits", "1"))
    return "?" + urlencode(pairs, safe=",")


def from_address(search: str | None) -> State:
    pairs = parse_qsl((search or "").lstrip("?"))
    given = {**Subject()._asdict(), **View()._asdict(), "v": VERSIONS[-1], **dict(pairs)}
    if given["v"] not in VERSIONS:
        raise FieldError("problem", "It comes from a newer gkls2py. Upgrade to open it.")
    attempts: list[Attempt] = []
    for key, text in pairs:
        if key == "run":
            run = dict(zip(RUN_FIELDS, text.rsplit(",", 4), strict=False))
            attempts.append(read_attempt(run["method"], run))
        elif key == "with" and attempts:
            name, _, value = text.partition("=")
            attempts[-1] = attempts[-1]._replace(options=(*attempts[-1].options, (name, value)))
        elif key == "box" and attempts:
            attempts[-1] = attempts[-1]._replace(box=read_window(text.split(",")))
        elif key == "waits" and attempts:
            attempts[-1] = attempts[-1]._replace(waits=True)
    zoom = read_window(given["zoom"].split(",")) if given["zoom"] else None
    return with_attempts(State(read_subject(given), view=read_view(given, zoom)), attempts)
