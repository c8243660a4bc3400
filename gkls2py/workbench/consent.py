"""Which plugins may run. Any web page can open an address, so a plugin that one names waits for a click."""

from typing import NamedTuple

from gkls2py.methods.registry import METHODS
from gkls2py.workbench.built_in import is_built_in
from gkls2py.workbench.state import RunRequest, State

MOST_REMEMBERED = 1000  # The browser sends them with every request.


class Consent(NamedTuple):
    """What one loading of the page remembers.

    Attributes:
        allowed: the problems and the runs that the user has started, so that Back does not ask again.
        linked: the methods that an address has put into the fields, and that no click has run since.
    """

    allowed: tuple[str, ...] = ()
    linked: tuple[str, ...] = ()

    def applied_to(self, state: State) -> State:
        """Return the state of an address, in which a plugin waits unless the user has started it in just this way."""
        problem = state.choice.problem
        problem_waits = not is_built_in(problem) and problem not in self.allowed
        requests = tuple(
            request._replace(
                waits=problem_waits or (request.method not in METHODS and _key(state, request) not in self.allowed)
            )
            for request in state.requests
        )
        return state._replace(requests=requests, waits=problem_waits)

    def after(self, state: State, clicked: set[str]) -> "Consent":
        """Return what is to be remembered of a new state. `clicked` holds the methods that a click has just run."""
        started = [_key(state, request) for request in state.requests if not request.waits]
        if not state.waits:
            started.append(state.choice.problem)
        waiting = {request.method for request in state.requests if request.waits and request.method not in METHODS}
        allowed = list(dict.fromkeys([*self.allowed, *started]))[-MOST_REMEMBERED:]
        return Consent(tuple(allowed), tuple(sorted({*self.linked} - clicked | waiting)))


def _key(state: State, request: RunRequest) -> str:
    return repr((state.choice.problem, *request.identity._replace(box=None)))
